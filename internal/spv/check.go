package spv

import (
	"errors"
	"fmt"
	"reflect"
)

// ErrNoBlock is wrapped by a check of a block that the module does not have.
// Optimisers remove the blocks that a shader never reads.
var ErrNoBlock = errors.New("the module has no such block")

// CheckBlock reports the first way in which a Go type differs from the layout
// of the uniform or storage block in a slot.
//
// The two are compared scalar by scalar: each float, int and uint of the shader
// must have a Go field of its type at its offset, and the other way round. How
// scalars are grouped does not matter, so [16]float32 is a mat4. Fields named _
// are padding, and several uint8 or uint16 may fill a uint.
//
// For an array of no fixed length, t ends with one or more whole elements,
// their padding included. So if the block holds only that array, t is its element.
func (m *Module) CheckBlock(slot Slot, t reflect.Type) error {
	if err := checkLayout(m.blocks[slot], t); err != nil {
		return fmt.Errorf("%v against %v: %w", t, slot, err)
	}
	return nil
}

// CheckPushConstants is [Module.CheckBlock] for the push constant block.
func (m *Module) CheckPushConstants(t reflect.Type) error {
	if err := checkLayout(m.pushConstants, t); err != nil {
		return fmt.Errorf("%v against the push constants: %w", t, err)
	}
	return nil
}

// goScalar is one number in a Go type.
type goScalar struct {
	path   string
	typ    reflect.Type
	offset uint64
}

var scalarKinds = map[reflect.Kind]typeKind{
	reflect.Float32: floatType, reflect.Float64: floatType,
	reflect.Int8: intType, reflect.Int16: intType, reflect.Int32: intType, reflect.Int64: intType,
	reflect.Uint8: uintType, reflect.Uint16: uintType, reflect.Uint32: uintType, reflect.Uint64: uintType,
}

// layoutCheck walks a block, and takes from the Go type's scalars as it goes.
type layoutCheck struct {
	scalars []goScalar
	size    uint64
}

func checkLayout(block *dataType, t reflect.Type) error {
	if block == nil {
		return ErrNoBlock
	}
	c := layoutCheck{size: uint64(t.Size())}
	c.flatten(t, t.Name(), 0)
	if err := c.match(block, "block", 0, matrixLayout{}); err != nil {
		return err
	}
	if len(c.scalars) > 0 {
		return fmt.Errorf("%s at offset %d is not in the shader; name padding _", c.scalars[0].path, c.scalars[0].offset)
	}
	return nil
}

func (c *layoutCheck) flatten(t reflect.Type, path string, offset uint64) {
	switch t.Kind() {
	case reflect.Struct:
		for f := range t.Fields() {
			if f.Name != "_" {
				c.flatten(f.Type, path+"."+f.Name, offset+uint64(f.Offset))
			}
		}
	case reflect.Array:
		for i := range t.Len() {
			c.flatten(t.Elem(), fmt.Sprintf("%s[%d]", path, i), offset+uint64(i)*uint64(t.Elem().Size()))
		}
	default:
		c.scalars = append(c.scalars, goScalar{path, t, offset})
	}
}

// match takes the scalars of one value of type t. It takes at least one, or
// fails, so the Go type bounds the work.
func (c *layoutCheck) match(t *dataType, path string, offset uint64, matrix matrixLayout) error {
	switch {
	case t.kind == floatType || t.kind == intType || t.kind == uintType:
		return c.matchScalar(t, path, offset)
	case t.kind == runtimeArrayType:
		return c.matchRuntimeArray(t, path, offset, matrix)
	case t.kind == matrixType && t.count > 0 && t.element.kind == vectorType:
		vector := *t.element
		rows := &dataType{kind: arrayType, element: &vector, count: t.count, stride: matrix.stride}
		if matrix.rowMajor {
			rows.count, vector.count = vector.count, rows.count
		}
		return c.match(rows, path, offset, matrixLayout{})
	case len(t.members) == 0 && t.count == 0:
		return fmt.Errorf("%s is a %s, which has no layout to check", path, t.name)
	}
	for _, m := range t.members {
		if err := c.match(m.typ, path+"."+m.name, offset+m.offset, m.matrix); err != nil {
			return err
		}
	}
	for i := range t.count {
		if err := c.match(t.element, fmt.Sprintf("%s[%d]", path, i), offset+i*t.stride, matrix); err != nil {
			return err
		}
	}
	return nil
}

func (c *layoutCheck) matchRuntimeArray(t *dataType, path string, offset uint64, matrix matrixLayout) error {
	end := offset
	for i := 0; i == 0 || len(c.scalars) > 0; i++ {
		if err := c.match(t.element, fmt.Sprintf("%s[%d]", path, i), end, matrix); err != nil {
			return err
		}
		end += t.stride
	}
	if end != c.size {
		return fmt.Errorf("%s has a stride of %d, so the Go type must have %d bytes, not %d", path, t.stride, end, c.size)
	}
	return nil
}

func (c *layoutCheck) matchScalar(t *dataType, path string, offset uint64) error {
	for at := offset; at == offset || at < offset+t.size; {
		if len(c.scalars) == 0 {
			return fmt.Errorf("%s, a %s at offset %d, has no Go field", path, t.name, offset)
		}
		s := c.scalars[0]
		size := uint64(s.typ.Size())
		fits := size == t.size || t.kind == uintType && size < 4 && size < t.size
		if s.offset != at || scalarKinds[s.typ.Kind()] != t.kind || !fits {
			return fmt.Errorf("%s is a %s at offset %d, but %s is a %v at offset %d", path, t.name, offset, s.path, s.typ.Kind(), s.offset)
		}
		c.scalars, at = c.scalars[1:], at+size
	}
	return nil
}
