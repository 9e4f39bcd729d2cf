#include "textflag.h"

GLOBL ·floatTrampoline(SB), NOPTR|RODATA, $8
DATA ·floatTrampoline(SB)/8, $trampoline<>(SB)

TEXT trampoline<>(SB), NOSPLIT|NOFRAME, $0
	FMOVS R1, F0
	FMOVS R2, F1
	FMOVS R3, F2

	// Only a jump through R16 or R17 may land on a protected function's entry.
	MOVD R4, R16
	JMP  (R16)
