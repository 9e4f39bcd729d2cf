package asset

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// BakeTextureOptions say how BakeTexture works. The zero value guesses the kind,
// makes mips with a box filter, and compresses as suits the kind.
type BakeTextureOptions struct {
	// Mips gives the kind of texture, which is guessed if it is unknown, and says
	// how it is filtered.
	Mips texture.MipOptions
	// NoMips keeps level 0 alone.
	NoMips bool
	// FitSide, if it is not 0, shrinks a texture that has more texels along a
	// side. The proportions are kept.
	FitSide int

	// Format is the format of the result, except that the kind decides whether it
	// is sRGB. 0 means BC7 for colour and data, and BC5 for tangent-space normals.
	// Heights, and values outside 0 to 1, are then left uncompressed.
	Format texture.Format
	// Uncompressed makes a Format of 0 mean the source's own.
	Uncompressed bool
	Quality      bc.Quality

	// FlipGreen says that the source is a normal map with green down, as for DirectX.
	FlipGreen bool
	// HeightToNormal, if it is not 0, takes the source as heights and bakes their
	// normal map. It is the depth for [texture.Texture.NormalsFromHeight].
	HeightToNormal float32
	// NormalMap, if it is not nil, takes the source as data, and moves the detail
	// that this map loses in each level into the source's RoughnessChannel: 0 for
	// red, 1 for green as in glTF. See [texture.Texture.WithNormalVariance].
	NormalMap        *texture.Texture
	RoughnessChannel int

	// Progress, if it is not nil, is told how much is compressed, by one goroutine at a time.
	Progress func(done, total int)
}

// BakedTexture is the result of BakeTexture.
type BakedTexture struct {
	Texture *texture.Texture
	Kind    texture.Kind
	// Reason says why Kind was guessed. It is empty if the options gave the kind.
	Reason string
	// Warnings say what the format has lost.
	Warnings []string
}

// BakeTexture makes level 0 of source ready to ship: it settles the kind, makes
// mips and compresses. The source's values are read as by [texture.Texture.As], so
// it may come from LoadImage, LoadTexture or a loaded model. It is not changed,
// but the result may share its memory.
func BakeTexture(ctx context.Context, source *texture.Texture, options BakeTextureOptions) (*BakedTexture, error) {
	t, err := plainLevel0(source)
	if err != nil {
		return nil, err
	}
	b := textureBaker{BakeTextureOptions: options}
	if err := b.settleKind(t); err != nil {
		return nil, err
	}
	for _, step := range []func(context.Context, *texture.Texture) (*texture.Texture, error){
		b.interpret, b.settleFormat, b.fit, b.makeMips, b.store,
	} {
		if t, err = step(ctx, t); err != nil {
			return nil, err
		}
	}
	return &BakedTexture{Texture: t, Kind: b.Mips.Kind, Reason: b.guess, Warnings: b.warnings}, nil
}

// plainLevel0 returns t without its mips, and decoded if it is compressed.
func plainLevel0(t *texture.Texture) (*texture.Texture, error) {
	if err := t.Validate(); err != nil {
		return nil, err
	}
	top := *t
	top.Levels = t.Levels[:1:1]
	if t.Format.Compressed() {
		return bc.Decode(&top)
	}
	return &top, nil
}

// textureBaker settles the options as it goes through the steps.
type textureBaker struct {
	BakeTextureOptions
	guess    string
	warnings []string
}

func (b *textureBaker) warnf(format string, args ...any) {
	b.warnings = append(b.warnings, fmt.Sprintf(format, args...))
}

func (b *textureBaker) settleKind(t *texture.Texture) error {
	kind := &b.Mips.Kind
	switch {
	case b.Format != 0 && b.Format.Channels() == 0:
		return fmt.Errorf("%v is not a supported format", b.Format)
	case b.FitSide < 0:
		return fmt.Errorf("a texture cannot fit a side of %d texels", b.FitSide)
	case b.HeightToNormal != 0 && *kind == texture.KindHeight:
		*kind = texture.KindNormal
	}
	if b.FlipGreen || b.HeightToNormal != 0 {
		if *kind = cmp.Or(*kind, texture.KindNormal); *kind != texture.KindNormal {
			return fmt.Errorf("flipping green and turning heights into normals are for normal maps, not for %v", *kind)
		}
	}
	if b.NormalMap != nil {
		if *kind = cmp.Or(*kind, texture.KindData); *kind != texture.KindData {
			return errors.New("a normal map's variance goes into a roughness map, whose kind is data")
		}
	}
	guessed := *kind == texture.KindUnknown
	if guessed {
		*kind, b.guess = t.GuessKind()
	}
	if channels := b.Format.Channels(); *kind == texture.KindColor && (channels == 1 || channels == 2) {
		if *kind = texture.KindData; guessed {
			b.guess = fmt.Sprintf("%v is not a format for colour", b.Format)
		} else {
			b.warnf("%v is not a format for colour: the values are kept as data", b.Format)
		}
	}
	return nil
}

