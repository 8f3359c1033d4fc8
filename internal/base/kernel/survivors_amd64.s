//go:build !purego

#include "avx2_amd64.h"

// func survivorsAMD64(low, high *uint32, cut uint32, names, values *uint32, n int, table, out *uint32) int
// It takes one name at a time, with no branch: two gathers in a row are slower.
// n is positive.
TEXT ·survivorsAMD64(SB), NOSPLIT, $0-72
	MOVQ low+0(FP), DI
	MOVL cut+16(FP), R14
	MOVQ names+24(FP), R8
	MOVQ values+32(FP), R9
	MOVQ n+40(FP), R10
	MOVQ table+48(FP), R11
	MOVQ out+56(FP), R12
	XORL AX, AX
	XORL DX, DX
	XORL SI, SI

name:
	MOVL    (R8)(DX*4), BX
	MOVL    BX, CX
	ADDL    $-const_Indirect, CX
	CMOVLCC SI, CX
	CMOVLCS (R11)(CX*4), BX
	MOVL    (R9)(DX*4), R13
	MOVL    BX, (R12)(AX*8)
	MOVL    R13, 4(R12)(AX*8)
	MOVQ    DI, R13
	CMPL    BX, R14
	CMOVQCC high+8(FP), R13
	MOVL    BX, CX
	SHRL    $5, CX
	MOVL    (R13)(CX*4), CX
	BTL     BX, CX
	SBBQ    $-1, AX
	INCQ    DX
	CMPQ    DX, R10
	JLT     name

	ADDQ AX, AX
	MOVQ AX, ret+64(FP)
	RET
