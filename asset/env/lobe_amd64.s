//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func sumAVX2(row *lobeRow, patches []patch, offset, slope float32)
//
// It does what lobe.sumPortable does, in the same order, with a normal in each lane.
TEXT ·sumAVX2(SB), NOSPLIT, $0-40
	MOVQ         row+0(FP), DI
	MOVQ         patches_base+8(FP), SI
	MOVQ         patches_len+16(FP), CX
	VBROADCASTSS offset+32(FP), Y7
	VBROADCASTSS slope+36(FP), Y8
	VMOVUPS      lobeRow_x(DI), Y0
	VMOVUPS      lobeRow_y(DI), Y1
	VMOVUPS      lobeRow_z(DI), Y2
	VXORPS       Y3, Y3, Y3
	VXORPS       Y4, Y4, Y4
	VXORPS       Y5, Y5, Y5
	VXORPS       Y6, Y6, Y6
	VXORPS       Y9, Y9, Y9
	TESTQ        CX, CX
	JZ           done

next:
	// Y10 = c
	VBROADCASTSS (patch_centre+0)(SI), Y10
	VBROADCASTSS (patch_centre+4)(SI), Y11
	VBROADCASTSS (patch_centre+8)(SI), Y12
	VMULPS       Y0, Y10, Y10
	VMULPS       Y1, Y11, Y11
	VMULPS       Y2, Y12, Y12
	VADDPS       Y11, Y10, Y10
	VADDPS       Y12, Y10, Y10
	VMAXPS       Y9, Y10, Y10

	// Y10 = w
	VMULPS Y8, Y10, Y11
	VSUBPS Y11, Y7, Y11
	VMULPS Y11, Y11, Y11
	VDIVPS Y11, Y10, Y10

	VBROADCASTSS (patch_energy+0)(SI), Y11
	VBROADCASTSS (patch_energy+4)(SI), Y12
	VBROADCASTSS (patch_energy+8)(SI), Y13
	VBROADCASTSS patch_area(SI), Y14
	VMULPS       Y10, Y11, Y11
	VMULPS       Y10, Y12, Y12
	VMULPS       Y10, Y13, Y13
	VMULPS       Y10, Y14, Y14
	VADDPS       Y11, Y3, Y3
	VADDPS       Y12, Y4, Y4
	VADDPS       Y13, Y5, Y5
	VADDPS       Y14, Y6, Y6

	ADDQ $patch__size, SI
	DECQ CX
	JNZ  next

done:
	VMOVUPS Y3, lobeRow_r(DI)
	VMOVUPS Y4, lobeRow_g(DI)
	VMOVUPS Y5, lobeRow_b(DI)
	VMOVUPS Y6, lobeRow_weight(DI)
	VZEROUPPER
	RET
