//go:build !purego

// The AVX2 twins of the loops in kernels.go. A register holds one channel of
// all 16 texels as words.

#include "go_asm.h"
#include "textflag.h"

// Word i has bit i.
DATA texelBits<>+0(SB)/8, $0x0008000400020001
DATA texelBits<>+8(SB)/8, $0x0080004000200010
DATA texelBits<>+16(SB)/8, $0x0800040002000100
DATA texelBits<>+24(SB)/8, $0x8000400020001000
GLOBL texelBits<>(SB), RODATA|NOPTR, $32

// MEMBERS turns a subset, broadcast in y, into words of all ones or zeros.
#define MEMBERS(y) \
	VPAND    texelBits<>(SB), y, y; \
	VPCMPEQW texelBits<>(SB), y, y

// PAIRS loads the block at p as pairs of channels: red and green in Y0 and Y1,
// blue and alpha in Y2 and Y3. Y0 and Y2 have rows 0 and 2, the others 1 and 3.
#define PAIRS(p) \
	VMOVDQU    (p), Y1;       \
	VMOVDQU    64(p), Y3;     \
	VPUNPCKLWD 32(p), Y1, Y0; \
	VPUNPCKHWD 32(p), Y1, Y1; \
	VPUNPCKLWD 96(p), Y3, Y2; \
	VPUNPCKHWD 96(p), Y3, Y3

// TOTALS leaves in a the sums of the dwords of each of eight registers.
#define TOTALS(a, b, c, d, e, f, g, h) \
	VPHADDD    b, a, a;        \
	VPHADDD    d, c, c;        \
	VPHADDD    f, e, e;        \
	VPHADDD    h, g, g;        \
	VPHADDD    c, a, a;        \
	VPHADDD    g, e, e;        \
	VPERM2I128 $0x21, e, a, b; \
	VPBLENDD   $0xf0, e, a, a; \
	VPADDD     b, a, a

// func sumMomentsAVX2(b *block, s subset, m *moments)
TEXT ·sumMomentsAVX2(SB), NOSPLIT, $0-24
	MOVQ         b+0(FP), SI
	MOVWLZX      s+8(FP), AX
	MOVQ         m+16(FP), DI
	VMOVD        AX, X4
	VPBROADCASTW X4, Y4
	MEMBERS(Y4)
	VPAND        (SI), Y4, Y0
	VPAND        32(SI), Y4, Y1
	VPAND        64(SI), Y4, Y2
	VPAND        96(SI), Y4, Y3
	VPSRLW       $15, Y4, Y4

	VPMADDWD Y4, Y0, Y5
	VPMADDWD Y4, Y1, Y6
	VPMADDWD Y4, Y2, Y7
	VPMADDWD Y4, Y3, Y8
	VPMADDWD Y0, Y0, Y9
	VPMADDWD Y1, Y0, Y10
	VPMADDWD Y2, Y0, Y11
	VPMADDWD Y3, Y0, Y12
	TOTALS(Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12)
	VMOVDQU  Y5, (DI)

	VPMADDWD Y1, Y1, Y5
	VPMADDWD Y2, Y1, Y6
	VPMADDWD Y3, Y1, Y7
	VPMADDWD Y2, Y2, Y8
	VPMADDWD Y3, Y2, Y9
	VPMADDWD Y3, Y3, Y10
	VPMADDWD Y4, Y4, Y11
	VPXOR    Y12, Y12, Y12
	TOTALS(Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12)
	VMOVDQU  Y5, 32(DI)
	VZEROUPPER
	RET

// func extentAVX2(b *block, s subset, axis *[4]int16) (low, high int32)
TEXT ·extentAVX2(SB), NOSPLIT, $0-32
	MOVQ         b+0(FP), SI
	MOVWLZX      s+8(FP), AX
	MOVQ         axis+16(FP), DX
	PAIRS(SI)
	VPBROADCASTD (DX), Y4
	VPBROADCASTD 4(DX), Y5
	VPMADDWD     Y4, Y0, Y0
	VPMADDWD     Y4, Y1, Y1
	VPMADDWD     Y5, Y2, Y2
	VPMADDWD     Y5, Y3, Y3
	VPADDD       Y2, Y0, Y0
	VPADDD       Y3, Y1, Y1

	// Texels outside the subset get the greatest dword. The greatest product
	// is found as the least complement, so that one reduction serves both.
	VMOVD        AX, X4
	VPBROADCASTW X4, Y4
	MEMBERS(Y4)
	VPUNPCKHWD   Y4, Y4, Y5
	VPUNPCKLWD   Y4, Y4, Y4
	VPCMPEQD     Y6, Y6, Y6
	VPXOR        Y6, Y0, Y2
	VPXOR        Y6, Y1, Y3
	VPSRLD       $1, Y6, Y6
	VPBLENDVB    Y4, Y0, Y6, Y0
	VPBLENDVB    Y5, Y1, Y6, Y1
	VPBLENDVB    Y4, Y2, Y6, Y2
	VPBLENDVB    Y5, Y3, Y6, Y3
	VPMINSD      Y1, Y0, Y0
	VPMINSD      Y3, Y2, Y2
	VPUNPCKLDQ   Y2, Y0, Y1
	VPUNPCKHDQ   Y2, Y0, Y0
	VPMINSD      Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPMINSD      X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPMINSD      X1, X0, X0
	VMOVQ        X0, AX
	MOVL         AX, low+24(FP)
	SHRQ         $32, AX
	NOTL         AX
	MOVL         AX, high+28(FP)
	VZEROUPPER
	RET

