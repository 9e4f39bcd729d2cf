// Package hud lays panels of text over a picture.
package hud

import (
	"fmt"
	"image"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
)

// Place is where a panel goes in an area: from 0 for the left or the top, to 1.
type Place struct{ X, Y float32 }

// The places in use.
var (
	TopLeft    = Place{0, 0}
	TopRight   = Place{1, 0}
	Middle     = Place{0.5, 0.5}
	BottomLeft = Place{0, 1}
	Bottom     = Place{0.5, 1}
)

// Screen is an area of an overlay.
type Screen struct {
	Overlay *engine.Overlay
	Area    image.Rectangle
	// Scale enlarges text, for a dense display.
	Scale float32
}

// Label shows a line of text, broken to fit, and returns the screen that is left above it.
func (s Screen) Label(text string, at Place) Screen { return s.notice(text, at, shade) }

// Alert is Label on red, at the bottom left.
func (s Screen) Alert(text string) Screen {
	return s.notice(text, BottomLeft, math32.RGBA(0.35, 0.01, 0.01, 0.95))
}

var shade = math32.RGBA(0.004, 0.005, 0.008, 0.9)

func (s Screen) notice(text string, at Place, color math32.Color4) Screen {
	if text != "" {
		style := engine.TextStyle{Size: s.pixels(15)}
		s.Area.Max.Y = s.panel(s.wrap(Printable(text), style), style, at, color).Min.Y
	}
	return s
}

// Table shows lines in a font of one width, smaller if they would take more than a percentage of the screen's width.
func (s Screen) Table(text string, at Place, percent int) {
	style := engine.TextStyle{Size: s.pixels(13), Mono: true}
	size := s.Overlay.Measure(text, style)
	room := s.Area.Inset(s.pixels(2 * gap)).Size()
	style.Size = max(min(style.Size, style.Size*room.Y/max(size.Y, 1), style.Size*room.X*percent/100/max(size.X, 1)), 7)
	s.panel(text, style, at, shade)
}

// gap is the space around a panel, and around its text.
const gap = 8

func (s Screen) pixels(n int) int { return int(float32(n)*max(s.Scale, 1) + 0.5) }

func (s Screen) panel(text string, style engine.TextStyle, at Place, color math32.Color4) image.Rectangle {
	pad := image.Pt(s.pixels(gap), s.pixels(gap/2))
	size, room := s.Overlay.Measure(text, style).Add(pad.Mul(2)), s.Area.Inset(s.pixels(gap))
	spare := room.Size().Sub(size)
	corner := room.Min.Add(image.Pt(int(at.X*float32(spare.X)), int(at.Y*float32(spare.Y))))
	area := image.Rectangle{Min: corner, Max: corner.Add(size)}
	s.Overlay.Fill(area, color)
	s.Overlay.Text(text, corner.Add(pad), style)
	return area
}

// wrap breaks text at spaces, into lines that fit the screen.
func (s Screen) wrap(text string, style engine.TextStyle) string {
	var done, line string
	for word := range strings.SplitAfterSeq(text, " ") {
		if line != "" && s.Overlay.Measure(line+word, style).X > s.Area.Dx()-s.pixels(4*gap) {
			done, line = done+line+"\n", ""
		}
		line += word
	}
	return done + line
}

// Stats returns a table of what a frame cost.
func Stats(stats engine.Stats, size image.Point) string {
	var table strings.Builder
	row := func(name, value string) { fmt.Fprintf(&table, "\n%-20s%11s", name, value) }
	milliseconds := func(d time.Duration) string { return fmt.Sprintf("%.2f ms", d.Seconds()*1000) }
	device, _, _ := strings.Cut(stats.Device, " (") // What follows is the driver's version.
	fmt.Fprintf(&table, "%.31s", Printable(device))
	row("size", fmt.Sprintf("%d×%d", size.X, size.Y))
	row("triangles", strconv.Itoa(stats.Triangles))
	row("draws", strconv.Itoa(stats.Draws))
	row("instances", strconv.Itoa(stats.Instances))
	row("device memory", fmt.Sprintf("%.1f MiB", float64(stats.Memory)/(1<<20)))
	row("CPU", milliseconds(stats.CPU))
	var total time.Duration
	for _, pass := range stats.Passes {
		total += pass.Time
	}
	row("GPU", milliseconds(total))
	for _, pass := range stats.Passes {
		row("  "+pass.Name, milliseconds(pass.Time))
	}
	return table.String()
}

// Printable returns one line in which nothing that a file has named can act on a
// terminal or hide: such characters, and invalid bytes, become Go's escapes.
func Printable(text string) string {
	var line []byte
	for i, r := range text {
		switch {
		case r == utf8.RuneError && !strings.HasPrefix(text[i:], "\uFFFD"):
			line = fmt.Appendf(line, `\x%02x`, text[i])
		case unicode.IsGraphic(r):
			line = utf8.AppendRune(line, r)
		default:
			line = append(line, strings.Trim(strconv.QuoteRune(r), "'")...)
		}
	}
	return string(line)
}
