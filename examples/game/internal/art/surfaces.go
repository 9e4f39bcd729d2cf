package main

import (
	"math/rand/v2"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// carved returns a material with a relief, from a function of uv that gives the colour and the height.
func carved(name string, size int, relief model.Relief, at func(uv math32.Vector2) (math32.Color, float32)) *model.Material {
	colors, heights := texture.New(texture.RGBA8SRGB, size, size), texture.New(texture.R8, size, size)
	for y := range size {
		for x := range size {
			color, height := at(math32.Vec2(float32(x)+0.5, float32(y)+0.5).Scale(1 / float32(size)))
			colors.Set(0, 0, x, y, color.WithAlpha(1))
			heights.Set(0, 0, x, y, math32.Color4{R: height})
		}
	}
	m := material(name, hex(0xffffff), 0, 0.75)
	m.BaseColorMap, relief.HeightMap, m.Relief = &model.Map{Texture: colors}, &model.Map{Texture: heights}, &relief
	return m
}

// grain is noise about 0 that repeats with each unit of uv.
func grain(uv math32.Vector2, cells int) float32 {
	return procedural.Noise{Seed: uint32(cells), Octaves: 4, Gain: 0.6, Period: [3]int{cells, cells}}.At2(uv.Scale(float32(cells)))
}

// paving returns bricks laid in a herringbone, with moss between them.
func paving() *model.Material {
	const cells = 12 // A brick covers two, and the pattern repeats after four.
	clays := []math32.Color{hex(0xbba083), hex(0xb6957a), hex(0xc0a88b), hex(0xb39f88), hex(0xb99a7c)}
	return carved("paving", 512, model.Relief{Mode: model.ReliefParallax, Depth: 0.07}, func(uv math32.Vector2) (math32.Color, float32) {
		p := uv.Scale(cells)
		x, y, half := int(p.X), int(p.Y), math32.Vec2(1, 0.5)
		switch (x - y + cells) % 4 {
		case 1:
			x--
		case 2:
			y--
			fallthrough
		case 3:
			half = math32.Vec2(0.5, 1)
		}
		brick := rand.New(rand.NewPCG(uint64((x+cells)%cells), uint64((y+cells)%cells)))
		from := p.Sub(math32.Vec2(float32(x), float32(y))).Sub(half)
		broad, fine := grain(uv, 3), grain(uv, 24)

		const corner = 0.28
		beyond := math32.Vec2(math32.Abs(from.X), math32.Abs(from.Y)).Sub(half).Add(math32.Vec2(corner, corner))
		inside := math32.Clamp((corner-0.035+0.07*fine-beyond.Max(math32.Vector2{}).Length())/0.16, 0, 1)
		top := 0.78 + 0.14*brick.Float32() + 0.12*(brick.Float32()-0.5)*(from.X+from.Y) + 0.07*fine
		height, soil := math32.Sqrt(inside*(2-inside))*top, 0.2+0.3*broad+0.2*fine

		moss := hex(0x4a3d2e).Lerp(hex(0x55702a), math32.Clamp(0.55+3*broad, 0, 1))
		clay := clays[brick.IntN(len(clays))].Scale((0.55 + 0.5*height) * (1 + 0.5*fine))
		return moss.Lerp(clay, math32.Clamp(6*(height-soil), 0, 1)), max(height, soil)
	})
}

func stone() *model.Material {
	return carved("stone", 128, model.Relief{Mode: model.ReliefBump, Depth: 0.015}, func(uv math32.Vector2) (math32.Color, float32) {
		g := grain(uv, 4)
		return hex(0xb5ad9f).Scale(1 + 0.45*g), 0.5 + g
	})
}

// planks returns the side of a crate: boards in a frame with a brace.
func planks() *model.Material {
	return carved("planks", 128, model.Relief{Mode: model.ReliefParallax, Depth: 0.05}, func(uv math32.Vector2) (math32.Color, float32) {
		frame := max(0.13-min(uv.X, uv.Y, 1-uv.X, 1-uv.Y), 0.09-math32.Abs(uv.X-uv.Y))
		board := math32.Clamp(5*math32.Abs(math32.Sin(6*math32.Pi*uv.X)), 0, 1)
		height := math32.Lerp(0.35*board, 1, math32.Clamp(0.5+50*frame, 0, 1))
		fibres := grain(math32.Vec2(8*uv.X, uv.Y), 3)
		return hex(0xb9824a).Scale((0.4 + 0.6*height) * (1 + 0.6*fibres)), height
	})
}
