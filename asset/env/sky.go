package env

import (
	"cmp"
	"context"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/math32"
)

// SkyOptions describe the sun in a daylight sky.
type SkyOptions struct {
	// SunDirection points toward the sun, and may have any length. The default
	// is (-0.5, 0.75, 0.45).
	SunDirection math32.Vector3
	// SunIntensity is the irradiance of a surface that faces the sun. The
	// default is 3.
	SunIntensity float32
	// NoSun leaves out the sun and its glow.
	NoSun bool
}

const (
	skySize = 128
	// sunRadius is about twice the real one, as on a hazy day.
	sunRadius = 0.01
	// skyFineness is enough for a sky with no small, bright things in it.
	skyFineness = 1
)

var (
	zenithColor  = math32.RGB(0.09, 0.22, 0.56)
	horizonColor = math32.RGB(0.60, 0.70, 0.82)
	cloudColor   = math32.RGB(0.92, 0.92, 0.93)
	cloudShade   = math32.RGB(0.62, 0.66, 0.74)
	groundColor  = math32.RGB(0.20, 0.19, 0.175)
	sunColor     = math32.RGB(1.05, 0.995, 0.905) // Of luminance 1.
)

// Sky returns a blue sky with light clouds over grey ground. Its sun is its
// only entry in Lights.
func Sky(options SkyOptions) *Environment {
	sun := Light{
		Direction:  cmp.Or(options.SunDirection, math32.Vec3(-0.5, 0.75, 0.45)).Normalize(),
		Irradiance: sunColor.Scale(cmp.Or(options.SunIntensity, 3)),
		Radius:     sunRadius,
	}
	shines := !options.NoSun && sun.Direction.IsFinite() && sun.Irradiance.G > 0 && math32.IsFinite(sun.Irradiance.R)

	// Nothing below can fail: the context never ends, and the sky is dim.
	ctx, sky := context.Background(), newCube(skySize)
	_ = parallel.For(ctx, 6*skySize, func(row int) {
		for column := range skySize {
			direction, _ := sky.direction(column, row, 0.5, 0.5)
			var glow float32
			if shines {
				glow = sunGlow(direction, sun.Direction)
			}
			sky.texels[row*skySize+column] = skyRadiance(direction, glow).Add(sunColor.Scale(glow))
		}
	})
	environment, _ := sky.environment(ctx, skySize, skySize/2, skyFineness)
	if shines {
		environment.Lights = []Light{sun}
	}
	return environment
}

// skyRadiance thins the clouds where the sun glows, since it casts sharp shadows.
func skyRadiance(d math32.Vector3, glow float32) math32.Color {
	if d.Y <= 0 {
		// Far ground fades into the haze.
		haze := 1 / (1 - 9*d.Y)
		return groundColor.Lerp(horizonColor, smoothstep(0, 1, haze*haze))
	}
	haze := 1 / (1 + 3.5*d.Y)
	clear := zenithColor.Lerp(horizonColor, haze*haze*(2-haze))
	// The clouds lie on a low dome, so they crowd toward the horizon.
	scale := 2.8 / (d.Y + 0.3)
	density := cloudDensity(d.X*scale+7, d.Z*scale+2) - 1.3*glow
	cloud := cloudColor.Lerp(cloudShade, smoothstep(0.62, 0.95, density))
	return clear.Lerp(cloud, 0.85*smoothstep(0.5, 0.76, density)*smoothstep(0, 0.22, d.Y))
}

func sunGlow(d, sun math32.Vector3) float32 {
	away := 1 - d.Dot(sun)
	return (0.16/(1+12*away) + 0.5/(1+400*away)) * smoothstep(-0.05, 0.1, d.Y)
}

func smoothstep(from, to, x float32) float32 {
	switch t := (x - from) / (to - from); {
	case t <= 0:
		return 0
	case t >= 1:
		return 1
	default:
		return t * t * (3 - 2*t)
	}
}

// cloudDensity is a fractal sum of value noise, from 0 to 1.
func cloudDensity(x, y float32) (density float32) {
	for _, weight := range [...]float32{0.52, 0.27, 0.14, 0.07} {
		density += weight * valueNoise(x, y)
		x, y = 1.7*x+1.2*y+3.1, 1.7*y-1.2*x+1.7 // Turned, to hide the lattice.
	}
	return density
}

func valueNoise(x, y float32) float32 {
	x, y = x+256, y+256 // So that conversion rounds down.
	column, row := uint32(x), uint32(y)
	lattice := func(i, j uint32) float32 {
		h := i*0x9e3779b1 ^ j*0x85ebca77
		h = (h ^ h>>15) * 0x2c1b3c6d
		return float32(int32(h>>8)) / (1 << 24)
	}
	s, t := x-float32(column), y-float32(row)
	s, t = s*s*(3-2*s), t*t*(3-2*t)
	return math32.Lerp(
		math32.Lerp(lattice(column, row), lattice(column+1, row), s),
		math32.Lerp(lattice(column, row+1), lattice(column+1, row+1), s), t)
}
