//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SPLAT fills the 16-bit lanes of register y, whose lower half is x.
#define SPLAT(value, x, y) \
	MOVL         $value, AX; \
	VMOVD        AX, x;      \
	VPBROADCASTW x, y

// ACROSS adds frequency u, of the coefficients on the stack, to the row in Y8.
#define ACROSS(u) \
	VBROADCASTSS (4*u)(SP), Y9;      \
	VMULPS       (32*u)(R8), Y9, Y9; \
	VADDPS       Y9, Y8, Y8

// DOWN adds the row in Y8 to row y of the samples.
#define DOWN(y, sum) \
	VBROADCASTSS (4*y)(R9), Y9; \
	VMULPS       Y9, Y8, Y9;    \
	VADDPS       Y9, sum, sum

// STORE clamps two rows to bytes, and stores them.
#define STORE(upper, lower) \
	VMINPS       Y10, upper, upper;   \
	VMINPS       Y10, lower, lower;   \
	VCVTTPS2DQ   upper, upper;        \
	VCVTTPS2DQ   lower, lower;        \
	VPACKSSDW    lower, upper, Y8;    \
	VEXTRACTI128 $1, Y8, X9;          \
	VPACKUSWB    X9, X8, X8;          \
	VPSHUFD      $0xd8, X8, X8;       \
	VMOVQ        X8, (DI);            \
	VPEXTRQ      $1, X8, (DI)(BX*1);  \
	LEAQ         (DI)(BX*2), DI

// func inverseDCTAVX2(dst *byte, stride int, b *block, steps *[64]float32, basis *[8][8]float32, bias float32)
TEXT ·inverseDCTAVX2(SB), NOSPLIT, $32-44
	MOVQ         dst+0(FP), DI
	MOVQ         stride+8(FP), BX
	MOVQ         b+16(FP), SI
	MOVQ         steps+24(FP), DX
	MOVQ         basis+32(FP), R8
	VBROADCASTSS bias+40(FP), Y0
	VMOVAPS      Y0, Y1
	VMOVAPS      Y0, Y2
	VMOVAPS      Y0, Y3
	VMOVAPS      Y0, Y4
	VMOVAPS      Y0, Y5
	VMOVAPS      Y0, Y6
	VMOVAPS      Y0, Y7
	VADDPS       Y0, Y0, Y10 // Just over 255, and far from overflowing an integer.
	MOVQ         R8, R9
	MOVQ         $8, CX

row:
	MOVQ      (SI), AX
	ORQ       8(SI), AX
	JZ        next
	VPMOVSXWD (SI), Y8
	VCVTDQ2PS Y8, Y8
	VMULPS    (DX), Y8, Y8
	VMOVUPS   Y8, (SP)
	VXORPS    Y8, Y8, Y8
	ACROSS(0)
	ACROSS(1)
	ACROSS(2)
	ACROSS(3)
	ACROSS(4)
	ACROSS(5)
	ACROSS(6)
	ACROSS(7)
	DOWN(0, Y0)
	DOWN(1, Y1)
	DOWN(2, Y2)
	DOWN(3, Y3)
	DOWN(4, Y4)
	DOWN(5, Y5)
	DOWN(6, Y6)
	DOWN(7, Y7)

next:
	ADDQ $16, SI
	ADDQ $32, DX
	ADDQ $32, R9
	DECQ CX
	JNZ  row

	STORE(Y0, Y1)
	STORE(Y2, Y3)
	STORE(Y4, Y5)
	STORE(Y6, Y7)
	VZEROUPPER
	RET

// COLUMNS loads 3·near + far, for sixteen samples from an offset.
#define COLUMNS(offset, y) \
	VPMOVZXBW offset(SI), y;  \
	VPMOVZXBW offset(DX), Y3; \
	VPMULLW   Y8, y, y;       \
	VPADDW    Y3, y, y

// func doubleAVX2(dst, near, far []byte)
TEXT ·doubleAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ near_base+24(FP), SI
	MOVQ far_base+48(FP), DX
	SPLAT(3, X8, Y8)
	SPLAT(8, X9, Y9)
	SPLAT(7, X10, Y10)

loop:
	COLUMNS(0, Y0)
	COLUMNS(1, Y1)
	COLUMNS(2, Y2)
	VPMULLW Y8, Y1, Y1
	VPADDW  Y1, Y0, Y0
	VPADDW  Y1, Y2, Y2
	VPADDW  Y9, Y0, Y0
	VPADDW  Y10, Y2, Y2
	VPSRLW  $4, Y0, Y0
	VPSRLW  $4, Y2, Y2
	VPSLLW  $8, Y2, Y2
	VPOR    Y2, Y0, Y0
	VMOVDQU Y0, (DI)
	ADDQ    $16, SI
	ADDQ    $16, DX
	ADDQ    $32, DI
	SUBQ    $32, CX
	JNZ     loop
	VZEROUPPER
	RET

// func fromYCbCrAVX2(dst, luma, blue, red []byte)
TEXT ·fromYCbCrAVX2(SB), NOSPLIT, $0-96
	MOVQ dst_base+0(FP), DI
	MOVQ luma_base+24(FP), SI
	MOVQ luma_len+32(FP), CX
	MOVQ blue_base+48(FP), R8
	MOVQ red_base+72(FP), R9
	SPLAT(128, X7, Y7)
	SPLAT(const_redPerCr, X8, Y8)
	SPLAT(const_bluePerCb, X9, Y9)
	SPLAT(const_greenPerCb, X10, Y10)
	SPLAT(const_greenPerCr, X11, Y11)
	SPLAT(32, X12, Y12)
	SPLAT(255, X13, Y13)
	XORQ AX, AX

loop:
	VPMOVZXBW (SI)(AX*1), Y0
	VPMOVZXBW (R8)(AX*1), Y1
	VPMOVZXBW (R9)(AX*1), Y2
	VPSUBW    Y7, Y1, Y1
	VPSUBW    Y7, Y2, Y2

	VPSLLW    $6, Y1, Y3
	VPSLLW    $6, Y2, Y4
	VPMULHRSW Y10, Y3, Y3
	VPMULHRSW Y11, Y4, Y4
	VPADDW    Y4, Y3, Y3
	VPADDW    Y12, Y3, Y3
	VPSRAW    $6, Y3, Y3
	VPSUBW    Y3, Y0, Y3 // green
	VPADDW    Y1, Y1, Y1
	VPMULHRSW Y9, Y1, Y1
	VPADDW    Y0, Y1, Y1 // blue
	VPADDW    Y2, Y2, Y2
	VPMULHRSW Y8, Y2, Y2
	VPADDW    Y0, Y2, Y2 // red

	VPACKUSWB  Y1, Y2, Y0  // red, blue
	VPACKUSWB  Y13, Y3, Y1 // green, alpha
	VPUNPCKLBW Y1, Y0, Y2
	VPUNPCKHBW Y1, Y0, Y3
	VPUNPCKLWD Y3, Y2, Y0  // Texels 0 to 3, and 8 to 11.
	VPUNPCKHWD Y3, Y2, Y1
	VPERM2I128 $0x20, Y1, Y0, Y2
	VPERM2I128 $0x31, Y1, Y0, Y3
	VMOVDQU    Y2, (DI)(AX*4)
	VMOVDQU    Y3, 32(DI)(AX*4)
	ADDQ       $16, AX
	CMPQ       AX, CX
	JLT        loop
	VZEROUPPER
	RET
