//go:build !purego

#include "avx2_amd64.h"

#define WORD_OF(i) \
	MOVL (4*i)(SI), BX \
	SHRL $5, BX

// func renumberAVX2(set, before, values *uint32, n int, held *uint32)
// n is a positive multiple of 8.
TEXT ·renumberAVX2(SB), NOSPLIT, $0-40
	MOVQ           set+0(FP), DI
	MOVQ           before+8(FP), R8
	MOVQ           values+16(FP), SI
	MOVQ           n+24(FP), CX
	MOVQ           held+32(FP), R12
	VPBROADCASTD   thirtyOne<>(SB), Y15
	VPBROADCASTD   nibbles<>(SB), Y14
	VBROADCASTI128 weights<>(SB), Y13
	VPCMPEQD       Y12, Y12, Y12
	VPABSB         Y12, Y11
	VPABSW         Y12, Y10

vector:
	VMOVDQU    (SI), Y0
	GATHER(WORD_OF, DI, Y1, Y4, Y5)
	GATHER(WORD_OF, R8, Y2, Y4, Y5)
	VPANDN     Y15, Y0, Y0
	VPSLLVD    Y0, Y1, Y1
	VMOVMSKPS  Y1, BX
	MOVB       BX, (R12)
	VPADDD     Y1, Y1, Y1
	VPSRLD     $4, Y1, Y3
	VPAND      Y14, Y1, Y1
	VPAND      Y14, Y3, Y3
	VPSHUFB    Y1, Y13, Y1
	VPSHUFB    Y3, Y13, Y3
	VPADDB     Y3, Y1, Y1
	VPMADDUBSW Y11, Y1, Y1
	VPMADDWD   Y10, Y1, Y1
	VPADDD     Y2, Y1, Y1
	VMOVDQU    Y1, (SI)
	INCQ       R12
	ADDQ       $32, SI
	SUBQ       $8, CX
	JGT        vector

	VZEROUPPER
	RET
