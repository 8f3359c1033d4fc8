//go:build !purego

#include "avx2_amd64.h"

// func belowAVX2(table, positions *uint32, n int, limit uint32, out *uint32) int
// It reads nothing past the positions.
TEXT ·belowAVX2(SB), NOSPLIT, $32-48
	MOVQ         table+0(FP), DI
	MOVQ         positions+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVL         limit+24(FP), BX
	MOVQ         out+32(FP), R12
	LEAQ         ·packLanes(SB), R15
	XORL         AX, AX
	SPLAT(BX, X15, Y15)
	SPLAT(CX, X12, Y12)
	VMOVDQU      iota<>(SB), Y13
	VPBROADCASTD eight<>(SB), Y14

vector:
	VPCMPGTD   Y13, Y12, Y4
	VPMASKMOVD (SI), Y4, Y5
	VMOVDQU    Y5, (SP)
	GATHER(STACKED, DI, Y1, Y5, Y6)
	VPCMPGTD   Y1, Y15, Y5
	VPAND      Y5, Y4, Y4
	VMOVMSKPS  Y4, BX
	PACK(Y3)
	VPERMD     Y1, Y3, Y1
	VMOVDQU    Y1, (R12)(AX*4)
	ADDQ       BX, AX
	VPSUBD     Y14, Y12, Y12
	ADDQ       $32, SI
	SUBQ       $8, CX
	JGT        vector

	VZEROUPPER
	MOVQ AX, ret+40(FP)
	RET
