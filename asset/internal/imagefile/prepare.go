package imagefile

import (
	"context"

	"github.com/relief/relief/asset/texture"
)

// Prepare returns the image ready for a material slot of options.Kind: in the
// format that [texture.Texture.As] gives, with mips. KindUnknown is guessed.
//
// A KTX2 file keeps its format and levels, but is never read as sRGB in a slot
// that is not colour.
//
// The image is not changed, so it can be prepared for several slots at once.
func (img *Image) Prepare(ctx context.Context, options texture.MipOptions) (*texture.Texture, error) {
	if img.KTX2 == nil {
		if options.Kind == texture.KindUnknown {
			options.Kind, _ = img.Texture.GuessKind()
		}
		return img.Texture.As(options.Kind).WithMips(ctx, options)
	}
	t := *img.Texture
	if options.Kind != texture.KindUnknown && options.Kind != texture.KindColor {
		t.Format = t.Format.WithSRGB(false)
	}
	if img.KTX2.WantsMips && !t.Format.Compressed() {
		return t.WithMips(ctx, options)
	}
	return &t, nil
}
