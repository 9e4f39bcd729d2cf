package spv

import (
	"encoding/binary"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

type frameBlock struct {
	ViewProjection [16]float32
	Eye            struct{ X, Y, Z float32 }
	Time           float32
	Rotation       [3]struct {
		Column [3]float32
		_      float32
	}
	Splits [2]struct {
		Value float32
		_     [3]float32
	}
	Size [2]int32
}

type instanceElement struct {
	Rows  [3][4]float32
	Color [4]uint8
	_     [3]uint32
}

type lightsBlock struct {
	Count  uint32
	_      [3]uint32
	Lights [1][4]float32
}

type drawConstants struct {
	First  uint32
	_      uint32
	Jitter [2]float32
}

func parseBlocks(t testing.TB, flags ...string) *Module {
	t.Helper()
	m, err := Parse(compile(t, "blocks.vert", flags...))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func checkAll(m *Module) error {
	return errors.Join(
		m.CheckBlock(Slot{1, 2}, reflect.TypeFor[frameBlock]()),
		m.CheckBlock(Slot{0, 1}, reflect.TypeFor[instanceElement]()),
		m.CheckBlock(Slot{0, 0}, reflect.TypeFor[lightsBlock]()),
		m.CheckPushConstants(reflect.TypeFor[drawConstants]()),
	)
}

func TestReflection(t *testing.T) {
	want := &Module{
		Stage:   "Vertex",
		Inputs:  []Variable{{0, "position", "vec3"}, {3, "joints", "uvec4"}},
		Outputs: []Variable{{1, "basis", "mat3x2"}},
		Bindings: []Binding{
			{Slot{0, 0}, "Lights", StorageBuffer, 1, 16},
			{Slot{0, 1}, "Instances", StorageBuffer, 1, 0},
			{Slot{1, 2}, "frame", UniformBuffer, 1, 168},
			{Slot{2, 0}, "shadows", "sampler2DArrayShadow", 3, 0},
			{Slot{2, 1}, "volume", "uimage3D", 1, 0},
		},
		Constants:        []Constant{{1, "count", "int", 2}, {2, "scale", "float", 0x3f000000}, {4, "skinned", "bool", 1}},
		PushConstantSize: 16,
	}
	named, stripped := parseBlocks(t), parseBlocks(t, "-O", "--target-env=vulkan1.3")
	exported := cmpopts.IgnoreUnexported(Module{})
	if diff := cmp.Diff(want, named, exported) + cmp.Diff(want, stripped, exported, ignoreNames); diff != "" {
		t.Error(diff)
	}
	if stripped.Inputs[0].Name != "" {
		t.Error("the optimised module still has names, so it proves nothing")
	}
	if err := errors.Join(checkAll(named), checkAll(stripped)); err != nil {
		t.Error(err)
	}
}

func TestLayoutMismatches(t *testing.T) {
	m := parseBlocks(t)
	type head struct {
		Matrix [16]float32
		Eye    [4]float32
	}
	for want, err := range map[string]error{
		"block.jitter[0] is a float at offset 8, but .Jitter[0] is a float32 at offset 4": m.CheckPushConstants(reflect.TypeFor[struct {
			First  uint32
			Jitter [2]float32
		}]()),
		"block.first is a uint at offset 0, but [0] is a float32": m.CheckPushConstants(reflect.TypeFor[[4]float32]()),
		"block.first is a uint at offset 0, but [0] is a uint64":  m.CheckPushConstants(reflect.TypeFor[[2]uint64]()),
		"block.jitter[0], a float at offset 8, has no Go field":   m.CheckPushConstants(reflect.TypeFor[uint32]()),
		".Extra at offset 16 is not in the shader": m.CheckPushConstants(reflect.TypeFor[struct {
			Draw  drawConstants
			Extra float32
		}]()),
		"block.rotation[1][0] is a float at offset 96, but .Rotation[3] is a float32 at offset 92": m.CheckBlock(Slot{1, 2}, reflect.TypeFor[struct {
			Head     head
			Rotation [9]float32
		}]()),
		"has a stride of 64, so the Go type must have 64 bytes, not 52": m.CheckBlock(Slot{0, 1}, reflect.TypeFor[struct {
			Rows  [12]float32
			Color uint32
		}]()),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
	if err := m.CheckBlock(Slot{2, 0}, reflect.TypeFor[head]()); !errors.Is(err, ErrNoBlock) {
		t.Errorf("checking a sampler gave %v", err)
	}
}

func TestMalformedModules(t *testing.T) {
	code := compile(t, "blocks.vert")
	for n := range len(code) {
		if _, err := Parse(code[:n]); err == nil {
			t.Fatalf("the first %d of %d bytes passed for a module", n, len(code))
		}
	}
	patched := func(word int, value uint32) []byte {
		c := slices.Clone(code)
		binary.LittleEndian.PutUint32(c[word*4:], value)
		return c
	}
	words := func(w ...uint32) []byte { return appendWords(appendWords(nil, magic, version15, 0, 100, 0), w...) }
	op := func(op opcode, length uint32) uint32 { return length<<16 | uint32(op) }
	for want, code := range map[string][]byte{
		"SPIR-V 1.7 is not supported":               patched(1, 0x00010700),
		"the header claims 4294967295 ids":          patched(3, 1<<32-1),
		"outside the header's bound of 3":           patched(3, 3),
		"byte 20: OpCapability claims 0 words":      patched(5, op(opCapability, 0)),
		"opcode 65000: this instruction is not":     patched(5, op(65000, 2)),
		"OpTypeStruct: id 1 is used before it is":   words(op(opTypeStruct, 3), 1, 1),
		"OpTypeBool: id 1 is defined twice":         words(op(opTypeVoid, 2), 1, op(opTypeBool, 2), 1),
		"OpTypeInt: too few operands":               words(op(opTypeInt, 3), 1, 32),
		"OpTypeVoid: too many operands":             words(op(opTypeVoid, 3), 1, 1),
		"OpExtension: a string has no end":          words(op(opExtension, 2), 0x41414141),
		"byte 28: OpCapability is out of order":     words(op(opTypeVoid, 2), 1, op(opCapability, 2), 1),
		"OpName uses id 7, which is never defined:": words(op(opName, 3), 7, 0),
	} {
		if _, err := Parse(code); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestBigEndian(t *testing.T) {
	code := compile(t, "blocks.vert")
	for word := range slices.Chunk(code, 4) {
		slices.Reverse(word)
	}
	m, err := Parse(code)
	if err != nil {
		t.Fatal(err)
	}
	if err := checkAll(m); err != nil || m.Inputs[0].Name != "position" {
		t.Errorf("got inputs %v, error %v", m.Inputs, err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(compile(f, "blocks.vert"))
	f.Add(compile(f, "blocks.vert", "-O", "--target-env=vulkan1.3"))
	f.Fuzz(func(t *testing.T, code []byte) {
		m, err := Parse(code)
		if err != nil {
			return
		}
		if checkAll(m) == nil && m.PushConstantSize != 16 {
			t.Errorf("push constants of %d bytes match a struct of 16", m.PushConstantSize)
		}
	})
}