// STEPS leaves in y one channel of every step of the line at DX, times 4.
// Y8 has the ramp's weights.
#define STEPS(offset, y) \
	VPBROADCASTW offset(DX), Y9;    \
	VPBROADCASTW (offset+8)(DX), y; \
	VPSUBW       Y9, y, y;          \
	VPADDW       y, y, y;           \
	VPMULHRSW    Y8, y, y;          \
	VPADDW       Y9, y, y;          \
	VPSLLW       $2, y, y

// NEARER lowers least to the squared distance from the texels in rg and ba to
// the step in Y8 and Y9, plus that step's number from Y6.
#define NEARER(rg, ba, least) \
	VPSUBW   Y8, rg, Y10;   \
	VPSUBW   Y9, ba, Y11;   \
	VPMADDWD Y10, Y10, Y10; \
	VPMADDWD Y11, Y11, Y11; \
	VPADDD   Y6, Y10, Y10;  \
	VPADDD   Y11, Y10, Y10; \
	VPMINUD  Y10, least, least

// func matchStepsAVX2(b *block, s subset, e *ends, r *ramp, m *match)
TEXT ·matchStepsAVX2(SB), NOSPLIT, $128-40
	MOVQ    b+0(FP), SI
	MOVWLZX s+8(FP), AX
	MOVQ    e+16(FP), DX
	MOVQ    r+24(FP), BX
	MOVQ    m+32(FP), DI

	// The steps go on the stack: 16 pairs of red and green, then blue and alpha.
	VMOVDQU ramp_weights(BX), Y8
	VPERMQ  $0xd8, Y8, Y8        // Undoes the order in which unpacking takes words.
	STEPS(0, Y0)
	STEPS(2, Y1)
	STEPS(4, Y2)
	STEPS(6, Y3)
	VPUNPCKLWD Y1, Y0, Y4
	VPUNPCKHWD Y1, Y0, Y5
	VPUNPCKLWD Y3, Y2, Y6
	VPUNPCKHWD Y3, Y2, Y7
	VMOVDQU    Y4, (SP)
	VMOVDQU    Y5, 32(SP)
	VMOVDQU    Y6, 64(SP)
	VMOVDQU    Y7, 96(SP)

	// With both sides times 4, a squared distance leaves 4 bits for the step.
	PAIRS(SI)
	VPSLLW   $2, Y0, Y0
	VPSLLW   $2, Y1, Y1
	VPSLLW   $2, Y2, Y2
	VPSLLW   $2, Y3, Y3
	VPCMPEQD Y4, Y4, Y4
	VPCMPEQD Y5, Y5, Y5
	VPXOR    Y6, Y6, Y6
	VPCMPEQD Y7, Y7, Y7
	MOVQ     ramp_steps(BX), DX
	XORL     CX, CX

