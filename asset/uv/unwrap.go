package uv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/uv/internal/chart"
	"github.com/relief/relief/asset/uv/internal/pack"
	"github.com/relief/relief/math32"
)

// ErrNoRoom is wrapped by the error for an atlas that is too small to hold the
// padding between its charts.
var ErrNoRoom = errors.New("the charts do not fit")

// NoPadding is the [UnwrapOptions.Padding] that lets charts lie as close as they can without touching.
const NoPadding = -1

// maxSize is the most texels along an atlas. Past it, float32 uvs grow too coarse.
const maxSize = 32768

const defaultSize = 1024

// UnwrapOptions says what atlas to make. The zero value is a good one for textures.
type UnwrapOptions struct {
	// Set is the uv set to write, from 0 to 7: 0 for textures, or 1 for a light
	// map. The other sets are kept, and a missing lower one gets the same uvs.
	Set int
	// Size is the texels along each side of the atlas, up to 32,768. 0 means 1,024.
	Size int
	// Padding is the least number of texels between two charts. Half as many lie
	// between a chart and the atlas's edge. 0 means 2; see also [NoPadding].
	Padding int
	// Progress, if set, is told how much is done, on the caller's goroutine.
	Progress func(done, total int)
}

// Unwrap returns m laid out in a square atlas, and the vertex map. It cuts m
// into charts, flattens those with little stretch, and packs them at one scale.
// No triangle that has an area is mirrored, collapsed or overlapped, and the
// result is the same on any number of cores.
//
// m need not be welded, closed or manifold: triangles hang together where their
// corners are equal. The new mesh has them in their order, with vertices split at
// the seams. A new set 0 leaves it without tangents, which follow that set.
func Unwrap(ctx context.Context, m *mesh.Mesh, options UnwrapOptions) (*mesh.Mesh, []uint32, error) {
	atlas, vertexMaps, err := UnwrapTogether(ctx, []Placed{{Mesh: m}}, options)
	if err != nil {
		return nil, nil, err
	}
	return atlas.Meshes[0].Mesh, vertexMaps[0], nil
}

// UnwrapTogether is [Unwrap] for meshes that share one atlas. The atlas has the
// new meshes in their order, and there is a vertex map for each.
func UnwrapTogether(ctx context.Context, meshes []Placed, options UnwrapOptions) (Atlas, [][]uint32, error) {
	options, err := options.completed()
	if err != nil {
		return Atlas{}, nil, err
	}
	s, err := newSoup(meshes)
	if err != nil {
		return Atlas{}, nil, err
	}
	uvs, err := s.unwrap(ctx, options)
	if err != nil {
		return Atlas{}, nil, err
	}
	atlas, vertexMaps := Atlas{slices.Clone(meshes), options.Set, options.Size}, make([][]uint32, len(meshes))
	for i, p := range meshes {
		corners := len(p.Mesh.Indices)
		if atlas.Meshes[i].Mesh, vertexMaps[i], err = withUVs(p.Mesh, options.Set, uvs[:corners]); err != nil {
			return Atlas{}, nil, fmt.Errorf("%s: %w", p.describe(i), err)
		}
		uvs = uvs[corners:]
	}
	options.report(1)
	return atlas, vertexMaps, nil
}

// completed returns o with its defaults, and with the true number of texels as its padding.
func (o UnwrapOptions) completed() (UnwrapOptions, error) {
	o.Size, o.Padding = cmp.Or(o.Size, defaultSize), cmp.Or(o.Padding, 2)
	switch {
	case o.Set < 0 || o.Set > 7:
		return o, fmt.Errorf("uv set %d is not from 0 to 7", o.Set)
	case o.Padding < NoPadding:
		return o, fmt.Errorf("a padding of %d texels is negative", o.Padding)
	}
	o.Padding = max(o.Padding, 0)
	return o, checkSize(o.Size)
}

func checkSize(size int) error {
	if size < 1 || size > maxSize {
		return fmt.Errorf("a size of %d texels is not from 1 to %d", size, maxSize)
	}
	return nil
}

func (o UnwrapOptions) report(share float64) {
	const total = 1000
	if o.Progress != nil {
		o.Progress(int(share*total), total)
	}
}

