package env

import (
	"context"
	"iter"
	"slices"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// cubeMap is the projection with six faces, stacked in Vulkan's order.
type cubeMap struct{ size int }

func (m cubeMap) extent() (int, int) { return m.size, 6 * m.size }

func (m cubeMap) pitch() float32 { return 2 / float32(m.size) }

func (m cubeMap) direction(column, row int, x, y float32) (math32.Vector3, float32) {
	face, pitch := int(uint32(row)/uint32(m.size)), m.pitch()
	s, t := (float32(column)+x)*pitch-1, (float32(row-face*m.size)+y)*pitch-1
	cosine, axes := 1/math32.Sqrt(1+s*s+t*t), &faceAxes[face]
	return axes.out.Add(axes.right.Scale(s)).Add(axes.down.Scale(t)).Scale(cosine), pitch * pitch * cosine * cosine * cosine
}

// faceAxes lets direction find a texel's solid angle and its direction with one root.
var faceAxes = func() (all [6]struct{ out, right, down math32.Vector3 }) {
	for face := range all {
		axes := &all[face]
		axes.out = texture.CubeDirection(face, math32.Vec2(0.5, 0.5))
		across := func(u, v float32) math32.Vector3 {
			edge := texture.CubeDirection(face, math32.Vec2(u, v))
			return edge.Scale(1 / edge.Dot(axes.out)).Sub(axes.out)
		}
		axes.right, axes.down = across(1, 0.5), across(0.5, 1)
	}
	return all
}()

func (m cubeMap) locate(d math32.Vector3, around *taps) {
	face, uv := texture.CubeFace(d)
	left, x := split(uv.X * float32(m.size))
	top, y := split(uv.Y * float32(m.size))
	around.index = [4]int{m.index(face, left, top), m.index(face, left+1, top), m.index(face, left, top+1), m.index(face, left+1, top+1)}
	around.blend(x, y)
}

// index returns where a face's texel is kept. One just beyond the face's edge
// is found on the next face.
func (m cubeMap) index(face, x, y int) int {
	if uint(x) >= uint(m.size) || uint(y) >= uint(m.size) {
		size := float32(m.size)
		var uv math32.Vector2
		face, uv = texture.CubeFace(texture.CubeDirection(face, math32.Vec2((float32(x)+0.5)/size, (float32(y)+0.5)/size)))
		x, y = min(int(uv.X*size), m.size-1), min(int(uv.Y*size), m.size-1)
	}
	return (face*m.size+y)*m.size + x
}

// centre returns the direction and the solid angle of a texel.
func (m cubeMap) centre(index int) (math32.Vector3, float32) {
	return m.direction(index%m.size, index/m.size, 0.5, 0.5)
}

// around yields a texel and those up to reach rows and columns from it.
func (m cubeMap) around(index, reach int) iter.Seq[int] {
	return func(yield func(int) bool) {
		face, column, row := index/(m.size*m.size), index%m.size, index/m.size%m.size
		for y := row - reach; y <= row+reach; y++ {
			for x := column - reach; x <= column+reach; x++ {
				if !yield(m.index(face, x, y)) {
					return
				}
			}
		}
	}
}

// within returns the texels whose centres are at most an angle from a unit vector.
func (m cubeMap) within(axis math32.Vector3, angle float32) []int {
	var texels []int
	chord := 2 * math32.Sin(min(angle, math32.Pi)/2)
	var visit func(face, left, top, side int)
	visit = func(face, left, top, side int) {
		if left >= m.size || top >= m.size {
			return
		}
		middle, _ := m.direction(left, face*m.size+top, float32(side)/2, float32(side)/2)
		const halfDiagonal = 0.71
		switch {
		case middle.Distance(axis) > chord+halfDiagonal*float32(side-1)*m.pitch():
		case side == 1:
			texels = append(texels, m.index(face, left, top))
		default:
			for k := range 4 {
				visit(face, left+k&1*side/2, top+k>>1*side/2, side/2)
			}
		}
	}
	for face := range 6 {
		visit(face, 0, 0, ceilPowerOfTwo(m.size))
	}
	return texels
}

// cube is a picture in a cubeMap.
type cube struct {
	cubeMap
	texels []math32.Color
}

func newCube(size int) cube { return cube{cubeMap{size}, make([]math32.Color, 6*size*size)} }

// reduce returns c at a size that divides its own, with the same energy. At
// c's own size it returns c.
func (c cube) reduce(ctx context.Context, size int) (cube, error) {
	if size == c.size {
		return c, nil
	}
	merged, err := c.patches(ctx, size)
	if err != nil {
		return cube{}, err
	}
	small := newCube(size)
	for i, p := range merged.all {
		small.texels[i] = p.energy.Scale(1 / p.area)
	}
	return small, nil
}

// flipZ swaps what c shows at z and at -z.
func (c cube) flipZ() {
	row := func(face, y int) []math32.Color { return c.texels[c.index(face, 0, y):][:c.size] }
	swap := func(a, b []math32.Color) {
		for x := range a {
			a[x], b[x] = b[x], a[x]
		}
	}
	for y := range c.size {
		swap(row(4, y), row(5, y))
		for _, side := range [...]int{0, 1, 4, 5} {
			slices.Reverse(row(side, y))
		}
		if y < c.size/2 {
			swap(row(2, y), row(2, c.size-1-y))
			swap(row(3, y), row(3, c.size-1-y))
		}
	}
}
