//go:build !purego

#include "textflag.h"

// func Lines(address unsafe.Pointer, second, third uintptr)
TEXT ·Lines(SB), NOSPLIT, $0-24
	MOVD address+0(FP), R0
	MOVD second+8(FP), R1
	MOVD third+16(FP), R2
	ADD  R0, R1
	ADD  R0, R2
	PRFM (R0), PLDL1KEEP
	PRFM (R1), PLDL1KEEP
	PRFM (R2), PLDL1KEEP
	RET
