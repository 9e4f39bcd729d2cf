package obj

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// MTL gives heights no unit, so by default they span these shares of the
// width that their image has on the surface.
const (
	bumpDepth         = 0.01
	displacementDepth = 0.02
)

// highlight is a material's statements for the Phong model, which are written
// again as long as the roughness and metalness that they led to are unchanged.
type highlight struct {
	*definition
	roughness, metallic float32
}

// readMaterials returns a material for each name that the OBJ uses.
func (d *Document) readMaterials(p *parser, options DecodeOptions) (map[string]*model.Material, error) {
	meshes := map[string][]*mesh.Mesh{}
	for _, b := range p.batches {
		meshes[b.material] = append(meshes[b.material], b.mesh)
	}
	used, err := p.definitionsOf(slices.Sorted(maps.Keys(meshes)), options.Files)
	if err != nil {
		return nil, err
	}
	materials, packer := map[string]*model.Material{}, packer{}
	for _, name := range slices.Sorted(maps.Keys(meshes)) {
		m := geom.PlainMaterial(p.colors != nil)
		m.Name, materials[name] = name, m
		if definition := used[name]; definition != nil {
			p.setColors(m, definition, packer)
			setReflection(m, definition, packer)
			setRelief(m, definition, meshes[name])
			d.highlights[m] = highlight{definition, m.Roughness, m.Metallic}
		}
	}
	return materials, nil
}

// definitionsOf returns the definitions of the named materials, with their textures.
func (p *parser) definitionsOf(names []string, files Files) (map[string]*definition, error) {
	if files == nil {
		return nil, nil
	}
	definitions, complete, err := p.readLibraries(files)
	if err != nil {
		return nil, err
	}
	folded := map[string]*definition{}
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(definitions))) {
		folded[looseName(name)] = definitions[name]
	}
	used := map[string]*definition{}
	var needTexels []*texture.Texture
	for _, name := range names {
		d := cmp.Or(definitions[name], folded[looseName(name)])
		if used[name] = d; d == nil {
			if name != "" && complete {
				p.warnings.Addf("material %s is not in any library, and is drawn plain", text.Quote(name))
			}
			continue
		}
		if err := p.findTextures(d, files); err != nil {
			return nil, err
		}
		needTexels = append(needTexels, d.texturesToInspect()...)
	}
	return used, files.Decode(needTexels)
}

// looseName is the same for names that differ in letter case or in a comment after them.
func looseName(name string) string {
	name, _, _ = strings.Cut(name, " # ")
	return strings.ToLower(name)
}

func (p *parser) findTextures(d *definition, files Files) (err error) {
	for _, keyword := range slices.Sorted(maps.Keys(d.maps)) {
		m := d.maps[keyword]
		if m.name != "" {
			if m.Texture, err = files.Texture(d.library, m.name); errors.Is(err, limits.ErrExceeded) {
				return err
			} else if err != nil {
				p.warnings.Addf("image %s is left out: %v", text.Quote(m.name), err)
			}
		}
		if m.Texture == nil {
			delete(d.maps, keyword)
		}
	}
	return nil
}

// texturesToInspect returns those whose texels decide their use, or are packed with others.
func (d *definition) texturesToInspect() (textures []*texture.Texture) {
	keywords := []string{"bump", "map_d", "map_pr", "map_pm"}
	if d.maps["map_d"] != nil {
		keywords = append(keywords, "map_kd")
	}
	for _, keyword := range keywords {
		if m := d.maps[keyword]; m != nil {
			textures = append(textures, m.Texture)
		}
	}
	return textures
}

// toMap returns a map of its own for a material, or nil if m is.
func (m *mapStatement) toMap() *model.Map {
	if m == nil {
		return nil
	}
	return new(m.Map)
}

// factor returns the colour that multiplies a map. Exporters leave it out, or
// leave it black, when they mean the map alone.
func (d *definition) factor(keyword string) math32.Color {
	if c := d.color(keyword); d.maps["map_"+keyword] == nil || c != (math32.Color{}) {
		return c
	}
	return math32.RGB(1, 1, 1)
}

func unit(x float32) float32 { return math32.Clamp(x, 0, 1) }

