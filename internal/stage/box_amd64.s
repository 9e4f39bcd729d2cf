//go:build !purego

#include "textflag.h"

#define SPLAT(offset, into) MOVSS offset(AX), into; SHUFPS $0, into, into

// Adds a column's share to the centre in X4, and that of its size to the half in X5.
#define COLUMN(column, center, half) \
	MOVAPS column, X6; \
	MULPS  center, X6; \
	ADDPS  X6, X4;     \
	ANDPS  X7, column; \
	MULPS  half, column; \
	ADDPS  column, X5

// func placeSSE(b *Box, boxes *Box, transforms *Affine, count int, ends *[2]math32.Vector4)
TEXT ·placeSSE(SB), NOSPLIT, $0-40
	MOVQ    b+0(FP), AX
	MOVQ    boxes+8(FP), DI
	MOVQ    transforms+16(FP), SI
	MOVQ    count+24(FP), CX
	MOVQ    ends+32(FP), DX
	SPLAT(0, X8)
	SPLAT(4, X9)
	SPLAT(8, X10)
	SPLAT(12, X11)
	SPLAT(16, X12)
	SPLAT(20, X13)
	PCMPEQL X7, X7
	PSRLL   $1, X7    // All but the sign.
	MOVUPS  (DX), X14
	MOVUPS  16(DX), X15

next:
	// The three rows become the columns X0, X2, X1 and X4.
	MOVUPS   (SI), X0
	MOVUPS   16(SI), X2
	MOVUPS   32(SI), X3
	MOVAPS   X0, X1
	UNPCKLPS X2, X0
	UNPCKHPS X2, X1
	MOVAPS   X0, X2
	MOVAPS   X1, X4
	SHUFPS   $0x04, X3, X0
	SHUFPS   $0x5e, X3, X2
	SHUFPS   $0xa4, X3, X1
	SHUFPS   $0xfe, X3, X4

	XORPS X5, X5
	COLUMN(X0, X8, X11)
	COLUMN(X2, X9, X12)
	COLUMN(X1, X10, X13)

	// The half overwrites the centre's fourth number, and its own is left out.
	MOVUPS  X4, (DI)
	MOVQ    X5, 12(DI)
	MOVHLPS X5, X6
	MOVSS   X6, 20(DI)

	MOVAPS X4, X6
	SUBPS  X5, X4
	ADDPS  X5, X6
	MINPS  X4, X14
	MAXPS  X6, X15
	ADDQ   $48, SI
	ADDQ   $24, DI
	DECQ   CX
	JNZ    next

	MOVUPS X14, (DX)
	MOVUPS X15, 16(DX)
	RET
