//go:build !purego

#include "textflag.h"

// func Lines(address unsafe.Pointer, second, third uintptr)
TEXT ·Lines(SB), NOSPLIT, $0-24
	MOVQ       address+0(FP), AX
	MOVQ       second+8(FP), BX
	MOVQ       third+16(FP), CX
	PREFETCHT0 (AX)
	PREFETCHT0 (AX)(BX*1)
	PREFETCHT0 (AX)(CX*1)
	RET
