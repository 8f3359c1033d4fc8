//go:build !purego

#include "avx2_amd64.h"

// LACKS sets the sign of Y6 in those lanes of the mask Y4 whose numbers in
// Y1 the set at DI lacks. Y15 holds 31.
#define LACKS \
	VPSRLD     $5, Y1, Y5         \
	VPAND      Y4, Y5, Y5         \
	VMOVDQU    Y5, (SP)           \
	GATHER(STACKED, DI, Y6, Y5, Y7) \
	VPANDN     Y15, Y1, Y5        \
	VPSLLVD    Y5, Y6, Y6         \
	VPANDN     Y4, Y6, Y6

// func siftAVX2(set, keys *uint32, counted int, first uint32, numbers *uint32, n int, outKeys, outNumbers *uint32) int
TEXT ·siftAVX2(SB), NOSPLIT, $32-72
	MOVQ  set+0(FP), DI
	MOVQ  keys+8(FP), R8
	MOVQ  counted+16(FP), R10
	MOVL  first+24(FP), DX
	MOVQ  outKeys+48(FP), R13
	MOVQ  outNumbers+56(FP), R12
	LEAQ  ·packLanes(SB), R15
	XORL  AX, AX
	LEAQ  (R8)(R10*4), R11
	VPBROADCASTD eight<>(SB), Y14
	SPLAT(DX, X12, Y12)
	MOVL  DX, CX
	ANDL  $7, CX
	SHRL  $3, DX
	ADDQ  DI, DX
	MOVL  $8, R14

	// Numbers that count up have their bits side by side.
counted:
	MOVWLZX (DX), BX
	NOTL    BX
	SHRXL   CX, BX, BX
	CMPQ    R10, R14
	CMOVQLT R10, R14
	BZHIL   R14, BX, BX
	PACK(Y3)
	VPERMD  (R8), Y3, Y2
	VPADDD  Y12, Y3, Y1
	VMOVDQU Y1, (R12)(AX*4)
	VMOVDQU Y2, (R13)(AX*4)
	ADDQ    BX, AX
	VPADDD  Y14, Y12, Y12
	INCQ    DX
	ADDQ    $32, R8
	SUBQ    $8, R10
	JGT     counted

	MOVQ         numbers+32(FP), R9
	MOVQ         n+40(FP), R10
	TESTQ        R10, R10
	JEQ          pad
	SPLAT(R10, X12, Y12)
	VMOVDQU      iota<>(SB), Y13
	VPBROADCASTD thirtyOne<>(SB), Y15

listed:
	VMOVDQU  (R9), Y1
	VMOVDQU  (R11), Y2
	VPCMPGTD Y13, Y12, Y4
	LACKS
	EMIT(Y6, Y1, Y2)
	VPSUBD   Y14, Y12, Y12
	ADDQ     $32, R9
	ADDQ     $32, R11
	SUBQ     $8, R10
	JGT      listed

pad:
	VPBROADCASTD lowBits<>(SB), Y0
	VMOVDQU      Y0, (R13)(AX*4)
	VMOVDQU      Y0, 32(R13)(AX*4)
	VZEROUPPER
	MOVQ         AX, ret+64(FP)
	RET
