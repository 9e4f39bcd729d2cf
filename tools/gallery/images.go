package main

import (
	"image"
	"image/color"
	"math/rand/v2"

	xdraw "golang.org/x/image/draw"

	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

var (
	cream   = color.NRGBA{0xf6, 0xef, 0xdd, 0xff}
	navy    = color.NRGBA{0x1d, 0x35, 0x57, 0xff}
	palette = [...]color.NRGBA{
		{0xd9, 0x48, 0x3b, 0xff}, {0xee, 0x9b, 0x2c, 0xff}, {0x2a, 0x9d, 0x8f, 0xff}, {0x2f, 0x6d, 0xb5, 0xff}, {0x7d, 0x55, 0xa8, 0xff}, {0x6f, 0xa0, 0x3c, 0xff},
	}
)

// tile fills a square of an image, and writes in its middle.
func tile(img *image.NRGBA, column, row, side int, text string, size float64, back, front color.Color) {
	corner := image.Pt(column*side, row*side)
	xdraw.Draw(img, image.Rect(0, 0, side, side).Add(corner), image.NewUniform(back), image.Point{}, xdraw.Src)
	write(img, text, corner.Add(image.Pt(side/2, side/2)), size, front)
}

// card returns sixteen lettered squares, which show how an image is turned, mirrored and stretched.
func card() *texture.Texture {
	const side = 128
	img := filled(image.Pt(4*side, 4*side), cream)
	for i := range 16 {
		back, front := palette[i/4], cream
		if (i+i/4)%2 == 1 {
			back, front = front, back
		}
		tile(img, i%4, i/4, side, string(rune('A'+i)), 84, back, front)
	}
	return texture.FromImage(img)
}

func checker() *texture.Texture {
	img := filled(image.Pt(256, 256), color.White)
	for _, i := range []int{0, 1} {
		tile(img, i, i, 128, "", 1, color.Black, color.Black)
	}
	return texture.FromImage(img)
}

// face returns one of six sides of a sky box.
func face(name string, index int) *texture.Texture {
	const side = 256
	img := filled(image.Pt(side, side), cream)
	tile(img, 0, 0, side, name, 64, palette[index], cream)
	return texture.FromImage(img)
}

// net returns a cross of six faces, each ruled in squares.
func net() *texture.Texture {
	const side, cells = 256, 8
	img := filled(image.Pt(4*side, 3*side), navy)
	for i, f := range []struct {
		name        string
		column, row int
	}{{"+X", 2, 1}, {"−X", 0, 1}, {"+Y", 1, 0}, {"−Y", 1, 2}, {"+Z", 1, 1}, {"−Z", 3, 1}} {
		for j := range cells * cells {
			c := palette[i]
			if (j+j/cells)%2 == 1 {
				c.R, c.G, c.B = c.R-c.R/6, c.G-c.G/6, c.B-c.B/6
			}
			tile(img, f.column*cells+j%cells, f.row*cells+j/cells, side/cells, "", 1, c, c)
		}
		write(img, f.name, image.Pt(f.column*side+side/2, f.row*side+side/2), 110, cream)
	}
	return texture.FromImage(img)
}

// label returns an oval with writing, on nothing.
func label() *texture.Texture {
	const side = 512
	img := image.NewNRGBA(image.Rect(0, 0, side, side))
	for i := range side * side {
		x, y := i%side, i/side
		radius, c := math32.Vec2(float32(x-side/2)/250, float32(y-side/2)/170).Length(), cream
		if radius > 0.9 && radius < 0.94 {
			c = palette[0]
		}
		c.A = uint8(255 * math32.Clamp((1-radius)*150, 0, 1))
		img.SetNRGBA(x, y, c)
	}
	write(img, "Relief", image.Pt(side/2, side/2), 130, navy)
	return texture.FromImage(img)
}

// leaf returns an autumn leaf, on nothing.
func leaf() *texture.Texture {
	const side = 256
	return painted(texture.RGBA8SRGB, side, side, func(x, y float32) math32.Color4 {
		// along runs from the stalk's end, at the bottom left, to the tip.
		along, across := (x+side-y)/(2*side), math32.Abs(x+y-side)/(2*side)
		blade := math32.Clamp((along-0.18)/0.77, 0, 1)
		ribs := 9 * (along - 0.9*across)
		ribs -= math32.Floor(ribs)
		width := 0.23 * math32.Sin(math32.Pi*math32.Pow(blade, 0.7)) * (0.93 + 0.07*ribs)
		if along > 0.04 && blade < 0.5 {
			width = max(width, 0.009)
		}
		vein := math32.Clamp(max(1.6-across/0.005, 0.7-math32.Abs(ribs-0.5)*9), 0, 1)
		c := math32.RGB(0.85, 0.42, 0.02).Lerp(math32.RGB(0.55, 0.04, 0.01), math32.Clamp(2.6*across+0.55*blade-0.1, 0, 1))
		return c.Lerp(math32.RGB(0.25, 0.06, 0.01), vein).WithAlpha(math32.Clamp((width-across)*side-0.1, 0, 1))
	})
}

// bricks returns the colours and the heights of a wall that tiles.
func bricks() (colors, heights *texture.Texture) {
	const side, across, down = 512, 4, 10
	random, noise := rand.New(rand.NewPCG(4, 1)), procedural.Noise{Seed: 2, Octaves: 5, Gain: 0.65, Period: [3]int{16, 16}}
	var shades, tops [across * down]float32
	for i := range shades {
		shades[i], tops[i] = random.Float32(), 0.78+0.16*random.Float32()
	}
	heights = texture.New(texture.R16, side, side)
	colors = painted(texture.RGBA8SRGB, side, side, func(x, y float32) math32.Color4 {
		rough := noise.At2(math32.Vec2(x, y).Scale(16.0 / side))
		v := y / side * down
		u := x/side*across + float32(int(v)%2)/2
		brick := int(v)*across + int(u)%across
		edge := min((0.5-math32.Abs(u-math32.Floor(u)-0.5))*side/across, (0.5-math32.Abs(v-math32.Floor(v)-0.5))*side/down) + 2.5*rough
		raised := math32.Clamp((edge-3)/6, 0, 1)
		heights.Set(0, 0, int(x), int(y), math32.Color4{R: math32.Lerp(0.1, tops[brick], raised*(2-raised)) + 0.09*rough})
		clay := math32.RGB(0.33, 0.075, 0.04).Lerp(math32.RGB(0.6, 0.25, 0.11), shades[brick])
		return math32.RGB(0.5, 0.46, 0.4).Lerp(clay, min(4*raised, 1)).Scale(1 + 0.5*rough).WithAlpha(1)
	})
	return colors, heights
}

// thorns returns a vector map of one thorn that curls over, as no height map can.
func thorns() *texture.Texture {
	const side = 128
	return painted(texture.RGBA16, side, side, func(x, y float32) math32.Color4 {
		t := max(1-math32.Vec2(x-side/2, y-side/2).Length()/(0.42*side), 0)
		t *= t * (2 - t)
		return math32.RGBA(0.5+0.28*(1-math32.Cos(1.9*t)), 0.5, 0.5+0.45*math32.Sin(1.9*t), 1)
	})
}
