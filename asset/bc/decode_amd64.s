//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// spread<> repeats the bytes of eight texels for their four channels.
DATA spread<>+0(SB)/8, $0x0101010100000000
DATA spread<>+8(SB)/8, $0x0303030302020202
DATA spread<>+16(SB)/8, $0x0505050504040404
DATA spread<>+24(SB)/8, $0x0707070706060606
GLOBL spread<>(SB), RODATA|NOPTR, $32

#define CONSTANT(bits, x, y) \
	MOVL         $bits, AX \
	VMOVD        AX, x     \
	VPBROADCASTD x, y

// EXTRACT applies the extraction at an offset from a register to the block in Y0.
#define EXTRACT(offset, base, out) \
	VPSHUFB (offset+extraction_bytes)(base), Y0, out  \
	VPMULLW (offset+extraction_scale)(base), out, out \
	VPAND   (offset+extraction_mask)(base), out, out

// END leaves one end of each line in the low bytes of its lanes.
#define END(end, out) \
	EXTRACT(endsRecipe_code+end*extraction__size, DX, out)  \
	EXTRACT(endsRecipe_parity+end*extraction__size, DX, Y3) \
	VPOR     Y3, out, out                                   \
	VPMULHUW endsRecipe_repeat(DX), out, Y3                 \
	VPOR     endsRecipe_opaque(DX), out, out                \
	VPOR     Y3, out, out                                   \
	VPSRLW   $8, out, out

// NARROW turns the 16 lanes of each register into bytes, in both its halves.
#define NARROW(a, b) \
	VPACKUSWB b, a, b     \
	VPERMQ    $0x88, b, a \
	VPERMQ    $0xdd, b, b

// ROWS blends the ends in Y1 and Y2 by the weights in Y4 and Y5, for two rows.
#define ROWS(first, spread, upper, lower) \
	VMOVDQU      (recipe_lanes+16*first)(AX), Y3 \
	VPSHUFB      Y3, Y1, Y7                      \
	VPSHUFB      Y3, Y2, Y8                      \
	VPUNPCKLBW   Y8, Y7, Y3                      \
	VPUNPCKHBW   Y8, Y7, Y7                      \
	VPSHUFB      spread, Y4, Y8                  \
	VPSHUFB      spread, Y5, Y9                  \
	VPBLENDVB    Y6, Y9, Y8, Y8                  \
	VPSUBB       Y8, Y14, Y9                     \
	VPUNPCKLBW   Y8, Y9, Y10                     \
	VPUNPCKHBW   Y8, Y9, Y9                      \
	VPMADDUBSW   Y10, Y3, Y3                     \
	VPMADDUBSW   Y9, Y7, Y7                      \
	VPMULHRSW    Y11, Y3, Y3                     \
	VPMULHRSW    Y11, Y7, Y7                     \
	VPACKUSWB    Y7, Y3, Y3                      \
	VMOVDQU      X3, upper                       \
	VEXTRACTI128 $1, Y3, lower

// func decodeBC7AVX2(texels []byte, stride int, blocks []byte, recipes *recipeTable)
TEXT ·decodeBC7AVX2(SB), NOSPLIT, $0-64
	MOVQ texels_base+0(FP), DI
	MOVQ stride+24(FP), R8
	MOVQ blocks_base+32(FP), SI
	MOVQ blocks_len+40(FP), R10
	MOVQ recipes+56(FP), BX
	LEAQ (R8)(R8*2), R9
	ADDQ SI, R10
	VMOVDQU spread<>(SB), Y12
	CONSTANT(0x08080808, X13, Y13)
	VPADDB  Y12, Y13, Y13
	CONSTANT(0x40404040, X14, Y14) // The sum of two weights.
	CONSTANT(0x02000200, X11, Y11) // A rounded product with this divides by 64.

block:
	MOVWLZX (SI), AX
	MOVL    AX, CX
	ORL     $0x100, CX
	BSFL    CX, CX
	SHRL    CX, AX
	SHRL    $1, AX
	ANDL    $63, AX
	SHLL    $6, CX
	ADDL    CX, AX
	MOVQ    (BX)(AX*8), AX
	MOVQ    recipe_ends(AX), DX

	VBROADCASTI128 (SI), Y0
	END(0, Y1)
	END(1, Y2)
	NARROW(Y1, Y2)

	EXTRACT(recipe_index, AX, Y4)
	EXTRACT(recipe_index+extraction__size, AX, Y5)
	VPSRLW         $12, Y4, Y4
	VPSRLW         $12, Y5, Y5
	NARROW(Y4, Y5)
	VBROADCASTI128 recipe_weights(AX), Y3
	VPSHUFB        Y4, Y3, Y4
	VBROADCASTI128 (recipe_weights+16)(AX), Y3
	VPSHUFB        Y5, Y3, Y5
	VPBROADCASTD   recipe_second(AX), Y6

	ROWS(0, Y12, (DI), (DI)(R8*1))
	ROWS(2, Y13, (DI)(R8*2), (DI)(R9*1))

	ADDQ $16, DI
	ADDQ $16, SI
	CMPQ SI, R10
	JB   block
	VZEROUPPER
	RET

// func decodeChannelsAVX2(texels []byte, stride int, blocks []byte, r *channelRecipe)
TEXT ·decodeChannelsAVX2(SB), NOSPLIT, $0-64
	MOVQ texels_base+0(FP), DI
	MOVQ stride+24(FP), R8
	MOVQ blocks_base+32(FP), SI
	MOVQ blocks_len+40(FP), R10
	MOVQ r+56(FP), AX
	LEAQ (R8)(R8*2), R9
	ADDQ SI, R10
	VBROADCASTI128 channelRecipe_six(AX), Y10
	VBROADCASTI128 channelRecipe_eight(AX), Y11
	VBROADCASTI128 channelRecipe_fixed(AX), Y12
	VBROADCASTI128 channelRecipe_values(AX), Y13

pair:
	// Each half of Y1 becomes the palette of one block.
	VBROADCASTI128 (SI), Y0
	VPSHUFB        channelRecipe_ends(AX), Y0, Y1
	VPSHUFB        (channelRecipe_ends+32)(AX), Y0, Y2
	VPCMPGTW       Y2, Y1, Y3
	VPBLENDVB      Y3, Y11, Y10, Y4
	VPSUBW         Y1, Y2, Y2
	VPADDW         Y2, Y2, Y2
	VPMULHRSW      Y4, Y2, Y2
	VPADDW         Y2, Y1, Y1
	VPANDN         Y12, Y3, Y3
	VPBLENDVB      Y3, Y13, Y1, Y1

	EXTRACT(channelRecipe_index, AX, Y4)
	EXTRACT(channelRecipe_index+extraction__size, AX, Y5)
	VPSRLW    $12, Y4, Y4
	VPSRLW    $12, Y5, Y5
	VPACKUSWB Y5, Y4, Y4
	VPERMQ    $0xd8, Y4, Y4
	VPSHUFB   Y4, Y1, Y1

	VPERMQ       $0xd8, Y1, Y1
	VPSHUFB      channelRecipe_rows(AX), Y1, Y1
	VEXTRACTI128 $1, Y1, X2
	VMOVQ        X1, (DI)
	VPEXTRQ      $1, X1, (DI)(R8*1)
	VMOVQ        X2, (DI)(R8*2)
	VPEXTRQ      $1, X2, (DI)(R9*1)

	ADDQ $8, DI
	ADDQ $16, SI
	CMPQ SI, R10
	JB   pair
	VZEROUPPER
	RET
