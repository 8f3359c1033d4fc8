//go:build !purego

#include "avx2_amd64.h"

// func selectAVX2(values *uint32, n int, first, span uint32, out *uint32) int
// n is a positive multiple of 8.
TEXT ·selectAVX2(SB), NOSPLIT, $0-40
	MOVQ         values+0(FP), SI
	MOVQ         n+8(FP), CX
	MOVQ         out+24(FP), DI
	MOVL         first+16(FP), BX
	SPLAT(BX, X13, Y13)
	MOVL         span+20(FP), BX
	SPLAT(BX, X14, Y14)
	VPBROADCASTD hash<>(SB), Y15
	LEAQ         ·packLanes(SB), R15
	XORL         AX, AX

vector:
	VMOVDQU   (SI), Y0
	VPSRLD    $const_shardShift, Y0, Y1
	VPMULLD   Y15, Y1, Y1
	VPSUBD    Y13, Y1, Y1
	VPMAXUD   Y14, Y1, Y1
	VPCMPEQD  Y14, Y1, Y1
	VMOVMSKPS Y1, BX
	PACK(Y3)
	VPERMD    Y0, Y3, Y0
	VMOVDQU   Y0, (DI)(AX*4)
	ADDQ      BX, AX
	ADDQ      $32, SI
	SUBQ      $8, CX
	JGT       vector

	VZEROUPPER
	MOVQ AX, ret+32(FP)
	RET
