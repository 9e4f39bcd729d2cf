package engine

import (
	"cmp"
	"image"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/math32"
)

// Image returns the last frame, once the device has finished it.
func (r *Renderer) Image() (*image.NRGBA, error) {
	if r.output == nil {
		return nil, cmp.Or(r.broken, errNoFrame)
	}
	t, err := r.readBack(r.output)
	if err != nil {
		return nil, err
	}
	pixels := t.Levels[0]
	for at := 0; at < len(pixels); at += 4 { // The frame is premultiplied, in linear light.
		if pixel := pixels[at : at+4]; pixel[3] != 0 && pixel[3] != 255 {
			var c [1]math32.Color4
			t.Format.Decode(c[:], pixel)
			c[0] = c[0].RGB().Scale(1 / c[0].A).WithAlpha(c[0].A)
			t.Format.Encode(pixel, c[:])
		}
	}
	return &image.NRGBA{Pix: pixels, Stride: 4 * t.Width, Rect: image.Rect(0, 0, t.Width, t.Height)}, nil
}

// ReadTarget returns a copy of what was last drawn into a view's target.
func (r *Renderer) ReadTarget(target *texture.Texture) (*texture.Texture, error) {
	if r.broken != nil {
		return nil, r.broken
	}
	resident, err := r.resident.Target(target)
	if r.report(err) {
		return nil, err
	}
	return r.readBack(resident.Image)
}

func (r *Renderer) readBack(source *gpu.Image) (*texture.Texture, error) {
	if r.broken != nil {
		return nil, r.broken
	}
	desc := source.Desc()
	t := texture.New(texture.Format(desc.Format), desc.Width, desc.Height)
	if err := r.device.Read(source, t.Levels[0]); r.report(err) {
		return nil, err
	}
	return t, r.device.Err()
}