// unwrap returns the uv of each corner.
func (s *soup) unwrap(ctx context.Context, options UnwrapOptions) ([]math32.Vector2, error) {
	welded := s.welded()
	// A triangle with two corners at one point would only part its neighbours.
	faces, triangles := make([]int32, 0, len(welded)), make([][3]int32, 0, len(welded))
	for i, t := range welded {
		if distinct(t) {
			faces, triangles = append(faces, int32(i)), append(triangles, t)
		}
	}
	uvs := make([]math32.Vector2, 3*len(welded))
	if len(faces) == 0 {
		return uvs, ctx.Err()
	}
	charts, err := layOut(ctx, s.points, triangles, options)
	if err != nil {
		return nil, err
	}
	atPoint := slices.Repeat([]math32.Vector2{charts[0].uvs[0]}, len(s.points))
	for _, c := range charts {
		for i, face := range c.Faces {
			for k, v := range c.Triangles[i] {
				uvs[3*int(faces[face])+k], atPoint[triangles[face][k]] = c.uvs[v], c.uvs[v]
			}
		}
	}
	for i, t := range welded {
		if !distinct(t) {
			uvs[3*i], uvs[3*i+1], uvs[3*i+2] = atPoint[t[0]], atPoint[t[0]], atPoint[t[0]]
		}
	}
	return uvs, nil
}

// packedChart is a chart and its vertices' places in the atlas.
type packedChart struct {
	*chart.Chart
	uvs []math32.Vector2
}

// layOut cuts and packs. Charts keep a clearance that as a rule outlasts the
// rounding of their uvs. Where they end up too small for that, it starts again with more.
func layOut(ctx context.Context, points []chart.Vector, triangles [][3]int32, options UnwrapOptions) ([]packedChart, error) {
	var done float64
	report := func(share float64) {
		done = max(done, share)
		options.report(done)
	}
	for precision := 4e-6; precision < 1; precision *= 8 {
		charts, err := chart.Cut(ctx, points, triangles, precision, func(share float64) { report(0.8 * share) })
		if err != nil {
			return nil, err
		}
		placements, err := pack.Pack(ctx, charts, options.Size, options.Padding, func(share float64) { report(0.8 + 0.2*share) })
		if errors.Is(err, pack.ErrNoRoom) {
			return nil, fmt.Errorf("%w: there are %d, and %dx%d texels cannot hold them %d apart; choose a larger size or less padding",
				ErrNoRoom, len(charts), options.Size, options.Size, options.Padding)
		} else if err != nil {
			return nil, err
		}
		if packed, sound := round(placements); sound {
			return packed, nil
		}
	}
	return nil, fmt.Errorf("%w: they would be too small to have uvs; choose a larger size or less padding", ErrNoRoom)
}

// round returns the charts with their final uvs, and whether all still lie flat.
func round(placements []pack.Placement) (packed []packedChart, sound bool) {
	packed = make([]packedChart, len(placements))
	var rounded []complex128
	for i, p := range placements {
		packed[i] = packedChart{p.Chart, make([]math32.Vector2, len(p.Chart.UV))}
		rounded = rounded[:0]
		for v, point := range p.Chart.UV {
			// Charts have v pointing up, and images down.
			point = point*p.Turn + p.Shift
			uv := math32.Vec2(float32(real(point)), float32(1-imag(point)))
			packed[i].uvs[v], rounded = uv, append(rounded, complex(float64(uv.X), -float64(uv.Y)))
		}
		if !p.Chart.Embedded(rounded, roundingRoom) {
			return nil, false
		}
	}
	return packed, true
}

// roundingRoom is the clearance that rounded uvs must still have, so that they
// can be flipped and printed for an OBJ file without harm.
const roundingRoom = 1.0 / (1 << 24)

// withUVs returns a copy of m whose corners have the given uvs in one set.
func withUVs(m *mesh.Mesh, set int, corners []math32.Vector2) (*mesh.Mesh, []uint32, error) {
	written := min(set, len(m.UVs))
	split, origins, err := mesh.WithUVs(m, written, corners)
	if err != nil {
		return nil, nil, err
	}
	split.UVs = append(split.UVs, make([][]math32.Vector2, set-written)...)
	for i := range set + 1 {
		if len(split.UVs[i]) == 0 {
			split.UVs[i] = slices.Clone(split.UVs[written])
		}
	}
	if set == 0 {
		split.Tangents = nil
		for i := range split.Targets {
			split.Targets[i].Tangents = nil
		}
	}
	return split, origins, nil
}
