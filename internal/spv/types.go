package spv

import (
	"fmt"
	"math"
)

type typeKind int

const (
	opaqueType typeKind = iota
	floatType
	intType
	uintType
	vectorType
	matrixType
	arrayType
	runtimeArrayType
	structType
)

// dataType is a SPIR-V type, with its layout if it is in a block.
type dataType struct {
	kind    typeKind
	name    string // as GLSL spells it
	size    uint64 // bytes up to the end of the last scalar; that of a matrix is its member's to say
	element *dataType
	count   uint64
	stride  uint64
	members []member
}

type member struct {
	name   string
	typ    *dataType
	offset uint64
	matrix matrixLayout
}

// matrixLayout is how a struct's member lays out the matrices in it.
type matrixLayout struct {
	stride   uint64
	rowMajor bool
}

// maxTypeDepth bounds the nesting of types. The specification allows 255 levels of structs.
const maxTypeDepth = 255

// readTypes describes every type of a program, by id.
func (p *program) readTypes() (map[uint32]*dataType, error) {
	types, depths := map[uint32]*dataType{}, map[uint32]int{}
	for _, in := range p.sections[globals] {
		if !in.isType() {
			continue
		}
		for _, i := range in.ids[1:] {
			isLength := in.op == opTypeArray && i == 2
			if types[in.args[i]] == nil && !isLength {
				return nil, fmt.Errorf("%v %d is made of id %d, which is not a type", in.op, in.result, in.args[i])
			}
			depths[in.result] = max(depths[in.result], depths[in.args[i]]+1)
		}
		if depths[in.result] > maxTypeDepth {
			return nil, fmt.Errorf("types are nested more than %d deep", maxTypeDepth)
		}
		t := p.readType(in, types)
		if t.size > math.MaxUint32 {
			return nil, fmt.Errorf("%v %d is larger than 4 GB", in.op, in.result)
		}
		types[in.result] = t
	}
	return types, nil
}

func (in *instruction) isType() bool { return in.op >= opTypeVoid && in.op <= opTypePipe }

func (p *program) readType(in *instruction, types map[uint32]*dataType) *dataType {
	switch in.op {
	case opTypeBool:
		return &dataType{name: "bool"}
	case opTypeFloat:
		return scalarType(floatType, "float", in.args[1])
	case opTypeInt:
		if in.args[2] == 0 {
			return scalarType(uintType, "uint", in.args[1])
		}
		return scalarType(intType, "int", in.args[1])
	case opTypeVector:
		e, n := types[in.args[1]], uint64(in.args[2])
		return &dataType{kind: vectorType, name: fmt.Sprintf("%svec%d", e.prefix(), n), size: n * e.size, element: e, count: n, stride: e.size}
	case opTypeMatrix:
		column, n := types[in.args[1]], uint64(in.args[2])
		t := &dataType{kind: matrixType, name: fmt.Sprintf("mat%d", n), element: column, count: n}
		if column.count != n {
			t.name += fmt.Sprintf("x%d", column.count)
		}
		return t
	case opTypeArray, opTypeRuntimeArray:
		return p.readArray(in, types[in.args[1]])
	case opTypeStruct:
		return p.readStruct(in, types)
	case opTypeSampler:
		return &dataType{name: "sampler"}
	case opTypeImage:
		return &dataType{name: imageName(in, types, false)}
	case opTypeSampledImage:
		if image := p.definitions[in.args[1]]; image.op == opTypeImage {
			return &dataType{name: imageName(image, types, true)}
		}
	}
	return &dataType{name: in.op.String()}
}

func scalarType(kind typeKind, name string, width uint32) *dataType {
	if width != 32 {
		name = fmt.Sprintf("%s%d_t", name, width)
	}
	return &dataType{kind: kind, name: name, size: uint64(width / 8)}
}

// prefix is what GLSL puts before "vec" or "sampler" for a scalar type.
func (t *dataType) prefix() string {
	switch {
	case t.name == "float":
		return ""
	case t.size == 4 || t.size == 0:
		return t.name[:1]
	}
	return fmt.Sprint(t.name[:1], t.size*8)
}

func imageName(image *instruction, types map[uint32]*dataType, combined bool) string {
	dim, depth, arrayed, multisampled, sampled := image.args[2], image.args[3], image.args[4], image.args[5], image.args[6]
	name := "texture"
	if combined {
		name = "sampler"
	} else if sampled == 2 {
		name = "image"
	}
	name = types[image.args[1]].prefix() + name + enumName(kindDim, dim)
	if multisampled == 1 {
		name += "MS"
	}
	if arrayed == 1 {
		name += "Array"
	}
	if depth == 1 && combined {
		name += "Shadow"
	}
	return name
}

func (p *program) readArray(in *instruction, element *dataType) *dataType {
	stride, _ := p.decoration(whole(in.result), decorationArrayStride)
	t := &dataType{kind: runtimeArrayType, name: element.name + "[]", element: element, stride: uint64(stride)}
	if in.op == opTypeArray {
		t.kind = arrayType
		// A specialization constant counts with its default. An expression of them is not worked out.
		if length := p.definitions[in.args[2]]; length.op == opConstant || length.op == opSpecConstant {
			t.count = uint64(length.args[2])
			t.name = fmt.Sprintf("%s[%d]", element.name, t.count)
		}
		t.size = t.sizeWith(matrixLayout{})
	}
	return t
}

func (p *program) readStruct(in *instruction, types map[uint32]*dataType) *dataType {
	t := &dataType{kind: structType, name: "struct"}
	for i, id := range in.args[1:] {
		at := target{in.result, int64(i)}
		offset, _ := p.decoration(at, decorationOffset)
		stride, _ := p.decoration(at, decorationMatrixStride)
		m := member{p.names[at], types[id], uint64(offset), matrixLayout{uint64(stride), p.has(at, decorationRowMajor)}}
		if m.name == "" {
			m.name = fmt.Sprintf("#%d", i)
		}
		t.members = append(t.members, m)
		t.size = max(t.size, m.offset+m.typ.sizeWith(m.matrix))
	}
	return t
}

// sizeWith returns the type's size as a member with the given layout of matrices.
func (t *dataType) sizeWith(layout matrixLayout) uint64 {
	switch {
	case t.count == 0:
	case t.kind == arrayType:
		return (t.count-1)*t.stride + t.element.sizeWith(layout)
	case t.kind == matrixType && layout.rowMajor:
		return (t.element.count-1)*layout.stride + t.count*t.element.stride
	case t.kind == matrixType:
		return (t.count-1)*layout.stride + t.element.size
	}
	return t.size
}
