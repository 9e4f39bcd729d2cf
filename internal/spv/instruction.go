package spv

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"strings"
)

type (
	opcode      uint16
	operandKind uint8
	quantity    uint8
)

const (
	one quantity = iota
	optional
	many
)

type operand struct {
	kind     operandKind
	quantity quantity
}

// syntax gives the operands that follow an opcode or an enumerant.
type syntax struct {
	name     string
	operands []operand
}

type enumeration struct {
	isBitSet bool
	values   map[uint32]syntax
}

func (op opcode) String() string {
	if s, ok := instructionSyntax[op]; ok {
		return s.name
	}
	return fmt.Sprintf("opcode %d", uint16(op))
}

// enumName returns the specification's name for a value, or else its number.
func enumName(kind operandKind, value uint32) string {
	if s, ok := enumerations[kind].values[value]; ok {
		return s.name
	}
	return fmt.Sprint(value)
}

// instruction is one SPIR-V instruction. It has all the operands that its opcode requires.
type instruction struct {
	op         opcode
	args       []uint32 // the words after the first
	ids        []int    // which of args are ids, the result and its type included
	result     uint32   // or zero
	resultType uint32   // or zero
}

// text decodes the string that starts at args[i].
func (in *instruction) text(i int) string {
	text, _, _ := strings.Cut(string(appendWords(nil, in.args[i:]...)), "\x00")
	return text
}

func appendWords(b []byte, words ...uint32) []byte {
	for _, w := range words {
		b = binary.LittleEndian.AppendUint32(b, w)
	}
	return b
}

// textWords encodes a string operand.
func textWords(s string) []uint32 {
	words := make([]uint32, len(s)/4+1)
	for i := range len(s) {
		words[i/4] |= uint32(s[i]) << (i % 4 * 8)
	}
	return words
}

var errTooShort = errors.New("too few operands")

// operandReader walks an instruction's operands by the grammar, to find its ids.
type operandReader struct {
	in   *instruction
	next int

	// caseWords is the size of an OpSwitch's literals, which follows its selector's type.
	caseWords int
}

func (r *operandReader) done() bool { return r.next == len(r.in.args) }

func (r *operandReader) readAll(operands []operand) error {
	for _, o := range operands {
		if o.quantity == one || o.quantity == optional && !r.done() {
			if err := r.read(o.kind); err != nil {
				return err
			}
		}
		for o.quantity == many && !r.done() {
			if err := r.read(o.kind); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *operandReader) read(kind operandKind) error {
	if r.next >= len(r.in.args) {
		return errTooShort
	}
	at, word := r.next, r.in.args[r.next]
	r.next++
	switch kind {
	case kindIdResult:
		r.in.result = word
		r.in.ids = append(r.in.ids, at)
	case kindIdResultType:
		r.in.resultType = word
		r.in.ids = append(r.in.ids, at)
	case kindIdRef, kindIdScope, kindIdMemorySemantics:
		r.in.ids = append(r.in.ids, at)
	case kindLiteralString:
		if r.next = at + len(r.in.text(at))/4 + 1; r.next > len(r.in.args) {
			return errors.New("a string has no end")
		}
	case kindLiteralContextDependentNumber:
		r.next = len(r.in.args)
	case kindLiteralSpecConstantOpInteger:
		return r.readEmbedded(opcode(word))
	case kindPairLiteralIntegerIdRef:
		r.next = at + r.caseWords
		return r.read(kindIdRef)
	case kindPairIdRefLiteralInteger:
		r.in.ids = append(r.in.ids, at)
		return r.read(kindLiteralInteger)
	case kindPairIdRefIdRef:
		r.in.ids = append(r.in.ids, at)
		return r.read(kindIdRef)
	default:
		return r.readParameters(enumerations[kind], word)
	}
	return nil
}

// readEmbedded reads the operands of the operation inside an OpSpecConstantOp.
func (r *operandReader) readEmbedded(op opcode) error {
	operands := instructionSyntax[op].operands
	if len(operands) < 2 || operands[1].kind != kindIdResult || op == opSpecConstantOp {
		return fmt.Errorf("%v cannot make a constant", op)
	}
	return r.readAll(operands[2:])
}

// readParameters reads what follows an enumerant, or each bit of a set from the lowest.
func (r *operandReader) readParameters(e enumeration, value uint32) error {
	if !e.isBitSet {
		return r.readAll(e.values[value].operands)
	}
	for ; value != 0; value &= value - 1 {
		if err := r.readAll(e.values[1<<bits.TrailingZeros32(value)].operands); err != nil {
			return err
		}
	}
	return nil
}
