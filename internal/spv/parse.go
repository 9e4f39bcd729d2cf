package spv

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

const (
	magic       = 0x07230203
	headerWords = 5
	maxBound    = 1<<22 - 1 // the specification's universal limit on ids

	version13 = 0x00010300
	version15 = 0x00010500
	version16 = 0x00010600
)

// section is a part of a module's fixed order.
type section int

const (
	capabilities section = iota
	extensions
	imports
	memoryModel
	entryPoints
	executionModes
	sources
	names
	processes
	annotations
	globals // types, constants and variables
	functions
	sectionCount
)

func sectionOf(op opcode) section {
	switch op {
	case opCapability:
		return capabilities
	case opExtension:
		return extensions
	case opExtInstImport:
		return imports
	case opMemoryModel:
		return memoryModel
	case opEntryPoint:
		return entryPoints
	case opExecutionMode, opExecutionModeId:
		return executionModes
	case opString, opSource, opSourceContinued, opSourceExtension:
		return sources
	case opName, opMemberName:
		return names
	case opModuleProcessed:
		return processes
	case opDecorate, opDecorateId, opDecorateString, opMemberDecorate, opMemberDecorateString:
		return annotations
	case opFunction:
		return functions
	}
	return globals
}

// program is a module's instructions, with indexes into them.
type program struct {
	version, bound uint32
	sections       [sectionCount][]*instruction
	definitions    map[uint32]*instruction
	bodies         map[uint32][]*instruction // from OpFunction to OpFunctionEnd
	decorations    map[target]map[uint32]uint32
	names          map[target]string
}

// target is what a name or a decoration applies to: an id, or a member of a struct.
type target struct {
	id     uint32
	member int64
}

func whole(id uint32) target { return target{id, -1} }

// decoration returns a decoration's first operand, and whether the target has it.
func (p *program) decoration(t target, decoration uint32) (uint32, bool) {
	value, ok := p.decorations[t][decoration]
	return value, ok
}

func (p *program) has(t target, decoration uint32) bool {
	_, ok := p.decoration(t, decoration)
	return ok
}

func parseProgram(code []byte) (*program, error) {
	words, err := readWords(code)
	if err != nil {
		return nil, err
	}
	p := &program{version: words[1], bound: words[3], definitions: map[uint32]*instruction{}}
	current := capabilities
	for at := headerWords; at < len(words); {
		op, length := opcode(words[at]), int(words[at]>>16)
		if length == 0 || at+length > len(words) {
			return nil, fmt.Errorf("byte %d: %v claims %d words, but %d are left", at*4, op, length, len(words)-at)
		}
		in := &instruction{op: op, args: words[at+1 : at+length : at+length]}
		if s := sectionOf(op); s >= current {
			current = s
		} else if s != globals {
			return nil, fmt.Errorf("byte %d: %v is out of order", at*4, op)
		}
		if err := p.add(current, in); err != nil {
			return nil, fmt.Errorf("byte %d: %v: %w", at*4, op, err)
		}
		at += length
	}
	if err := p.checkReferences(); err != nil {
		return nil, err
	}
	if len(p.sections[memoryModel]) != 1 || len(p.sections[entryPoints]) == 0 {
		return nil, errors.New("no entry point, or not one memory model: the module may be cut short")
	}
	p.indexTargets()
	return p, p.indexFunctions()
}

func readWords(code []byte) ([]uint32, error) {
	if len(code) < headerWords*4 {
		return nil, fmt.Errorf("not SPIR-V: %d bytes are too few for a header", len(code))
	}
	words := make([]uint32, len(code)/4)
	for i := range words {
		words[i] = binary.LittleEndian.Uint32(code[i*4:])
	}
	if words[0] == bits.ReverseBytes32(magic) {
		for i, w := range words {
			words[i] = bits.ReverseBytes32(w)
		}
	}
	switch version := words[1]; {
	case words[0] != magic:
		return nil, fmt.Errorf("not SPIR-V: it starts with %q; compile shader source first, as with glslc", code[:8])
	case len(code)%4 != 0:
		return nil, fmt.Errorf("%d bytes are not a whole number of words: the module may be cut short", len(code))
	case version>>16 != 1 || version > version16:
		return nil, fmt.Errorf("SPIR-V %d.%d is not supported, only 1.0 to 1.6", version>>16, version>>8&0xff)
	case words[3] > maxBound:
		return nil, fmt.Errorf("the header claims %d ids, and the limit is %d", words[3], maxBound)
	}
	return words, nil
}

