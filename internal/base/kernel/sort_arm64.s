//go:build !purego

#include "textflag.h"

// COUNT adds 1 to those lanes of count where keys is at least the key in V8.
#define COUNT(keys, count) \
	VUMAX V8.S4, keys.S4, V9.S4 \
	VCMEQ V9.S4, keys.S4, V9.S4 \
	VSUB  V9.S4, count.S4, count.S4

// func sortFewNEON(keys *uint32, n int, out *uint32)
// A key's place, from 1, is the number of keys that are no larger. It counts them for 16 at a time.
TEXT ·sortFewNEON(SB), NOSPLIT, $64-24
	MOVD keys+0(FP), R0
	MOVD n+8(FP), R1
	MOVD out+16(FP), R2
	SUB  $4, R2
	MOVD R0, R3 // the next key to place
	MOVD R1, R4 // how many are left

block:
	VLD1 (R3), [V0.S4, V1.S4, V2.S4, V3.S4]
	VEOR V4.B16, V4.B16, V4.B16
	VEOR V5.B16, V5.B16, V5.B16
	VEOR V6.B16, V6.B16, V6.B16
	VEOR V7.B16, V7.B16, V7.B16
	MOVD R0, R5
	MOVD R1, R6

key:
	VLD1R.P 4(R5), [V8.S4]
	COUNT(V0, V4)
	COUNT(V1, V5)
	COUNT(V2, V6)
	COUNT(V3, V7)
	SUBS    $1, R6
	BGT     key

	MOVD $places-64(SP), R5
	VST1 [V4.S4, V5.S4, V6.S4, V7.S4], (R5)
	MOVD $16, R6

place:
	MOVWU.P 4(R5), R7
	MOVWU.P 4(R3), R8
	MOVW    R8, (R2)(R7<<2)
	SUBS    $1, R4
	BEQ     done
	SUBS    $1, R6
	BGT     place
	B       block

done:
	RET
