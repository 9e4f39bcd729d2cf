package model

import (
	"maps"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/texture"
)

// Slot is a place in a material that holds a map.
type Slot struct {
	// Map points to the material's field, so that the map can be replaced.
	Map **Map
	// Kind says what the texture's values mean there.
	Kind texture.Kind
}

// Slots returns the slots of m that hold a texture. m may be nil.
func (m *Material) Slots() []Slot {
	if m == nil {
		return nil
	}
	const color, normal, height, data = texture.KindColor, texture.KindNormal, texture.KindHeight, texture.KindData
	slots := []Slot{{&m.BaseColorMap, color}, {&m.MetallicRoughnessMap, data}, {&m.NormalMap, normal}, {&m.OcclusionMap, data}, {&m.EmissiveMap, color}}
	if f := m.Relief; f != nil {
		slots = append(slots, Slot{&f.HeightMap, height}, Slot{&f.VectorMap, data})
	}
	if f := m.Specular; f != nil {
		slots = append(slots, Slot{&f.StrengthMap, data}, Slot{&f.ColorMap, color})
	}
	if f := m.SpecularGlossiness; f != nil {
		slots = append(slots, Slot{&f.Map, color})
	}
	if f := m.Clearcoat; f != nil {
		slots = append(slots, Slot{&f.StrengthMap, data}, Slot{&f.RoughnessMap, data}, Slot{&f.NormalMap, normal})
	}
	if f := m.Transmission; f != nil {
		slots = append(slots, Slot{&f.StrengthMap, data}, Slot{&f.ThicknessMap, data})
	}
	for i := range m.Layers {
		slots = append(slots, Slot{&m.Layers[i].Map, color})
	}
	return slices.DeleteFunc(slots, func(s Slot) bool { return *s.Map == nil || (*s.Map).Texture == nil })
}

// Materials returns p's material and then those of its variants, in order. It leaves out nil.
func (p Part) Materials() []*Material {
	materials := []*Material{p.Material}
	for _, variant := range slices.Sorted(maps.Keys(p.Variants)) {
		materials = append(materials, p.Variants[variant])
	}
	return slices.DeleteFunc(materials, func(m *Material) bool { return m == nil })
}

// Materials returns each of m's materials once, in the order of the nodes.
func (m *Model) Materials() []*Material { return distinct(m, Part.Materials) }

// Meshes returns each of m's meshes once, in the order of the nodes.
func (m *Model) Meshes() []*mesh.Mesh {
	return distinct(m, func(p Part) []*mesh.Mesh { return []*mesh.Mesh{p.Mesh} })
}

func distinct[T comparable](m *Model, of func(Part) []T) (list []T) {
	seen := map[T]bool{}
	for i := range m.Nodes {
		for _, part := range m.Nodes[i].Parts {
			for _, item := range of(part) {
				if !seen[item] {
					seen[item] = true
					list = append(list, item)
				}
			}
		}
	}
	return list
}
