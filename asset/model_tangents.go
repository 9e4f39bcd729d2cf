package asset

import (
	"context"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
)

// usedMesh is a mesh of triangles, and what the parts that have it ask of it.
type usedMesh struct {
	mesh  *mesh.Mesh
	parts []*model.Part
	// textured says that a material has a map, and bumpy that one has a map in
	// tangent space, whose uv set is tangentSet.
	textured, bumpy bool
	tangentSet      int
}

func meshUses(m *model.Model) (meshes []*usedMesh) {
	useOf := map[*mesh.Mesh]*usedMesh{}
	for i := range m.Nodes {
		for j := range m.Nodes[i].Parts {
			part := &m.Nodes[i].Parts[j]
			if part.Mesh.Topology != mesh.Triangles || len(part.Mesh.Indices) == 0 {
				continue
			}
			if useOf[part.Mesh] == nil {
				useOf[part.Mesh] = &usedMesh{mesh: part.Mesh}
				meshes = append(meshes, useOf[part.Mesh])
			}
			useOf[part.Mesh].add(part)
		}
	}
	return meshes
}

func (u *usedMesh) add(part *model.Part) {
	u.parts = append(u.parts, part)
	for _, material := range part.Materials() {
		for _, slot := range material.Slots() {
			u.textured = true
			if !u.bumpy && (slot.Kind == texture.KindNormal || slot.Kind == texture.KindHeight || holdsVectors(material, slot)) {
				u.bumpy, u.tangentSet = true, (*slot.Map).UVSet
			}
		}
	}
}

func holdsVectors(m *model.Material, slot model.Slot) bool {
	return m.Relief != nil && slot.Map == &m.Relief.VectorMap
}

func hasUVs(m *mesh.Mesh, set int) bool { return set < len(m.UVs) && len(m.UVs[set]) > 0 }

// addTangents replaces each mesh whose materials need tangents. It leaves the
// parts alone, so that the model may be read meanwhile.
func addTangents(ctx context.Context, meshes []*usedMesh) error {
	return parallel.Try(ctx, len(meshes), func(i int) (err error) {
		if u := meshes[i]; u.bumpy && len(u.mesh.Tangents) == 0 && hasUVs(u.mesh, u.tangentSet) {
			u.mesh, _, err = mesh.WithTangents(u.mesh, u.tangentSet)
		}
		return err
	})
}
