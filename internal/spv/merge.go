package spv

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// universalCapabilities need no optional feature of a Vulkan 1.2 device.
var universalCapabilities = []string{
	"Matrix", "Shader", "InputAttachment", "Sampled1D", "Image1D", "SampledBuffer", "ImageBuffer",
	"ImageQuery", "DerivativeControl", "StorageImageExtendedFormats", "DeviceGroup",
}

// extensionBefore16 returns the extension that SPIR-V 1.5 needs for a capability that 1.6 has built in.
func extensionBefore16(capability string) string {
	switch {
	case capability == "DemoteToHelperInvocation":
		return "SPV_EXT_demote_to_helper_invocation"
	case strings.HasPrefix(capability, "DotProduct"):
		return "SPV_KHR_integer_dot_product"
	}
	return ""
}

// idleExtensions are those whose instructions the linker removes or replaces.
// Left in, they would ask the device for features that nothing uses.
var idleExtensions = []string{"SPV_KHR_non_semantic_info", "SPV_KHR_terminate_invocation"}

// mergeHeader merges all that comes before the names.
func (l *linker) mergeHeader() error {
	for _, in := range l.guest.sections[capabilities] {
		name := enumName(kindCapability, in.args[0])
		if l.addOnce(capabilities, in) && !slices.Contains(universalCapabilities, name) {
			l.linked.Capabilities = append(l.linked.Capabilities, name)
		}
		if extension := extensionBefore16(name); extension != "" {
			l.addOnce(extensions, &instruction{op: opExtension, args: textWords(extension)})
		}
	}
	for _, in := range l.guest.sections[extensions] {
		if !slices.Contains(idleExtensions, in.text(0)) {
			l.addOnce(extensions, in)
		}
	}
	for _, in := range l.guest.sections[imports] {
		if !l.used[in.result] {
			continue
		}
		i := slices.IndexFunc(l.out.sections[imports], func(host *instruction) bool { return host.text(1) == in.text(1) })
		if i >= 0 {
			l.ids[in.result] = l.out.sections[imports][i].result
		} else {
			l.keep(imports, in)
		}
	}
	if model := l.guest.sections[memoryModel][0].args; !slices.Equal(model, l.out.sections[memoryModel][0].args) {
		return fmt.Errorf("the shader's memory model, %s %s, is not supported", enumName(kindAddressingModel, model[0]), enumName(kindMemoryModel, model[1]))
	}
	for _, in := range l.guest.sections[executionModes] {
		if in.args[0] == l.entry && in.args[1] != executionModeOriginUpperLeft {
			return fmt.Errorf("the shader's execution mode %s is not supported: it may not write depth, or change how fragments are tested", enumName(kindExecutionMode, in.args[1]))
		}
	}
	return nil
}

// addOnce adds an instruction without ids to a section, and reports whether it was new there.
func (l *linker) addOnce(s section, in *instruction) bool {
	if slices.ContainsFunc(l.out.sections[s], func(other *instruction) bool { return slices.Equal(other.args, in.args) }) {
		return false
	}
	l.emit(s, in)
	return true
}

// isShareable reports whether a global may stand for another with the same operands.
// Simple types must. Structs never do, nor arrays with a layout.
func (p *program) isShareable(in *instruction) bool {
	switch in.op {
	case opTypeStruct:
		return false
	case opTypeArray, opTypeRuntimeArray, opConstant, opConstantTrue, opConstantFalse, opConstantNull, opConstantComposite:
		return p.decorations[whole(in.result)] == nil
	}
	return in.isType()
}

// sharingKey is the same for instructions that differ only in their result.
func sharingKey(in *instruction) string {
	key := appendWords(nil, uint32(in.op))
	for i, word := range in.args {
		if !in.isResult(i) {
			key = appendWords(key, word)
		}
	}
	return string(key)
}

// share adds a type or constant to the result, unless it has an equal one, and returns the id to use.
func (l *linker) share(in *instruction) uint32 {
	key := sharingKey(in)
	if _, ok := l.shared[key]; !ok {
		l.shared[key] = in.result
		l.emit(globals, in)
	}
	return l.shared[key]
}

func (l *linker) mergeGlobals() error {
	for _, in := range l.guest.sections[globals] {
		switch {
		case !l.used[in.result] || l.guest.isDebug(in):
		case in.op == opVariable:
			if err := l.mergeVariable(in); err != nil {
				return err
			}
		case l.guest.isShareable(in):
			l.ids[in.result] = l.share(l.translate(in))
		default:
			l.keep(globals, in)
		}
	}
	return nil
}

func (l *linker) mergeFunctions() error {
	for _, start := range l.guest.sections[functions] {
		if start.op != opFunction || !l.used[start.result] {
			continue
		}
		for _, in := range l.guest.bodies[start.result] {
			if l.guest.isDebug(in) {
				continue
			}
			if err := l.adapt(in, l.keep(functions, in)); err != nil {
				return err
			}
		}
	}
	return l.checkComplete()
}

// The instructions of GLSL.std.450 from InterpolateAtCentroid to InterpolateAtOffset.
const firstInterpolate, lastInterpolate = 76, 78

// adapt changes out, the copy of a guest's instruction, where its new place demands.
func (l *linker) adapt(in, out *instruction) error {
	switch in.op {
	case opKill, opDemoteToHelperInvocation:
		l.linked.Discards = true
	case opTerminateInvocation:
		out.op = opKill // how SPIR-V 1.5 spells discard
		l.linked.Discards = true
	case opAccessChain, opInBoundsAccessChain, opCopyObject:
		if l.private[in.args[2]] {
			pointee := l.guest.pointee(in.resultType)
			if pointee == 0 {
				return fmt.Errorf("%v %d does not have a pointer type", in.op, in.result)
			}
			id := l.newID()
			out.args[0] = l.share(&instruction{op: opTypePointer, args: []uint32{id, storageClassPrivate, l.id(pointee)}, result: id})
			l.private[in.result] = true
		}
	case opExtInst:
		if number := in.args[3]; number >= firstInterpolate && number <= lastInterpolate && len(in.args) > 4 && l.private[in.args[4]] {
			return errors.New("the shader cannot use interpolateAt functions: its inputs are already interpolated")
		}
	}
	return nil
}

// checkComplete makes sure that the guest's code refers to nothing that was left behind.
func (l *linker) checkComplete() error {
	defined := map[uint32]bool{}
	for _, list := range l.out.sections {
		for _, in := range list {
			defined[in.result] = true
		}
	}
	for _, in := range slices.Concat(l.out.sections[globals], l.out.sections[functions]) {
		for _, i := range in.ids {
			if !defined[in.args[i]] {
				return fmt.Errorf("an %v uses an id that is out of its reach", in.op)
			}
		}
	}
	return nil
}

// mergeAnnotations copies the names and decorations of whatever was copied.
func (l *linker) mergeAnnotations() {
	for _, in := range l.guest.sections[names] {
		if l.copied[in.args[0]] && in.args[0] != l.entry {
			l.emit(names, l.translate(in))
		}
	}
	for _, in := range l.guest.sections[annotations] {
		// Decorations with ids serve compute kernels and HLSL's counters. A SpecId might be one of the host's.
		if !l.copied[in.args[0]] || len(in.ids) > 1 || in.op == opDecorate && in.args[1] == decorationSpecId {
			continue
		}
		if in.op == opDecorate && (in.args[1] == decorationDescriptorSet || in.args[1] == decorationBinding) {
			continue // mergeResource has written the new ones
		}
		l.emit(annotations, l.translate(in))
	}
}
