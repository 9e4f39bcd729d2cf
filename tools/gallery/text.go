package main

import (
	"image"
	"image/color"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

var typeface = sync.OnceValue(func() *opentype.Font {
	f, _ := opentype.Parse(gomedium.TTF) // It is built in.
	return f
})

// write centres a line of text on a point.
func write(img *image.NRGBA, text string, center image.Point, size float64, c color.Color) {
	face, _ := opentype.NewFace(typeface(), &opentype.FaceOptions{Size: size, DPI: 72}) // It never fails.
	d := font.Drawer{Dst: img, Src: image.NewUniform(c), Face: face, Dot: fixed.P(center.X, center.Y+int(0.36*size))}
	d.Dot.X -= d.MeasureString(text) / 2
	d.DrawString(text)
}
