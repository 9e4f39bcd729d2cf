package spv

import "strings"

// isDebug reports whether an instruction among the globals or the functions
// can go without changing what the module does.
func (p *program) isDebug(in *instruction) bool {
	switch in.op {
	case opLine, opNoLine:
		return true
	case opExtInst:
		set := p.definitions[in.args[2]]
		return set.op == opExtInstImport && p.isDebug(set)
	case opExtInstImport:
		return strings.HasPrefix(in.text(1), "NonSemantic.")
	}
	return false
}

// reachable returns the ids that a function refers to, directly or through
// the functions that it calls and the globals that it uses.
func (p *program) reachable(function uint32) map[uint32]bool {
	used := map[uint32]bool{function: true}
	for queue := []uint32{function}; len(queue) > 0; queue = queue[1:] {
		list := p.bodies[queue[0]]
		if list == nil {
			list = []*instruction{p.definitions[queue[0]]}
		}
		for _, in := range list {
			if p.isDebug(in) {
				continue
			}
			for _, i := range in.ids {
				if id := in.args[i]; !used[id] {
					used[id] = true
					queue = append(queue, id)
				}
			}
		}
	}
	return used
}

// variables returns the global variables.
func (p *program) variables() []*instruction {
	var list []*instruction
	for _, in := range p.sections[globals] {
		if in.op == opVariable {
			list = append(list, in)
		}
	}
	return list
}

func storageClass(variable *instruction) uint32 { return variable.args[2] }

// pointee returns the type that a pointer type points to, or zero if it is no pointer type.
func (p *program) pointee(pointer uint32) uint32 {
	if t := p.definitions[pointer]; t != nil && t.op == opTypePointer {
		return t.args[2]
	}
	return 0
}
