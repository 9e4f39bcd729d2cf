package gltf

import (
	"slices"
	"strings"
)

// references lists, for each kind of entry that can be dropped, the places
// that hold its index. A kind comes after those that refer to it.
var references = []struct {
	list   string
	places []string
}{
	{"textures", nil}, // See textureSlots.
	{"samplers", []string{"textures/*/sampler"}},
	{"images", []string{"textures/*/source", "textures/*/extensions/*/source"}},
	{"accessors", []string{
		"meshes/*/primitives/*/attributes/*", "meshes/*/primitives/*/indices", "meshes/*/primitives/*/targets/*/*",
		"skins/*/inverseBindMatrices", "animations/*/samplers/*/input", "animations/*/samplers/*/output",
		"nodes/*/extensions/" + extInstancing + "/attributes/*",
	}},
	{"bufferViews", []string{
		"accessors/*/bufferView", "accessors/*/sparse/indices/bufferView", "accessors/*/sparse/values/bufferView",
		"images/*/bufferView", "textures/*/extensions/*/bufferView", "meshes/*/primitives/*/extensions/*/bufferView",
	}},
}

// traceable lists, by the starts of their names, the extensions that we do not
// read but that hold indices of droppable entries only where references says.
var traceable = []string{
	"KHR_materials_", "EXT_materials_", "KHR_lights_", "KHR_node_", "KHR_xmp", "KHR_animation_pointer",
	"KHR_draco_mesh_compression", "KHR_texture_basisu", "EXT_texture_avif", "MSFT_texture_dds", "MSFT_lod",
}

func referencesIn(root *value, places []string) (indices []*value) {
	for _, place := range places {
		indices = append(indices, root.Find(place)...)
	}
	if places == nil {
		for _, material := range root.Get("materials").Items() {
			for _, slot := range textureSlots(material) {
				indices = append(indices, slot.Get("index"))
			}
		}
	}
	return indices
}

// dropUnused removes the entries that only something replaced had used. It
// removes none if an extension might refer to them in a way that we cannot see.
func (w *writer) dropUnused() {
	for _, extension := range extensionsIn(w.root) {
		name := extension.Key()
		if !slices.Contains(supported, name) && !slices.ContainsFunc(traceable, func(start string) bool { return strings.HasPrefix(name, start) }) {
			return
		}
	}
	for _, kind := range references {
		list, indices := w.root.Get(kind.list), referencesIn(w.root, kind.places)
		unused := map[*value]bool{}
		for _, index := range referencesIn(w.source.root, kind.places) {
			unused[element(list, index)] = true
		}
		targets := make([]*value, len(indices))
		for i, index := range indices {
			targets[i] = element(list, index)
			delete(unused, targets[i])
		}
		if kind.list == "accessors" {
			w.moveOut(unused)
		}
		list.DeleteFunc(func(entry *value) bool { return unused[entry] })
		w.root.DeleteEmpty(kind.list)
		places := map[*value]int{}
		for place, entry := range list.Items() {
			places[entry] = place
		}
		for i, index := range indices {
			index.Replace(places[targets[i]])
		}
	}
}

// moveOut gives buffer views of their own to the accessors that share one with
// an unused accessor, so that the unused bytes can go.
func (w *writer) moveOut(unused map[*value]bool) {
	vacated := map[*value]bool{}
	for accessor := range unused {
		vacated[w.source.entry("bufferViews", accessor.Get("bufferView"))] = true
	}
	for _, accessor := range w.root.Get("accessors").Items() {
		if w.origins[accessor] == nil || unused[accessor] || accessor.Get("sparse") != nil {
			continue
		}
		view := w.source.entry("bufferViews", accessor.Get("bufferView"))
		if view == nil || !vacated[view] || view.Get("extensions") != nil {
			continue
		}
		target := view.Get("target").Int(noTarget)
		if view.Get("byteStride") != nil {
			target = targetVertices
		}
		w.store(accessor, w.source.elements(w.origins[accessor]), nil, target)
	}
}

// deepest is how far into a document extensions are looked for.
const deepest = 16

// walk calls visit for each value within v, but does not look into extras.
func walk(v *value, depth int, visit func(*value)) {
	for _, child := range v.Children() {
		if visit(child); depth < deepest && child.Key() != "extras" {
			walk(child, depth+1, visit)
		}
	}
}

func extensionsIn(root *value) (extensions []*value) {
	walk(root, 0, func(v *value) {
		if v.Key() == "extensions" && v.IsObject() {
			extensions = append(extensions, v.Members()...)
		}
	})
	return extensions
}

// declareExtensions brings the lists of used and required extensions up to date.
func (w *writer) declareExtensions() {
	var used, required []string
	for _, extension := range extensionsIn(w.root) {
		used = append(used, extension.Key())
	}
	for _, entry := range w.root.Get("textures").Items() {
		switch b := (binding{object: entry}); {
		case entry.Get("source") != nil:
		case b.has(extWebP):
			required = append(required, extWebP)
		case b.has(extKTX2):
			required = append(required, extKTX2)
		}
	}
	// An extension that was in the source's JSON and is not in ours has gone.
	// One that never was, such as quantization, shows only in these lists.
	gone := map[string]bool{}
	for _, extension := range extensionsIn(w.source.root) {
		gone[extension.Key()] = true
	}
	for _, name := range used {
		gone[name] = false
	}
	w.declare("extensionsUsed", used, gone)
	w.declare("extensionsRequired", required, gone)
}

func (w *writer) declare(list string, needed []string, gone map[string]bool) {
	var names []string
	for _, name := range w.root.Get(list).Items() {
		if !gone[name.Text()] {
			names = append(names, name.Text())
		}
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(needed))) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	setList(w.root, list, names)
}
