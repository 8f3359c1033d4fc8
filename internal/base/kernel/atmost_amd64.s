//go:build !purego

#include "textflag.h"

// EIGHT sets the bits from first to first+7 of AX: v <= limit where max(v, limit) = limit.
#define EIGHT(first) \
	VPMAXUD   (4*first)(SI), Y1, Y0 \
	VPCMPEQD  Y1, Y0, Y0            \
	VMOVMSKPS Y0, BX                \
	SHLQ      $first, BX            \
	ORQ       BX, AX

// func atMostAVX2(values *[Block]uint32, limit uint32) uint64
TEXT ·atMostAVX2(SB), NOSPLIT, $0-24
	MOVQ         values+0(FP), SI
	MOVL         limit+8(FP), BX
	VMOVD        BX, X1
	VPBROADCASTD X1, Y1
	XORL         AX, AX
	EIGHT(0)
	EIGHT(8)
	EIGHT(16)
	EIGHT(24)
	EIGHT(32)
	EIGHT(40)
	EIGHT(48)
	EIGHT(56)
	VZEROUPPER
	MOVQ AX, ret+16(FP)
	RET
