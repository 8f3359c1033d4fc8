//go:build !purego

#include "textflag.h"

// WEIGH leaves in a the number of bits that each of its bytes shares with b.
#define WEIGH(a, b) \
	VAND b.B16, a.B16, a.B16 \
	VCNT a.B16, a.B16

// func commonBitsNEON(a, b *uint64, lines int) int
TEXT ·commonBitsNEON(SB), NOSPLIT, $0-32
	MOVD a+0(FP), R0
	MOVD b+8(FP), R1
	MOVD lines+16(FP), R2
	VEOR V8.B16, V8.B16, V8.B16

line:
	VLD1.P  64(R0), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD1.P  64(R1), [V4.B16, V5.B16, V6.B16, V7.B16]
	WEIGH(V0, V4)
	WEIGH(V1, V5)
	WEIGH(V2, V6)
	WEIGH(V3, V7)
	VADD    V1.B16, V0.B16, V0.B16
	VADD    V3.B16, V2.B16, V2.B16
	VADD    V2.B16, V0.B16, V0.B16
	VUADDLV V0.B16, V0
	VADD    V0.D2, V8.D2, V8.D2
	SUBS    $1, R2
	BGT     line

	VMOV V8.D[0], R0
	MOVD R0, ret+24(FP)
	RET
