package passes

import (
	"github.com/relief/relief/graph"
	"github.com/relief/relief/internal/draw"
	"github.com/relief/relief/math32"
)

// ToneMap turns a picture of exposed radiance into one for display. When nothing
// needs the radiance, the geometry pass applies the curve itself and this pass is left out.
func (s *standard) ToneMap(radiance, into graph.Image, curve draw.Curve) graph.Image {
	recorder, pass := s.filter("tone map", "tonemap", radiance)
	recorder.constants[0] = uint32(curve)
	return pass.Color(into, graph.Write{Load: graph.Overwrite})
}

// toneMap is the twin of shaders/include/tonemap.glsl, for a background that is only cleared to.
func toneMap(curve draw.Curve, color math32.Color) math32.Color {
	clamp := func(v math32.Vector3, most float32) math32.Vector3 {
		return v.Max(math32.Vector3{}).Min(math32.Vec3(most, most, most))
	}
	v := clamp(math32.Vec3(color.R, color.G, color.B), 60000)
	switch curve {
	case draw.Neutral:
		v = neutral(v)
	case draw.ACES:
		v = aces(v)
	}
	if curve != draw.KeepRadiance {
		v = clamp(v, 1)
	}
	return math32.RGB(v.X, v.Y, v.Z)
}

func neutral(v math32.Vector3) math32.Vector3 {
	const f90, knee, whitening = 0.04, 0.76, 0.15
	white, offset := math32.Vec3(1, 1, 1), float32(f90)
	if least := min(v.X, v.Y, v.Z); least < 2*f90 {
		offset = least - least*least/(4*f90)
	}
	v = v.Sub(white.Scale(offset))
	peak := max(v.X, v.Y, v.Z, knee)
	compressed := 1 - (1-knee)*(1-knee)/(peak+1-2*knee)
	return white.Scale(compressed).Lerp(v.Scale(compressed/peak), 1/(whitening*(peak-compressed)+1))
}

func aces(v math32.Vector3) math32.Vector3 {
	into := math32.Matrix3{0.59719, 0.07600, 0.02840, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777}
	back := math32.Matrix3{1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602}
	fit := func(x float32) float32 {
		return (x*(x+0.0245786) - 0.000090537) / (x*(0.983729*x+0.4329510) + 0.238081)
	}
	v = into.MulVector(v.Scale(1 / 0.6))
	return back.MulVector(math32.Vec3(fit(v.X), fit(v.Y), fit(v.Z)))
}
