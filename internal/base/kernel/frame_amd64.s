//go:build !purego

#include "textflag.h"

// FOLD combines the four lanes of 64 bits in y by op, into the first of x.
#define FOLD(op, y, x) \
	VEXTRACTI128 $1, y, X2    \
	op           X2, x, x     \
	VPSHUFD      $0xee, x, X2 \
	op           X2, x, x

// func rangeAVX2(values *uint64, n int) (least, most uint64)
// n is a positive multiple of 8.
TEXT ·rangeAVX2(SB), NOSPLIT, $0-32
	MOVQ    values+0(FP), SI
	MOVQ    n+8(FP), CX
	VMOVDQU (SI), Y0
	VMOVDQU Y0, Y1

vectors:
	VMOVDQU (SI), Y2
	VPMINUD 32(SI), Y2, Y3
	VPMAXUD 32(SI), Y2, Y2
	VPMINUD Y3, Y0, Y0
	VPMAXUD Y2, Y1, Y1
	ADDQ    $64, SI
	SUBQ    $8, CX
	JGT     vectors

	FOLD(VPMINUD, Y0, X0)
	FOLD(VPMAXUD, Y1, X1)
	VMOVQ X0, least+16(FP)
	VMOVQ X1, most+24(FP)
	VZEROUPPER
	RET

// func joinPairsAVX2(values *uint64, n int, shift uint64)
// n is a positive multiple of 8.
TEXT ·joinPairsAVX2(SB), NOSPLIT, $0-24
	MOVQ  values+0(FP), SI
	MOVQ  n+8(FP), CX
	VMOVQ shift+16(FP), X3
	MOVQ  SI, DI

vectors:
	VMOVDQU     (SI), Y0
	VPUNPCKHQDQ 32(SI), Y0, Y1
	VPUNPCKLQDQ 32(SI), Y0, Y0
	VPSLLQ      X3, Y1, Y1
	VPADDQ      Y1, Y0, Y0
	VPERMQ      $0xd8, Y0, Y0
	VMOVDQU     Y0, (DI)
	ADDQ        $64, SI
	ADDQ        $32, DI
	SUBQ        $8, CX
	JGT         vectors

	VZEROUPPER
	RET
