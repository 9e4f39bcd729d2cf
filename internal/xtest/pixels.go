package xtest

import (
	"image"
	"slices"
	"time"

	"github.com/jezek/xgb/xproto"
)

// Capture returns what the window shows. It must lie wholly on the screen.
func (w *Window) Capture() *image.RGBA {
	w.t.Helper()
	size := w.Size()
	reply, err := xproto.GetImage(w.conn, xproto.ImageFormatZPixmap, xproto.Drawable(w.id), 0, 0, uint16(size.X), uint16(size.Y), 1<<32-1).Reply()
	w.check(err)
	picture := &image.RGBA{Pix: reply.Data, Stride: 4 * size.X, Rect: image.Rectangle{Max: size}}
	for p := range slices.Chunk(picture.Pix, 4) {
		p[0], p[2], p[3] = p[2], p[0], 0xff // X has blue first, and no alpha
	}
	return picture
}

// WaitFor waits for the window to show something, and returns that picture.
func (w *Window) WaitFor(what string, shows func(*image.RGBA) bool) (picture *image.RGBA) {
	w.t.Helper()
	w.Until(what, func() bool {
		picture = w.Capture()
		return shows(picture)
	})
	return picture
}

// Settled waits for a picture that is not blank and has stayed the same for half a second.
func (w *Window) Settled() *image.RGBA {
	w.t.Helper()
	last, since := new(image.RGBA), time.Now()
	return w.WaitFor("a steady picture", func(now *image.RGBA) bool {
		blank := slices.Equal(now.Pix[4:], now.Pix[:len(now.Pix)-4])
		if blank || !slices.Equal(now.Pix, last.Pix) {
			last, since = now, time.Now()
		}
		return time.Since(since) > time.Second/2
	})
}

// Difference returns the share of pixels, from 0 to 1, that differ visibly: by more than 8 in a channel.
// Pictures of different sizes differ wholly.
func Difference(a, b *image.RGBA) float64 {
	if a.Rect != b.Rect {
		return 1
	}
	far := func(x, y uint8) bool { return max(x, y)-min(x, y) > 8 }
	count := 0
	for y := a.Rect.Min.Y; y < a.Rect.Max.Y; y++ {
		for x := a.Rect.Min.X; x < a.Rect.Max.X; x++ {
			if p, q := a.RGBAAt(x, y), b.RGBAAt(x, y); far(p.R, q.R) || far(p.G, q.G) || far(p.B, q.B) {
				count++
			}
		}
	}
	return float64(count) / float64(a.Rect.Dx()*a.Rect.Dy())
}
