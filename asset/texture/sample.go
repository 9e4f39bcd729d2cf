package texture

import (
	"math"

	"github.com/relief/relief/math32"
)

// Sample returns the linear colour of a 2D texture at uv, by Vulkan's rules. The
// level of detail lod is the base-2 logarithm of the texels that a pixel spans:
// 0 reads level 0. For an array, sample one [Texture.Layer].
//
// Like the other Sample methods, it panics if t is compressed.
func (s Sampler) Sample(t *Texture, uv math32.Vector2, lod float32) math32.Color4 {
	return s.acrossLevels(t, lod, func(level int, filter Filter) math32.Color4 {
		return s.sampleSlice(t, level, 0, uv, filter)
	})
}

// SampleGrad is Sample for a pixel in which uv changes by dx across and by dy
// down. It takes up to s.Anisotropy samples along the longer of the two.
func (s Sampler) SampleGrad(t *Texture, uv, dx, dy math32.Vector2) math32.Color4 {
	size := math32.Vec2(float32(t.Width), float32(t.Height))
	axis, long, short := dx, dx.Mul(size).Length(), dy.Mul(size).Length()
	if short > long {
		axis, long, short = dy, short, long
	}
	ratio := float32(1)
	if long > 1 {
		ratio = float32(min(max(s.Anisotropy, 1), 16))
		if long < ratio*short {
			ratio = long / short
		}
	}
	lod := float32(math.Log2(float64(long / ratio)))
	count := int(math.Ceil(float64(ratio)))
	var sum math32.Color4
	for i := range count {
		sum = sum.Add(s.Sample(t, uv.Add(axis.Scale(float32(i+1)/float32(count+1)-0.5)), lod))
	}
	return sum.Scale(1 / float32(count))
}

// SampleVolume is Sample for a 3D texture.
func (s Sampler) SampleVolume(t *Texture, uvw math32.Vector3, lod float32) math32.Color4 {
	return s.acrossLevels(t, lod, func(level int, filter Filter) (sum math32.Color4) {
		_, _, depth := t.LevelSize(level)
		along := filter.span(uvw.Z, depth)
		for k, weight := range along.weights[:along.count] {
			slice := s.WrapW.index(along.first+k, depth)
			sum = sum.Add(s.sampleSlice(t, level, slice, math32.Vec2(uvw.X, uvw.Y), filter).Scale(weight))
		}
		return sum
	})
}

// SampleCube is Sample for a cube. It blends across the edges of faces, and
// ignores the wrap modes.
func (s Sampler) SampleCube(t *Texture, direction math32.Vector3, lod float32) math32.Color4 {
	face, uv := CubeFace(direction)
	return s.acrossLevels(t, lod, func(level int, filter Filter) math32.Color4 {
		size, _, _ := t.LevelSize(level)
		across, down := filter.span(uv.X, size), filter.span(uv.Y, size)
		if filter == Nearest {
			return t.At(level, face, Clamp.index(across.first, size), Clamp.index(down.first, size))
		}
		return blendSpans(across, down, func(x, y int) math32.Color4 { return t.cubeTexel(level, face, x, y) })
	})
}

// acrossLevels picks the filter and the levels for a level of detail, and blends their samples.
func (s Sampler) acrossLevels(t *Texture, lod float32, sample func(level int, filter Filter) math32.Color4) math32.Color4 {
	if lod <= 0 || lod != lod {
		return sample(0, s.Mag)
	}
	lod = min(lod, float32(len(t.Levels)-1))
	switch s.Mip {
	case MipNone:
		return sample(0, s.Min)
	case MipNearest:
		return sample(int(math.Ceil(float64(lod)+0.5))-1, s.Min)
	}
	level := int(lod)
	c := sample(level, s.Min)
	if share := lod - float32(level); share > 0 {
		c = c.Lerp(sample(level+1, s.Min), share)
	}
	return c
}

// sampleSlice filters one 2D image. An index of -1 lies in the border.
func (s Sampler) sampleSlice(t *Texture, level, index int, uv math32.Vector2, filter Filter) math32.Color4 {
	width, height, _ := t.LevelSize(level)
	across, down := filter.span(uv.X, width), filter.span(uv.Y, height)
	if index >= 0 && across.within(width) && down.within(height) { // Nothing wraps, so rows are decoded whole.
		var texels [4][4]math32.Color4
		data, size := t.ImageBytes(level, index), t.Format.info().bytes
		for j := range down.count {
			t.Format.Decode(texels[j][:across.count], data[((down.first+j)*width+across.first)*size:])
		}
		return blendSpans(across, down, func(x, y int) math32.Color4 { return texels[y-down.first][x-across.first] })
	}
	return blendSpans(across, down, func(x, y int) math32.Color4 {
		x, y = s.WrapU.index(x, width), s.WrapV.index(y, height)
		if x < 0 || y < 0 || index < 0 {
			return t.Format.held(s.BorderColor)
		}
		return t.At(level, index, x, y)
	})
}

// held returns c with the channels that f lacks at their defaults.
func (f Format) held(c math32.Color4) math32.Color4 {
	switch f.Channels() {
	case 1:
		return math32.Color4{R: c.R, A: 1}
	case 2:
		return math32.Color4{R: c.R, G: c.G, A: 1}
	}
	return c
}

// span is the run of texels that a filter reads along one axis.
type span struct {
	first, count int
	weights      [4]float32
}

func (s span) within(size int) bool { return s.first >= 0 && s.first+s.count <= size }

func (f Filter) span(u float32, size int) span {
	const farthest = 1 << 40 // Keeps the conversion to int defined.
	x := min(max(float64(u)*float64(size), -farthest), farthest)
	if x != x {
		x = 0
	}
	if f == Nearest {
		return span{int(math.Floor(x)), 1, [4]float32{1}}
	}
	left := math.Floor(x - 0.5)
	t := float32(x - 0.5 - left)
	if f == Bilinear {
		return span{int(left), 2, [4]float32{1 - t, t}}
	}
	return span{int(left) - 1, 4, [4]float32{
		t * (t*(2-t) - 1) / 2,
		(t*t*(3*t-5) + 2) / 2,
		t * (t*(4-3*t) + 1) / 2,
		t * t * (t - 1) / 2,
	}}
}

func blendSpans(across, down span, texel func(x, y int) math32.Color4) (sum math32.Color4) {
	for j, wy := range down.weights[:down.count] {
		for i, wx := range across.weights[:across.count] {
			if weight := wx * wy; weight != 0 {
				sum = sum.Add(texel(across.first+i, down.first+j).Scale(weight))
			}
		}
	}
	return sum
}

// index returns which of size texels stands at i, or -1 for the border.
func (w Wrap) index(i, size int) int {
	if i >= 0 && i < size {
		return i
	}
	switch w {
	case Repeat:
		return (i%size + size) % size
	case Mirror:
		i = Repeat.index(i, 2*size)
		return min(i, 2*size-1-i)
	case Clamp:
		return min(max(i, 0), size-1)
	}
	return -1
}
