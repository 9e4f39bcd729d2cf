package show

import (
	"fmt"
	"math"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/internal/showcase"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// choices index a model's animations, variants and cameras.
type choices struct{ animation, variant, camera int }

const (
	// none is no choice: the animations that go together, the model's own materials, the free camera.
	none = -1
	// atRest is no animation.
	atRest = -2
)

var noChoices = choices{none, none, none}

// subject is a model in the scene, with the things that are set around it.
type subject struct {
	choices
	model *model.Model
	// root holds all: the lamps, the floor, and framed. That holds the mirror and deformed, which holds node.
	root, framed, deformed, node *scene.Node
	// floor and the showcase's landscape may be nil.
	floor, landscape *scene.Node
	// probed are the nodes whose reflections must follow changes.
	probed  []*scene.Node
	cameras []*scene.Node

	playbacks []*scene.Playback
	deform    DeformOptions
	deformers []mesh.Deformer
	// time is what it is posed for.
	time float64

	// swelling is how far vector maps may move the surface out.
	swelling  float32
	hasRelief bool
	// box and uvs are worked out when they are first needed.
	box *math32.Box3
	uvs *uvLayout
}

// stage puts a model in place of the last one, with those of the choices that it has.
func (s *Show) stage(a *Asset, picked choices) {
	if s.subject != nil {
		s.subject.root.Remove()
	}
	b := &subject{choices: noChoices, model: a.Model, root: s.world.Root().AddGroup("subject"), deform: s.options.Deform, time: s.time}
	s.subject = b
	b.framed = b.root.AddGroup("framed")
	b.deformed = b.framed.AddGroup("deformed")
	if a.showcase {
		var mirror *scene.Node
		b.node, mirror = showcase.Place(b.deformed, a.Model)
		b.probed, b.landscape = append(b.probed, mirror), b.node.Find(showcase.Landscape)
		if s.assets[AsEnvironment] != nil || s.options.Light.Environment != (Environment{}) {
			b.hideLandscape()
		}
	} else {
		b.node = b.deformed.Add(a.Model)
	}
	b.node.SetTransform(s.place.transform())
	for node := range b.node.All() {
		if _, ok := node.Camera(); ok {
			b.cameras = append(b.cameras, node)
		}
	}
	if picked.camera < len(b.cameras) {
		b.camera = picked.camera
	}
	if picked.variant != none && picked.variant < len(b.model.Variants) {
		b.setVariant(picked.variant)
	}
	b.makeDeformers()
	b.swelling = swelling(b.node)
	b.hasRelief = slices.ContainsFunc(b.model.Materials(), func(m *model.Material) bool { return m.Relief != nil })
	if picked.animation >= len(b.model.Animations) {
		picked.animation = none
	}
	b.play(picked.animation)
	for _, lamp := range s.options.Light.Lamps {
		b.addLamp(lamp)
	}
	b.scatterLamps(s.options.Light.Scattered)
	if s.options.Probe {
		b.addMirror()
	}
	b.showFloor(s.floor)
}

// Tip turns the model a quarter about X, which stands up one that was made with Z up.
func (s *Show) Tip() string {
	turns := &s.place.Degrees
	turns.X = float32(math.Mod(float64(turns.X)-90, 360)) + 0 // Adding 0 takes the sign off a zero.
	s.stage(s.assets[AsModel], s.subject.choices)
	s.aim()
	return fmt.Sprintf("--rotate %g,%g,%g", turns.X, turns.Y, turns.Z)
}

func (b *subject) setVariant(index int) {
	name := ""
	if b.variant = index; index != none {
		name = b.model.Variants[index]
	}
	_ = b.node.SetVariant(name) // The name is the model's own.
	b.refreshProbes()
}

// NextVariant goes through the model's sets of materials.
func (s *Show) NextVariant() string {
	b := s.subject
	if len(b.model.Variants) == 0 {
		return "The model has no variants"
	}
	if b.setVariant(after(b.variant, len(b.model.Variants))); b.variant == none {
		return "The model's own materials"
	}
	return "Variant " + numbered(b.variant, b.model.Variants[b.variant])
}

// after returns the next of count indices, and none after the last.
func after(index, count int) int { return (index+2)%(count+1) - 1 }

// hideLandscape makes way for another environment than the one that it was painted for.
func (b *subject) hideLandscape() {
	if b.landscape != nil {
		b.landscape.SetVisible(false)
	}
}

func (b *subject) refreshProbes() {
	for _, node := range b.probed {
		node.RefreshProbe()
	}
}

// bounds returns a box around what is framed, through all of its animation. It is never empty or a point.
func (b *subject) bounds() math32.Box3 {
	if b.box == nil {
		box := b.sweptBounds()
		if box.IsEmpty() {
			box = math32.Box3{}
		}
		if box.Size().Length() == 0 {
			box = box.Grow(max(0.5, 1e-3*box.Center().Length()))
		}
		b.box = &box
	}
	return *b.box
}

// reach returns how far the framed vertices go in a direction, which it learns by turning that to an axis.
func (b *subject) reach(direction math32.Vector3) float32 {
	defer b.framed.SetTransform(model.Identity())
	b.framed.SetRotation(math32.LookRotation(direction.Negate(), yAxis).Inverse())
	if box := b.sweptBounds(); !box.IsEmpty() {
		return box.Max.Z
	}
	return 0
}

// sweptBounds joins the bounds of several poses, so that the framing does not depend on the time.
func (b *subject) sweptBounds() math32.Box3 {
	duration := b.duration()
	if duration == 0 {
		return b.posedBounds()
	}
	const poses = 12
	defer b.pose(b.time)
	box := math32.EmptyBox3()
	for i := range poses {
		b.pose(float64(duration) * float64(i) / poses)
		box = box.Union(b.posedBounds())
	}
	return box
}

func (b *subject) posedBounds() math32.Box3 {
	box := b.framed.Bounds()
	if box.IsEmpty() {
		return box
	}
	return box.Grow(b.swelling)
}

func swelling(top *scene.Node) (most float32) {
	for node := range top.All() {
		for _, part := range node.Parts() {
			if m := part.Material; m != nil && m.Relief != nil && m.Relief.VectorMap != nil {
				_, _, scale := node.World().Decompose()
				scale = scale.Abs()
				most = max(most, m.Relief.Depth*max(scale.X, scale.Y, scale.Z))
			}
		}
	}
	return most
}

// showFloor shows or hides a surface under the model that is nothing but its shadow.
func (b *subject) showFloor(visible bool) {
	if b.floor == nil && visible {
		box, material := b.bounds(), model.NewMaterial()
		size := box.Size().Length()
		material.ShadowCatcher, material.BaseColor = true, math32.RGBA(0.18, 0.18, 0.18, 1) // It throws light back as ground does.
		b.floor = b.root.AddMesh(mesh.Plane{Width: 6 * size}.Mesh(), material)
		b.floor.SetPosition(math32.Vec3(box.Center().X, box.Min.Y-1e-3*size, box.Center().Z))
		b.floor.SetCastShadows(false)
	}
	if b.floor != nil {
		b.floor.SetVisible(visible)
	}
}

// ToggleFloor shows or hides the floor.
func (s *Show) ToggleFloor() string {
	s.floor = !s.floor
	s.subject.showFloor(s.floor)
	return "Floor " + OnOff(s.floor)
}

// OnOff returns "on" or "off".
func OnOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

// addMirror sets a ball beside the model that reflects it.
func (b *subject) addMirror() {
	box, chrome := b.bounds(), model.NewMaterial()
	radius := box.Size().Length() / 4
	chrome.BaseColor, chrome.Metallic, chrome.Roughness = math32.RGBA(0.95, 0.95, 0.95, 1), 1, 0
	mirror := b.framed.AddMesh(mesh.Sphere{Radius: radius}.Mesh(), chrome)
	mirror.SetPosition(math32.Vec3(box.Max.X+1.1*radius, box.Min.Y+radius, box.Min.Z-radius/2))
	_ = mirror.SetProbe(&scene.Probe{}) // The default probe is valid.
	b.probed, b.box = append(b.probed, mirror), nil
}
