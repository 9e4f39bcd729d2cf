#include "textflag.h"

GLOBL ·floatTrampoline(SB), NOPTR|RODATA, $8
DATA ·floatTrampoline(SB)/8, $trampoline<>(SB)

TEXT trampoline<>(SB), NOSPLIT|NOFRAME, $0
#ifdef GOOS_windows
	// Registers go by position. The fifth argument lies above the return
	// address and 32 bytes of shadow space.
	MOVQ DX, X1
	MOVQ R8, X2
	MOVQ R9, X3
	MOVQ 40(SP), AX
	JMP  AX
#else
	MOVQ SI, X0
	MOVQ DX, X1
	MOVQ CX, X2
	JMP  R8
#endif
