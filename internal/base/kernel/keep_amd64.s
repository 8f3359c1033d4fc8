//go:build !purego

#include "avx2_amd64.h"

// func keepAVX2(set, values *uint32, n int, out *uint32) int
// n is a positive multiple of 8.
TEXT ·keepAVX2(SB), NOSPLIT, $0-40
	MOVQ set+0(FP), DI
	MOVQ values+8(FP), SI
	MOVQ n+16(FP), CX
	MOVQ out+24(FP), R12
	LEAQ ·packLanes(SB), R15
	XORL AX, AX

vector:
	MOVBLZX (DI), BX
	PACK(Y3)
	VPERMD  (SI), Y3, Y1
	VMOVDQU Y1, (R12)(AX*4)
	ADDQ    BX, AX
	INCQ    DI
	ADDQ    $32, SI
	SUBQ    $8, CX
	JGT     vector

	VZEROUPPER
	MOVQ AX, ret+32(FP)
	RET
