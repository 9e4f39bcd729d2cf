package gltf

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// binding ties the members of a JSON object to the fields of a struct, so that
// one description serves for reading and for writing. Writing touches only the
// members whose values differ, which leaves the rest exactly as the file had them.
type binding struct {
	object *value
	// With no writer, the fields are read. A reader is needed to read textures.
	reader *reader
	writer *writer
}

// child binds the object that is a member of b's. When reading it may be absent.
func (b binding) child(keys ...string) binding {
	if b.writer != nil {
		b.object = b.object.Ensure(keys...)
	} else {
		b.object = b.object.Get(keys...)
	}
	return b
}

// extension binds an extension of b's object, and reports whether it is there.
// When writing, wanted says whether it should be.
func (b binding) extension(name string, wanted bool) (binding, bool) {
	if b.writer != nil && !wanted {
		dropExtension(b.object, name)
		return b, false
	}
	b = b.child("extensions", name)
	return b, b.object != nil
}

// has reports whether b's object has an extension.
func (b binding) has(name string) bool { return b.object.Get("extensions", name) != nil }

// bind ties a member to a field, given the value that the member has now.
func bind[T comparable](b binding, key string, field *T, stored T) {
	if b.writer == nil {
		*field = stored
	} else if *field != stored {
		b.object.Set(key, *field)
	}
}

func (b binding) name(field *string) { bind(b, "name", field, b.object.Get("name").Text()) }

func (b binding) flag(key string, field *bool) { bind(b, key, field, b.object.Get(key).Bool()) }

func (b binding) number(key string, field *float32, absent float32) {
	bind(b, key, field, float32(b.object.Get(key).Float(float64(absent))))
}

// positive binds a number that must be absent rather than 0.
func (b binding) positive(key string, field *float32) {
	if b.number(key, field, 0); b.writer != nil && *field == 0 {
		b.object.Delete(key)
	}
}

// fraction binds a number that glTF allows only from 0 to 1.
func (b binding) fraction(key string, field *float32, absent float32) {
	stored := float32(b.object.Get(key).Float(float64(absent)))
	if b.writer != nil && *field != stored {
		field = new(b.writer.withinUnit(key, *field))
	}
	bind(b, key, field, stored)
}

// numbers binds an array. In an absent one, each number is absent.
func (b binding) numbers(key string, absent float32, fields ...*float32) {
	stored, held := slices.Repeat([]float32{absent}, len(fields)), make([]float32, len(fields))
	b.object.Get(key).Floats(stored)
	for i, field := range fields {
		if held[i] = *field; b.writer == nil {
			*field = stored[i]
		}
	}
	if b.writer != nil && !slices.Equal(held, stored) {
		b.object.Set(key, held)
	}
}

// color binds a colour, with or without alpha, whose numbers glTF allows only from 0 to 1.
func (b binding) color(key string, absent float32, c *math32.Color, alpha ...*float32) {
	fields := append([]*float32{&c.R, &c.G, &c.B}, alpha...)
	if b.writer != nil {
		stored := slices.Repeat([]float32{absent}, len(fields))
		b.object.Get(key).Floats(stored)
		for i, field := range fields {
			if *field != stored[i] {
				fields[i] = new(b.writer.withinUnit(key, *field))
			}
		}
	}
	b.numbers(key, absent, fields...)
}

// bindChoice ties a string to a constant that indexes names. An absent string is names[0].
func bindChoice[T ~uint8](b binding, key string, field *T, names ...string) {
	stored := 0
	if name := b.object.Get(key); name != nil {
		stored = slices.Index(names, choice(name, names))
	}
	switch {
	case b.writer == nil:
		*field = T(stored)
	case int(*field) >= len(names):
		b.object.Failf("%s %d is unknown", key, *field)
	case int(*field) != stored:
		b.object.Set(key, names[*field])
	}
}

// choice returns the one of names that a string is, in any letter case.
func choice(name *value, names []string) string {
	i := slices.IndexFunc(names, func(known string) bool { return known != "" && strings.EqualFold(known, name.Text()) })
	if i < 0 {
		known, _ := json.Marshal(slices.DeleteFunc(slices.Clone(names), func(s string) bool { return s == "" })) // Strings cannot fail.
		name.Failf("%s is not one of %s", text.Quote(name.Text()), known)
	}
	return names[i]
}

// texture binds a texture's slot. It returns the slot, for its own members,
// and whether it is filled.
func (b binding) texture(key string, field **model.Map) (binding, bool) {
	if b.writer != nil && (*field == nil || (*field).Texture == nil) {
		// A texture that we could not read was never in the model, so it stays.
		if old := b.object.Get(key); old != nil && b.writer.source.textureMap(old) != nil {
			b.object.Delete(key)
		}
		return b, false
	}
	slot := b.child(key)
	switch {
	case b.writer != nil:
		b.writer.setTexture(slot.object, *field)
	case slot.object != nil:
		*field = b.reader.textureMap(slot.object)
	}
	if *field == nil {
		return slot, false
	}
	m := *field
	coordinates := slot
	if t, there := slot.extension(extTextureTransform, m.Transform != model.UVTransform{} || slot.has(extTextureTransform)); there {
		t.uvTransform(&m.Transform)
		if t.object.Get("texCoord") != nil {
			coordinates = t
		}
	}
	bind(coordinates, "texCoord", &m.UVSet, coordinates.object.Get("texCoord").Int(0))
	if m.UVSet < 0 || m.UVSet >= mostSets {
		slot.object.Failf("uv set %d is not among the %d that a mesh can have", m.UVSet, mostSets)
	}
	return slot, true
}

func (b binding) uvTransform(t *model.UVTransform) {
	// The zero value stands for a scale of 1, so a true scale of 0 is held as one too small to see.
	const vanishing = 1e-30
	scale := t.Scale
	switch scale {
	case math32.Vector2{}:
		scale = math32.Vec2(1, 1)
	case math32.Vec2(vanishing, 0):
		scale = math32.Vector2{}
	}
	b.numbers("offset", 0, &t.Offset.X, &t.Offset.Y)
	b.number("rotation", &t.Rotation, 0)
	b.numbers("scale", 1, &scale.X, &scale.Y)
	if b.reader != nil && scale != math32.Vec2(1, 1) {
		if t.Scale = scale; scale == (math32.Vector2{}) {
			t.Scale.X = vanishing
		}
	}
}

// scaledTexture binds a slot that has a factor in it.
func (b binding) scaledTexture(key string, field **model.Map, factorKey string, factor *float32) {
	if slot, filled := b.texture(key, field); filled || b.reader != nil {
		slot.number(factorKey, factor, 1)
	}
}

func (b binding) light(l *model.Light) {
	if b.writer != nil && b.object.Get("type") == nil {
		b.object.Set("type", "point")
	}
	b.name(&l.Name)
	bindChoice(b, "type", &l.Kind, "point", "spot", "directional")
	b.color("color", 1, &l.Color)
	b.number("intensity", &l.Intensity, 1)
	b.positive("range", &l.Range)
	if l.Kind == model.SpotLight {
		cone := b.child("spot")
		cone.number("innerConeAngle", &l.InnerCone, 0)
		cone.number("outerConeAngle", &l.OuterCone, math32.Pi/4)
	}
}
