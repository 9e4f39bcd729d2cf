package gltf

import (
	"context"
	"slices"
	"strings"

	"github.com/relief/relief/asset/internal/jsontree"
	"github.com/relief/relief/asset/internal/notes"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
)

// reader turns a file into a model. Its maps see to it that whatever the file
// shares is read once and shared by pointer.
type reader struct {
	*file
	ctx   context.Context
	doc   *Document
	alias bool

	allocated    int64          // Bytes taken for numbers.
	counts       map[string]int // Of vertices, indices and so on.
	mostUnstored int64          // Elements in an accessor that has no buffer view.
	vertexUsers  map[int]int    // How many primitives use each accessor of positions.
	warnings     notes.List

	floatLists map[*value][]float32
	geometries map[string]*geometry
	parts      map[*value][]model.Part
	materials  map[*value]*model.Material
	textures   map[imageKey]*texture.Texture
	showing    map[imageKey]int // A texture that has each image.
	skins      map[*value]*model.Skin
	cameras    map[*value]*model.Camera
	lights     map[*value]*model.Light
}

func read(ctx context.Context, f *file, alias bool) (r *reader, err error) {
	defer jsontree.Catch(&err)
	r = &reader{
		file: f, ctx: ctx, alias: alias,
		doc: &Document{
			Model: &model.Model{}, Images: map[*texture.Texture]Image{},
			file: f, meshes: map[*mesh.Mesh]meshOrigin{}, materials: map[*model.Material]int{},
		},
		counts: map[string]int{}, vertexUsers: map[int]int{},
		floatLists: map[*value][]float32{}, geometries: map[string]*geometry{}, parts: map[*value][]model.Part{},
		materials: map[*value]*model.Material{}, textures: map[imageKey]*texture.Texture{}, showing: map[imageKey]int{},
		skins: map[*value]*model.Skin{}, cameras: map[*value]*model.Camera{}, lights: map[*value]*model.Light{},
	}
	r.checkSupport()
	r.survey()
	m := r.doc.Model
	for _, variant := range f.root.Get("extensions", extVariants, "variants").Items() {
		m.Variants = append(m.Variants, variant.Get("name").Text())
	}
	r.readNodes()
	m.Roots = r.roots()
	for _, animation := range f.root.Get("animations").Items() {
		m.Animations = append(m.Animations, r.animation(animation))
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	r.checkDepth()
	m.Warnings = r.warnings
	return r, nil
}

// once returns the result of read for a key, and calls it only the first time.
func once[K comparable, V any](results map[K]V, key K, read func(K) V) V {
	result, done := results[key]
	if !done {
		result = read(key)
		results[key] = result
	}
	return result
}

// count adds to the model's vertices, indices or the like before they are read.
func (r *reader) count(owner *value, what string, more int) {
	if r.counts[what] += more; r.counts[what] > r.limits.Elements {
		owner.Failf("the number of %s is %w of %d", what, limits.ErrExceeded, r.limits.Elements)
	}
	r.checkCancelled()
}

func (r *reader) checkCancelled() {
	if err := r.ctx.Err(); err != nil {
		r.root.Failf("%w", err)
	}
}

func (r *reader) checkSupport() {
	if !r.root.IsObject() || r.root.Get("asset") == nil {
		r.root.Failf(`this is not a glTF file: it has no "asset"`)
	}
	asset := r.root.Get("asset")
	if version := asset.Need("version"); !version.IsText() && version.Float(0) != 2 || version.IsText() && !strings.HasPrefix(version.Text()+".", "2.") {
		version.Failf("only glTF 2 is supported: export the model again as glTF 2.0")
	}
	if least := asset.Get("minVersion"); least != nil && least.Text() != "2.0" {
		least.Failf("the file needs glTF %s, but only 2.0 is supported", text.Quote(least.Text()))
	}
	for _, name := range r.root.Get("extensionsRequired").Items() {
		if !slices.Contains(supported, name.Text()) {
			r.root.Failf("the file requires the extension %s, which Relief lacks: export the model without it", text.Quote(name.Text()))
		}
	}
	for _, name := range r.root.Get("extensionsUsed").Items() {
		if !slices.Contains(supported, name.Text()) {
			r.warnings.Addf("the extension %s is not supported, and has no effect on the picture", text.Quote(name.Text()))
		}
	}
}

// survey gathers what must be known of the whole file before a part is read.
func (r *reader) survey() {
	for _, positions := range r.root.Find("meshes/*/primitives/*/attributes/POSITION") {
		r.vertexUsers[positions.Int(0)]++
	}
	// Vertices that share the file's memory keep all of it alive, which is a
	// poor trade if it is mostly images that will be decoded.
	images := 0
	for _, view := range r.root.Find("images/*/bufferView") {
		images += r.entry("bufferViews", view).Get("byteLength").Int(0)
	}
	r.alias = r.alias && images <= len(r.binary)/2
	// An accessor with no buffer view is zeros, such as a morph target that
	// moves nothing. It goes with one that is stored, and so is no longer.
	r.mostUnstored = 1 << 16
	for _, accessor := range r.root.Get("accessors").Items() {
		if view := accessor.Get("bufferView"); view == nil && int64(accessor.Get("count").Int(0)) > r.mostUnstored {
			for _, stored := range r.root.Find("accessors/*/bufferView") {
				r.mostUnstored = max(r.mostUnstored, int64(len(r.view(stored))))
			}
			return
		}
	}
}

// roots returns the nodes of the file's chosen scene. With no scenes, it
// returns all that have no parent.
func (r *reader) roots() []int {
	scene := r.entry("scenes", r.root.Get("scene"))
	if scenes := r.root.Get("scenes").Items(); scene == nil && len(scenes) > 0 {
		scene = scenes[0]
	}
	if scene != nil {
		return scene.Get("nodes").Ints()
	}
	return parentless(r.doc.Model.Nodes)
}

func parentless(nodes []model.Node) (indices []int) {
	isChild := map[int]bool{}
	for i := range nodes {
		for _, child := range nodes[i].Children {
			isChild[child] = true
		}
	}
	for i := range nodes {
		if !isChild[i] {
			indices = append(indices, i)
		}
	}
	return indices
}

// checkDepth holds the hierarchy, which is known to be a forest, to its limit.
func (r *reader) checkDepth() {
	nodes := r.doc.Model.Nodes
	level := parentless(nodes)
	for depth := 1; len(level) > 0; depth++ {
		if depth > r.limits.NodeDepth {
			r.root.Get("nodes").Failf("the depth of the hierarchy is %w of %d", limits.ErrExceeded, r.limits.NodeDepth)
		}
		var next []int
		for _, i := range level {
			next = append(next, nodes[i].Children...)
		}
		level = next
	}
}
