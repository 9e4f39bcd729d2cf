package scene

import (
	"github.com/relief/relief/internal/stage"
	"github.com/relief/relief/math32"
)

// Hit is where a ray meets a surface.
type Hit struct {
	// Node has the surface among its own parts. Use Contains to tell which placed model that is in.
	Node *Node
	// Part indexes Node.Parts, and Triangle that mesh's triangles.
	Part, Triangle int
	// Distance is from the ray's origin.
	Distance float32
	// Point and Normal are in the scene's space. Normal is the mesh's own, or
	// the triangle's if the mesh has none or is posed.
	Point, Normal math32.Vector3
	// UV is in uv set 0.
	UV math32.Vector2
}

// Pick returns the first visible triangle along a ray, from either side. It
// follows skins, morphs and deformers, but not cut-outs or relief.
func (s *Scene) Pick(ray math32.Ray) (Hit, bool) { return s.root.Pick(ray) }

// Pick is Scene.Pick for what is at and below n. The ray is in the scene's space.
func (n *Node) Pick(ray math32.Ray) (Hit, bool) {
	ray.Direction = ray.Direction.Normalize()
	if n.scene == nil || ray.Direction == (math32.Vector3{}) {
		return Hit{}, false
	}
	found, ok := n.scene.update().Pick(ray, func(item *stage.Item) bool { return n.Contains(ownerOf(item)) })
	if !ok {
		return Hit{}, false
	}
	hit := Hit{Node: ownerOf(found.Item), Triangle: found.Triangle, Distance: found.At, Point: ray.At(found.At)}
	for &hit.Node.items[hit.Part] != found.Item {
		hit.Part++
	}
	b := found.Item.Batch
	m, world := b.Mesh, b.Instances[found.Item.Index].Matrix()
	var corners [3]math32.Vector3
	for i, weight := range [3]float32{found.Weights.X, found.Weights.Y, found.Weights.Z} {
		vertex := int(m.Indices[3*found.Triangle+i])
		corners[i] = world.MulDirection(b.Position(vertex))
		if len(m.UVs) > 0 && len(m.UVs[0]) > 0 {
			hit.UV = hit.UV.Add(m.UVs[0][vertex].Scale(weight))
		}
		if len(m.Normals) > 0 && b.Pose == nil {
			hit.Normal = hit.Normal.Add(m.Normals[vertex].Scale(weight))
		}
	}
	if hit.Normal = world.Linear().NormalMatrix().MulVector(hit.Normal); hit.Normal == (math32.Vector3{}) {
		if hit.Normal = corners[1].Sub(corners[0]).Cross(corners[2].Sub(corners[0])); b.Mirrored {
			hit.Normal = hit.Normal.Negate()
		}
	}
	hit.Normal = hit.Normal.Normalize()
	return hit, true
}

func ownerOf(item *stage.Item) *Node {
	node, _ := item.Owner.(*Node) // Only nodes make items.
	return node
}
