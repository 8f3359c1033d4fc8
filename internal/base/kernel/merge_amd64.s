//go:build !purego

#include "textflag.h"

// The merge holds a block of a and a block of b in registers and finds their
// common keys. Then the block with the smaller last key moves on, or both if
// they tie. Invariant: every common key before either block has been reported.
// No load goes past the end of a span: the last block is masked.
//
//	DI        the keys
//	SI, R8    a's position, and how many of its keys are left
//	R9, R11   the same for b
//	R12, R13  the outputs
//	AX        the number of results
//	CX, DX    the sizes of the two blocks

#define START \
	MOVQ keys+0(FP), DI     \
	MOVL a_Start+8(FP), SI  \
	MOVL a_End+12(FP), R8   \
	MOVL b_Start+16(FP), R9 \
	MOVL b_End+20(FP), R11  \
	MOVQ aOut+32(FP), R12   \
	MOVQ bOut+40(FP), R13   \
	SUBQ SI, R8             \
	SUBQ R9, R11            \
	XORL AX, AX             \
	XORL R14, R14

#define BLOCKS(aSize, bSize) \
	MOVL    $aSize, CX \
	CMPQ    R8, CX     \
	CMOVQLT R8, CX     \
	MOVL    $bSize, DX \
	CMPQ    R11, DX    \
	CMOVQLT R11, DX

// ADVANCE leaves the not-equal condition set if both spans have keys left.
#define ADVANCE \
	LEAQ    (SI)(CX*1), BX    \
	LEAQ    (R9)(DX*1), R10   \
	MOVL    -4(DI)(BX*4), BX  \
	CMPL    BX, -4(DI)(R10*4) \
	CMOVQHI R14, CX           \
	CMOVQCS R14, DX           \
	ADDQ    CX, SI            \
	ADDQ    DX, R9            \
	SUBQ    DX, R11           \
	SUBQ    CX, R8            \
	MOVQ    R8, BX            \
	CMOVQNE R11, BX           \
	TESTQ   BX, BX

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

// func mergeAVX2(keys *uint32, a, b Span, aShift, bShift uint32, aOut, bOut *uint32) int
// Every lane of b finds its place in a's block by bisection, with permutes in
// place of loads. The missing keys of a read as larger than any key.
TEXT ·mergeAVX2(SB), NOSPLIT, $0-56
	START
	SPLAT256($1, X11, Y11)
	SPLAT256($2, X12, Y12)
	SPLAT256($4, X13, Y13)
	SPLAT256($0x7fffffff, X14, Y14)
	SPLAT256(aShift+24(FP), X8, Y8)
	SPLAT256(bShift+28(FP), X10, Y10)

block:
	BLOCKS(8, 8)
	LEAQ       window<>+32(SB), R15
	IMUL3Q     $-4, CX, BX
	VMOVDQU    (R15)(BX*1), Y1
	IMUL3Q     $-4, DX, BX
	VMOVDQU    (R15)(BX*1), Y9
	VPMASKMOVD (DI)(SI*4), Y1, Y0
	VPMASKMOVD (DI)(R9*4), Y9, Y2
	VPANDN     Y14, Y1, Y1
	VPOR       Y1, Y0, Y0

	VPXOR    Y3, Y3, Y3
	BISECT256(Y13)
	BISECT256(Y12)
	BISECT256(Y11)
	VPERMD   Y0, Y3, Y0
	VPCMPEQD Y2, Y0, Y0
	VPAND    Y9, Y0, Y0

	SPLAT256(SI, X6, Y6)
	SPLAT256(R9, X7, Y7)
	VPADDD    Y8, Y6, Y6
	VPADDD    Y10, Y7, Y7
	VMOVMSKPS Y0, BX
	LEAQ      ·packLanes(SB), R15
	VPMOVZXBD (R15)(BX*8), Y4
	VPERMD    Y3, Y4, Y3
	VPADDD    Y3, Y6, Y6
	VPADDD    Y4, Y7, Y7
	VMOVDQU   Y6, (R12)(AX*4)
	VMOVDQU   Y7, (R13)(AX*4)
	POPCNTL   BX, BX
	ADDQ      BX, AX
	ADVANCE
	JNE block

	VZEROUPPER
	MOVQ AX, ret+48(FP)
	RET
