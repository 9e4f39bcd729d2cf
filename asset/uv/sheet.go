package uv

import (
	"fmt"
	"math"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// sheet is a texture in the new atlas. It takes the place of one slot's
// textures in as many materials as have no mesh in common.
type sheet struct {
	name string
	// sources holds what is drawn on each member, and the zero value for nothing.
	sources []source
	slots   []**model.Map
	texture *texture.Texture
}

// source is a map, and what its texels mean.
type source struct {
	model.Map
	kind texture.Kind
	// directed says that red and green are along the tangent and the bitangent.
	directed bool
	// seeThrough says that alpha is opacity.
	seeThrough bool
}

// redrawable reports whether a map shows a function of its mesh's uvs that a sampler gives.
func redrawable(m *model.Map) bool { return m.Projection == nil && m.Bombing == nil }

// planSheets returns the sheets for the members' materials, and their size if none is given.
func planSheets(members []*member, size int) ([]*sheet, int, error) {
	// A transfer holds several numbers for each texel.
	const largest = 16384
	if size > largest {
		return nil, 0, fmt.Errorf("textures cannot be transferred at a size over %d", largest)
	}
	var materials []*model.Material
	users := map[*model.Material][]int{}
	for i, m := range members {
		for _, material := range m.materials {
			if users[material] == nil {
				materials = append(materials, material)
			}
			users[material] = append(users[material], i)
		}
	}
	var sheets []*sheet
	for _, material := range materials {
		for _, slot := range material.Slots() {
			if !redrawable(*slot.Map) {
				continue
			}
			src, name := sourceOf(material, slot), slotName(material, slot)
			if err := checkTexels(src.Texture); err != nil {
				return nil, 0, fmt.Errorf("texture %q cannot be transferred: %w", src.Texture.Name, err)
			}
			at := slices.IndexFunc(sheets, func(s *sheet) bool { return s.takes(name, src, users[material]) })
			if at < 0 {
				at, sheets = len(sheets), append(sheets, &sheet{name: name, sources: make([]source, len(members))})
			}
			sheets[at].slots = append(sheets[at].slots, slot.Map)
			for _, i := range users[material] {
				sheets[at].sources[i] = src
			}
		}
	}
	if size == 0 {
		size = detailedSize(sheets, members)
	}
	return sheets, size, nil
}

func checkTexels(t *texture.Texture) error {
	if t.Format.Compressed() {
		return fmt.Errorf("it is compressed as %v", t.Format)
	}
	return t.Validate()
}

func sourceOf(material *model.Material, slot model.Slot) source {
	return source{Map: **slot.Map, kind: slot.Kind,
		directed:   inTangentSpace(material, slot) && slot.Kind != texture.KindHeight,
		seeThrough: slot.Map == &material.BaseColorMap && material.Alpha != model.Opaque}
}

func slotName(material *model.Material, slot model.Slot) string {
	switch slot.Map {
	case &material.BaseColorMap:
		return "base_color"
	case &material.MetallicRoughnessMap:
		return "metallic_roughness"
	case &material.OcclusionMap:
		return "occlusion"
	case &material.EmissiveMap:
		return "emissive"
	}
	return slot.Kind.String()
}

// takes reports whether s can show src on the given members: if it does so
// already, or if it is for the same slot and has nothing else there.
func (s *sheet) takes(name string, src source, members []int) bool {
	return !slices.ContainsFunc(members, func(i int) bool {
		return s.sources[i] != src && (s.sources[i].Texture != nil || s.name != name)
	})
}

// install puts s in its slots.
func (s *sheet) install(set int) {
	for _, slot := range s.slots {
		*slot = &model.Map{Texture: s.texture, UVSet: set, Sampler: texture.Sampler{WrapU: texture.Clamp, WrapV: texture.Clamp}}
	}
}

// format returns one that holds all of s's sources.
func (s *sheet) format() (format texture.Format) {
	for _, src := range s.sources {
		if src.Texture == nil {
			continue
		}
		own := src.Texture.Format
		switch {
		case format == 0 || format == own:
			format = own
		case format.IsFloat() || own.IsFloat() || format.IsSRGB() != own.IsSRGB():
			format = texture.RGBA32F
		case format.Channels() == 1 && own.Channels() == 1:
			format = texture.R16
		default:
			format = texture.RGBA16
		}
	}
	return format
}

// detailedSize returns the size at which the atlas has about as many texels on
// the surface as the most detailed sheet's sources had.
func detailedSize(sheets []*sheet, members []*member) int {
	const largest, likelyUsed, tolerated = 4096, 0.75, 1.3
	var most float64
	for _, s := range sheets {
		var texels float64
		for i, src := range s.sources {
			for t := 0; src.Texture != nil && t < len(members[i].Mesh.Indices)/3; t++ {
				c := src.corners(members[i].Mesh, t)
				texels += math.Abs(float64(c[1].Sub(c[0]).Cross(c[2].Sub(c[0])))) / 2 * float64(src.Texture.Width*src.Texture.Height)
			}
		}
		most = max(most, texels)
	}
	size := defaultSize
	for size < largest && float64(size*size)*likelyUsed*tolerated < most {
		size *= 2
	}
	return size
}

// corners returns where a triangle of m lies in the source's texture.
func (s *source) corners(m *mesh.Mesh, triangle int) (corners [3]math32.Vector2) {
	transform := s.Transform.Matrix()
	for k, v := range m.Indices[3*triangle:][:3] {
		var uv math32.Vector2
		if hasSet(m, s.UVSet) {
			uv = m.UVs[s.UVSet][v]
		}
		moved := transform.MulVector(math32.Vec3(uv.X, uv.Y, 1))
		corners[k] = math32.Vec2(moved.X, moved.Y)
	}
	return corners
}

// inTangentSpace reports whether a renderer needs tangents to show a slot's map.
func inTangentSpace(material *model.Material, slot model.Slot) bool {
	return slot.Kind == texture.KindNormal || slot.Kind == texture.KindHeight || material.Relief != nil && slot.Map == &material.Relief.VectorMap
}
