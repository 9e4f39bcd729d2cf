package engine

import (
	"cmp"
	"fmt"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/engine/internal/resident"
	"github.com/relief/relief/math32"
)

// Settings say how scenes are drawn. The zero value is the best picture.
type Settings struct {
	// Samples is the anti-aliasing: 1 for none. The default is 4. The device's nearest serves.
	Samples int
	// Exposure doubles the light for each 1.
	Exposure float32
	ToneMap  ToneMap

	// NoAmbientOcclusion leaves out how nearby things darken and light each other.
	NoAmbientOcclusion bool
	// NoEnvironmentShadows lets an environment's suns light as the rest of the sky does.
	NoEnvironmentShadows bool
	// ShadowSize is the side of a sun's shadow maps, from 64 up. A lamp's have half of it. The default is 2048.
	ShadowSize int
	// ShadowDistance is how far from the camera suns cast shadows. The default
	// is no limit; in a very large scene, one makes near shadows sharper.
	ShadowDistance float32
	// Anisotropy is for samplers that set none: 1 for off. The default is 8,
	// but off on a software rasteriser, where it would double the frame's time.
	Anisotropy int

	// Relief, if set, replaces the mode of every material's relief.
	Relief *model.ReliefMode
	Debug  DebugView
	// TimePasses fills Stats.Passes. Only Renderer.Settings can ask for it.
	TimePasses bool
}

// ToneMap says how radiance becomes a colour for display.
type ToneMap uint8

// The tone maps.
const (
	ToneNeutral ToneMap = iota // Khronos PBR Neutral, which keeps colours true and compresses highlights.
	ToneACES                   // A filmic curve with more contrast.
	ToneNone                   // Radiance as it is, clamped.
)

// DebugView shows something other than the lit picture.
type DebugView uint8

// The debug views. Those of a number store it in the picture's bytes as it is.
const (
	ShowShaded    DebugView = iota // The lit picture.
	ShowWireframe                  // The edges of triangles.
	ShowChecker                    // A checkerboard on uv set 0.
	ShowNormals                    // Shading normals in the scene's space, from -1 to 1.
	ShowBaseColor                  // The base colour, with its layers.
	ShowMetallic                   // Metalness.
	ShowRoughness                  // Roughness.
	ShowOcclusion                  // The occlusion map and ambient occlusion.
	ShowEmissive                   // Emitted light.
	ShowAlpha                      // Alpha.
	ShowHeight                     // The height map.
	ShowMipLevel                   // The base colour's mip: red for 0, then yellow, green, cyan, blue, magenta.
	ShowCascades                   // The first sun's shadow maps: red is nearest.
)

func (s *Settings) validate() error {
	switch {
	case s.Samples < 0 || s.Anisotropy < 0:
		return fmt.Errorf("settings: Samples %d or Anisotropy %d is negative", s.Samples, s.Anisotropy)
	case !math32.IsFinite(s.Exposure) || math32.Abs(s.Exposure) > 60:
		return fmt.Errorf("settings: Exposure %g is not between -60 and 60", s.Exposure)
	case s.ShadowSize != 0 && s.ShadowSize < 64:
		return fmt.Errorf("settings: ShadowSize %d is below 64", s.ShadowSize)
	case s.ShadowDistance < 0 || !math32.IsFinite(s.ShadowDistance):
		return fmt.Errorf("settings: ShadowDistance %g is not a distance", s.ShadowDistance)
	case s.ToneMap > ToneNone || s.Debug > ShowCascades:
		return fmt.Errorf("settings: ToneMap %d or Debug %d is unknown", s.ToneMap, s.Debug)
	}
	return nil
}

func (r *Renderer) residentOptions(s *Settings) resident.Options {
	options := resident.Options{Anisotropy: cmp.Or(s.Anisotropy, 8)}
	if s.Anisotropy == 0 && r.device.Info().Software {
		options.Anisotropy = 1
	}
	switch {
	case s.Debug == ShowWireframe:
		options.Relief, options.Override = model.ReliefFlat, true
	case s.Relief != nil:
		options.Relief, options.Override = *s.Relief, true
	}
	return options
}
