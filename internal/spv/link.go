package spv

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Spec says how a guest fits into a host.
type Spec struct {
	// Function names the host's empty function, void and without parameters,
	// that the guest's entry point becomes.
	Function string
	// Inputs and Outputs name, for each location that a guest may use, a Private
	// variable of the host: in GLSL, a global without a qualifier. An output
	// that the guest does not write keeps the value that the host gave it.
	Inputs, Outputs map[uint32]string
	// Bindings gives each slot that a guest may use its slot in the result.
	Bindings map[Slot]Slot
}

// Linked is a host with a guest inside, and what that guest uses. Whatever it
// declares but never uses is dropped unchecked, just as an optimiser would have.
type Linked struct {
	// Code is the module, in SPIR-V 1.5.
	Code []byte
	// Inputs and Outputs are in the order of their locations.
	Inputs, Outputs []Variable
	// Bindings have the guest's own slots. Whether each is of the type that the
	// pipeline will bind there is for the caller to check.
	Bindings []Binding
	// Discards reports whether the guest can discard a fragment.
	Discards bool
	// Capabilities are those that the guest adds and that need an optional
	// feature of the device, such as "Float64" or "SampleRateShading".
	Capabilities []string
}

// Link makes the guest, a fragment shader, the body of a function of the host.
//
// The guest may read built-in inputs, but may write no built-in output, and has
// no push constants. Its specialization constants keep their defaults. Its
// globals are initialised once for each fragment, however often the host calls it.
func Link(host, guest []byte, spec Spec) (*Linked, error) {
	l := &linker{spec: spec, ids: map[uint32]uint32{}, shared: map[string]uint32{}, copied: map[uint32]bool{}, private: map[uint32]bool{}}
	if err := l.openHost(host); err != nil {
		return nil, fmt.Errorf("host shader: %w", err)
	}
	if err := l.openGuest(guest); err != nil {
		return nil, err
	}
	for _, step := range []func() error{l.mergeHeader, l.mergeGlobals, l.mergeFunctions} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	l.mergeAnnotations()
	l.listInterface()
	if l.out.bound > maxBound {
		return nil, fmt.Errorf("the linked shader would have more than %d ids", maxBound)
	}
	sortVariables(l.linked.Inputs)
	sortVariables(l.linked.Outputs)
	sortBindings(l.linked.Bindings)
	var err error
	if l.linked.Code, err = l.out.encode(); err != nil {
		return nil, err
	}
	return &l.linked, nil
}

// linker copies a guest's instructions into the host, out.
type linker struct {
	spec   Spec
	linked Linked

	out       *program
	hostTypes map[uint32]*dataType
	hook      uint32            // the function that the guest becomes
	shared    map[string]uint32 // the types and constants of out that a guest's equal ones become

	guest      *program
	guestTypes map[uint32]*dataType
	entry      uint32
	used       map[uint32]bool
	ids        map[uint32]uint32 // a guest's id in out
	copied     map[uint32]bool   // guest's ids whose definitions are in out
	private    map[uint32]bool   // guest's pointers that now point into the host's Private variables
}

// open parses a module, and finds its one fragment entry point.
func open(code []byte) (p *program, types map[uint32]*dataType, entry *instruction, err error) {
	if p, err = parseProgram(code); err != nil {
		return nil, nil, nil, err
	}
	if types, err = p.readTypes(); err != nil {
		return nil, nil, nil, err
	}
	for _, in := range p.sections[entryPoints] {
		if in.args[0] != executionModelFragment {
			continue
		}
		if entry != nil {
			return nil, nil, nil, fmt.Errorf("the module has several fragment shaders, %q and %q", entry.text(2), in.text(2))
		}
		entry = in
	}
	if entry == nil {
		stage := enumName(kindExecutionModel, p.sections[entryPoints][0].args[0])
		return nil, nil, nil, fmt.Errorf("a fragment shader is needed, and this one's stage is %s", stage)
	}
	return p, types, entry, nil
}

func (l *linker) openHost(code []byte) (err error) {
	if l.out, l.hostTypes, _, err = open(code); err != nil {
		return err
	}
	if l.out.version < version13 || l.out.version > version15 || len(l.out.sections[entryPoints]) > 1 {
		return errors.New("it must be SPIR-V 1.3 to 1.5 (glslc --target-env=vulkan1.2), with one entry point")
	}
	l.out.version = version15
	for _, in := range l.out.sections[globals] {
		if l.out.isShareable(in) {
			l.shared[sharingKey(in)] = in.result
		}
	}
	return l.removeHook()
}

// removeHook finds the function that the guest replaces, and takes it out.
func (l *linker) removeHook() error {
	list := l.out.sections[functions]
	start := slices.IndexFunc(list, func(in *instruction) bool {
		// glslang appends the parameters' types to a function's name.
		name, _, _ := strings.Cut(l.out.names[whole(in.result)], "(")
		return in.op == opFunction && name == l.spec.Function
	})
	if start < 0 {
		return fmt.Errorf("no function %q: it must be called, keep its name and not be inlined (glslc -O0)", l.spec.Function)
	}
	l.hook = list[start].result
	body := l.out.bodies[l.hook]
	for _, in := range body {
		if in.op != opFunction && in.op != opLabel && in.op != opReturn && in.op != opFunctionEnd && in.op != opLine && in.op != opNoLine {
			return fmt.Errorf("function %q must be empty, void and without parameters, but has an %v", l.spec.Function, in.op)
		}
	}
	l.out.sections[functions] = slices.Concat(list[:start], list[start+len(body):])
	return nil
}

func (l *linker) openGuest(code []byte) error {
	guest, types, entry, err := open(code)
	if err != nil {
		return err
	}
	l.guest, l.guestTypes, l.entry = guest, types, entry.args[1]
	l.used = guest.reachable(l.entry)
	l.ids[l.entry] = l.hook
	return nil
}

// id returns a guest's id in the result, and gives it a new one if it has none yet.
func (l *linker) id(guest uint32) uint32 {
	if _, ok := l.ids[guest]; !ok {
		l.ids[guest] = l.newID()
	}
	return l.ids[guest]
}

func (l *linker) newID() uint32 {
	l.out.bound++
	return l.out.bound - 1
}

// translate returns a guest's instruction with the ids of the result.
func (l *linker) translate(in *instruction) *instruction {
	out := &instruction{op: in.op, args: slices.Clone(in.args), ids: in.ids}
	for _, i := range in.ids {
		out.args[i] = l.id(in.args[i])
	}
	out.result, out.resultType = l.ids[in.result], l.ids[in.resultType]
	return out
}

// emit appends an instruction to a section of the result.
func (l *linker) emit(s section, in *instruction) {
	l.out.sections[s] = append(l.out.sections[s], in)
}

// keep copies a guest's definition to the result, and returns the copy.
func (l *linker) keep(s section, in *instruction) *instruction {
	out := l.translate(in)
	l.copied[in.result] = true
	l.emit(s, out)
	return out
}

// listInterface lists every global variable in the entry point. Since SPIR-V
// 1.4 the list has all that a shader uses, and it may have more.
func (l *linker) listInterface() {
	entry := l.out.sections[entryPoints][0]
	entry.args = slices.Concat(entry.args[:2], textWords(entry.text(2)))
	for _, v := range l.out.variables() {
		entry.args = append(entry.args, v.result)
	}
}
