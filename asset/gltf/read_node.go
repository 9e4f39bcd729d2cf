package gltf

import (
	"slices"
	"unsafe"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// mostShadowedLights is the most spot and point lights that a file can have
// for them to cast shadows. glTF does not say which lights do.
const mostShadowedLights = 4

func (r *reader) readNodes() {
	list := r.root.Get("nodes")
	r.count(list, "nodes", len(list.Items()))
	r.reserve(list, &r.allocated, len(list.Items())*int(unsafe.Sizeof(model.Node{})))
	nodes, localLights := make([]model.Node, len(list.Items())), 0
	for i, node := range list.Items() {
		nodes[i] = r.node(node)
		if light := nodes[i].Light; light != nil && light.Kind != model.DirectionalLight {
			localLights++
		}
	}
	for _, light := range r.lights {
		light.Shadows = light.Kind == model.DirectionalLight || localLights <= mostShadowedLights
	}
	r.doc.Model.Nodes = nodes
}

func (r *reader) node(source *value) model.Node {
	node := model.Node{Name: source.Get("name").Text(), Transform: transformOf(source), Children: source.Get("children").Ints()}
	if mesh := r.entry("meshes", source.Get("mesh")); mesh != nil {
		parts := once(r.parts, mesh, r.meshParts)
		r.count(source, "parts", len(parts))
		r.reserve(source, &r.allocated, len(parts)*int(unsafe.Sizeof(model.Part{})))
		node.Parts = slices.Clone(parts)
		node.Weights = r.weights(source, mesh, targetCount(parts))
		node.Instances = r.instances(source.Get("extensions", extInstancing, "attributes"))
	}
	if skin := r.entry("skins", source.Get("skin")); skin != nil {
		node.Skin = once(r.skins, skin, r.skin)
	}
	if camera := r.entry("cameras", source.Get("camera")); camera != nil {
		node.Camera = once(r.cameras, camera, r.camera)
	}
	if light := element(r.root.Get("extensions", extLights, "lights"), source.Get("extensions", extLights, "light")); light != nil {
		node.Light = once(r.lights, light, r.light)
	}
	return node
}

func transformOf(node *value) model.Transform {
	position, rotation, scale := [3]float32{}, [4]float32{3: 1}, [3]float32{1, 1, 1}
	matrix := math32.Identity4()
	// Some exporters write an identity matrix beside the real transform.
	if node.Get("matrix").Floats(matrix[:]); matrix != math32.Identity4() {
		var t model.Transform
		t.Position, t.Rotation, t.Scale = matrix.Decompose()
		return t
	}
	node.Get("translation").Floats(position[:])
	node.Get("rotation").Floats(rotation[:])
	node.Get("scale").Floats(scale[:])
	return model.Transform{
		Position: math32.Vec3(position[0], position[1], position[2]),
		Rotation: unitRotation(math32.Quaternion{X: rotation[0], Y: rotation[1], Z: rotation[2], W: rotation[3]}),
		Scale:    math32.Vec3(scale[0], scale[1], scale[2]),
	}
}

// unitRotation normalises q, unless that would only stir its last bits.
func unitRotation(q math32.Quaternion) math32.Quaternion {
	if v := math32.Vector4(q); math32.Abs(v.Dot(v)-1) < 1e-6 {
		return q
	}
	return q.Normalize()
}

func targetCount(parts []model.Part) (count int) {
	for _, part := range parts {
		count = max(count, len(part.Mesh.Targets))
	}
	return count
}

func (r *reader) weights(node, mesh *value, targets int) []float32 {
	if targets == 0 {
		return nil
	}
	list := node.Get("weights")
	if list == nil {
		list = mesh.Get("weights")
	}
	r.reserve(node, &r.allocated, 4*targets)
	weights := make([]float32, targets)
	for i, weight := range list.Items()[:min(len(list.Items()), targets)] {
		weights[i] = float32(weight.Float(0))
	}
	return weights
}

func (r *reader) instances(attributes *value) []model.Transform {
	if len(attributes.Members()) == 0 {
		return nil
	}
	count := r.length(attributes.Members()[0])
	r.count(attributes, "instances", count)
	positions := attribute[math32.Vector3](r, attributes.Get("TRANSLATION"), count)
	rotations := attribute[math32.Quaternion](r, attributes.Get("ROTATION"), count)
	scales := attribute[math32.Vector3](r, attributes.Get("SCALE"), count)
	r.elements(r.entry("accessors", attributes.Members()[0])) // The count may come from an attribute that we do not read.
	r.reserve(attributes, &r.allocated, count*int(unsafe.Sizeof(model.Transform{})))
	instances := slices.Repeat([]model.Transform{model.Identity()}, count)
	for i, position := range positions {
		instances[i].Position = position
	}
	for i, rotation := range rotations {
		instances[i].Rotation = unitRotation(rotation)
	}
	for i, scale := range scales {
		instances[i].Scale = scale
	}
	return instances
}

func (r *reader) skin(source *value) *model.Skin {
	skin := &model.Skin{Joints: source.Need("joints").Ints()}
	matrices := source.Get("inverseBindMatrices")
	if matrices == nil {
		skin.InverseBind = slices.Repeat([]math32.Matrix4{math32.Identity4()}, len(skin.Joints))
		return skin
	}
	skin.InverseBind = geom.Cast[math32.Matrix4](r.floats(matrices, 16))
	if len(skin.InverseBind) < len(skin.Joints) {
		matrices.Failf("has %d matrices for %d joints", len(skin.InverseBind), len(skin.Joints))
	}
	skin.InverseBind = slices.Clip(skin.InverseBind[:len(skin.Joints)])
	return skin
}

func (r *reader) camera(source *value) *model.Camera {
	camera := &model.Camera{Name: source.Get("name").Text()}
	lens := source.Need(choice(source.Need("type"), []string{"perspective", "orthographic"}))
	camera.Near, camera.Far = float32(lens.Get("znear").Float(0)), float32(lens.Get("zfar").Float(0))
	if lens.Key() == "perspective" {
		camera.FOV, camera.Aspect = float32(lens.Need("yfov").Float(0)), float32(lens.Get("aspectRatio").Float(0))
	} else if camera.Height = 2 * math32.Abs(float32(lens.Need("ymag").Float(0))); camera.Height > 0 {
		camera.Aspect = 2 * math32.Abs(float32(lens.Need("xmag").Float(0))) / camera.Height
	}
	if camera.FOV < 0 || camera.FOV >= math32.Pi || camera.FOV == 0 && (camera.Height == 0 || camera.Aspect == 0) || camera.Aspect < 0 {
		r.warnings.Addf("%s has an impossible lens, and is left out", source.Path())
		return nil
	}
	return camera
}

func (r *reader) light(source *value) *model.Light {
	light := &model.Light{}
	binding{source, r, nil}.light(light)
	return light
}

// channelPaths and interpolations are in the order of model's constants.
var (
	channelPaths   = []string{"translation", "rotation", "scale", "weights"}
	interpolations = []string{"LINEAR", "STEP", "CUBICSPLINE"}
)

func (r *reader) animation(source *value) model.Animation {
	animation := model.Animation{Name: source.Get("name").Text()}
	for _, channel := range source.Get("channels").Items() {
		node, property := channel.Need("target").Get("node"), slices.Index(channelPaths, channel.Get("target", "path").Text())
		if node == nil || property < 0 {
			continue // An extension says what it animates.
		}
		r.entry("nodes", node)
		c := model.Channel{Node: node.Int(0), Property: model.Property(property)}
		if c.Property == model.Weights && len(r.doc.Model.Nodes[c.Node].Weights) == 0 {
			r.warnings.Addf("%s animates the morph targets of a node that has none", source.Path())
			continue
		}
		sampler := element(source.Get("samplers"), channel.Need("sampler"))
		if name := sampler.Get("interpolation"); name != nil {
			c.Interpolation = model.Interpolation(slices.Index(interpolations, choice(name, interpolations)))
		}
		r.count(channel, "key frames", r.length(sampler.Need("input")))
		r.count(channel, "animated values", r.length(sampler.Need("output")))
		c.Times = r.floats(sampler.Need("input"), 1)
		c.Values = r.floats(sampler.Need("output"), propertyComponents[c.Property])
		animation.Channels = append(animation.Channels, c)
	}
	return animation
}

// propertyComponents gives the numbers in one element of a channel's output.
var propertyComponents = [...]int{model.Position: 3, model.Rotation: 4, model.Scale: 3, model.Weights: 1}
