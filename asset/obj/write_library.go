package obj

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// writeLibrary writes the materials of some nodes, unless they say nothing.
func (w *writer) writeLibrary(nodes []int) error {
	var materials []*model.Material
	meshes := map[*model.Material][]*mesh.Mesh{}
	for _, i := range nodes {
		for _, part := range w.doc.Model.Nodes[i].Parts {
			if err := part.Mesh.Validate(); err != nil {
				return err
			}
			if meshes[part.Material] == nil {
				materials = append(materials, part.Material)
			}
			meshes[part.Material] = append(meshes[part.Material], part.Mesh)
		}
	}
	if !slices.ContainsFunc(materials, func(m *model.Material) bool {
		return m != nil && !reflect.DeepEqual(m, geom.PlainMaterial(false)) && !reflect.DeepEqual(m, geom.PlainMaterial(true))
	}) {
		return nil
	}
	l, names := &libraryWriter{writer: w}, uniqueNames{}
	w.materials = map[*model.Material]string{}
	for _, key := range materials {
		m := cmp.Or(key, model.NewMaterial())
		w.materials[key] = names.take(cmp.Or(m.Name, "material"))
		l.text, l.owner = fmt.Appendf(l.text, "newmtl %s\n", w.materials[key]), "material "+text.Quote(w.materials[key])
		l.material(m, meshes[key])
		l.text = append(l.text, '\n')
	}
	w.files[w.stem+".mtl"], w.out = l.text, fmt.Appendf(w.out, "mtllib %s.mtl\n", w.stem)
	return l.err
}

type libraryWriter struct {
	*writer
	text  []byte
	owner string // The material, for messages.
	err   error
}

func (l *libraryWriter) numbers(keyword string, numbers ...float32) {
	if slices.ContainsFunc(numbers, func(x float32) bool { return !math32.IsFinite(x) }) {
		l.err = cmp.Or(l.err, fmt.Errorf("%s has a number that is not finite", l.owner))
	}
	l.text = append(appendNumbers(append(l.text, keyword...), numbers...), '\n')
}

func (l *libraryWriter) material(m *model.Material, meshes []*mesh.Mesh) {
	l.lost.AddFields(l.owner, m, "Name", "BaseColor", "BaseColorMap", "Metallic", "Roughness", "MetallicRoughnessMap", "NormalMap", "NormalScale",
		"OcclusionStrength", "Emissive", "EmissiveMap", "Alpha", "AlphaCutoff", "IOR", "DoubleSided", "Relief", "Specular", "Clearcoat")
	l.numbers("Kd", m.BaseColor.R, m.BaseColor.G, m.BaseColor.B)
	l.image("map_Kd", m.BaseColorMap)
	if m.Alpha != model.Opaque {
		l.numbers("d", m.BaseColor.A)
		l.image("map_d", m.BaseColorMap)
	}
	if m.Emissive != (math32.Color{}) {
		l.numbers("Ke", m.Emissive.R, m.Emissive.G, m.Emissive.B)
		l.image("map_Ke", m.EmissiveMap)
	}
	l.reflection(m)
	l.image("norm"+multiplier(m.NormalScale), m.NormalMap)
	if r := m.Relief; r != nil {
		l.lost.AddFields(l.owner+"'s Relief", r, "Mode", "HeightMap", "Depth")
		switch {
		case r.HeightMap == nil:
		case r.Mode == model.ReliefBump:
			l.image("bump"+multiplier(r.Depth/bumpDepth/imageWidth(meshes, r.HeightMap.Transform)), r.HeightMap)
		default:
			if l.image("disp -mm"+string(appendNumbers(nil, -r.Depth, r.Depth)), r.HeightMap); r.Mode != model.ReliefParallax {
				l.lost.Addf("%s's relief mode, which becomes parallax", l.owner)
			}
		}
	}
}

func multiplier(x float32) string {
	if x == 1 {
		return ""
	}
	return " -bm" + string(appendNumbers(nil, finite(x)))
}

func (l *libraryWriter) reflection(m *model.Material) {
	if h, read := l.doc.highlights[m]; read && h.roughness == m.Roughness && h.metallic == m.Metallic {
		for _, keyword := range []string{"Ka", "Ks", "Tf", "Ns", "Ni", "illum", "Pr", "Pm"} {
			if x, stated := h.numbers[strings.ToLower(keyword)]; stated && strings.ContainsAny(keyword[:1], "KT") {
				l.numbers(keyword, x[:]...)
			} else if stated && (keyword != "Ni" || m.IOR == 0) {
				l.numbers(keyword, x[0])
			}
		}
	} else {
		l.numbers("Ks", 0.5, 0.5, 0.5)
		l.numbers("Ns", min(2/math32.Pow(unit(m.Roughness), 4)-2, 1000))
		l.numbers("illum", 2)
		l.numbers("Pr", m.Roughness)
		l.numbers("Pm", m.Metallic)
	}
	// On reading, a factor of 0 beside a map would mean the map alone.
	if m.Roughness != 0 {
		l.image("map_Pr -imfchan g", m.MetallicRoughnessMap)
	}
	if m.Metallic != 0 {
		l.image("map_Pm -imfchan b", m.MetallicRoughnessMap)
	}
	if m.IOR != 0 {
		l.numbers("Ni", m.IOR)
	}
	if s := m.Specular; s != nil {
		if l.image("map_Ks", s.ColorMap); *s != (model.Specular{Strength: 1, Color: math32.RGB(1, 1, 1), ColorMap: s.ColorMap}) {
			l.lost.Addf("%s's Specular", l.owner)
		}
	}
	if c := m.Clearcoat; c != nil {
		l.lost.AddFields(l.owner+"'s Clearcoat", c, "Strength", "Roughness", "NormalScale")
		l.numbers("Pc", c.Strength)
		l.numbers("Pcr", c.Roughness)
	}
}

// image writes a statement for a map, if there is one, and the file that it names.
func (l *libraryWriter) image(start string, m *model.Map) {
	if m == nil || m.Texture == nil || l.err != nil {
		return
	}
	name := "texture " + text.Quote(m.Texture.Name)
	if l.options.Image == nil {
		l.lost.Addf("%s", name)
		return
	}
	if l.images[m.Texture] == "" {
		data, extension, err := l.options.Image(m.Texture)
		if l.err = err; err != nil {
			return
		}
		// Most readers take a name with spaces in it for options.
		file := fmt.Sprintf("%s-%d%s", strings.ReplaceAll(l.stem, " ", "_"), len(l.images), extension)
		l.images[m.Texture], l.files[file] = file, data
	}
	l.lost.AddFields("the map of "+name, m, "Texture", "Sampler", "Transform")
	l.text = append(l.text, start...)
	if s := m.Sampler; s.WrapU != s.WrapV || s.WrapU == texture.Mirror || s.WrapU == texture.Border {
		l.lost.Addf("the wrapping of %s", name)
	} else if s.WrapU == texture.Clamp {
		l.text = append(l.text, " -clamp on"...)
	}
	if t := m.Transform; t != (model.UVTransform{}) {
		scale := cmp.Or(t.Scale, math32.Vec2(1, 1))
		l.text = appendNumbers(append(l.text, " -o"...), t.Offset.X, 1-scale.Y-t.Offset.Y, 0)
		if l.text = appendNumbers(append(l.text, " -s"...), scale.X, scale.Y, 1); t.Rotation != 0 {
			l.lost.Addf("the rotation of %s", name)
		}
	}
	l.text = fmt.Appendf(l.text, " %s\n", l.images[m.Texture])
}
