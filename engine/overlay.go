package engine

import (
	"cmp"
	"fmt"
	"image"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine/internal/glyphs"
	"github.com/relief/relief/engine/internal/resident"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/math32"
	"golang.org/x/image/font"
)

// Overlay is text and images on top of the next frame, in the order that they
// were added. Each frame starts with none. Places are in pixels from the top
// left, and colours are linear and not tone-mapped.
type Overlay struct {
	quads     []draw.Quad
	sources   []overlaySource
	resources []gpu.Resource
	atlas     glyphs.Atlas
	glyphs    []glyphs.Glyph
}

// overlaySource has no texture for a plain colour.
type overlaySource struct {
	texture *texture.Texture
	sampler texture.Sampler
}

// TextStyle says how text looks. The zero value is white and 16 pixels high.
type TextStyle struct {
	// Size is the built-in font's, in pixels, up to 1,024.
	Size int
	// Color is white if it is zero.
	Color math32.Color4
	// Mono gives all characters of the built-in font one width.
	Mono bool
	// Face, if set, takes the built-in font's place. It must be comparable, as a pointer is.
	Face font.Face
}

// ImageStyle says how a texture is shown. The zero value shows all of it as it is.
type ImageStyle struct {
	// Source is the part that is shown, in texels.
	Source image.Rectangle
	// Tint multiplies the texels, unless it is zero.
	Tint math32.Color4
	// Nearest shows enlarged texels as squares.
	Nearest bool
}

// Overlay returns what is drawn on top of the next frame.
func (r *Renderer) Overlay() *Overlay { return &r.overlay }

func (o *Overlay) layout(text string, style TextStyle) (size image.Point) {
	f := glyphs.Font{Face: style.Face, Size: min(max(cmp.Or(style.Size, 16), 1), 1024), Mono: style.Mono}
	o.glyphs, size = o.atlas.Layout(o.glyphs[:0], text, f)
	return size
}

// Measure returns the size that Text gives a text.
func (o *Overlay) Measure(text string, style TextStyle) image.Point { return o.layout(text, style) }

// Text draws one or more lines of text, with their top left corner at a point.
func (o *Overlay) Text(text string, at image.Point, style TextStyle) {
	o.layout(text, style)
	for _, g := range o.glyphs {
		source := overlaySource{g.Page, texture.Sampler{Mag: texture.Nearest, Min: texture.Nearest, Mip: texture.MipNone}}
		o.add(source, g.Area.Add(at), g.Source, cmp.Or(style.Color, white))
	}
}

var white = math32.RGBA(1, 1, 1, 1)

// Fill draws a rectangle of one colour.
func (o *Overlay) Fill(area image.Rectangle, color math32.Color4) {
	o.add(overlaySource{}, area, image.Rectangle{}, color)
}

// Image draws a 2D texture, which may be a view's target, stretched over a rectangle.
func (o *Overlay) Image(t *texture.Texture, area image.Rectangle, style ImageStyle) {
	if t == nil {
		return
	}
	source := overlaySource{t, texture.Sampler{WrapU: texture.Clamp, WrapV: texture.Clamp}}
	if style.Nearest {
		source.sampler.Mag = texture.Nearest
	}
	o.add(source, area, cmp.Or(style.Source, image.Rect(0, 0, t.Width, t.Height)), cmp.Or(style.Tint, white))
}

func (o *Overlay) add(source overlaySource, area, texels image.Rectangle, color math32.Color4) {
	corners := func(r image.Rectangle, width, height int) [2]math32.Vector2 {
		scale := math32.Vec2(1/float32(max(width, 1)), 1/float32(max(height, 1)))
		return [2]math32.Vector2{math32.Vec2(float32(r.Min.X), float32(r.Min.Y)).Mul(scale), math32.Vec2(float32(r.Max.X), float32(r.Max.Y)).Mul(scale)}
	}
	quad := draw.Quad{Area: corners(area, 1, 1), Color: color}
	if t := source.texture; t != nil {
		quad.UV = corners(texels, t.Width, t.Height)
	}
	if finite(color.RGB()) && color.A > 0 {
		quad.Color.A = min(color.A, 1)
		o.quads, o.sources = append(o.quads, quad), append(o.sources, source)
	}
}

func (o *Overlay) clear() {
	clear(o.sources)
	o.quads, o.sources = o.quads[:0], o.sources[:0]
}

func (o *Overlay) declare(r *Renderer, output graph.Image) graph.Image {
	if len(o.quads) == 0 {
		return output
	}
	o.resources = o.resources[:0]
	for i, source := range o.sources {
		if i > 0 && source == o.sources[i-1] {
			o.resources = append(o.resources, o.resources[i-1])
			continue
		}
		resource, err := source.resource(r)
		if err != nil {
			r.report(fmt.Errorf("the overlay: %w", err))
			return output
		}
		o.resources = append(o.resources, resource)
	}
	return r.passes.Overlay(output, o.quads, o.resources)
}

func (s overlaySource) resource(r *Renderer) (gpu.Resource, error) {
	if s.texture == nil {
		return gpu.Resource{Image: r.kit.White, Sampler: r.kit.Nearest}, nil
	}
	t, err := r.resident.Texture(s.texture, resident.Use{Mipped: s.sampler.Mip != texture.MipNone})
	if err != nil {
		return gpu.Resource{}, err
	}
	sampler, err := r.resident.Sampler(s.sampler, 1)
	return gpu.Resource{Image: t.Image, Sampler: sampler}, err
}
