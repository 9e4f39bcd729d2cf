package imagefile

import (
	"context"
	"fmt"
	"image/jpeg"
	"image/png"
	"io"

	"github.com/relief/relief/asset/internal/hdr"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/texture"
)

// Encode writes t as a file of the given type. KTX2 holds any texture. PNG (in 8
// or 16 bits), JPEG and HDR hold level 0 of an uncompressed 2D one.
func Encode(ctx context.Context, w io.Writer, t *texture.Texture, as Type) error {
	if as == KTX2 {
		return ktx2.Encode(ctx, w, t, ktx2.Options{})
	}
	if err := t.Validate(); err != nil {
		return err
	}
	if t.ImageCount(0) > 1 || t.Format.Compressed() {
		return fmt.Errorf("%s holds one uncompressed image, but this texture has %d in %v: write it as KTX2", as, t.ImageCount(0), t.Format)
	}
	if as == HDR {
		return hdr.Encode(w, t)
	}
	img, err := t.ToImage(0, 0)
	switch {
	case err != nil:
		return err
	case as == PNG:
		return png.Encode(w, img)
	case as != JPEG:
		return fmt.Errorf("%s files are not written", as)
	case !t.Opaque():
		return fmt.Errorf("%s cannot hold this texture's alpha: write it as PNG", as)
	}
	return jpeg.Encode(w, img, &jpeg.Options{Quality: 92})
}
