package uv_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/uv"
	"github.com/relief/relief/math32"
)

// The judge of an atlas shares no code with the unwrapper, and works on the
// triangles themselves, so that it sees faults smaller than a texel.

// tile is a triangle in an atlas, in texels.
type tile struct {
	x, y  [3]float64
	chart int
}

// gap returns how far apart two tiles are along one axis at least, or less than 0 if they overlap.
func gap(a, b *tile) float64 {
	widest := math.Inf(-1)
	across := func(dx, dy float64) {
		along := func(t *tile, k int) float64 { return t.x[k]*dx + t.y[k]*dy }
		p, q, r, u, v, w := along(a, 0), along(a, 1), along(a, 2), along(b, 0), along(b, 1), along(b, 2)
		widest = max(widest, max(min(p, q, r)-max(u, v, w), min(u, v, w)-max(p, q, r))/(math.Abs(dx)+math.Abs(dy)))
	}
	across(1, 0)
	across(0, 1)
	for k := range 3 {
		across(a.y[k]-a.y[(k+1)%3], a.x[(k+1)%3]-a.x[k])
		across(b.y[k]-b.y[(k+1)%3], b.x[(k+1)%3]-b.x[k])
	}
	return widest
}

// tilesOf returns the triangles whose corners are three points. Those that share a uv are of one chart.
func tilesOf(atlas uv.Atlas) (tiles []tile) {
	var parents []int
	root := func(i int) int {
		for parents[i] != i {
			parents[i], i = parents[parents[i]], parents[i]
		}
		return i
	}
	holders := map[math32.Vector2]int{}
	for _, p := range atlas.Meshes {
		for corners := range slices.Chunk(p.Mesh.Indices, 3) {
			if a, b, c := p.Mesh.Positions[corners[0]], p.Mesh.Positions[corners[1]], p.Mesh.Positions[corners[2]]; a == b || b == c || c == a {
				continue
			}
			var t tile
			parents = append(parents, len(tiles))
			for k, v := range corners {
				at := p.Mesh.UVs[atlas.Set][v]
				t.x[k], t.y[k] = float64(at.X)*float64(atlas.Size), float64(at.Y)*float64(atlas.Size)
				if other, held := holders[at]; held {
					parents[root(len(tiles))] = root(other)
				}
				holders[at] = len(tiles)
			}
			tiles = append(tiles, t)
		}
	}
	for i := range tiles {
		tiles[i].chart = root(i)
	}
	return tiles
}

// faultIn returns the first fold, overlap or lack of padding in an atlas.
func faultIn(atlas uv.Atlas, padding float64) error {
	const cellsAcross, rounding = 64, 1e-9
	tiles, size := tilesOf(atlas), float64(atlas.Size)
	cell := func(x float64) int { return int(x / size * cellsAcross) }
	neighbours := map[[2]int][]int{}
	for i := range tiles {
		t := &tiles[i]
		left, right, top, bottom := slices.Min(t.x[:]), slices.Max(t.x[:]), slices.Min(t.y[:]), slices.Max(t.y[:])
		if !(min(left, top, size-right, size-bottom) >= padding/2) {
			return fmt.Errorf("triangle %v is too near the edge", *t)
		}
		// With v downward, a counter-clockwise triangle has a negative area.
		if (t.x[1]-t.x[0])*(t.y[2]-t.y[0]) >= (t.x[2]-t.x[0])*(t.y[1]-t.y[0]) {
			return fmt.Errorf("triangle %v is mirrored or collapsed", *t)
		}
		for x := cell(left); x <= cell(right+padding); x++ {
			for y := cell(top); y <= cell(bottom+padding); y++ {
				for _, j := range neighbours[[2]int{x, y}] {
					if apart := gap(t, &tiles[j]); apart < -rounding {
						return fmt.Errorf("triangles %v and %v overlap", *t, tiles[j])
					} else if t.chart != tiles[j].chart && apart < padding {
						return fmt.Errorf("triangles %v and %v crowd each other", *t, tiles[j])
					}
				}
				neighbours[[2]int{x, y}] = append(neighbours[[2]int{x, y}], i)
			}
		}
	}
	return nil
}

// flatMesh returns separate triangles with the given corners, each x, y, u and v.
func flatMesh(corners ...[4]float32) *mesh.Mesh {
	m := &mesh.Mesh{UVs: make([][]math32.Vector2, 1)}
	for i, c := range corners {
		m.Indices, m.Positions = append(m.Indices, uint32(i)), append(m.Positions, math32.Vec3(c[0], c[1], 0))
		m.UVs[0] = append(m.UVs[0], math32.Vec2(c[2], c[3]))
	}
	return m
}

func atlasOf(m *mesh.Mesh, size int) uv.Atlas {
	return uv.Atlas{Meshes: []uv.Placed{{Mesh: m}}, Size: size}
}

func TestTheJudgeSeesEachFault(t *testing.T) {
	for want, u := range map[string][2]float32{
		"<nil>": {0.53, 0.7}, "crowd": {0.51, 0.7}, "overlap": {0.45, 0.7}, "mirrored": {0.9, 0.7}, "edge": {0.6, 0.995},
	} {
		m := flatMesh([4]float32{0, 0, 0.1, 0.5}, [4]float32{1, 0, 0.5, 0.5}, [4]float32{0, 1, 0.1, 0.1},
			[4]float32{5, 0, u[0], 0.49}, [4]float32{6, 0, u[1], 0.49}, [4]float32{5, 1, u[0], 0.1})
		wantText(t, fmt.Sprint(faultIn(atlasOf(m, 100), 2)), want)
	}
}