func (b *textureBaker) interpret(_ context.Context, t *texture.Texture) (_ *texture.Texture, err error) {
	switch {
	case b.HeightToNormal != 0:
		if t, err = t.As(texture.KindHeight).NormalsFromHeight(b.HeightToNormal, b.Mips.WrapU, b.Mips.WrapV); err != nil {
			return nil, err
		}
	case b.Mips.Kind == texture.KindData && b.Format.Channels() == 1:
		t = t.As(texture.KindHeight) // Only red is kept, so filter only that.
	case b.Mips.Kind == texture.KindHeight && b.Format.Channels() > 1:
		t = t.As(texture.KindHeight).As(texture.KindData) // Grey, not red.
	default:
		t = t.As(b.Mips.Kind)
	}
	if b.FlipGreen {
		return t.FlipGreen()
	}
	return t, nil
}

// settleFormat also widens t to a deeper format, so that the mips have its precision.
func (b *textureBaker) settleFormat(_ context.Context, t *texture.Texture) (*texture.Texture, error) {
	unbounded := t.Format.IsFloat() && shareOf(t, 1, isUnbounded) > 0
	switch {
	case b.Format != 0:
	case b.Uncompressed || b.Mips.Kind == texture.KindHeight:
		b.Format = t.Format
	case unbounded:
		b.Format = texture.RGBA16F
	case b.Mips.Kind == texture.KindNormal && !inObjectSpace(t):
		b.Format = texture.BC5
	default:
		b.Format = texture.BC7
	}
	if b.Format.WithSRGB(false) == texture.BC1 && b.Mips.AlphaCutoff > 0 && !t.Opaque() {
		b.Format = texture.BC1A
	}
	b.Format = b.Format.WithSRGB(b.Mips.Kind == texture.KindColor)

	if unbounded && !b.Format.IsFloat() {
		b.warnf("values outside 0 to 1 are clamped in %v; rgba16f would keep them", b.Format)
	}
	if b.Format.Channels() == 3 && !b.Mips.IgnoreAlpha && !t.Opaque() {
		b.warnf("alpha is lost in %v; bc7 and bc3 would keep it, and bc1a as a cut-out", b.Format)
	}
	if b.Mips.Kind == texture.KindHeight && channelBytes(b.Format) < min(channelBytes(t.Format), 2) {
		b.warnf("heights are cut to 8 bits in %v; r16 would keep 16", b.Format)
	}
	if channelBytes(b.Format) > channelBytes(t.Format) && b.Format.Channels() >= t.Format.Channels() {
		return t.Convert(b.Format)
	}
	return t, nil
}

func channelBytes(f texture.Format) int {
	if f.Compressed() {
		return 1
	}
	return f.Size(1, 1) / f.Channels()
}

// shareOf returns the share of the texels in every step-th row that a test picks out.
func shareOf(t *texture.Texture, step int, test func(math32.Color4) bool) float64 {
	var picked, total int
	row := make([]math32.Color4, t.Width)
	for y := 0; y < t.Height*t.ImageCount(0); y += step {
		t.Format.Decode(row, t.Row(0, y/t.Height, y%t.Height))
		for _, c := range row {
			if test(c) {
				picked++
			}
		}
		total += len(row)
	}
	return float64(picked) / float64(total)
}

func isUnbounded(c math32.Color4) bool {
	return min(c.R, c.G, c.B, c.A) < 0 || max(c.R, c.G, c.B, c.A) > 1
}

// inObjectSpace reports whether many of a map's normals point backward, which two
// channels cannot say. The black between uv charts is not a normal.
func inObjectSpace(t *texture.Texture) bool {
	return t.Format.Channels() == 4 && shareOf(t, t.Height/64+1, func(c math32.Color4) bool {
		normal := math32.Vec3(2*c.R-1, 2*c.G-1, 2*c.B-1)
		return normal.Z < -0.25 && math32.Abs(normal.Length()-1) < 0.1
	}) > 0.02
}

func (b *textureBaker) fit(ctx context.Context, t *texture.Texture) (*texture.Texture, error) {
	longest := max(t.Width, t.Height)
	if b.FitSide == 0 || longest <= b.FitSide {
		return t, nil
	}
	shrunk := func(side int) int { return max((side*b.FitSide+longest/2)/longest, 1) }
	return t.Resize(ctx, shrunk(t.Width), shrunk(t.Height), b.Mips)
}

func (b *textureBaker) makeMips(ctx context.Context, t *texture.Texture) (*texture.Texture, error) {
	if b.NoMips {
		return t, nil
	}
	t, err := t.WithMips(ctx, b.Mips)
	if err != nil || b.NormalMap == nil {
		return t, err
	}
	normals, err := plainLevel0(b.NormalMap)
	if err != nil {
		return nil, fmt.Errorf("normal map: %w", err)
	}
	return t.WithNormalVariance(ctx, normals.As(texture.KindNormal), b.RoughnessChannel)
}

func (b *textureBaker) store(ctx context.Context, t *texture.Texture) (*texture.Texture, error) {
	switch {
	case b.Format == t.Format:
		return t, nil
	case !b.Format.Compressed():
		return t.Convert(b.Format)
	}
	return bc.Encode(ctx, t, b.Format, bc.Options{Quality: b.Quality, AlphaCutoff: b.Mips.AlphaCutoff, Progress: b.Progress})
}