step:
	VPBROADCASTD (SP)(CX*4), Y8
	VPBROADCASTD 64(SP)(CX*4), Y9
	NEARER(Y0, Y2, Y4)
	NEARER(Y1, Y3, Y5)
	VPSUBD       Y7, Y6, Y6
	INCQ         CX
	CMPQ         CX, DX
	JB           step

	// Drop the texels outside the subset, and split errors (Y6) from steps (Y4).
	VMOVD        AX, X8
	VPBROADCASTW X8, Y8
	MEMBERS(Y8)
	VPUNPCKHWD   Y8, Y8, Y9
	VPUNPCKLWD   Y8, Y8, Y8
	VPAND        Y8, Y4, Y4
	VPAND        Y9, Y5, Y5
	VPSRLD       $4, Y4, Y6
	VPSRLD       $4, Y5, Y8
	VPADDD       Y8, Y6, Y6
	VPSRLD       $28, Y7, Y8
	VPAND        Y8, Y4, Y4
	VPAND        Y8, Y5, Y5
	VPACKUSDW    Y5, Y4, Y4
	VEXTRACTI128 $1, Y4, X5
	VPACKUSWB    X5, X4, X5
	VMOVDQU      X5, match_steps(DI)

	// Step 0 has weight 0, which serves each word's high byte and the dropped texels.
	VBROADCASTI128 ramp_coarse(BX), Y5
	VPSHUFB        Y4, Y5, Y5
	VPMADDWD       (SI), Y5, Y0
	VPMADDWD       32(SI), Y5, Y1
	VPMADDWD       64(SI), Y5, Y2
	VPMADDWD       96(SI), Y5, Y3
	VPSRLW         $15, Y7, Y7
	VPMADDWD       Y7, Y5, Y4
	VPMADDWD       Y5, Y5, Y5
	VPXOR          Y7, Y7, Y7
	TOTALS(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	VMOVDQU        Y0, (DI)
	VZEROUPPER
	RET

// WORDS fills y with a constant.
#define WORDS(value, x, y) \
	MOVL         $(value), AX; \
	VMOVD        AX, x;        \
	VPBROADCASTW x, y

// SNAP sets value to the nearest to want on the grid at BX, and leaves in want
// the miss. Y6 is zero, and Y7 the greatest want.
#define SNAP(want, value) \
	VPMAXSW  Y6, want, value;               \
	VPMINSW  Y7, value, value;              \
	VPSLLW   $4, value, value;              \
	VPMULHUW grid_scale(BX), value, value;  \
	VPADDW   grid_bias(BX), value, value;   \
	VPSRLW   $7, value, value;              \
	VPMULLW  grid_stride(BX), value, value; \
	VPADDW   grid_offset(BX), value, value; \
	VPMULHUW grid_widen(BX), value, value;  \
	VPSLLW   $4, value, Y4;                 \
	VPSUBW   want, Y4, want

// The parity whose loss each dword holds once the losses are summed.
DATA parityOfDword<>+0(SB)/8, $0x0000000100000000
DATA parityOfDword<>+8(SB)/8, $0x0000000300000002
GLOBL parityOfDword<>(SB), RODATA|NOPTR, $16

// func roundEndsAVX2(ideal *idealEnds, f *lineFormat, rounded *[4]ends) (parity int)
TEXT ·roundEndsAVX2(SB), NOSPLIT, $0-32
	MOVQ  ideal+0(FP), SI
	MOVQ  f+8(FP), BX
	MOVQ  rounded+16(FP), DI
	ADDQ  $lineFormat_grids, BX
	VPXOR Y6, Y6, Y6
	WORDS(255*16, X7, Y7)
	WORDS(const_overshoot, X8, Y8)
	WORDS(const_coupling, X9, Y9)

	// Each end goes four times into a register: Y0 and Y1.
	VMOVDQU   (SI), X0
	VPACKSSDW 16(SI), X0, X0
	VPSUBW    X8, X6, X1
	VPMAXSW   X1, X0, X0
	VPADDW    X8, X7, X1
	VPMINSW   X1, X0, X0
	VPERMQ    $0x55, Y0, Y1
	VPERMQ    $0x00, Y0, Y0

	SNAP(Y0, Y2)
	VPMULHRSW Y9, Y0, Y4
	VPSUBW    Y4, Y1, Y1
	ADDQ      $grid__size, BX
	SNAP(Y1, Y3)

	VPUNPCKLQDQ  Y3, Y2, Y4
	VPUNPCKHQDQ  Y3, Y2, Y5
	VMOVDQU      X4, (DI)
	VMOVDQU      X5, 16(DI)
	VEXTRACTI128 $1, Y4, 32(DI)
	VEXTRACTI128 $1, Y5, 48(DI)

	VPMADDWD     Y0, Y0, Y0
	VPMADDWD     Y1, Y1, Y1
	VPADDD       Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPHADDD      X1, X0, X0
	VPSLLD       $2, X0, X0
	VPOR         parityOfDword<>(SB), X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPMINSD      X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPMINSD      X1, X0, X0
	VMOVD        X0, AX
	ANDL         $3, AX
	MOVQ         AX, parity+24(FP)
	VZEROUPPER
	RET

// PRODUCT stores a·b on the stack as one of the nine planes to be summed.
#define PRODUCT(a, b, n) \
	VPMULLW a, b, Y3; \
	VMOVDQU Y3, (n*32)(SP)

// GATHER adds to sum the texels of plane n's pair at AX that Y9 selects.
#define GATHER(n, sum) \
	VPBROADCASTD (n*32)(AX), Y10; \
	VPMADDWD     Y9, Y10, Y10;    \
	VPADDD       Y10, sum, sum

// COVARIANCE turns the sum of products ab into count·ab - a·b, as floats.
// Y9 has the count.
#define COVARIANCE(a, b, ab) \
	VPMULLD   Y9, ab, ab;  \
	VPMULLD   a, b, Y10;   \
	VPSUBD    Y10, ab, ab; \
	VCVTDQ2PS ab, ab

// SQUARES leaves a² + b² + c² in a.
#define SQUARES(a, b, c) \
	VMULPS a, a, a; \
	VMULPS b, b, b; \
	VMULPS c, c, c; \
	VADDPS b, a, a; \
	VADDPS c, a, a

// func measureSpreadsAVX2(x, y, z *plane, lanes *subsetLanes, subsets int, out *spreads)
TEXT ·measureSpreadsAVX2(SB), NOSPLIT, $288-48
	MOVQ x+0(FP), AX
	MOVQ y+8(FP), BX
	MOVQ z+16(FP), CX
	MOVQ lanes+24(FP), SI
	MOVQ out+40(FP), DI

	// Less 128, which changes no covariance, products fit in a word.
	VPCMPEQW Y3, Y3, Y3
	VPSLLW   $7, Y3, Y3
	VPADDW   (AX), Y3, Y0
	VPADDW   (BX), Y3, Y1
	VPADDW   (CX), Y3, Y2
	VMOVDQU  Y0, (SP)
	VMOVDQU  Y1, 32(SP)
	VMOVDQU  Y2, 64(SP)
	PRODUCT(Y0, Y0, 3)
	PRODUCT(Y1, Y1, 4)
	PRODUCT(Y2, Y2, 5)
	PRODUCT(Y0, Y1, 6)
	PRODUCT(Y0, Y2, 7)
	PRODUCT(Y1, Y2, 8)
	MOVL     $8, R8

group:
	VPXOR Y11, Y11, Y11
	VPXOR Y12, Y12, Y12
	MOVQ  subsets+32(FP), R9

subset:
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	VPXOR Y4, Y4, Y4
	VPXOR Y5, Y5, Y5
	VPXOR Y6, Y6, Y6
	VPXOR Y7, Y7, Y7
	VPXOR Y8, Y8, Y8
	MOVQ  SP, AX
	XORL  CX, CX

pair:
	VMOVDQU subsetLanes_member(SI)(CX*1), Y9
	GATHER(0, Y0)
	GATHER(1, Y1)
	GATHER(2, Y2)
	GATHER(3, Y3)
	GATHER(4, Y4)
	GATHER(5, Y5)
	GATHER(6, Y6)
	GATHER(7, Y7)
	GATHER(8, Y8)
	ADDQ    $4, AX
	ADDL    $32, CX
	CMPL    CX, $256
	JB      pair

	VMOVDQU subsetLanes_count(SI), Y9
	COVARIANCE(Y0, Y0, Y3)
	COVARIANCE(Y1, Y1, Y4)
	COVARIANCE(Y2, Y2, Y5)
	COVARIANCE(Y0, Y1, Y6)
	COVARIANCE(Y0, Y2, Y7)
	COVARIANCE(Y1, Y2, Y8)

	// The total goes in Y0, exactly, as it is under 2^24, and the gap in Y3.
	VADDPS  Y4, Y3, Y0
	VADDPS  Y5, Y0, Y0
	SQUARES(Y3, Y4, Y5)
	SQUARES(Y6, Y7, Y8)
	VADDPS  Y6, Y6, Y6
	VADDPS  Y6, Y3, Y3
	VADDPS  Y3, Y3, Y3
	VMULPS  Y0, Y0, Y1
	VSUBPS  Y1, Y3, Y3
	VPXOR   Y1, Y1, Y1
	VMAXPS  Y1, Y3, Y3
	VSQRTPS Y3, Y3

	VADDPS     Y3, Y0, Y1
	VSUBPS     Y3, Y0, Y2
	VMULPS     subsetLanes_scale(SI), Y1, Y1
	VMULPS     subsetLanes_scale(SI), Y2, Y2
	VCVTTPS2DQ Y1, Y1
	VCVTTPS2DQ Y2, Y2
	VPADDD     Y1, Y11, Y11
	VPADDD     Y2, Y12, Y12
	ADDQ       $subsetLanes__size, SI
	DECQ       R9
	JNZ        subset

	VMOVDQU Y11, spreads_along(DI)
	VMOVDQU Y12, spreads_across(DI)
	ADDQ    $32, DI
	DECL    R8
	JNZ     group
	VZEROUPPER
	RET
