package uv

import (
	"bufio"
	"context"
	"encoding/xml"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"strings"

	"github.com/relief/relief/asset/uv/internal/plane"
)

// A layout is drawn in one ink, and these are its opacities.
const fillOpacity, edgeOpacity, borderOpacity = 0.15, 0.45, 1

var layoutInk = color.NRGBA{R: 0x20, G: 0x70, B: 0xe0}

// Layout draws the atlas on a clear ground, a pixel to a texel, as a layer to
// paint under: tinted charts, their triangles, and their borders.
func (at Atlas) Layout(ctx context.Context) (*image.NRGBA, error) {
	size := at.Size
	a, err := at.gather()
	if err != nil {
		return nil, err
	}
	canvas := image.NewNRGBA(image.Rect(0, 0, size, size))
	borders := a.borders()
	for i, t := range a.triangles {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		corners := a.corners(t, size)
		plane.Scan(corners, size, size, func(row, start, end int) {
			for x := start; x < end; x++ {
				tint(canvas, x, row, fillOpacity)
			}
		})
		for k := range 3 {
			opacity := edgeOpacity
			if borders[3*i+k] {
				opacity = borderOpacity
			}
			plane.ScanNear(corners[k], corners[(k+1)%3], 1, size, func(x, y int, distance float64) {
				tint(canvas, x, y, opacity*(1-distance))
			})
		}
	}
	return canvas, nil
}

// tint raises a pixel to at least the given opacity.
func tint(canvas *image.NRGBA, x, y int, opacity float64) {
	ink := layoutInk
	if ink.A = uint8(math.Round(255 * opacity)); ink.A > canvas.NRGBAAt(x, y).A {
		canvas.SetNRGBA(x, y, ink)
	}
}

// WriteLayoutSVG writes the picture of [Atlas.Layout] as SVG, with a group for
// each mesh whose title is the mesh's name.
func (at Atlas) WriteLayoutSVG(ctx context.Context, w io.Writer) error {
	size := at.Size
	a, err := at.gather()
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format, args...) } // Flush reports a failure.
	ink := fmt.Sprintf("#%02x%02x%02x", layoutInk.R, layoutInk.G, layoutInk.B)
	printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%[1]d" viewBox="0 0 %[1]d %[1]d"`, size)
	printf(` fill="%s" fill-opacity="%g" stroke="%[1]s" stroke-linejoin="round" stroke-linecap="round">`+"\n", ink, fillOpacity)
	borders, first := a.borders(), 0
	for i, p := range at.Meshes {
		var title strings.Builder
		_ = xml.EscapeText(&title, []byte(p.Name)) // A Builder does not fail.
		printf("<g><title>%s</title>\n", title.String())
		// Readers refuse attributes of many megabytes.
		const trianglesInPath = 2000
		for end := first + a.counts[i]; first < end; first = min(first+trianglesInPath, end) {
			if err := ctx.Err(); err != nil {
				return err
			}
			faces, outline := a.paths(first, min(first+trianglesInPath, end), borders, size)
			printf(`<path stroke-width="0.5" stroke-opacity="%g" d="%s"/>`+"\n", edgeOpacity, faces)
			if len(outline) > 0 {
				printf(`<path fill="none" d="%s"/>`+"\n", outline)
			}
		}
		printf("</g>\n")
	}
	printf("</svg>\n")
	return out.Flush()
}

// paths returns the SVG path data of the triangles from start up to end, and of their sides on borders.
func (a *mappedSoup) paths(start, end int, borders []bool, size int) (faces, outline []byte) {
	for i := start; i < end; i++ {
		c := a.corners(a.triangles[i], size)
		faces = fmt.Appendf(faces, "M%.2f %.2f %.2f %.2f %.2f %.2fZ", real(c[0]), imag(c[0]), real(c[1]), imag(c[1]), real(c[2]), imag(c[2]))
		for k, from := range c {
			if to := c[(k+1)%3]; borders[3*i+k] {
				outline = fmt.Appendf(outline, "M%.2f %.2f %.2f %.2f", real(from), imag(from), real(to), imag(to))
			}
		}
	}
	return faces, outline
}
