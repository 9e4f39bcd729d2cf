package texture_test

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func normal(x, y, z float32) math32.Color4 {
	n := math32.Vec3(x, y, z).Normalize()
	return math32.RGBA(n.X/2+0.5, n.Y/2+0.5, n.Z/2+0.5, 1)
}

func TestNormalsAreRenormalised(t *testing.T) {
	for _, format := range []texture.Format{texture.RGBA16, texture.RG16} {
		ridges := paint(format, 8, 8, func(x, _ int) math32.Color4 { return normal(float32(x%2*8-4), 3, 4) })
		got := withMips(ridges, texture.MipOptions{Kind: texture.KindNormal}).As(texture.KindNormal)
		near(t, format.String(), got.At(2, 0, 1, 1), normal(0, 3, 4), 1e-4)
	}
	opposed := paint(texture.RGBA8, 4, 2, func(x, _ int) math32.Color4 { return normal(float32(x%2*2-1), 0, 0) })
	near(t, "opposed normals", withMips(opposed, texture.MipOptions{Kind: texture.KindNormal}).At(1, 0, 0, 0), normal(0, 0, 1), 0.002)
}

func TestNormalsFromHeight(t *testing.T) {
	// The ground rises to the right, and half as fast toward the bottom. So it faces left and up.
	slope := paint(texture.R32F, 16, 8, func(x, y int) math32.Color4 { return grey((float32(x) + float32(y)/2) / 16) })
	clamped := imagetest.Must(slope.NormalsFromHeight(0.5, texture.Clamp, texture.Clamp))
	for _, at := range [][2]int{{5, 5}, {0, 0}, {15, 7}} {
		near(t, "a normal", clamped.At(0, 0, at[0], at[1]), normal(-0.5, 0.25, 1), 1e-4)
	}
	repeated := imagetest.Must(slope.NormalsFromHeight(0.5, texture.Repeat, texture.Clamp))
	near(t, "the cliff where it repeats", repeated.At(0, 0, 0, 3), normal(3.5, 0.25, 1), 1e-4)
}

func TestFlipGreen(t *testing.T) {
	source := noise(texture.RGBA8SRGB, 64, 64)
	want := bytes.Clone(source.Levels[0])
	for i := 1; i < len(want); i += 4 {
		want[i] = 255 - want[i]
	}
	if !bytes.Equal(imagetest.Must(source.FlipGreen()).Levels[0], want) {
		t.Error("green is not inverted exactly, or another channel changed")
	}
}

func TestLostVarianceBecomesRoughness(t *testing.T) {
	const spread = 0.08 // Of the slopes on each axis, in the left half.
	random := rand.New(rand.NewPCG(1, 2))
	normals := paint(texture.RGBA16, 256, 256, func(x, _ int) math32.Color4 {
		if x >= 128 {
			return normal(1, 0, 2)
		}
		return normal(spread*float32(random.NormFloat64()), spread*float32(random.NormFloat64()), 1)
	})
	for _, side := range []int{32, 512} {
		smooth := withMips(paint(texture.RGBA16, side, side, func(int, int) math32.Color4 { return grey(0.2) }), texture.MipOptions{Kind: texture.KindData})
		got, twoByTwo := imagetest.Must(smooth.WithNormalVariance(t.Context(), normals, 1)), len(smooth.Levels)-2
		want := math32.Pow(0.2*0.2*0.2*0.2+2*spread*spread, 0.25) // A lobe's α² is twice the variance of its slopes.
		near(t, "the bumpy half", got.At(twoByTwo, 0, 0, 0), math32.RGBA(0.2, want, 0.2, 1), 0.003)
		near(t, "the flat half", got.At(twoByTwo, 0, 1, 0), grey(0.2), 0.002)
		near(t, "level 0", got.At(0, 0, 0, 0), grey(0.2), 0)
		near(t, "the source", smooth.At(twoByTwo, 0, 0, 0), grey(0.2), 0)
	}
}

func TestGuessKind(t *testing.T) {
	photo := noise(texture.RGBA8SRGB, 64, 64)
	heights := noise(texture.R8, 64, 64)
	bumps := imagetest.Must(heights.NormalsFromHeight(0.01, texture.Repeat, texture.Repeat))
	bumps.Format = texture.RGBA8SRGB
	sky := paint(texture.RGBA8SRGB, 8, 8, func(int, int) math32.Color4 { return math32.RGBA(0.25, 0.6, 0.85, 1) })
	for _, test := range []struct {
		name string
		tex  *texture.Texture
		want texture.Kind
	}{
		{"wall.png", photo, texture.KindColor}, {"wall.png", heights, texture.KindColor}, {"sky.png", sky, texture.KindColor},
		{"wall.png", bumps, texture.KindNormal}, {"wall_bump.png", bumps, texture.KindNormal}, {"Wall_Color.png", bumps, texture.KindColor},
		{"wall_nor_gl_4k.png", bumps, texture.KindNormal}, {"normal_enemy.png", photo, texture.KindColor},
		{"WALL-DISP.TIF", heights, texture.KindHeight}, {"alps.png", noise(texture.R16, 9, 9), texture.KindHeight}, {"depth_charge.png", photo, texture.KindColor},
		{"x_occlusionRoughnessMetallic.png", photo, texture.KindData}, {"Bricks_AO2.jpg", heights, texture.KindData}, {"wall_ORM.png", photo, texture.KindData},
		{"rough_stone_diff.jpg", photo, texture.KindColor}, {"rough_stone.jpg", photo, texture.KindColor}, {"robot_arm_left.png", photo, texture.KindColor},
		{"rock_arm_2k.jpg", photo, texture.KindData}, {`height\chaos.png`, heights, texture.KindColor},
		{"baked.ktx2", noise(texture.RGBA8, 8, 8), texture.KindData}, {"baked.ktx2", noise(texture.BC5, 8, 8), texture.KindNormal},
	} {
		test.tex.Name = test.name
		if got, why := test.tex.GuessKind(); got != test.want || why == "" {
			t.Errorf("%s in %v: got %v, as %s; want %v", test.name, test.tex.Format, got, why, test.want)
		}
	}
}
