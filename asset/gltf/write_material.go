package gltf

import (
	"bytes"
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/relief/relief/asset/internal/jsontree"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
)

// reserveMaterials keeps each of the source's materials for the Material that
// was read from it, if the model still has that.
func (w *writer) reserveMaterials() {
	for _, m := range w.doc.Model.Materials() {
		if index, known := w.doc.materials[m]; known {
			w.inUse[index] = true
		}
	}
}

// material returns a material's index, or noIndex for glTF's default. A new
// one inherits the extras and unknown extensions of the old one in its place.
func (w *writer) material(m *model.Material, old int) int {
	return once(w.materials, m, func(*model.Material) int {
		index, known := w.doc.materials[m]
		if index == noIndex && reflect.DeepEqual(m, w.source.material(nil)) {
			return noIndex
		}
		var entry *value
		switch {
		case known:
			index, entry = w.place("materials", index)
		case old != noIndex && w.inUse[old]:
			index, entry = w.root.Append("materials", w.source.root.Get("materials").Items()[old])
		default:
			index, entry = w.place("materials", old)
		}
		m = cmp.Or(m, model.NewMaterial())
		w.lost.AddFields("material "+text.Quote(m.Name), m,
			"Name", "BaseColor", "BaseColorMap", "Metallic", "Roughness", "MetallicRoughnessMap", "NormalMap", "NormalScale",
			"OcclusionMap", "OcclusionStrength", "Emissive", "EmissiveMap", "Alpha", "AlphaCutoff", "IOR", "DoubleSided", "Unlit",
			"Relief", "Specular", "SpecularGlossiness", "Clearcoat", "Transmission")
		binding{entry, nil, w}.material(m)
		return index
	})
}

// textureSlots returns the places where a material refers to textures. By
// custom, extensions that we do not know name theirs as the others do.
func textureSlots(material *value) []*value {
	slots := slices.Concat(material.Find("*"), material.Find("pbrMetallicRoughness/*"), material.Find("extensions/*/*"))
	return slices.DeleteFunc(slots, func(slot *value) bool {
		return !strings.HasSuffix(slot.Key(), "Texture") || !slot.IsObject() || slot.Get("index") == nil
	})
}

func (i Image) sameSource(j Image) bool { return i.Path == j.Path && bytes.Equal(i.Data, j.Data) }

type textureKey struct {
	image   imageKey
	sampler texture.Sampler
	old     *value
}

// setTexture points a material's slot at a map's image and sampler. A new
// texture inherits the name and extras of the one that the slot had.
func (w *writer) setTexture(slot *value, m *model.Map) {
	name := "texture " + text.Quote(m.Texture.Name)
	w.lost.AddFields("the map of "+name, m, "Texture", "Sampler", "UVSet", "Transform")
	image := w.doc.Images[m.Texture]
	if image.Path == "" && len(image.Data)+len(image.Baked) == 0 {
		slot.Failf("%s has no image", name)
	}
	// An image that has moved from another slot brings its texture along.
	index, moved := w.source.showing[image.sourceKey()]
	if moved && image.sourceKey() != (imageKey{}) && !image.sameSource(w.source.image(w.source.entry("textures", slot.Get("index")))) {
		slot.Set("index", index)
	}
	sampler, old := samplerEntry(m.Sampler), w.source.entry("textures", slot.Get("index"))
	stored := samplerOf(sampler)
	if stored.Anisotropy, stored.WrapW = m.Sampler.Anisotropy, m.Sampler.WrapW; stored != m.Sampler {
		w.lost.Addf("the border or the bicubic filter of %s", name)
	}
	before := w.source.image(old)
	sameSampler := samplerOf(sampler) == samplerOf(w.source.entry("samplers", old.Get("sampler")))
	if sameSampler && image.sameSource(before) && bytes.Equal(image.Baked, before.Baked) {
		return
	}
	slot.Set("index", once(w.textures, textureKey{image.key(), m.Sampler, old}, func(textureKey) int {
		index, entry := w.root.Append("textures", old.Clone())
		if !sameSampler {
			setIndex(entry, "sampler", w.sampler(sampler))
		}
		if !image.sameSource(before) {
			w.setSource(entry, image, m.Texture.Name)
		}
		if baked, there := (binding{entry, nil, w}).extension(extKTX2, image.Baked != nil); there && !bytes.Equal(image.Baked, before.Baked) {
			baked.object.Set("version", reliefVersion)
			baked.object.Set("bufferView", once(w.baked, &image.Baked[0], func(*byte) int {
				index, _ := w.addView(image.Baked)
				return index
			}))
		}
		return index
	}))
}

// setSource replaces all the forms of a texture's image by one, or by none if it is only baked.
func (w *writer) setSource(entry *value, image Image, name string) {
	old, _ := w.source.sources(entry)
	entry.Delete("source")
	entry.Get("extensions").DeleteFunc(func(extension *value) bool { return len(extension.Find("source")) > 0 })
	entry.DeleteEmpty("extensions")
	if image.Path == "" && image.Data == nil {
		if old.Get("name") != nil && entry.Get("name") == nil {
			entry.Set("name", old.Get("name"))
		}
		return
	}
	if mimeType(image.Data) == mimeWebP {
		entry = entry.Ensure("extensions", extWebP)
	}
	entry.Set("source", once(w.images, image.sourceKey(), func(imageKey) int {
		index, added := w.root.Append("images", old.Clone())
		added.Delete("uri", "bufferView", "mimeType")
		if old == nil && name != "" {
			added.Set("name", name)
		}
		if image.Path != "" {
			added.Set("uri", escape(image.Path))
		} else {
			w.added[added] = image.Data
		}
		return index
	}))
}

// samplerEntry returns the nearest that glTF has to a sampler.
func samplerEntry(s texture.Sampler) *value {
	wraps := map[texture.Wrap]int{texture.Mirror: wrapMirror, texture.Clamp: wrapClamp, texture.Border: wrapClamp}
	members := map[string]int{"wrapS": cmp.Or(wraps[s.WrapU], wrapRepeat), "wrapT": cmp.Or(wraps[s.WrapV], wrapRepeat), "magFilter": filterLinear}
	if s.Mag == texture.Nearest {
		members["magFilter"] = filterNearest
	}
	for filter, known := range minFilters {
		if known.Mip == s.Mip && (known.Min == texture.Nearest) == (s.Min == texture.Nearest) {
			members["minFilter"] = filter
		}
	}
	entry := jsontree.Object()
	entry.Replace(members)
	return entry
}

// sampler returns the index of a sampler like entry, or noIndex for the default one.
func (w *writer) sampler(entry *value) int {
	wanted := samplerOf(entry)
	if wanted == samplerOf(nil) {
		return noIndex
	}
	index := slices.IndexFunc(w.root.Get("samplers").Items(), func(other *value) bool { return samplerOf(other) == wanted })
	if index < 0 {
		index, _ = w.root.Append("samplers", entry)
	}
	return index
}