// add decodes an instruction and appends it to a section.
func (p *program) add(s section, in *instruction) error {
	syntax, known := instructionSyntax[in.op]
	if !known || in.op == opDecorationGroup || in.op == opTypeForwardPointer {
		return errors.New("this instruction is not supported")
	}
	reader := operandReader{in: in, caseWords: p.caseWords(in)}
	if err := reader.readAll(syntax.operands); err != nil {
		return err
	}
	if !reader.done() {
		return errors.New("too many operands")
	}
	for _, i := range in.ids {
		id := in.args[i]
		if id == 0 || id >= p.bound {
			return fmt.Errorf("id %d is outside the header's bound of %d", id, p.bound)
		}
		// Globals may refer only backwards, so types hold no cycles.
		if s == globals && in.op != opExtInst && !in.isResult(i) && p.definitions[id] == nil {
			return fmt.Errorf("id %d is used before it is defined", id)
		}
	}
	if in.result != 0 {
		if p.definitions[in.result] != nil {
			return fmt.Errorf("id %d is defined twice", in.result)
		}
		p.definitions[in.result] = in
	}
	p.sections[s] = append(p.sections[s], in)
	return nil
}

// isResult reports whether args[i] is the id that the instruction defines.
func (in *instruction) isResult(i int) bool {
	if in.resultType != 0 {
		return in.result != 0 && i == 1
	}
	return in.result != 0 && i == 0
}

func (p *program) caseWords(in *instruction) int {
	if in.op == opSwitch && len(in.args) > 0 {
		if selector := p.definitions[in.args[0]]; selector != nil {
			if t := p.definitions[selector.resultType]; t != nil && t.op == opTypeInt && t.args[1] == 64 {
				return 2
			}
		}
	}
	return 1
}

func (p *program) checkReferences() error {
	for _, list := range p.sections {
		for _, in := range list {
			for _, i := range in.ids {
				if p.definitions[in.args[i]] == nil {
					return fmt.Errorf("%v uses id %d, which is never defined: the module may be cut short", in.op, in.args[i])
				}
			}
		}
	}
	return nil
}

func (p *program) indexTargets() {
	p.names, p.decorations = map[target]string{}, map[target]map[uint32]uint32{}
	for _, in := range slices.Concat(p.sections[names], p.sections[annotations]) {
		t, at := whole(in.args[0]), 1
		if in.op == opMemberName || in.op == opMemberDecorate || in.op == opMemberDecorateString {
			t.member, at = int64(in.args[1]), 2
		}
		if sectionOf(in.op) == names {
			p.names[t] = in.text(at)
			continue
		}
		if p.decorations[t] == nil {
			p.decorations[t] = map[uint32]uint32{}
		}
		var value uint32
		if at+1 < len(in.args) {
			value = in.args[at+1]
		}
		p.decorations[t][in.args[at]] = value
	}
}

func (p *program) indexFunctions() error {
	p.bodies = map[uint32][]*instruction{}
	list, start := p.sections[functions], -1
	for i, in := range list {
		switch {
		case in.op == opFunction && start < 0:
			start = i
		case in.op == opFunctionEnd && start >= 0:
			p.bodies[list[start].result], start = list[start:i+1], -1
		case in.op == opFunction, start < 0 && !p.isDebug(in):
			return fmt.Errorf("%v is out of place among the functions", in.op)
		}
	}
	if start >= 0 {
		return errors.New("the last function has no end: the module may be cut short")
	}
	for _, entry := range p.sections[entryPoints] {
		if p.bodies[entry.args[1]] == nil {
			return fmt.Errorf("entry point %q is not a function", entry.text(2))
		}
	}
	return nil
}

// encode returns the module's bytes.
func (p *program) encode() ([]byte, error) {
	code := appendWords(nil, magic, p.version, 0, p.bound, 0)
	for _, list := range p.sections {
		for _, in := range list {
			length := len(in.args) + 1
			if length > 0xffff {
				return nil, fmt.Errorf("%v would have %d words, more than SPIR-V allows", in.op, length)
			}
			code = appendWords(appendWords(code, uint32(length)<<16|uint32(in.op)), in.args...)
		}
	}
	return code, nil
}
