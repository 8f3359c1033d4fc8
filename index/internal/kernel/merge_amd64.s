#include "textflag.h"

// Both merges hold a block of a and a block of b in registers. Every lane of b
// finds its place in a's block by bisection, with permutes in place of loads.
// Then the block with the smaller last key moves on, or both if they tie.
// Invariant: every common key before either block has been reported.
//
// No load goes past the end of a list: the last block is masked, and a's
// missing keys read as larger than any key.
//
//	SI, DI    a's keys and values     R8   keys of a left
//	R9, R10   b's keys and values     R11  keys of b left
//	R12, R13  the outputs             AX   results so far

// ADVANCE moves on from blocks of CX keys of a and DX keys of b, and leaves
// the signed-greater condition set if both lists have keys left.
#define ADVANCE \
	XORL    R14, R14          \
	MOVL    -4(SI)(CX*4), BX  \
	CMPL    BX, -4(R9)(DX*4)  \
	CMOVQHI R14, CX           \
	CMOVQCS R14, DX           \
	LEAQ    (SI)(CX*4), SI    \
	LEAQ    (DI)(CX*4), DI    \
	LEAQ    (R9)(DX*4), R9    \
	LEAQ    (R10)(DX*4), R10  \
	SUBQ    CX, R8            \
	SUBQ    DX, R11           \
	MOVQ    R8, BX            \
	IMULQ   R11, BX           \
	TESTQ   BX, BX

// BLOCKS sets CX and DX to the sizes of the next blocks.
#define BLOCKS(aSize, bSize) \
	MOVL    $aSize, CX \
	CMPQ    R8, CX     \
	CMOVQLT R8, CX     \
	MOVL    $bSize, DX \
	CMPQ    R11, DX    \
	CMOVQLT R11, DX

#define SPLAT512(value, z) \
	MOVL         $value, BX \
	VPBROADCASTD BX, z

// BISECT512 adds step to each place in Z3 if a's key there is at most b's.
#define BISECT512(step) \
	VPORD     step, Z3, Z4    \
	VMOVDQA32 Z4, Z5          \
	VPERMI2D  Z1, Z0, Z5      \
	VPCMPUD   $2, Z2, Z5, K4  \
	VMOVDQA32 Z4, K4, Z3

// func mergeAVX512(a, aValues *uint32, aLen int, b, bValues *uint32, bLen int, limit uint32, aOut, bOut *uint32) int
TEXT ·mergeAVX512(SB), NOSPLIT, $0-80
	MOVQ a+0(FP), SI
	MOVQ aValues+8(FP), DI
	MOVQ aLen+16(FP), R8
	MOVQ b+24(FP), R9
	MOVQ bValues+32(FP), R10
	MOVQ bLen+40(FP), R11
	MOVQ aOut+56(FP), R12
	MOVQ bOut+64(FP), R13
	MOVL limit+48(FP), BX
	VPBROADCASTD BX, Z16
	SPLAT512(1, Z17)
	SPLAT512(2, Z18)
	SPLAT512(4, Z19)
	SPLAT512(8, Z20)
	SPLAT512(16, Z21)
	SPLAT512(-1, Z22)
	XORL AX, AX
	MOVL $-1, R15

block:
	BLOCKS(32, 16)
	BZHIL       CX, R15, BX
	KMOVW       BX, K1
	SHRL        $16, BX
	KMOVW       BX, K2
	BZHIL       DX, R15, BX
	KMOVW       BX, K3
	VPBLENDMD   (SI), Z22, K1, Z0
	VPBLENDMD   64(SI), Z22, K2, Z1
	VMOVDQU32.Z (R9), K3, Z2

	VPBROADCASTD X1, Z5
	VPCMPUD      $2, Z2, Z5, K4
	VMOVDQA32.Z  Z21, K4, Z3
	BISECT512(Z20)
	BISECT512(Z19)
	BISECT512(Z18)
	BISECT512(Z17)

	VMOVDQU32.Z (DI), K1, Z6
	VMOVDQU32.Z 64(DI), K2, Z7
	VMOVDQU32.Z (R10), K3, Z8
	VPERMT2D    Z1, Z3, Z0
	VPERMT2D    Z7, Z3, Z6
	VPCMPUD     $1, Z16, Z8, K3, K3
	VPCMPEQD    Z2, Z0, K3, K3
	VPCMPUD     $1, Z16, Z6, K3, K3

	VPCOMPRESSD Z6, K3, Z6
	VPCOMPRESSD Z8, K3, Z8
	VMOVDQU32   Z6, (R12)(AX*4)
	VMOVDQU32   Z8, (R13)(AX*4)
	KMOVW       K3, BX
	POPCNTL     BX, BX
	ADDQ        BX, AX

	ADVANCE
	JGT block

	VZEROUPPER
	MOVQ AX, ret+72(FP)
	RET

