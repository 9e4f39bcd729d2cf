package spv

import (
	"cmp"
	"fmt"
	"slices"
)

// Module describes what a SPIR-V module declares. Names are empty if it has no debug names.
type Module struct {
	// Stage is the first entry point's execution model, such as "Vertex" or "Fragment".
	Stage string
	// Inputs and Outputs are the variables that have a location, in that order. Built-ins have none.
	Inputs, Outputs []Variable
	// Bindings are in the order of set and binding.
	Bindings []Binding
	// Constants are the specialization constants, in the order of their IDs.
	Constants []Constant
	// PushConstantSize is where the push constant block ends, or 0 without one.
	PushConstantSize int

	blocks        map[Slot]*dataType
	pushConstants *dataType
}

// Variable is a stage's input or output.
type Variable struct {
	Location uint32
	Name     string
	Type     string // as GLSL spells it: "vec3"
}

// Slot is the place of a descriptor.
type Slot struct {
	Set, Binding uint32
}

func (s Slot) String() string { return fmt.Sprintf("set %d, binding %d", s.Set, s.Binding) }

func (s Slot) compare(t Slot) int {
	return cmp.Or(cmp.Compare(s.Set, t.Set), cmp.Compare(s.Binding, t.Binding))
}

// The types of a [Binding] that is a block.
const (
	UniformBuffer = "uniform"
	StorageBuffer = "buffer"
)

// Binding is a descriptor, or an array of them.
type Binding struct {
	Slot
	Name string
	// Type is [UniformBuffer], [StorageBuffer], or an opaque type as GLSL spells
	// it: "sampler2D", "samplerCube", "texture2DArray", "uimage3D", "sampler".
	Type string
	// Count is the number of descriptors: 1 without an array, and 0 for an array of no fixed length.
	Count int
	// Size is where a block's last member ends, leaving out an array of no fixed length.
	Size int
}

// Constant is a specialization constant.
type Constant struct {
	ID      uint32
	Name    string
	Type    string // "bool", "int", "uint" or "float"
	Default uint32 // its bits
}

// Parse reads a module. An error says where it is malformed, and how.
func Parse(code []byte) (*Module, error) {
	p, err := parseProgram(code)
	if err != nil {
		return nil, err
	}
	types, err := p.readTypes()
	if err != nil {
		return nil, err
	}
	m := &Module{Stage: enumName(kindExecutionModel, p.sections[entryPoints][0].args[0]), blocks: map[Slot]*dataType{}}
	for _, v := range p.variables() {
		t := types[p.pointee(v.resultType)]
		if t == nil {
			return nil, fmt.Errorf("variable %d does not have a pointer type", v.result)
		}
		m.addVariable(p, v, t)
	}
	for _, in := range p.sections[globals] {
		if id, ok := p.decoration(whole(in.result), decorationSpecId); ok && types[in.resultType] != nil {
			c := Constant{ID: id, Name: p.names[whole(in.result)], Type: types[in.resultType].name}
			switch in.op {
			case opSpecConstant:
				c.Default = in.args[2]
			case opSpecConstantTrue:
				c.Default = 1
			}
			m.Constants = append(m.Constants, c)
		}
	}
	sortVariables(m.Inputs)
	sortVariables(m.Outputs)
	sortBindings(m.Bindings)
	slices.SortStableFunc(m.Constants, func(a, b Constant) int { return cmp.Compare(a.ID, b.ID) })
	return m, nil
}

func (m *Module) addVariable(p *program, v *instruction, t *dataType) {
	variable, located := p.variable(v, t)
	switch class := storageClass(v); {
	case class == storageClassInput && located:
		m.Inputs = append(m.Inputs, variable)
	case class == storageClassOutput && located:
		m.Outputs = append(m.Outputs, variable)
	case class == storageClassPushConstant:
		m.pushConstants, m.PushConstantSize = t, int(t.size)
	case p.has(whole(v.result), decorationBinding):
		b, element := p.binding(v, t)
		m.Bindings = append(m.Bindings, b)
		if element.kind == structType {
			m.blocks[b.Slot] = element
		}
	}
}

// variable describes an input or output of type t, and reports whether it has a location.
func (p *program) variable(v *instruction, t *dataType) (Variable, bool) {
	location, ok := p.decoration(whole(v.result), decorationLocation)
	return Variable{Location: location, Name: p.names[whole(v.result)], Type: t.name}, ok
}

// binding describes a resource of type t, and returns the type of one of its descriptors.
func (p *program) binding(v *instruction, t *dataType) (Binding, *dataType) {
	b := Binding{Name: p.names[whole(v.result)], Count: 1}
	b.Set, _ = p.decoration(whole(v.result), decorationDescriptorSet)
	b.Binding, _ = p.decoration(whole(v.result), decorationBinding)
	id := p.pointee(v.resultType)
	if t.kind == arrayType || t.kind == runtimeArrayType {
		b.Count, t, id = int(t.count), t.element, p.definitions[id].args[1]
	}
	b.Type = t.name
	if t.kind == structType {
		b.Type, b.Size = UniformBuffer, int(t.size)
		b.Name = cmp.Or(b.Name, p.names[whole(id)])
		if storageClass(v) == storageClassStorageBuffer || p.has(whole(id), decorationBufferBlock) {
			b.Type = StorageBuffer
		}
	}
	return b, t
}

func sortVariables(list []Variable) {
	slices.SortStableFunc(list, func(a, b Variable) int { return cmp.Compare(a.Location, b.Location) })
}

func sortBindings(list []Binding) {
	slices.SortStableFunc(list, func(a, b Binding) int { return a.compare(b.Slot) })
}
