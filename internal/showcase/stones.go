package showcase

import (
	"context"
	"math/rand/v2"
	"runtime"
	"sync"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// stonesAcross is how many cobbles a tile has along a side.
const stonesAcross = 10

// Stones returns a parallax material of cobbles, for a surface on which one unit
// of uv is tileSide long. Its colour and height maps tile, and are size texels a side.
func Stones(size int, tileSide float32) *model.Material {
	field, rough := newCobbles(), grain()
	color, heights := paint(size, func(uv math32.Vector2) (math32.Color, float32) { return field.at(uv, rough) })
	m := finish(math32.RGB(1, 1, 1), 0, 0.55)
	m.Name, m.BaseColorMap = "cobbles", color
	m.Relief = &model.Relief{HeightMap: heights, Depth: 0.27 * tileSide / stonesAcross}
	return m
}

// sandstone returns the material of the masonry, whose uvs are in metres.
func sandstone() *model.Material {
	rough := grain()
	color, heights := paint(grainSize, func(uv math32.Vector2) (math32.Color, float32) {
		g := rough.at(uv)
		return math32.RGB(0.53, 0.41, 0.28).Scale(1 + 0.35*g), 0.5 + 0.6*g
	})
	m := finish(math32.RGB(1, 1, 1), 0, 0.85)
	m.Name, m.BaseColorMap = "sandstone", color
	m.Relief = &model.Relief{Mode: model.ReliefBump, HeightMap: heights, Depth: 0.025}
	return m
}

// paint returns a colour map and a height map, with mips.
func paint(size int, at func(uv math32.Vector2) (math32.Color, float32)) (color, heights *model.Map) {
	colors, levels := texture.New(texture.RGBA8SRGB, size, size), texture.New(texture.R16, size, size)
	var painting sync.WaitGroup
	workers := runtime.GOMAXPROCS(0)
	for first := range workers {
		painting.Go(func() {
			colorRow, heightRow := make([]math32.Color4, size), make([]math32.Color4, size)
			for y := first; y < size; y += workers {
				for x := range size {
					c, h := at(math32.Vec2(float32(x)+0.5, float32(y)+0.5).Scale(1 / float32(size)))
					colorRow[x], heightRow[x].R = c.WithAlpha(1), h
				}
				colors.Format.Encode(colors.Row(0, 0, y), colorRow)
				levels.Format.Encode(levels.Row(0, 0, y), heightRow)
			}
		})
	}
	painting.Wait()
	mipped := func(t *texture.Texture, kind texture.Kind) *model.Map {
		t, _ = t.WithMips(context.Background(), texture.MipOptions{Kind: kind, IgnoreAlpha: true}) // It is valid, and nothing cancels.
		return &model.Map{Texture: t}
	}
	return mipped(colors, texture.KindColor), mipped(levels, texture.KindHeight)
}

const grainSize = 256

// grainTable is tiling noise about 0, worked out once since each texel reads it several times.
type grainTable [grainSize][grainSize]float32

var grain = sync.OnceValue(func() *grainTable {
	const cells = 4
	table, noise := new(grainTable), procedural.Noise{Seed: 5, Octaves: 6, Gain: 0.62, Period: [3]int{cells, cells}}
	for y := range table {
		for x := range table[y] {
			table[y][x] = 1.6 * noise.At2(math32.Vec2(float32(x), float32(y)).Scale(float32(cells)/grainSize))
		}
	}
	return table
})

// at blends the four values nearest to a place that is not negative.
func (g *grainTable) at(uv math32.Vector2) float32 {
	x, y := uv.X*grainSize, uv.Y*grainSize
	column, row := int(x), int(y)
	top, bottom := &g[row%grainSize], &g[(row+1)%grainSize]
	left, right, across := column%grainSize, (column+1)%grainSize, x-float32(column)
	return math32.Lerp(math32.Lerp(top[left], top[right], across), math32.Lerp(bottom[left], bottom[right], across), y-float32(row))
}

// cobble is one cell of a Voronoi diagram, in units of the grid that holds one in each square.
type cobble struct {
	// center is from the square's corner.
	center, tilt math32.Vector2
	top          float32
	color        math32.Color
	// walls are the lines halfway to its neighbours, from its centre.
	walls [8]struct {
		normal   math32.Vector2
		distance float32
	}
}

// cobbles is a grid that wraps around.
type cobbles [stonesAcross][stonesAcross]cobble

func (c *cobbles) get(x, y int) *cobble {
	return &c[(y+stonesAcross)%stonesAcross][(x+stonesAcross)%stonesAcross]
}

func newCobbles() *cobbles {
	c, random := new(cobbles), rand.New(rand.NewPCG(7, 3))
	within := func(reach float32) float32 { return reach * (2*random.Float32() - 1) }
	rocks := [...]math32.Color{
		{R: 0.3, G: 0.25, B: 0.2}, {R: 0.26, G: 0.235, B: 0.2}, {R: 0.33, G: 0.26, B: 0.19},
		{R: 0.31, G: 0.22, B: 0.165}, {R: 0.28, G: 0.245, B: 0.2}, {R: 0.33, G: 0.29, B: 0.235},
	}
	for i := range stonesAcross * stonesAcross {
		x, y := i%stonesAcross, i/stonesAcross
		*c.get(x, y) = cobble{
			center: math32.Vec2(0.3+0.4*float32(y%2)+within(0.22), 0.5+within(0.26)), tilt: math32.Vec2(within(0.16), within(0.16)),
			top: 0.96 + within(0.06), color: rocks[random.IntN(len(rocks))].Scale(1 + within(0.12)),
		}
	}
	for i := range stonesAcross * stonesAcross {
		x, y := i%stonesAcross, i/stonesAcross
		stone := c.get(x, y)
		for j, step := range [8][2]int{{-1, -1}, {0, -1}, {1, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}} {
			apart := c.get(x+step[0], y+step[1]).center.Add(math32.Vec2(float32(step[0]), float32(step[1]))).Sub(stone.center)
			stone.walls[j].normal, stone.walls[j].distance = apart.Normalize(), apart.Length()/2
		}
	}
	return c
}

// nearest returns the cobble that a point of the grid lies on, and the point from its centre.
func (c *cobbles) nearest(p math32.Vector2) (stone *cobble, from math32.Vector2) {
	least := float32(stonesAcross)
	for y := int(p.Y) - 1; y <= int(p.Y)+1; y++ {
		for x := int(p.X) - 1; x <= int(p.X)+1; x++ {
			candidate := c.get(x, y)
			offset := p.Sub(candidate.center).Sub(math32.Vec2(float32(x), float32(y)))
			if distance := offset.Dot(offset); distance < least {
				least, stone, from = distance, candidate, offset
			}
		}
	}
	return stone, from
}

// at returns the colour and the height at a place in the tile.
func (c *cobbles) at(uv math32.Vector2, rough *grainTable) (math32.Color, float32) {
	broad, fine := rough.at(uv), rough.at(math32.Vec2(uv.Y, uv.X).Scale(4))
	stone, p := c.nearest(uv.Scale(stonesAcross))
	// A soft minimum of the distances to the walls rounds the corners.
	var crowding float32
	for _, wall := range stone.walls {
		near := max(0, 1-(wall.distance-wall.normal.Dot(p))/0.42)
		crowding += near * near * near
	}
	inside := math32.Clamp(1-(1.3+0.35*broad+0.08*fine)*crowding, 0, 1)
	height := math32.Sqrt(inside*(2-inside)+0.01)*(stone.top+stone.tilt.Dot(p)) - 0.1 + 0.05*broad + 0.04*fine
	soil := 0.2 + 0.12*broad + 0.1*fine

	moss := math32.Clamp(0.4+2.5*broad, 0, 1)
	ground := math32.RGB(0.11, 0.085, 0.06).Lerp(math32.RGB(0.075, 0.12, 0.025), moss).Scale(1 + 0.9*fine)
	rock := stone.color.Scale((0.55 + 0.55*height) * (1 + 0.5*fine))
	return ground.Lerp(rock, math32.Clamp((height-soil)*7, 0, 1)), max(height, soil)
}