// Eight lanes read from window<>+32-4n have the first n set.
DATA window<>+0(SB)/8, $-1
DATA window<>+8(SB)/8, $-1
DATA window<>+16(SB)/8, $-1
DATA window<>+24(SB)/8, $-1
GLOBL window<>(SB), RODATA|NOPTR, $64

#define SPLAT256(value, x, y) \
	MOVL         value, BX \
	VMOVD        BX, x     \
	VPBROADCASTD x, y

// BISECT256 adds step to each place in Y3 unless a's key there exceeds b's.
#define BISECT256(step) \
	VPOR     step, Y3, Y4 \
	VPERMD   Y0, Y4, Y5   \
	VPCMPGTD Y2, Y5, Y5   \
	VPANDN   step, Y5, Y5 \
	VPOR     Y5, Y3, Y3

// func mergeAVX2(a, aValues *uint32, aLen int, b, bValues *uint32, bLen int, limit uint32, aOut, bOut *uint32) int
TEXT ·mergeAVX2(SB), NOSPLIT, $0-80
	MOVQ a+0(FP), SI
	MOVQ aValues+8(FP), DI
	MOVQ aLen+16(FP), R8
	MOVQ b+24(FP), R9
	MOVQ bValues+32(FP), R10
	MOVQ bLen+40(FP), R11
	MOVQ aOut+56(FP), R12
	MOVQ bOut+64(FP), R13
	SPLAT256(limit+48(FP), X10, Y10)
	SPLAT256($1, X11, Y11)
	SPLAT256($2, X12, Y12)
	SPLAT256($4, X13, Y13)
	SPLAT256($0x7fffffff, X14, Y14)
	XORL AX, AX

block:
	BLOCKS(8, 8)
	LEAQ       window<>+32(SB), R15
	IMUL3Q     $-4, CX, BX
	VMOVDQU    (R15)(BX*1), Y1
	IMUL3Q     $-4, DX, BX
	VMOVDQU    (R15)(BX*1), Y9
	VPMASKMOVD (SI), Y1, Y0
	VPMASKMOVD (DI), Y1, Y6
	VPMASKMOVD (R9), Y9, Y2
	VPMASKMOVD (R10), Y9, Y8
	VPANDN     Y14, Y1, Y1
	VPOR       Y1, Y0, Y0

	VPXOR Y3, Y3, Y3
	BISECT256(Y13)
	BISECT256(Y12)
	BISECT256(Y11)

	VPERMD   Y0, Y3, Y0
	VPERMD   Y6, Y3, Y6
	VPCMPEQD Y2, Y0, Y0
	VPAND    Y9, Y0, Y0
	VPMAXUD  Y6, Y8, Y4
	VPMINUD  Y10, Y4, Y4
	VPCMPEQD Y10, Y4, Y4
	VPANDN   Y0, Y4, Y0

	VMOVMSKPS Y0, BX
	LEAQ      ·packLanes(SB), R15
	VPMOVZXBD (R15)(BX*8), Y3
	VPERMD    Y6, Y3, Y6
	VPERMD    Y8, Y3, Y8
	VMOVDQU   Y6, (R12)(AX*4)
	VMOVDQU   Y8, (R13)(AX*4)
	POPCNTL   BX, BX
	ADDQ      BX, AX

	ADVANCE
	JGT block

	VZEROUPPER
	MOVQ AX, ret+72(FP)
	RET