func (p *parser) setColors(m *model.Material, d *definition, packer packer) {
	if _, stated := d.numbers["kd"]; stated || d.maps["map_kd"] != nil {
		c := d.factor("kd")
		m.BaseColor = math32.RGBA(unit(c.R), unit(c.G), unit(c.B), 1)
	}
	transparency := d.number("tr", 0)
	if _, stated := d.numbers["d"]; !stated && transparency >= 1 {
		transparency = 0
		p.warnings.Addf("material %s has Tr 1, which would hide it: it is taken as opaque, as MeshLab and others mean it", text.Quote(m.Name))
	}
	if m.BaseColor.A = unit(d.number("d", 1-transparency)); m.BaseColor.A < 1 {
		m.Alpha = model.Blend
	}
	m.BaseColorMap = d.maps["map_kd"].toMap()
	if opacity := d.maps["map_d"]; opacity != nil {
		m.BaseColorMap = packer.withOpacity(d.maps["map_kd"], opacity)
		m.Alpha = max(m.Alpha, alphaModeOf(m.BaseColorMap.Texture))
	}
	m.Emissive, m.EmissiveMap = d.factor("ke"), d.maps["map_ke"].toMap()
}

func setReflection(m *model.Material, d *definition, packer packer) {
	_, hasKs := d.numbers["ks"]
	if exponent := d.number("ns", -1); hasKs && d.factor("ks") == (math32.Color{}) || d.number("illum", 2) < 2 {
		m.Roughness = 1
	} else if exponent >= 0 {
		// Blinn-Phong's exponent is 2/α² - 2 (Walter et al., 2007), and α is roughness squared.
		m.Roughness = math32.Pow(2/(exponent+2), 0.25)
	}
	// A map stands alone unless its factor is stated, and is not 0.
	for keyword, field := range map[string]*float32{"pr": &m.Roughness, "pm": &m.Metallic} {
		if *field = unit(d.number(keyword, *field)); d.maps["map_"+keyword] != nil {
			*field = cmp.Or(unit(d.number(keyword, 1)), 1)
		}
	}
	m.MetallicRoughnessMap = packer.metallicRoughness(d.maps["map_pm"], d.maps["map_pr"])
	// Many exporters write 1 or 0 for no index at all.
	if ior := d.number("ni", 0); ior > 1 && ior != 1.5 {
		m.IOR = ior
	}
	if tint := d.maps["map_ks"]; tint != nil {
		m.Specular = &model.Specular{Strength: 1, Color: math32.RGB(1, 1, 1), ColorMap: tint.toMap()}
	}
	if strength := unit(d.number("pc", 0)); strength > 0 {
		m.Clearcoat = &model.Clearcoat{Strength: strength, Roughness: unit(d.number("pcr", 0)), NormalScale: 1}
	}
}

func setRelief(m *model.Material, d *definition, meshes []*mesh.Mesh) {
	normals, bump := d.maps["norm"], d.maps["bump"]
	if bump != nil && holdsNormals(bump.Texture) {
		normals, bump = cmp.Or(normals, bump), nil
	}
	if normals != nil {
		m.NormalMap, m.NormalScale = normals.toMap(), normals.multiplier
	}
	if heights := d.maps["disp"]; heights != nil {
		depth := cmp.Or(heights.gain, heights.multiplier*displacementDepth*imageWidth(meshes, heights.Transform))
		m.Relief = &model.Relief{Mode: model.ReliefParallax, HeightMap: heights.toMap(), Depth: finite(math32.Abs(depth))}
	} else if bump != nil && normals == nil {
		depth := bump.multiplier * bumpDepth * imageWidth(meshes, bump.Transform)
		m.Relief = &model.Relief{Mode: model.ReliefBump, HeightMap: bump.toMap(), Depth: finite(depth)}
	}
}

func finite(x float32) float32 {
	if !math32.IsFinite(x) {
		return 0
	}
	return x
}

// holdsNormals tells a normal map from heights by its texels.
func holdsNormals(t *texture.Texture) bool {
	// Under this name, any image whose texels could be normals is taken as such.
	named := *t
	named.Name = "normal"
	kind, _ := named.GuessKind()
	return kind == texture.KindNormal
}

// imageWidth returns the mean length that one repeat of an image has on some meshes.
func imageWidth(meshes []*mesh.Mesh, transform model.UVTransform) float32 {
	var area, uvArea float64
	for _, m := range meshes {
		if m.Topology != mesh.Triangles || len(m.UVs) == 0 || len(m.UVs[0]) == 0 {
			continue
		}
		for c := range slices.Chunk(m.Indices, 3) {
			p, uv := m.Positions, m.UVs[0]
			area += float64(p[c[1]].Sub(p[c[0]]).Cross(p[c[2]].Sub(p[c[0]])).Length())
			uvArea += math.Abs(float64(uv[c[1]].Sub(uv[c[0]]).Cross(uv[c[2]].Sub(uv[c[0]]))))
		}
	}
	uvArea *= math.Abs(float64(transform.Matrix().Determinant()))
	return cmp.Or(finite(float32(math.Sqrt(area/uvArea))), 1)
}
