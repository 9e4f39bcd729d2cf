package stage

import (
	"math"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/internal/bvh"
	"github.com/relief/relief/math32"
)

// Hit is where a ray meets a triangle.
type Hit struct {
	Item     *Item
	Triangle int
	// At is the ray's parameter, and Weights those of the triangle's corners.
	At      float32
	Weights math32.Vector3
}

// triangleTree is a hierarchy over a mesh's triangles. It is built when a ray
// first comes near, and refitted when one comes for another pose.
type triangleTree struct {
	bvh.Tree
	pose      *Pose
	revision  uint64
	positions []math32.Vector3
}

func (t *triangleTree) follow(b *Batch) {
	var revision uint64
	if b.Pose != nil {
		revision = b.Pose.Revision
	}
	if t.positions != nil && t.pose == b.Pose && t.revision == revision {
		return
	}
	t.pose, t.revision, t.positions = b.Pose, revision, t.positions[:0]
	for vertex := range b.Mesh.Positions {
		t.positions = append(t.positions, b.Position(vertex))
	}
	boxOf := func(triangle int) math32.Box3 {
		p, q, r := t.corners(b.Mesh, triangle)
		return math32.Box3{Min: p, Max: p}.Include(q).Include(r)
	}
	if count := len(b.Mesh.Indices) / 3; t.Len() == count {
		t.Refit(boxOf)
	} else {
		t.Build(count, boxOf)
	}
}

func (t *triangleTree) corners(m *mesh.Mesh, triangle int) (a, b, c math32.Vector3) {
	corners := m.Indices[3*triangle:]
	return t.positions[corners[0]], t.positions[corners[1]], t.positions[corners[2]]
}

// Pick returns the first triangle along a ray, among the items that accept
// takes. It descends through batches, chunks, instances and each mesh's own tree.
func (s *Stage) Pick(ray math32.Ray, accept func(*Item) bool) (Hit, bool) {
	best := Hit{At: math.MaxFloat32}
	reaches := func(box math32.Box3) bool {
		at, ok := ray.IntersectBox(box)
		return ok && at < best.At
	}
	for _, b := range s.Batches {
		if !b.Shown() || b.Mesh.Topology != mesh.Triangles || !reaches(b.Bounds) {
			continue
		}
		for c := range b.Chunks {
			if !reaches(b.Chunks[c].Bounds.Box3()) {
				continue
			}
			for i, end := b.Span(c); i < end; i++ {
				if reaches(b.Boxes[i].Box3()) && accept(b.Items[i]) {
					b.pick(ray, i, &best)
				}
			}
		}
	}
	return best, best.Item != nil
}

func (b *Batch) pick(ray math32.Ray, instance int, best *Hit) {
	inverse, ok := b.Instances[instance].Matrix().Inverse()
	if !ok {
		return
	}
	// The direction keeps its scale, so that the ray's parameter means the same in both spaces.
	local := math32.Ray{Origin: inverse.MulDirection(ray.Origin.Sub(b.Instances[instance].Position())), Direction: inverse.MulDirection(ray.Direction)}
	tree := &b.Shape.tree
	tree.follow(b)
	tree.Nearest(local, best.At, func(triangle int, limit float32) (float32, bool) {
		at, weights, ok := local.IntersectTriangle(tree.corners(b.Mesh, triangle))
		if ok && at < limit {
			*best = Hit{b.Items[instance], triangle, at, weights}
		}
		return at, ok
	})
}
