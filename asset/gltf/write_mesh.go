package gltf

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/relief/relief/asset/internal/jsontree"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
)

// mesh returns the index of a mesh with a node's parts, given the index that the node had.
func (w *writer) mesh(parts []model.Part, old int) int {
	var original *value
	if old != noIndex {
		original = w.source.root.Get("meshes").Items()[old]
	}
	if len(parts) == 0 && len(w.source.parts[original]) == 0 {
		return old
	}
	var key strings.Builder
	fmt.Fprint(&key, old)
	for _, part := range parts {
		fmt.Fprintf(&key, " %p %p", part.Mesh, part.Material)
		for _, variant := range slices.Sorted(maps.Keys(part.Variants)) {
			fmt.Fprintf(&key, " %d:%p", variant, part.Variants[variant])
		}
	}
	return once(w.meshes, key.String(), func(string) int {
		primitives := w.primitives(parts, original)
		if len(primitives) == 0 {
			return noIndex
		}
		index, entry := w.place("meshes", old)
		entry.Set("primitives", primitives)
		if targetCount(parts) != targetCount(w.source.parts[original]) {
			entry.Delete("weights")
		}
		if names := targetNames(parts); !slices.Equal(names, targetNames(w.source.parts[original])) {
			setList(entry.Ensure("extras"), "targetNames", names)
			entry.DeleteEmpty("extras")
		}
		return index
	})
}

// targetNames returns the names of the parts' morph targets, or nil if they have none.
func targetNames(parts []model.Part) []string {
	names := make([]string, targetCount(parts))
	for _, part := range parts {
		for i, target := range part.Mesh.Targets {
			if names[i] == "" {
				names[i] = target.Name
			}
		}
	}
	if strings.Join(names, "") == "" {
		return nil
	}
	return names
}

// primitives returns one for each part, edited from that of the original mesh
// in its place, and then those of the original that are not parts.
func (w *writer) primitives(parts []model.Part, original *value) (primitives []*value) {
	originals := drawable(original)
	for i, part := range parts {
		var old *value
		if len(parts) == len(originals) {
			old = originals[i]
		} else if at := slices.IndexFunc(originals, func(p *value) bool { return geometryKey(p) == w.doc.meshes[part.Mesh].geometry }); at >= 0 {
			old = originals[at]
		}
		if len(part.Mesh.Indices) > 0 || old != nil && len(w.source.geometries[geometryKey(old)].mesh.Indices) == 0 {
			primitives = append(primitives, w.primitive(part, old, targetCount(parts)))
		}
	}
	for _, primitive := range original.Get("primitives").Items() {
		if primitive.Get("attributes", "POSITION") == nil {
			primitives = append(primitives, primitive)
		}
	}
	return primitives
}

func (w *writer) primitive(part model.Part, old *value, targets int) *value {
	w.lost.AddFields("a part", part, "Mesh", "Material", "Variants")
	primitive := old.Clone()
	g := once(w.geometries, part.Mesh, func(m *mesh.Mesh) *writtenGeometry { return w.geometry(m, old) })
	if old == nil || geometryKey(old) != geometryKey(g.members) {
		for _, key := range []string{"attributes", "indices", "mode", "targets"} {
			if member := g.members.Get(key); member != nil {
				primitive.Set(key, member)
			} else {
				primitive.Delete(key)
			}
		}
		w.dropStaleExtensions(primitive, old, g)
	}
	material := w.material(part.Material, old.Get("material").Int(noIndex))
	setIndex(primitive, "material", material)
	w.variantMappings(primitive, part.Variants)

	// glTF wants the same targets on all of a mesh's primitives, and the uvs that their materials read.
	for range targets - len(part.Mesh.Targets) {
		primitive.Append("targets", map[string]int{"POSITION": w.addZeros(g.count, 3)})
	}
	if old == nil && material != noIndex {
		for _, slot := range textureSlots(w.root.Get("materials").Items()[material]) {
			for set := range 1 + max(slot.Get("texCoord").Int(0), slot.Get("extensions", extTextureTransform, "texCoord").Int(0)) {
				if attributes := primitive.Get("attributes"); attributes.Get(setName("TEXCOORD", set)) == nil {
					attributes.Set(setName("TEXCOORD", set), w.addZeros(g.count, 2))
				}
			}
		}
	}
	return primitive
}

// dropStaleExtensions removes what may no longer be true of a primitive whose geometry has changed.
func (w *writer) dropStaleExtensions(primitive, old *value, g *writtenGeometry) {
	for _, extension := range old.Get("extensions").Members() {
		// Draco holds a second copy of all the attributes, so any change outdates it.
		if name := extension.Key(); name != extVariants && (!g.sameOrder || name == "KHR_draco_mesh_compression") {
			w.lost.Addf("%s, which may depend on the vertices as they were", extension.Path())
			dropExtension(primitive, name)
		}
	}
}

func (w *writer) variantMappings(primitive *value, variants map[int]*model.Material) {
	stored := map[int]int{}
	for _, mapping := range primitive.Get("extensions", extVariants, "mappings").Items() {
		for _, variant := range mapping.Get("variants").Ints() {
			stored[variant] = mapping.Get("material").Int(noIndex)
		}
	}
	wanted := map[int]int{}
	var mappings []*value
	for _, variant := range slices.Sorted(maps.Keys(variants)) {
		old, known := stored[variant]
		if !known {
			old = noIndex
		}
		if wanted[variant] = w.material(variants[variant], old); wanted[variant] == noIndex {
			wanted[variant], _ = w.place("materials", noIndex)
		}
		mapping := jsontree.Object()
		mapping.Set("material", wanted[variant])
		mapping.Set("variants", []int{variant})
		mappings = append(mappings, mapping)
	}
	if maps.Equal(wanted, stored) {
		return
	}
	if extension, there := (binding{primitive, nil, w}).extension(extVariants, len(mappings) > 0); there {
		extension.object.Set("mappings", mappings)
	}
}
