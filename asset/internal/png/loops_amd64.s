//go:build !purego

#include "textflag.h"

// A texel depends on the one to its left, so these filters do one texel a step,
// with its bytes side by side. Each step stores eight bytes whatever the texel's
// size, and the next step writes over those that were too many.

// ARGUMENTS also clears the index in AX, and the texel to the left in X0.
#define ARGUMENTS \
	MOVQ  dst+0(FP), DI;     \
	MOVQ  src+8(FP), SI;     \
	MOVQ  above+16(FP), DX;  \
	MOVQ  length+24(FP), CX; \
	MOVQ  step+32(FP), BX;   \
	XORQ  AX, AX;            \
	VPXOR X0, X0, X0

#define NEXT \
	ADDQ BX, AX; \
	CMPQ AX, CX; \
	JLT  loop

// ADD_PREDICTION finishes a texel whose prediction is in the 16-bit lanes of X0.
#define ADD_PREDICTION \
	VPMOVZXBW (SI)(AX*1), X7; \
	VPADDB    X7, X0, X0;     \
	VPACKUSWB X0, X0, X7;     \
	VMOVQ     X7, (DI)(AX*1)

// func subAVX2(dst, src, above *byte, length, step int)
TEXT ·subAVX2(SB), NOSPLIT, $0-40
	ARGUMENTS

loop:
	VPADDB (SI)(AX*1), X0, X0
	VMOVQ  X0, (DI)(AX*1)
	NEXT
	RET

// func upAVX2(dst, src, above *byte, length, step int)
TEXT ·upAVX2(SB), NOSPLIT, $0-40
	ARGUMENTS

loop:
	VMOVDQU (SI)(AX*1), Y0
	VPADDB  (DX)(AX*1), Y0, Y0
	VMOVDQU Y0, (DI)(AX*1)
	NEXT
	VZEROUPPER
	RET

// func averageAVX2(dst, src, above *byte, length, step int)
TEXT ·averageAVX2(SB), NOSPLIT, $0-40
	ARGUMENTS

loop:
	VPMOVZXBW (DX)(AX*1), X1
	VPADDW    X1, X0, X0
	VPSRLW    $1, X0, X0
	ADD_PREDICTION
	NEXT
	RET

// func paethAVX2(dst, src, above *byte, length, step int)
TEXT ·paethAVX2(SB), NOSPLIT, $0-40
	ARGUMENTS
	VPXOR X2, X2, X2 // corner

loop:
	VPMOVZXBW (DX)(AX*1), X1 // up
	VPADDW    X2, X2, X3
	VPADDW    X2, X3, X3
	VPSUBW    X1, X3, X3
	VPSUBW    X0, X3, X3     // pivot
	VPMINSW   X1, X0, X4     // low
	VPMAXSW   X1, X0, X5     // high
	VPCMPGTW  X3, X5, X6
	VPCMPGTW  X4, X3, X3
	VPBLENDVB X6, X2, X4, X0 // high > pivot ? corner : low
	VPBLENDVB X3, X0, X5, X0 // pivot > low ? that : high
	VMOVDQA   X1, X2
	ADD_PREDICTION
	NEXT
	RET

DATA  spreadRGB<>+0(SB)/8, $0x8005040380020100
DATA  spreadRGB<>+8(SB)/8, $0x800b0a0980080706
GLOBL spreadRGB<>(SB), RODATA|NOPTR, $16

// func addAlphaAVX2(dst, row []byte)
TEXT ·addAlphaAVX2(SB), NOSPLIT, $0-48
	MOVQ     dst_base+0(FP), DI
	MOVQ     dst_len+8(FP), CX
	MOVQ     row_base+24(FP), SI
	VMOVDQU  spreadRGB<>(SB), X1
	VPCMPEQD X2, X2, X2
	VPSLLD   $24, X2, X2

loop:
	VMOVDQU (SI), X0
	VPSHUFB X1, X0, X0
	VPOR    X2, X0, X0
	VMOVDQU X0, (DI)
	ADDQ    $12, SI
	ADDQ    $16, DI
	SUBQ    $16, CX
	JNZ     loop
	RET
