// Package glyphs lays out text, and keeps its glyphs in textures.
package glyphs

import (
	"image"
	"sync"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

const (
	pageSize = 512
	// maxPages is where the atlas starts afresh, so that text of ever new sizes cannot fill memory.
	maxPages = 16
)

// Font is a face of one's own, or else a built-in one of some size in pixels.
type Font struct {
	Face font.Face
	Size int
	Mono bool
}

// Glyph is one character's picture.
type Glyph struct {
	Page *texture.Texture
	// Area is in pixels from the text's top left corner, and Source in the page.
	Area, Source image.Rectangle
	advance      float32
}

type face struct {
	font.Face
	ascent, height int
	glyphs         map[rune]Glyph
}

// Atlas holds the glyphs that have been used. The zero value is ready.
type Atlas struct {
	faces map[Font]*face
	pages int
	// The last page is filled in rows. shelf is where the next glyph goes, and bottom the row's end.
	page   *texture.Texture
	shelf  image.Point
	bottom int
}

// The built-in fonts are known to parse, and any size makes a face.
func parse(data []byte) func() *opentype.Font {
	return sync.OnceValue(func() *opentype.Font {
		parsed, _ := opentype.Parse(data)
		return parsed
	})
}

var builtIn = map[bool]func() *opentype.Font{false: parse(goregular.TTF), true: parse(gomono.TTF)}

func (a *Atlas) face(f Font) *face {
	if a.faces == nil || a.pages > maxPages {
		*a = Atlas{faces: map[Font]*face{}}
	}
	known := a.faces[f]
	if known == nil {
		known = &face{Face: f.Face, glyphs: map[rune]Glyph{}}
		if f.Face == nil {
			known.Face, _ = opentype.NewFace(builtIn[f.Mono](), &opentype.FaceOptions{Size: float64(f.Size), DPI: 72})
		}
		metrics := known.Metrics()
		known.ascent, known.height, a.faces[f] = metrics.Ascent.Ceil(), metrics.Height.Ceil(), known
	}
	return known
}

// Layout appends the glyphs of a text, which may have several lines, and returns its size.
func (a *Atlas) Layout(glyphs []Glyph, text string, f Font) ([]Glyph, image.Point) {
	face := a.face(f)
	var pen, width float32
	top := 0
	for _, r := range text {
		if r == '\n' {
			pen, top = 0, top+face.height
			continue
		}
		g, known := face.glyphs[r]
		if !known {
			g = a.draw(face, r)
			face.glyphs[r] = g
		}
		if g.Page != nil {
			g.Area = g.Area.Add(image.Pt(int(pen+0.5), top+face.ascent))
			glyphs = append(glyphs, g)
		}
		pen += g.advance
		width = max(width, pen)
	}
	return glyphs, image.Pt(-int(math32.Floor(-width)), top+face.height)
}

func (a *Atlas) draw(f *face, r rune) Glyph {
	area, mask, from, advance, _ := f.Glyph(fixed.Point26_6{}, r)
	g := Glyph{Area: area, advance: float32(advance) / 64}
	if mask == nil || area.Empty() {
		return g
	}
	size := area.Size()
	if a.page != nil && a.shelf.X+size.X > a.page.Width {
		a.shelf = image.Pt(0, a.bottom)
	}
	if a.page == nil || size.X > a.page.Width || a.shelf.Y+size.Y > a.page.Height {
		a.page = texture.New(texture.RGBA8, max(pageSize, size.X), max(pageSize, size.Y))
		a.page.Name, a.pages, a.shelf, a.bottom = "glyphs", a.pages+1, image.Point{}, 0
	}
	g.Page, g.Source = a.page, image.Rectangle{a.shelf, a.shelf.Add(size)}
	for y := range size.Y {
		row := a.page.Row(0, 0, a.shelf.Y+y)[4*a.shelf.X:]
		for x := range size.X {
			_, _, _, alpha := mask.At(from.X+x, from.Y+y).RGBA()
			copy(row[4*x:], []byte{255, 255, 255, byte(alpha >> 8)})
		}
	}
	a.page.Changed()
	a.shelf.X, a.bottom = g.Source.Max.X, max(a.bottom, g.Source.Max.Y)
	return g
}
