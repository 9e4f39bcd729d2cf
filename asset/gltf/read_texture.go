package gltf

import (
	"cmp"
	"unsafe"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
)

// The numbers in a sampler.
const (
	filterNearest              = 9728
	filterLinear               = 9729
	filterNearestMipmapNearest = 9984
	filterLinearMipmapNearest  = 9985
	filterNearestMipmapLinear  = 9986
	filterLinearMipmapLinear   = 9987
	wrapRepeat                 = 10497
	wrapClamp                  = 33071
	wrapMirror                 = 33648
)

// imageKey is the same for images that have the same path and the same memory.
type imageKey struct {
	path        string
	data, baked *byte
	size        int
}

func (i Image) key() imageKey {
	return imageKey{i.Path, unsafe.SliceData(i.Data), unsafe.SliceData(i.Baked), len(i.Data) + len(i.Baked)}
}

// sourceKey is key without the baked form.
func (i Image) sourceKey() imageKey { return Image{Path: i.Path, Data: i.Data}.key() }

// textureMap returns the texture and sampler in a material's slot, or nil if
// the texture has no image that we can read.
func (r *reader) textureMap(slot *value) *model.Map {
	source := r.entry("textures", slot.Need("index"))
	image, baked := r.sources(source)
	if image == nil && baked == nil {
		r.warnings.Addf("%s has no image in a supported format, and is left out", source.Path())
		return nil
	}
	content := r.image(source)
	t := once(r.textures, content.key(), func(imageKey) *texture.Texture {
		t := &texture.Texture{Name: cmp.Or(content.Path, image.Get("name").Text(), source.Get("name").Text())}
		if t.Name == "" {
			t.Name = cmp.Or(image, source).Path()
		}
		r.doc.Images[t], r.showing[content.sourceKey()] = content, slot.Get("index").Int(0)
		return t
	})
	return &model.Map{Texture: t, Sampler: samplerOf(r.entry("samplers", source.Get("sampler")))}
}

// sources returns a texture's best image, and the buffer view of its baked form.
func (f *file) sources(texture *value) (image, baked *value) {
	ktx2 := texture.Get("extensions", extKTX2)
	checkVersion(ktx2)
	return f.entry("images", cmp.Or(texture.Get("extensions", extWebP, "source"), texture.Get("source"))), f.entry("bufferViews", ktx2.Get("bufferView"))
}

// image returns where a texture's texels are.
func (f *file) image(texture *value) (content Image) {
	image, baked := f.sources(texture)
	if baked != nil {
		content.Baked = f.span(baked)
	}
	if view := image.Get("bufferView"); view != nil {
		content.Data = f.view(view)
	} else if image != nil {
		content.Path, content.Data = f.locate(image)
	}
	return content
}

func samplerOf(source *value) (s texture.Sampler) {
	wraps := map[int]texture.Wrap{wrapClamp: texture.Clamp, wrapMirror: texture.Mirror}
	s.WrapU, s.WrapV = wraps[source.Get("wrapS").Int(wrapRepeat)], wraps[source.Get("wrapT").Int(wrapRepeat)]
	if source.Get("magFilter").Int(filterLinear) == filterNearest {
		s.Mag = texture.Nearest
	}
	filter := minFilters[source.Get("minFilter").Int(filterLinearMipmapLinear)]
	s.Min, s.Mip = filter.Min, filter.Mip
	return s
}

var minFilters = map[int]texture.Sampler{
	filterNearest:              {Min: texture.Nearest, Mip: texture.MipNone},
	filterLinear:               {Min: texture.Bilinear, Mip: texture.MipNone},
	filterNearestMipmapNearest: {Min: texture.Nearest, Mip: texture.MipNearest},
	filterLinearMipmapNearest:  {Min: texture.Bilinear, Mip: texture.MipNearest},
	filterNearestMipmapLinear:  {Min: texture.Nearest, Mip: texture.MipLinear},
	filterLinearMipmapLinear:   {Min: texture.Bilinear, Mip: texture.MipLinear},
}
