//go:build !purego

#include "textflag.h"

// func prefetch(first unsafe.Pointer, bytes uintptr)
// It goes three lines at a time, so short lists never mispredict its loop.
// Lines past the end fold onto the last one.
TEXT ·prefetch(SB), NOSPLIT, $0-16
	MOVQ first+0(FP), SI
	MOVQ bytes+8(FP), CX
	ADDQ SI, CX

lines:
	PREFETCHT0 (SI)
	LEAQ       64(SI), AX
	CMPQ       AX, CX
	CMOVQHI    CX, AX
	PREFETCHT0 (AX)
	LEAQ       128(SI), AX
	CMPQ       AX, CX
	CMOVQHI    CX, AX
	PREFETCHT0 (AX)
	ADDQ       $192, SI
	CMPQ       SI, CX
	JLS        lines
	RET
