package gltf

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/internal/jsontree"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

func (w *writer) writeModel() {
	m, before := w.doc.Model, w.source.doc.Model
	w.lost.AddFields("the model", m, "Name", "Nodes", "Roots", "Animations", "Variants", "Warnings")
	w.reserveMaterials()
	for i := range m.Nodes {
		if i < len(before.Nodes) {
			w.node(w.root.Get("nodes").Items()[i], &m.Nodes[i], &before.Nodes[i])
		} else {
			_, entry := w.root.Append("nodes", jsontree.Object())
			w.node(entry, &m.Nodes[i], &model.Node{Transform: model.Identity()})
		}
	}
	if !slices.Equal(m.Roots, before.Roots) || len(m.Nodes) > len(before.Nodes) && w.root.Get("scenes") == nil {
		index := w.root.Get("scene").Int(0)
		if len(w.root.Get("scenes").Items()) == 0 {
			w.root.Append("scenes", jsontree.Object())
			w.root.Set("scene", 0)
		}
		setList(w.root.Get("scenes").Items()[index], "nodes", m.Roots)
	}
	if !slices.Equal(m.Variants, before.Variants) {
		w.variants(m.Variants)
	}
	if !reflect.DeepEqual(m.Animations, before.Animations) {
		w.animations(m.Animations, before.Animations)
	}
}

func (w *writer) variants(names []string) {
	extension, there := binding{w.root, nil, w}.extension(extVariants, len(names) > 0)
	if !there {
		return
	}
	entries := make([]*value, len(names))
	for i, old := range extension.object.Get("variants").Items() {
		if i < len(entries) {
			entries[i] = old
		}
	}
	for i, name := range names {
		entries[i] = entries[i].Clone()
		entries[i].Set("name", name)
	}
	extension.object.Set("variants", entries)
}

func (w *writer) node(entry *value, node, before *model.Node) {
	w.lost.AddFields("a node", node, "Name", "Transform", "Children", "Parts", "Instances", "Skin", "Weights", "Camera", "Light")
	binding{entry, nil, w}.name(&node.Name)
	if node.Transform != before.Transform {
		setTransform(entry, node.Transform)
	}
	if !slices.Equal(node.Children, before.Children) {
		setList(entry, "children", node.Children)
	}
	setIndex(entry, "mesh", w.mesh(node.Parts, entry.Get("mesh").Int(noIndex)))
	if !slices.Equal(node.Weights, before.Weights) {
		setList(entry, "weights", node.Weights)
	}
	if !slices.Equal(node.Instances, before.Instances) {
		w.instances(entry, node.Instances)
	}
	if !reflect.DeepEqual(node.Skin, before.Skin) {
		setIndex(entry, "skin", entryFor(w.skins, node.Skin, w.source.entry("skins", entry.Get("skin")), w.skin))
	}
	if !reflect.DeepEqual(node.Camera, before.Camera) {
		setIndex(entry, "camera", entryFor(w.cameras, node.Camera, w.source.entry("cameras", entry.Get("camera")), w.camera))
	}
	if !reflect.DeepEqual(node.Light, before.Light) {
		old := element(w.source.root.Get("extensions", extLights, "lights"), entry.Get("extensions", extLights, "light"))
		if extension, there := (binding{entry, nil, w}).extension(extLights, node.Light != nil); there {
			extension.object.Set("light", entryFor(w.lights, node.Light, old, w.light))
		}
	}
}

// entryFor returns the index of a skin, camera or light, which write adds the
// first time, starting from a copy of the entry that it replaces.
func entryFor[T any](indices map[*T]int, thing *T, old *value, write func(*T, *value) int) int {
	if thing == nil {
		return noIndex
	}
	return once(indices, thing, func(*T) int { return write(thing, old.Clone()) })
}

func setTransform(node *value, t model.Transform) {
	node.Delete("matrix", "translation", "rotation", "scale")
	if p := t.Position; p != (math32.Vector3{}) {
		node.Set("translation", []float32{p.X, p.Y, p.Z})
	}
	if q := unitRotation(t.Rotation); q != model.Identity().Rotation {
		node.Set("rotation", []float32{q.X, q.Y, q.Z, q.W})
	}
	if s := t.Scale; s != model.Identity().Scale {
		node.Set("scale", []float32{s.X, s.Y, s.Z})
	}
}

