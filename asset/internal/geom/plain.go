package geom

import (
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// PlainMaterial returns the material for a surface that a file says nothing
// about: light grey, or white under colours of its own. Both sides are drawn,
// as scans have holes and CAD exports are wound carelessly.
func PlainMaterial(coloured bool) *model.Material {
	m := model.NewMaterial()
	if m.DoubleSided = true; !coloured {
		m.BaseColor = math32.RGBA(0.8, 0.8, 0.8, 1)
	}
	return m
}

// Linear decodes a vertex colour, which OBJ, PLY and STL hold in sRGB.
func Linear(c math32.Color4) math32.Color4 {
	decode := func(x float32) float32 { return math32.SRGBToLinear(math32.Clamp(x, 0, 1)) }
	return math32.RGBA(decode(c.R), decode(c.G), decode(c.B), math32.Clamp(c.A, 0, 1))
}

// Linearize decodes vertex colours in place. They run from 0 to 1, or to 255 if
// any is well above 1.
func Linearize(colors []math32.Color4) {
	var brightest, mostOpaque float32
	for _, c := range colors {
		brightest, mostOpaque = max(brightest, c.R, c.G, c.B), max(mostOpaque, c.A)
	}
	scaled := func(x, highest float32) float32 {
		switch {
		case x == Absent:
			return 1
		case highest >= 2:
			return x / 255
		}
		return x
	}
	for i, c := range colors {
		colors[i] = Linear(math32.RGBA(scaled(c.R, brightest), scaled(c.G, brightest), scaled(c.B, brightest), scaled(c.A, mostOpaque)))
	}
}

// Absent stands for a channel that a file left out, which becomes 1.
const Absent = -1
