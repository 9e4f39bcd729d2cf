package spv

import (
	"fmt"
	"slices"
)

// Prune returns a module without the calls that cannot run when its integer
// specialization constants, by ID, have these values, and without the functions
// that only those reach. The result must still be given the same constants.
//
// A driver would remove the same code, but only after it has inlined and
// optimised all of it, which for a shader with many features takes many times
// as long as compiling what is left.
func Prune(code []byte, constants []uint32) ([]byte, error) {
	p, err := parseProgram(code)
	if err != nil {
		return nil, err
	}
	pr := pruner{program: p, global: values{}, visited: map[string]bool{}, live: map[*instruction]bool{}}
	for _, in := range p.sections[globals] {
		switch id, special := p.decoration(whole(in.result), decorationSpecId); {
		case in.op == opSpecConstant && special && int(id) < len(constants) && pr.isWord(in):
			pr.global[in.result] = constants[id]
		case in.op == opConstant && pr.isWord(in):
			pr.global[in.result] = in.args[2]
		case in.op == opConstantTrue, in.op == opConstantFalse:
			pr.global[in.result] = truth(in.op == opConstantTrue)
		case in.op == opSpecConstantOp:
			pr.evaluate(pr.global, in.result, opcode(in.args[2]), in.args[3:])
		}
	}
	for _, entry := range p.sections[entryPoints] {
		pr.visit(entry.args[1], nil)
	}
	pr.sweep()
	return p.encode()
}

// values holds the integers and booleans that are known, by id.
type values map[uint32]uint32

type pruner struct {
	*program
	global values
	// visited has each function with each set of known arguments that it is called with.
	visited map[string]bool
	// live has the calls that can run, and the first instruction of each function that can.
	live map[*instruction]bool
}

func (pr *pruner) isWord(in *instruction) bool {
	t := pr.definitions[in.resultType]
	return t.op == opTypeInt && t.args[1] == 32
}

func truth(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}

func (pr *pruner) lookUp(local values, id uint32) (uint32, bool) {
	if value, ok := local[id]; ok {
		return value, true
	}
	value, ok := pr.global[id]
	return value, ok
}

// evaluate notes an operation's result if it follows from what is known.
func (pr *pruner) evaluate(into values, result uint32, op opcode, operands []uint32) {
	if len(operands) == 0 {
		return
	}
	a, knownA := pr.lookUp(into, operands[0])
	b, knownB := pr.lookUp(into, operands[len(operands)-1])
	decided := func(by uint32) bool { return knownA && a == by || knownB && b == by }
	switch {
	case op == opLogicalAnd && decided(0):
		into[result] = 0
	case op == opLogicalOr && decided(1):
		into[result] = 1
	case knownA && knownB && operations[op] != nil:
		into[result] = operations[op](a, b)
	}
}

var operations = map[opcode]func(a, b uint32) uint32{
	opLogicalNot:        func(a, _ uint32) uint32 { return a ^ 1 },
	opLogicalAnd:        func(a, b uint32) uint32 { return a & b },
	opLogicalOr:         func(a, b uint32) uint32 { return a | b },
	opBitwiseAnd:        func(a, b uint32) uint32 { return a & b },
	opBitwiseOr:         func(a, b uint32) uint32 { return a | b },
	opShiftRightLogical: func(a, b uint32) uint32 { return a >> b },
	opIEqual:            func(a, b uint32) uint32 { return truth(a == b) },
	opINotEqual:         func(a, b uint32) uint32 { return truth(a != b) },
	opUGreaterThan:      func(a, b uint32) uint32 { return truth(a > b) },
	opULessThan:         func(a, b uint32) uint32 { return truth(a < b) },
}

// visit marks what can run in a function, given the arguments that are known, by position.
func (pr *pruner) visit(function uint32, arguments values) {
	key, body := fmt.Sprint(function, arguments), pr.bodies[function]
	if pr.visited[key] || body == nil {
		return
	}
	pr.visited[key], pr.live[body[0]] = true, true

	local, blocks := values{}, map[uint32]int{}
	for i, in := range body {
		switch {
		case in.op == opFunctionParameter:
			if value, ok := arguments[uint32(i-1)]; ok {
				local[in.result] = value
			}
		case in.op == opLabel:
			blocks[in.result] = i
		case in.resultType != 0:
			pr.evaluate(local, in.result, in.op, in.args[2:])
		}
	}
	pending := []int{slices.IndexFunc(body, func(in *instruction) bool { return in.op == opLabel })}
	for ; len(pending) > 0 && pending[0] >= 0; pending = pending[1:] {
		for _, in := range body[pending[0]+1:] {
			if in.op == opLabel {
				break
			}
			if in.op == opFunctionCall {
				pr.call(in, local)
			}
			for _, label := range pr.successors(in, local) {
				if start, waiting := blocks[label]; waiting {
					pending = append(pending, start)
					delete(blocks, label)
				}
			}
		}
	}
}

func (pr *pruner) call(in *instruction, local values) {
	pr.live[in] = true
	arguments := values{}
	for i, id := range in.args[3:] {
		if value, ok := pr.lookUp(local, id); ok {
			arguments[uint32(i)] = value
		}
	}
	pr.visit(in.args[2], arguments)
}

// successors returns where an instruction can branch to. It may add ids that are no labels.
func (pr *pruner) successors(in *instruction, local values) (labels []uint32) {
	if in.op == opBranchConditional {
		if condition, ok := pr.lookUp(local, in.args[0]); ok {
			return []uint32{in.args[2-truth(condition != 0)]}
		}
	}
	if in.op == opBranch || in.op == opBranchConditional || in.op == opSwitch {
		for _, i := range in.ids {
			labels = append(labels, in.args[i])
		}
	}
	return labels
}

// sweep drops dead functions, and leaves an undefined value in place of each dead call.
// The blocks around those stay, so the control flow keeps its structure.
func (pr *pruner) sweep() {
	var kept []*instruction
	gone, alive := map[uint32]bool{}, true
	for _, in := range pr.sections[functions] {
		if in.op == opFunction {
			alive = pr.live[in]
		}
		switch deadCall := in.op == opFunctionCall && !pr.live[in]; {
		case !alive, deadCall && pr.definitions[in.resultType].op == opTypeVoid:
			gone[in.result] = true
		case deadCall:
			kept = append(kept, &instruction{op: opUndef, args: in.args[:2]})
		default:
			kept = append(kept, in)
		}
	}
	pr.sections[functions], pr.sections[names] = kept, nil
	pr.sections[annotations] = slices.DeleteFunc(pr.sections[annotations], func(in *instruction) bool { return gone[in.args[0]] })
}
