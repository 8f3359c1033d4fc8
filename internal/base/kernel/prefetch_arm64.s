//go:build !purego

#include "textflag.h"

// func prefetch(first unsafe.Pointer, bytes uintptr)
// It goes three lines at a time, so short lists never mispredict its loop.
// Lines past the end fold onto the last one.
TEXT ·prefetch(SB), NOSPLIT, $0-16
	MOVD first+0(FP), R0
	MOVD bytes+8(FP), R1
	ADD  R0, R1

lines:
	PRFM (R0), PLDL1KEEP
	ADD  $64, R0, R2
	CMP  R1, R2
	CSEL HI, R1, R2, R2
	PRFM (R2), PLDL1KEEP
	ADD  $128, R0, R2
	CMP  R1, R2
	CSEL HI, R1, R2, R2
	PRFM (R2), PLDL1KEEP
	ADD  $192, R0
	CMP  R1, R0
	BLS  lines
	RET
