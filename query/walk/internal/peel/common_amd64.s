//go:build !purego

#include "textflag.h"

// func commonVector(counts *uint16, pairs *rowPair, n int, matrix *uint64, rowBytes int)
TEXT ·commonVector(SB), NOSPLIT, $0-40
	MOVQ counts+0(FP), DI
	MOVQ pairs+8(FP), SI
	MOVQ n+16(FP), CX
	MOVQ matrix+24(FP), R8
	MOVQ rowBytes+32(FP), R9
	MOVQ $0x0001000100010001, R10

pair:
	MOVWQZX (SI), AX
	MOVWQZX 2(SI), BX
	IMULQ   R9, AX
	IMULQ   R9, BX
	ADDQ    R8, AX
	ADDQ    R8, BX
	VPXOR   Y0, Y0, Y0
	XORL    DX, DX

unit:
	VMOVDQU  (AX)(DX*1), Y1
	VPAND    (BX)(DX*1), Y1, Y1
	VPOPCNTQ Y1, Y1
	VPADDQ   Y1, Y0, Y0
	ADDQ     $32, DX
	CMPQ     DX, R9
	JB       unit

	// The four sums fit 16 bits each, and one product adds them in its top 16.
	VPMOVQW Y0, X0
	VMOVQ   X0, AX
	IMULQ   R10, AX
	SHRQ    $48, AX
	MOVW    AX, (DI)
	ADDQ    $4, SI
	ADDQ    $2, DI
	DECQ    CX
	JNZ     pair
	VZEROUPPER
	RET
