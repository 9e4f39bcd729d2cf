package texture

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/relief/relief/math32"
)

// NormalsFromHeight returns the tangent-space normal map, with green up, of the
// heights in the red channel of level 0. The depth is the distance from black to
// white as a share of the texture's width, and texels are taken to be square.
// The result is RGBA8 for 8-bit heights, and otherwise RGBA16.
func (t *Texture) NormalsFromHeight(depth float32, wrapU, wrapV Wrap) (*Texture, error) {
	if err := t.validateTexels(); err != nil {
		return nil, err
	}
	if !math32.IsFinite(depth) {
		return nil, fmt.Errorf("depth %v is not a finite number", depth)
	}
	result := t.like(RGBA8)
	if t.Format.channelBytes() > 1 {
		result.Format = RGBA16
	}
	result.AddLevel()
	stored, scale := t.Format.WithSRGB(false), float64(depth)*float64(t.Width)
	inParallel(t.Height*t.ImageCount(0), texelsPerJob/t.Width, func(start, end int) {
		buffer := make([]math32.Color4, 4*t.Width)
		above, here, below, normals := buffer[:t.Width], buffer[t.Width:2*t.Width], buffer[2*t.Width:3*t.Width], buffer[3*t.Width:]
		for row := start; row < end; row++ {
			index, y := row/t.Height, row%t.Height
			up, down, rise := wrapV.neighbours(y, t.Height)
			stored.Decode(above, t.Row(0, index, up))
			stored.Decode(here, t.Row(0, index, y))
			stored.Decode(below, t.Row(0, index, down))
			for x := range normals {
				left, right, run := wrapU.neighbours(x, t.Width)
				normals[x] = encodeNormal(float64(here[left].R-here[right].R)*scale/run, float64(below[x].R-above[x].R)*scale/rise, 1)
			}
			result.Format.Encode(result.Row(0, index, y), normals)
		}
	})
	return result, nil
}

// neighbours returns the texels on both sides of i, and how far apart they are.
// Where a texture ends, the slope is taken from the inside alone.
func (w Wrap) neighbours(i, size int) (before, after int, distance float64) {
	if w == Repeat || w == Mirror {
		return w.index(i-1, size), w.index(i+1, size), 2
	}
	before, after = max(i-1, 0), min(i+1, size-1)
	return before, after, float64(max(after-before, 1))
}

func encodeNormal(x, y, z float64) math32.Color4 {
	length := 2 * math.Sqrt(float64(x*x)+float64(y*y)+float64(z*z))
	return math32.RGBA(float32(x/length+0.5), float32(y/length+0.5), float32(z/length+0.5), 1)
}

// FlipGreen returns a copy of a normal map with green inverted, which converts
// between DirectX's convention (green down) and glTF's (green up).
func (t *Texture) FlipGreen() (*Texture, error) {
	if err := t.validateTexels(); err != nil {
		return nil, err
	}
	stored := t.labelled(t.Format.WithSRGB(false))
	return stored.mapColors(stored.Format, func(run []math32.Color4) {
		for i := range run {
			run[i].G = 1 - run[i].G
		}
	}), nil
}

// deriveZ completes normals that have only x and y.
func deriveZ(row []math32.Color4) {
	for i, c := range row {
		x, y := c.R-0.5, c.G-0.5
		row[i].B = 0.5 + math32.Sqrt(max(0.25-float32(x*x)-float32(y*y), 0))
	}
}

// WithNormalVariance returns a roughness map whose mips are rougher by the bumps
// that the normal map's mips average away, so that a bumpy surface does not turn
// glossy and sparkle in the distance. The channel that holds roughness is 0 for
// red, or 1 for green as in glTF; a texture with one channel ignores it.
//
// Both are 2D and lie on the same uvs, but may differ in size. The result shares
// level 0 with t.
func (t *Texture) WithNormalVariance(ctx context.Context, normals *Texture, channel int) (*Texture, error) {
	if err := errors.Join(t.validateTexels(), normals.validateTexels()); err != nil {
		return nil, err
	}
	if t.Format.Channels() == 1 {
		channel = 0
	}
	switch {
	case t.ImageCount(0) > 1 || normals.ImageCount(0) > 1 || normals.Format.Channels() == 1:
		return nil, errors.New("variance goes from one 2D normal map into one 2D roughness map")
	case channel < 0 || channel >= t.Format.Channels():
		return nil, fmt.Errorf("%v has no channel %d for roughness", t.Format, channel)
	}
	f := filtering{resampling: resampling{channels: 4}, format: normals.Format.WithSRGB(false), normals: true}
	rows, from := unitNormals(f.load(normals, 0)), normals.extent(0)
	result := t.labelled(t.Format)
	for level := 1; level < len(t.Levels); level++ {
		size := t.extent(level)
		if size.width >= from.width && size.height >= from.height {
			continue // The normal map has lost nothing yet.
		}
		means := make([]float32, 4*size.width*size.height)
		if err := f.drain(ctx, f.resample(rows, from, size), size, from, means); err != nil {
			return nil, err
		}
		result.Levels[level] = t.Format.roughened(t.Levels[level], colors(means), channel)
		rows, from = storedRows(means), size
	}
	return result, nil
}

func unitNormals(rows rowSource) rowSource {
	return func() rowFunc {
		read := rows()
		return func(row int, buffer []float32) []float32 {
			renormalize(colors(buffer), colors(read(row, buffer)))
			return buffer
		}
	}
}

// roughened returns a copy of a level, with one channel widened by the mean normal of each texel.
func (f Format) roughened(level []byte, means []math32.Color4, channel int) []byte {
	result, size := make([]byte, len(level)), f.info().bytes
	inParallel(len(means), texelsPerJob, func(start, end int) {
		run := make([]math32.Color4, end-start)
		f.Decode(run, level[start*size:])
		for i, mean := range means[start:end] {
			roughness := &floats(run)[4*i+channel]
			*roughness = widenRoughness(*roughness, mean)
		}
		f.Encode(result[start*size:], run)
	})
	return result
}

// widenRoughness fits a von Mises-Fisher lobe to normals whose mean has length r:
// its sharpness is κ = (3r - r³)/(1 - r²). That adds a slope variance of 1/κ on
// each axis, so α² grows by 2/κ, where α is the roughness squared.
func widenRoughness(roughness float32, mean math32.Color4) float32 {
	x, y, z := float64(mean.R-0.5), float64(mean.G-0.5), float64(mean.B-0.5)
	squared := 4 * (float64(x*x) + float64(y*y) + float64(z*z))
	const roundingError = 1e-6
	if squared > 1-roundingError {
		return roughness
	}
	alpha := float64(roughness) * float64(roughness)
	added := 2 * (1 - squared) / (math.Sqrt(squared) * (3 - squared))
	return float32(min(math.Sqrt(math.Sqrt(float64(alpha*alpha)+added)), 1))
}
