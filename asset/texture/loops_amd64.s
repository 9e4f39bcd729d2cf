//go:build !purego

#include "textflag.h"

// Each routine does the operations of its twin in loops.go, in the same order.
// A Y register holds two colours.

#define ONE     0x3f800000
#define HALF    0x3f000000
#define QUARTER 0x3e800000
#define F65535  0x477fff00
#define ALPHAS  0x88

// SPLAT fills register y, whose lower half is x, with 32 bits.
#define SPLAT(bits, x, y) \
	MOVL         $bits, AX; \
	VMOVD        AX, x;     \
	VPBROADCASTD x, y

// LOOKUP reads the four values of the texel at offset(SI). Gathers are no faster.
#define LOOKUP(offset, x) \
	MOVBLZX   (offset+0)(SI), AX;         \
	MOVBLZX   (offset+1)(SI), BX;         \
	MOVBLZX   (offset+2)(SI), R8;         \
	MOVBLZX   (offset+3)(SI), R9;         \
	VMOVSS    (DX)(AX*4), x;              \
	VINSERTPS $0x10, (DX)(BX*4), x, x;    \
	VINSERTPS $0x20, (DX)(R8*4), x, x;    \
	VINSERTPS $0x30, 1024(DX)(R9*4), x, x

// func decodeBytesAVX2(dst []float32, src []byte, table *float32)
TEXT ·decodeBytesAVX2(SB), NOSPLIT, $0-56
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI
	MOVQ table+48(FP), DX

loop:
	LOOKUP(0, X0)
	LOOKUP(4, X1)
	VMOVUPS X0, (DI)
	VMOVUPS X1, 16(DI)
	ADDQ    $8, SI
	ADDQ    $32, DI
	SUBQ    $8, CX
	JNZ     loop
	RET

// func encodeBytesAVX2(dst []byte, src []float32, table *byte)
TEXT ·encodeBytesAVX2(SB), NOSPLIT, $0-56
	MOVQ   dst_base+0(FP), DI
	MOVQ   dst_len+8(FP), CX
	MOVQ   src_base+24(FP), SI
	MOVQ   table+48(FP), DX
	VXORPS Y8, Y8, Y8
	SPLAT(ONE, X9, Y9)
	SPLAT(F65535, X10, Y10)
	SPLAT(HALF, X11, Y11)
	SPLAT(255, X12, Y12)
	SPLAT(32895, X13, Y13)
	VPCMPEQD Y7, Y7, Y7
	VPSRLDQ  $4, Y7, Y7 // The colour lanes.

loop:
	VMOVUPS      (SI), Y0
	VMAXPS       Y8, Y0, Y0 // NaN gives 0.
	VMINPS       Y9, Y0, Y0
	VMULPS       Y10, Y0, Y0
	VADDPS       Y11, Y0, Y0
	VCVTTPS2DQ   Y0, Y0
	VPMULLD      Y12, Y0, Y1
	VPADDD       Y13, Y1, Y1
	VPSRLD       $16, Y1, Y1
	VMOVDQA      Y7, Y2
	VPGATHERDD   Y2, (DX)(Y0*1), Y1
	VPAND        Y12, Y1, Y1
	VEXTRACTI128 $1, Y1, X2
	VPACKUSDW    X2, X1, X1
	VPACKUSWB    X1, X1, X1
	VMOVQ        X1, (DI)
	ADDQ         $32, SI
	ADDQ         $8, DI
	SUBQ         $8, CX
	JNZ          loop
	VZEROUPPER
	RET

// func weighAVX2(row []math32.Color4, least float32)
TEXT ·weighAVX2(SB), NOSPLIT, $0-28
	MOVQ         row_base+0(FP), DI
	MOVQ         row_len+8(FP), CX
	VBROADCASTSS least+24(FP), Y8

loop:
	VMOVUPS   (DI), Y0
	VPERMILPS $0xff, Y0, Y1
	VADDPS    Y8, Y1, Y1
	VMULPS    Y1, Y0, Y0
	VBLENDPS  $ALPHAS, Y1, Y0, Y0
	VMOVUPS   Y0, (DI)
	ADDQ      $32, DI
	SUBQ      $2, CX
	JNZ       loop
	VZEROUPPER
	RET

// func unweighAVX2(dst, src []math32.Color4, least float32)
TEXT ·unweighAVX2(SB), NOSPLIT, $0-52
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS least+48(FP), Y8
	SPLAT(ONE, X9, Y9)
	VXORPS       Y10, Y10, Y10

loop:
	VMOVUPS   (SI), Y0
	VPERMILPS $0xff, Y0, Y1
	VCMPPS    $0, Y10, Y1, Y2 // The weight is 0.
	VBLENDVPS Y2, Y9, Y1, Y1
	VDIVPS    Y1, Y0, Y1
	VSUBPS    Y8, Y0, Y0
	VBLENDPS  $ALPHAS, Y0, Y1, Y0
	VMOVUPS   Y0, (DI)
	ADDQ      $32, SI
	ADDQ      $32, DI
	SUBQ      $2, CX
	JNZ       loop
	VZEROUPPER
	RET

// func renormalizeAVX2(dst, src []math32.Color4, shortest float32)
TEXT ·renormalizeAVX2(SB), NOSPLIT, $0-52
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS shortest+48(FP), Y8
	SPLAT(HALF, X9, Y9)
	SPLAT(ONE, X10, Y10)
	VBLENDPS     $0x44, Y10, Y9, Y10 // Straight out.

