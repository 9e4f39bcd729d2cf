package gltf

import (
	"encoding/json"
	"testing"

	"github.com/relief/relief/asset/internal/jsontree"
	"github.com/relief/relief/asset/limits"
)

// packedSample is one point, compressed.
const packedSample = `{"asset":{"version":"2.0"},"nodes":[{"mesh":0}],"meshes":[{"primitives":[{"attributes":{"POSITION":0},"indices":1,"mode":0}]}],
"accessors":[{"componentType":5126,"type":"VEC3","count":1},{"bufferView":0,"componentType":5123,"type":"SCALAR","count":1}],
"bufferViews":[{"buffer":1,"byteLength":2,"extensions":{"EXT_meshopt_compression":{"buffer":0,"byteLength":6,"byteStride":2,"count":1,"mode":"INDICES"}}}],
"buffers":[{"byteLength":6,"uri":"data:;base64,0QAAAAAA"},{"byteLength":2}]}`

// exercise edits and writes whatever it can read, and reads that again. It reports whether it could read data.
func exercise(t *testing.T, data []byte) bool {
	d, err := Decode(t.Context(), data, DecodeOptions{Limits: limits.Limits{Bytes: 1 << 24}})
	if err != nil {
		return false
	}
	for _, m := range d.Model.Meshes() {
		if err := m.Validate(); err != nil {
			t.Fatal(err)
		}
		reverseVertices(t, d, m)
	}
	for _, m := range d.Model.Materials() {
		m.Roughness, m.BaseColorMap, m.EmissiveMap = 0.125, nil, m.BaseColorMap
	}
	d.Unread()
	if output, err := d.Encode(t.Context(), "a.glb", EncodeOptions{}); err == nil {
		if _, err := Decode(t.Context(), output.Files["a.glb"], DecodeOptions{}); err != nil {
			t.Fatalf("%v, after writing %q", err, data)
		}
	}
	return true
}

// Random bytes seldom leave JSON well formed, so this gives each value in turn some wrong ones.
func TestEachValueDamaged(t *testing.T) {
	for _, file := range [][]byte{sample(t), []byte(packedSample)} {
		root, err := jsontree.Parse(file)
		if err != nil || !exercise(t, file) {
			t.Fatal("the sample cannot be read")
		}
		var damage func(*value)
		damage = func(v *value) {
			original := v.Clone()
			for _, wrong := range []string{`null`, `0`, `2`, `1e12`, `""`, `[]`, `{}`} {
				v.Replace(json.RawMessage(wrong))
				data, _ := root.MarshalJSON()
				exercise(t, data)
			}
			v.Replace(original)
			for _, child := range v.Children() {
				damage(child)
			}
		}
		for _, member := range root.Members() {
			damage(member)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(sample(f))
	f.Add(encode(f, decode(f, sample(f)), nil))
	f.Add([]byte(packedSample))
	f.Fuzz(func(t *testing.T, data []byte) { exercise(t, data) })
}
