//go:build !purego

#include "avx2_amd64.h"

// WEIGH leaves in y the number of common bits in each byte of two vectors.
#define WEIGH(offset, y, spare) \
	VMOVDQU offset(SI), y       \
	VPAND   offset(DI), y, y    \
	VPSRLD  $4, y, spare        \
	VPAND   Y14, y, y           \
	VPAND   Y14, spare, spare   \
	VPSHUFB y, Y15, y           \
	VPSHUFB spare, Y15, spare   \
	VPADDB  spare, y, y

// func commonBitsAVX2(a, b *uint64, lines int) int
TEXT ·commonBitsAVX2(SB), NOSPLIT, $0-32
	MOVQ           a+0(FP), SI
	MOVQ           b+8(FP), DI
	MOVQ           lines+16(FP), CX
	VPBROADCASTD   nibbles<>(SB), Y14
	VBROADCASTI128 weights<>(SB), Y15
	VPXOR          Y0, Y0, Y0
	VPXOR          Y13, Y13, Y13

line:
	WEIGH(0, Y1, Y2)
	WEIGH(32, Y3, Y4)
	VPADDB  Y3, Y1, Y1
	VPSADBW Y13, Y1, Y1
	VPADDQ  Y1, Y0, Y0
	ADDQ    $64, SI
	ADDQ    $64, DI
	DECQ    CX
	JGT     line

	VEXTRACTI128 $1, Y0, X1
	VPADDQ       X1, X0, X0
	VPSHUFD      $0xee, X0, X1
	VPADDQ       X1, X0, X0
	VMOVQ        X0, AX
	VZEROUPPER
	MOVQ         AX, ret+24(FP)
	RET
