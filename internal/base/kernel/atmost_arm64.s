//go:build !purego

#include "textflag.h"

// Each of 16 bytes has the bit of its place among 8.
DATA places<>+0(SB)/8, $0x8040201008040201
DATA places<>+8(SB)/8, $0x8040201008040201
GLOBL places<>(SB), RODATA|NOPTR, $16

// TEST fills the lanes of v that are at most the limit: those where max(v, limit) = limit.
#define TEST(v) \
	VUMAX V30.S4, v.S4, v.S4 \
	VCMEQ V30.S4, v.S4, v.S4

// SIXTEEN leaves in v a byte for each of the next 16 values: the bit of its place if it passes.
#define SIXTEEN(v) \
	VLD1.P 64(R0), [V0.S4, V1.S4, V2.S4, V3.S4] \
	TEST(V0)                      \
	TEST(V1)                      \
	TEST(V2)                      \
	TEST(V3)                      \
	VUZP1  V1.H8, V0.H8, V0.H8    \
	VUZP1  V3.H8, V2.H8, V2.H8    \
	VUZP1  V2.B16, V0.B16, V0.B16 \
	VAND   V31.B16, V0.B16, v.B16

// func atMostNEON(values *[Block]uint32, limit uint32) uint64
// NEON has no instruction that gathers signs, so neighbouring bytes are added until 8 are left.
TEXT ·atMostNEON(SB), NOSPLIT, $0-24
	MOVD  values+0(FP), R0
	MOVWU limit+8(FP), R1
	VDUP  R1, V30.S4
	MOVD  $places<>(SB), R2
	VLD1  (R2), [V31.B16]
	SIXTEEN(V4)
	SIXTEEN(V5)
	SIXTEEN(V6)
	SIXTEEN(V7)
	VADDP V5.B16, V4.B16, V4.B16
	VADDP V7.B16, V6.B16, V6.B16
	VADDP V6.B16, V4.B16, V4.B16
	VADDP V4.B16, V4.B16, V4.B16
	VMOV  V4.D[0], R0
	MOVD  R0, ret+16(FP)
	RET