func (w *writer) instances(node *value, instances []model.Transform) {
	for _, attribute := range node.Get("extensions", extInstancing, "attributes").Members() {
		if !slices.Contains([]string{"TRANSLATION", "ROTATION", "SCALE"}, attribute.Key()) && len(instances) > 0 {
			w.lost.Addf("%s, as the instances have changed", attribute.Path())
		}
	}
	extension, there := binding{node, nil, w}.extension(extInstancing, len(instances) > 0)
	if !there {
		return
	}
	var positions, scales []math32.Vector3
	var rotations []math32.Quaternion
	for _, t := range instances {
		positions, rotations, scales = append(positions, t.Position), append(rotations, unitRotation(t.Rotation)), append(scales, t.Scale)
	}
	extension.object.Set("attributes", map[string]int{
		"TRANSLATION": w.addFloats(geom.Cast[float32](positions), 3, noTarget, false),
		"ROTATION":    w.addFloats(geom.Cast[float32](rotations), 4, noTarget, false),
		"SCALE":       w.addFloats(geom.Cast[float32](scales), 3, noTarget, false),
	})
}

func (w *writer) skin(skin *model.Skin, entry *value) int {
	if !slices.Equal(entry.Get("joints").Ints(), skin.Joints) {
		entry.Delete("skeleton")
	}
	entry.Set("joints", skin.Joints)
	entry.Set("inverseBindMatrices", w.addFloats(geom.Cast[float32](skin.InverseBind), 16, noTarget, false))
	index, _ := w.root.Append("skins", entry)
	return index
}

func (w *writer) camera(c *model.Camera, entry *value) int {
	b := binding{entry, nil, w}
	b.name(&c.Name)
	if c.FOV > 0 {
		entry.Delete("orthographic")
		lens := b.child(entry.Set("type", "perspective").Text())
		lens.object.Set("yfov", c.FOV)
		lens.object.Set("znear", cmp.Or(c.Near, 0.001)) // glTF allows no 0.
		lens.positive("zfar", &c.Far)
		lens.positive("aspectRatio", &c.Aspect)
	} else {
		entry.Delete("perspective")
		lens := entry.Ensure(entry.Set("type", "orthographic").Text())
		lens.Set("xmag", c.Height/2*cmp.Or(c.Aspect, 1))
		lens.Set("ymag", c.Height/2)
		lens.Set("znear", c.Near)
		lens.Set("zfar", cmp.Or(c.Far, math.MaxFloat32/2))
	}
	index, _ := w.root.Append("cameras", entry)
	return index
}

func (w *writer) light(light *model.Light, old *value) int {
	index, entry := w.root.Ensure("extensions", extLights).Append("lights", old)
	binding{entry, nil, w}.light(light)
	return index
}

// animations writes the list anew, with the source's own entry for each
// animation that has not changed.
func (w *writer) animations(animations, before []model.Animation) {
	originals := w.source.root.Get("animations").Items()
	var entries []*value
	for _, animation := range animations {
		if i := slices.IndexFunc(before, func(old model.Animation) bool { return reflect.DeepEqual(old, animation) }); i >= 0 {
			entries = append(entries, originals[i])
			continue
		}
		entry := jsontree.Object()
		if i := slices.IndexFunc(before, func(old model.Animation) bool { return old.Name == animation.Name }); i >= 0 {
			if entry = originals[i].Clone(); len(entry.Get("channels").Items()) > len(before[i].Channels) {
				w.lost.Addf("%s: the channels that Relief does not play, as the others have changed", originals[i].Path())
			}
		}
		if len(animation.Channels) > 0 {
			w.animation(entry, animation)
			entries = append(entries, entry)
		}
	}
	setList(w.root, "animations", entries)
}

func (w *writer) animation(entry *value, animation model.Animation) {
	binding{entry, nil, w}.name(&animation.Name)
	entry.Delete("channels", "samplers")
	for _, c := range animation.Channels {
		if node := w.root.Get("nodes").Items()[c.Node]; node.Get("matrix") != nil {
			setTransform(node, w.doc.Model.Nodes[c.Node].Transform) // A matrix cannot be animated.
		}
		index, sampler := entry.Append("samplers", map[string]int{
			"input":  w.addFloats(c.Times, 1, noTarget, true),
			"output": w.addFloats(c.Values, propertyComponents[c.Property], noTarget, false),
		})
		sampler.Set("interpolation", interpolations[c.Interpolation])
		_, channel := entry.Append("channels", map[string]int{"sampler": index})
		channel.Ensure("target").Set("node", c.Node)
		channel.Ensure("target").Set("path", channelPaths[c.Property])
	}
}