loop:
	VMOVUPS   (SI), Y0
	VSUBPS    Y9, Y0, Y1
	VMULPS    Y1, Y1, Y2
	VPERMILPS $0x00, Y2, Y3
	VPERMILPS $0x55, Y2, Y4
	VPERMILPS $0xaa, Y2, Y2
	VADDPS    Y4, Y3, Y3
	VADDPS    Y2, Y3, Y2
	VCMPPS    $0x1e, Y8, Y2, Y3 // Longer than the shortest.
	VSQRTPS   Y2, Y2
	VDIVPS    Y2, Y9, Y2
	VMULPS    Y2, Y1, Y1
	VADDPS    Y9, Y1, Y1
	VBLENDVPS Y3, Y1, Y10, Y1
	VBLENDPS  $ALPHAS, Y0, Y1, Y0
	VMOVUPS   Y0, (DI)
	ADDQ      $32, SI
	ADDQ      $32, DI
	SUBQ      $2, CX
	JNZ       loop
	VZEROUPPER
	RET

#define ADD_ROW(offset, sum) \
	VMULPS offset(SI)(BX*4), Y4, Y5; \
	VADDPS Y5, sum, sum

// func blendRowsAVX2(dst []float32, rows [][]float32, weights []float32)
TEXT ·blendRowsAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ weights_base+48(FP), R8
	MOVQ weights_len+56(FP), R9
	XORQ BX, BX

columns:
	MOVQ   rows_base+24(FP), DX
	XORQ   AX, AX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3

row:
	MOVQ         (DX), SI
	VBROADCASTSS (R8)(AX*4), Y4
	ADD_ROW(0, Y0)
	ADD_ROW(32, Y1)
	ADD_ROW(64, Y2)
	ADD_ROW(96, Y3)
	ADDQ         $24, DX
	INCQ         AX
	CMPQ         AX, R9
	JLT          row

	VMOVUPS Y0, (DI)(BX*4)
	VMOVUPS Y1, 32(DI)(BX*4)
	VMOVUPS Y2, 64(DI)(BX*4)
	VMOVUPS Y3, 96(DI)(BX*4)
	ADDQ    $32, BX
	CMPQ    BX, CX
	JLT     columns
	VZEROUPPER
	RET

// WINDOW points at the first input of one output.
#define WINDOW(offset, pointer) \
	MOVLQSX offset(DX), pointer; \
	SHLQ    $4, pointer;         \
	ADDQ    R13, pointer

// ADD_TAP adds the tap that is 4·AX bytes into a window.
#define ADD_TAP(weight, window, sum) \
	VBROADCASTSS weight, X4;             \
	VMULPS       (window)(AX*4), X4, X4; \
	VADDPS       X4, sum, sum

// func blendColumnsAVX2(dst, src []math32.Color4, starts []int32, weights []float32, count int)
TEXT ·blendColumnsAVX2(SB), NOSPLIT, $0-104
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), R13
	MOVQ starts_base+48(FP), DX
	MOVQ weights_base+72(FP), SI
	MOVQ count+96(FP), BX
	SHLQ $2, BX             // The bytes of one output's weights,
	LEAQ (BX)(BX*2), R12    // and of three.

outputs:
	WINDOW(0, R8)
	WINDOW(4, R9)
	WINDOW(8, R10)
	WINDOW(12, R11)
	VXORPS X0, X0, X0
	VXORPS X1, X1, X1
	VXORPS X2, X2, X2
	VXORPS X3, X3, X3
	XORQ   AX, AX

tap:
	ADD_TAP((SI), R8, X0)
	ADD_TAP((SI)(BX*1), R9, X1)
	ADD_TAP((SI)(BX*2), R10, X2)
	ADD_TAP((SI)(R12*1), R11, X3)
	ADDQ $4, SI
	ADDQ $4, AX
	CMPQ AX, BX
	JLT  tap

	VMOVUPS X0, (DI)
	VMOVUPS X1, 16(DI)
	VMOVUPS X2, 32(DI)
	VMOVUPS X3, 48(DI)
	ADDQ    R12, SI
	ADDQ    $16, DX
	ADDQ    $64, DI
	SUBQ    $4, CX
	JNZ     outputs
	RET

// func halveAVX2(dst, upper, lower []math32.Color4)
TEXT ·halveAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ upper_base+24(FP), SI
	MOVQ lower_base+48(FP), DX
	SPLAT(QUARTER, X8, Y8)

loop:
	VMOVUPS    (SI), Y0
	VMOVUPS    32(SI), Y1
	VADDPS     (DX), Y0, Y0
	VADDPS     32(DX), Y1, Y1
	VPERM2F128 $0x20, Y1, Y0, Y2 // The even columns,
	VPERM2F128 $0x31, Y1, Y0, Y3 // and the odd ones.
	VADDPS     Y3, Y2, Y0
	VMULPS     Y8, Y0, Y0
	VMOVUPS    Y0, (DI)
	ADDQ       $64, SI
	ADDQ       $64, DX
	ADDQ       $32, DI
	SUBQ       $2, CX
	JNZ        loop
	VZEROUPPER
	RET
