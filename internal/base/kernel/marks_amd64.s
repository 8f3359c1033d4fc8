//go:build !purego

#include "avx2_amd64.h"

#define HASHED(i) \
	MOVL (4*i)(SI), BX \
	ANDL R14, BX

// func findMarksAVX2(table *uint32, low uint32, keys *uint32, runs *Run, n int, last uint32, tallies *Tally, names, places *uint32) int
TEXT ·findMarksAVX2(SB), NOSPLIT, $0-80
	MOVQ table+0(FP), DI
	MOVL low+8(FP), R14
	SPLAT(R14, X15, Y15)
	MOVQ keys+16(FP), R8
	MOVQ runs+24(FP), R9
	MOVQ n+32(FP), R10
	MOVL last+40(FP), BX
	SPLAT(BX, X14, Y14)
	MOVQ tallies+48(FP), R11
	MOVQ names+56(FP), R12
	MOVQ places+64(FP), R13
	LEAQ ·packLanes(SB), R15
	XORL AX, AX

run:
	MOVL       (const_RunsAhead*Run__size+Run_Start)(R9), SI
	PREFETCHT0 (R8)(SI*4)
	PREFETCHT0 64(R8)(SI*4)
	PREFETCHT0 128(R8)(SI*4)
	MOVL       Run_Start(R9), SI
	LEAQ       (R8)(SI*4), SI
	MOVL       Run_First(R9), DX
	MOVL       AX, Tally_Count(R11)

	// CX is the number of lanes before last, or 32 if it is in none.
vector:
	VPCMPEQD  (SI), Y14, Y0
	VMOVMSKPS Y0, CX
	TZCNTL    CX, CX
	GATHER(HASHED, DI, Y2, Y4, Y5)
	VPXOR     (SI), Y2, Y0
	VPOR      Y15, Y0, Y0
	VPCMPEQD  Y15, Y0, Y0
	VPAND     Y15, Y2, Y2
	VMOVMSKPS Y0, BX
	BZHIL     CX, BX, BX
	PACK(Y3)
	SPLAT(DX, X1, Y1)
	VPERMD    Y2, Y3, Y2
	VPADDD    Y1, Y3, Y3
	VMOVDQU   Y3, (R12)(AX*4)
	VMOVDQU   Y2, (R13)(AX*4)
	ADDQ      BX, AX
	ADDL      $8, DX
	ADDQ      $32, SI
	CMPL      CX, $32
	JEQ       vector

	LEAL -8(DX)(CX*1), DX
	MOVL DX, Tally_Name(R11)
	MOVL AX, BX
	SUBL Tally_Count(R11), BX
	MOVL BX, Tally_Count(R11)
	ADDQ $Tally__size, R11
	ADDQ $Run__size, R9
	DECQ R10
	JGT  run

	VZEROUPPER
	MOVQ AX, ret+72(FP)
	RET
