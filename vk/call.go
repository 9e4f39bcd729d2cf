package vk

import (
	"math"
	"sync"

	"github.com/ebitengine/purego"
)

// argumentLists spares each call the allocation of purego's variadic slice.
var argumentLists = sync.Pool{New: func() any { return new([11]uintptr) }}

// call6 calls a C function of up to six integer or pointer arguments.
// The directive moves to the heap, and keeps alive, each pointer that is
// converted to uintptr in the call's own argument list.
//
//go:uintptrescapes
func call6(fn, a, b, c, d, e, f uintptr) uintptr {
	return call(fn, a, b, c, d, e, f)
}

// call11 is call6 for up to eleven arguments.
//
//go:uintptrescapes
func call11(fn, a, b, c, d, e, f, g, h, i, j, k uintptr) uintptr {
	return call(fn, a, b, c, d, e, f, g, h, i, j, k)
}

// callFloats calls a C function of a handle and up to three floats.
func callFloats(fn, handle uintptr, x, y, z float32) {
	bits := func(v float32) uintptr { return uintptr(math.Float32bits(v)) }
	call(floatTrampoline, handle, bits(x), bits(y), bits(z), fn)
}

func call(fn uintptr, args ...uintptr) uintptr {
	list := argumentLists.Get().(*[11]uintptr)
	result, _, _ := purego.SyscallN(fn, list[:copy(list[:], args)]...)
	argumentLists.Put(list)
	return result
}

// floatTrampoline is the address of a C function, written in assembly, that
// takes a handle, the bits of three floats and an entry point, moves the floats
// to their registers and jumps. purego's own way of passing floats allocates.
// It is zero on the architectures that this package does not support.
var floatTrampoline uintptr
