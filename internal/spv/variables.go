package spv

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// mergeVariable gives a global variable of the guest its place in the result.
func (l *linker) mergeVariable(v *instruction) error {
	t := l.guestTypes[l.guest.pointee(v.resultType)]
	if t == nil {
		return fmt.Errorf("variable %d does not have a pointer type", v.result)
	}
	class := storageClass(v)
	if builtIn, ok := l.guest.decoration(whole(v.result), decorationBuiltIn); ok {
		return l.mergeBuiltIn(v, builtIn)
	}
	switch class {
	case storageClassPrivate:
		l.keep(globals, v)
		return nil
	case storageClassInput:
		return l.redirect(v, t, "input", l.spec.Inputs, &l.linked.Inputs)
	case storageClassOutput:
		return l.redirect(v, t, "output", l.spec.Outputs, &l.linked.Outputs)
	case storageClassUniformConstant, storageClassUniform, storageClassStorageBuffer:
		return l.mergeResource(v, t)
	}
	return fmt.Errorf("%s is not supported; use a uniform block", describe(enumName(kindStorageClass, class)+" variable", l.guest.names[whole(v.result)]))
}

// describe names a variable in an error, as well as the module allows.
func describe(what, name string) string {
	if name == "" {
		return "the shader's " + what
	}
	return fmt.Sprintf("the shader's %s %q", what, name)
}

// mergeBuiltIn shares the host's variable for a built-in, since a shader may have only one.
func (l *linker) mergeBuiltIn(v *instruction, builtIn uint32) error {
	name := enumName(kindBuiltIn, builtIn)
	if storageClass(v) != storageClassInput {
		return fmt.Errorf("the shader may not write the built-in %s", name)
	}
	for _, host := range l.out.variables() {
		if other, ok := l.out.decoration(whole(host.result), decorationBuiltIn); !ok || other != builtIn || storageClass(host) != storageClassInput {
			continue
		}
		if host.resultType != l.id(v.resultType) {
			return fmt.Errorf("the shader's built-in %s must have the type that it has in GLSL", name)
		}
		l.ids[v.result] = host.result
		return nil
	}
	l.keep(globals, v)
	return nil
}

// redirect makes an input or output the host's Private variable for its location.
func (l *linker) redirect(v *instruction, t *dataType, direction string, hostNames map[uint32]string, used *[]Variable) error {
	variable, ok := l.guest.variable(v, t)
	what := describe(direction, variable.Name)
	component, _ := l.guest.decoration(whole(v.result), decorationComponent)
	index, _ := l.guest.decoration(whole(v.result), decorationIndex)
	if !ok || component != 0 || index != 0 {
		return fmt.Errorf("%s must have a location to itself, with no component or index", what)
	}
	name, ok := hostNames[variable.Location]
	if !ok {
		var known []string
		for _, location := range slices.Sorted(maps.Keys(hostNames)) {
			known = append(known, fmt.Sprintf("%d (%s)", location, hostNames[location]))
		}
		return fmt.Errorf("%s has the unknown location %d; the %ss are %s", what, variable.Location, direction, cmp.Or(strings.Join(known, ", "), "none"))
	}
	host := l.hostVariable(name)
	if host == nil {
		return fmt.Errorf("host shader: no Private variable %q for %s %d", name, direction, variable.Location)
	}
	if want := l.out.pointee(host.resultType); want != l.id(l.guest.pointee(v.resultType)) {
		return fmt.Errorf("%s at location %d (%s) must be a %s, not a %s", what, variable.Location, name, l.hostTypes[want].name, t.name)
	}
	l.ids[v.result], l.private[v.result] = host.result, true
	*used = append(*used, variable)
	return nil
}

func (l *linker) hostVariable(name string) *instruction {
	for _, v := range l.out.variables() {
		if storageClass(v) == storageClassPrivate && l.out.names[whole(v.result)] == name && l.hostTypes[l.out.pointee(v.resultType)] != nil {
			return v
		}
	}
	return nil
}

// mergeResource copies a texture, sampler or block, into the slot that the spec gives it.
func (l *linker) mergeResource(v *instruction, t *dataType) error {
	b, _ := l.guest.binding(v, t)
	what := describe(b.Type, b.Name)
	if !l.guest.has(whole(v.result), decorationBinding) {
		return fmt.Errorf("%s has no binding", what)
	}
	slot, ok := l.spec.Bindings[b.Slot]
	if !ok {
		var known []string
		for _, s := range slices.SortedFunc(maps.Keys(l.spec.Bindings), Slot.compare) {
			known = append(known, s.String())
		}
		return fmt.Errorf("%s is at %v, which is not offered; those offered are %s", what, b.Slot, cmp.Or(strings.Join(known, "; "), "none"))
	}
	if b.Type == StorageBuffer && storageClass(v) == storageClassUniform {
		return fmt.Errorf("%s is in a form that SPIR-V 1.5 lacks; compile for Vulkan 1.1 or later", what)
	}
	id := l.keep(globals, v).result
	l.emit(annotations, &instruction{op: opDecorate, args: []uint32{id, decorationDescriptorSet, slot.Set}})
	l.emit(annotations, &instruction{op: opDecorate, args: []uint32{id, decorationBinding, slot.Binding}})
	l.linked.Bindings = append(l.linked.Bindings, b)
	return nil
}
