package uv

import (
	"context"
	"math"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/uv/internal/plane"
)

// coverage tells what each texel of an atlas shows.
type coverage struct {
	size int
	// owners holds, row by row, the triangle that a texel lies in or beside,
	// counted through all meshes. Farther out it holds ^i, to copy texel i.
	owners []int32
	// firsts holds the number of each mesh's first triangle.
	firsts []int32
}

const unowned = math.MinInt32

func newCoverage(ctx context.Context, meshes []*mesh.Mesh, set, size int) (*coverage, error) {
	// Bilinear filtering reads texels up to √2 from a point.
	const reach = 1.5
	c := &coverage{size: size, owners: slices.Repeat([]int32{unowned}, size*size)}
	distances := slices.Repeat([]float32{reach}, size*size)
	triangle := int32(0)
	for _, m := range meshes {
		c.firsts = append(c.firsts, triangle)
		for t := range len(m.Indices) / 3 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if corners := cornersIn(m, set, size, t); plane.Area(corners[:]) != 0 {
				plane.Scan(corners, size, size, func(row, start, end int) {
					for i := row*size + start; i < row*size+end; i++ {
						c.owners[i], distances[i] = triangle, -1
					}
				})
				for k := range 3 {
					plane.ScanNear(corners[k], corners[(k+1)%3], reach, size, func(x, y int, distance float64) {
						if i := y*size + x; float32(distance) < distances[i] {
							c.owners[i], distances[i] = triangle, float32(distance)
						}
					})
				}
			}
			triangle++
		}
	}
	c.spread(1)
	c.spread(-1)
	c.spread(1)
	return c, nil
}

// cornersIn returns where a triangle lies in an atlas, in texels.
func cornersIn(m *mesh.Mesh, set, size, triangle int) [3]complex128 {
	uvs, t := m.UVs[set], m.Indices[3*triangle:]
	return [3]complex128{texels(uvs[t[0]], size), texels(uvs[t[1]], size), texels(uvs[t[2]], size)}
}

// spread sweeps over the atlas, forwards or backwards. Each texel outside the
// charts learns from those that came before which owned texel is nearest.
func (c *coverage) spread(step int) {
	start := 0
	if step < 0 {
		start = c.size - 1
	}
	inside := func(i int) bool { return i >= 0 && i < c.size }
	for y := start; inside(y); y += step {
		for x := start; inside(x); x += step {
			owner := &c.owners[y*c.size+x]
			if *owner >= 0 {
				continue
			}
			least := math.MaxInt
			for _, at := range [...][2]int{{x, y}, {x - step, y}, {x - step, y - step}, {x, y - step}, {x + step, y - step}} {
				i := at[1]*c.size + at[0]
				if !inside(at[0]) || !inside(at[1]) || c.owners[i] == unowned {
					continue
				}
				if c.owners[i] < 0 {
					i = int(^c.owners[i])
				}
				if dx, dy := i%c.size-x, i/c.size-y; dx*dx+dy*dy < least {
					least, *owner = dx*dx+dy*dy, ^int32(i)
				}
			}
		}
	}
}

// locate returns which mesh a triangle is in, and its number there.
func (c *coverage) locate(owner int32) (index, triangle int) {
	next, _ := slices.BinarySearch(c.firsts, owner+1)
	return next - 1, int(owner - c.firsts[next-1])
}

// fillGutters copies to each texel outside the charts the nearest one that was drawn.
func (c *coverage) fillGutters(image []byte) {
	bytes := len(image) / len(c.owners)
	for i, owner := range c.owners {
		if owner < 0 && owner != unowned {
			copy(image[i*bytes:][:bytes], image[int(^owner)*bytes:])
		}
	}
}
