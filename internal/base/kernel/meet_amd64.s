//go:build !purego

#include "avx2_amd64.h"

// NAME turns the positions in y into names: Y13 is Split, Y14 After, and Y15 Before less After.
#define NAME(y) \
	VPCMPGTD y, Y13, Y3  \
	VPAND    Y15, Y3, Y3 \
	VPADDD   Y14, y, y   \
	VPADDD   Y3, y, y

// SMALLER sets y where the list's keys in Y0 exceed key i of the run's block.
#define SMALLER(i, y) \
	VPBROADCASTD (4*i)(R8)(DX*4), y \
	VPCMPGTD     y, Y0, y

// func meetAVX2(m *Meeting, l *List, keys, values *uint32, n int) (at uint32, next int)
//
//	R8, R9, R10  the run's keys, values and length
//	R11          its last key
//	DX, SI       the positions in the run and in the list
//	DI           the row, then the list
TEXT ·meetAVX2(SB), NOSPLIT, $32-56
	MOVQ         m+0(FP), CX
	MOVQ         l+8(FP), R14
	MOVQ         keys+16(FP), R8
	MOVQ         values+24(FP), R9
	MOVQ         n+32(FP), R10
	MOVQ         Meeting_Names(CX), R12
	MOVQ         Meeting_Values(CX), R13
	MOVQ         Meeting_Found(CX), AX
	LEAQ         ·packLanes(SB), R15
	MOVL         -4(R8)(R10*4), R11
	VPBROADCASTD List_Split(R14), Y13
	VPBROADCASTD List_After(R14), Y14
	VPBROADCASTD List_Before(R14), Y15
	VPSUBD       Y14, Y15, Y15
	XORL         DX, DX
	XORL         SI, SI
	MOVL         List_RowLen(R14), BX
	TESTL        BX, BX
	JEQ          merge

	MOVL    List_Row(R14), DI
	SHLQ    $2, DI
	ADDQ    Meeting_Rows(CX), DI
	MOVWLZX 2(DI)(BX*4), SI

	// Y12 is the first key that is past the row or the run.
	SHLL           $4, BX
	LEAL           1(R11), CX
	CMPL           CX, BX
	CMOVLCS        CX, BX
	SPLAT(BX, X12, Y12)
	VPBROADCASTD   fifteen<>(SB), Y11
	VPBROADCASTD   nibbles<>(SB), Y10
	VBROADCASTI128 weights<>(SB), Y9
	VPCMPEQD       Y7, Y7, Y7
	VPABSB         Y7, Y8

	// The cells' positions are stored one vector ahead of their use.
#define CELLS \
	VMOVDQU  (R8)(DX*4), Y5 \
	VPMINUD  Y12, Y5, Y5    \
	VPSRLD   $4, Y5, Y5     \
	VMOVDQU  Y5, (SP)

	CELLS

	VPXOR Y6, Y6, Y6

probe:
	GATHER(STACKED, DI, Y0, Y4, Y5)
	EMIT(Y6, Y1, Y2)
	VMOVDQU   (R8)(DX*4), Y6
	VMOVDQU   (R9)(DX*4), Y2
	ADDQ      $8, DX
	CELLS
	VPCMPGTD  Y6, Y12, Y4
	VMOVMSKPS Y4, CX
	VPAND     Y4, Y0, Y1

	// Y6 has the cell's bits up to the key's own, which is the sign.
	VPANDN     Y11, Y6, Y0
	VPSLLD     $16, Y1, Y6
	VPSLLVD    Y0, Y6, Y6
	VPSRLD     $4, Y6, Y4
	VPAND      Y10, Y6, Y5
	VPAND      Y10, Y4, Y4
	VPSHUFB    Y5, Y9, Y5
	VPSHUFB    Y4, Y9, Y4
	VPADDB     Y4, Y5, Y5
	VPMADDUBSW Y8, Y5, Y5
	VPADDD     Y5, Y1, Y1
	VPSRLD     $16, Y1, Y1
	VPADDD     Y7, Y1, Y1
	NAME(Y1)
	CMPL       CX, $0xff
	JEQ        probe

	EMIT(Y6, Y1, Y2)
	POPCNTL CX, CX
	LEAQ    -8(DX)(CX*1), DX
	CMPQ    DX, R10
	JGE     done

	// Each of a block of the list's keys counts the smaller keys in a block of
	// the run, and is compared with the next. Then the block with the smaller last
	// key moves on, or both if they tie. R14 is the list's last position to merge.
merge:
	MOVL         List_Start(R14), DI
	SHLQ         $2, DI
	MOVQ         m+0(FP), CX
	ADDQ         Meeting_Keys(CX), DI
	MOVQ         R10, BX
	SUBQ         DX, BX
	IMUL3Q       $const_mergeRatio, BX, BX
	LEAQ         const_mergeLeast(BX)(SI*1), BX
	MOVL         List_Len(R14), R14
	CMPQ         BX, R14
	CMOVQLT      BX, R14
	CMPQ         SI, R14
	JGE          done
	SPLAT(R14, X12, Y12)
	DECQ         R14
	VMOVDQU      iota<>(SB), Y11
	VPXOR        Y10, Y10, Y10

block:
	VMOVDQU (DI)(SI*4), Y0
	SMALLER(0, Y1)
	SMALLER(1, Y2)
	SMALLER(2, Y3)
	SMALLER(3, Y4)
	SMALLER(4, Y5)
	SMALLER(5, Y6)
	SMALLER(6, Y7)
	VPADDD  Y2, Y1, Y1
	VPADDD  Y4, Y3, Y3
	VPADDD  Y6, Y5, Y5
	VPADDD  Y3, Y1, Y1
	VPADDD  Y7, Y5, Y5
	VPADDD  Y5, Y1, Y1
	VPABSD  Y1, Y7
	EMIT(Y10, Y8, Y9)

	VPERMD   (R8)(DX*4), Y7, Y4
	VPERMD   (R9)(DX*4), Y7, Y9
	SPLAT(SI, X8, Y8)
	VPADDD   Y11, Y8, Y8
	VPCMPGTD Y8, Y12, Y5
	VPCMPEQD Y0, Y4, Y4
	VPAND    Y5, Y4, Y10
	NAME(Y8)

	LEAQ    7(SI), BX
	CMPQ    BX, R14
	CMOVQGT R14, BX
	MOVL    28(R8)(DX*4), CX
	CMPL    CX, R11
	CMOVLHI R11, CX
	CMPL    CX, (DI)(BX*4)
	LEAQ    1(BX), BX
	LEAQ    8(DX), CX
	CMOVQCC BX, SI
	CMOVQLS CX, DX
	CMPQ    DX, R10
	JGE     merged
	CMPQ    SI, R14
	JLE     block

merged:
	EMIT(Y10, Y8, Y9)

done:
	VZEROUPPER
	MOVQ m+0(FP), CX
	MOVQ AX, Meeting_Found(CX)
	MOVL SI, at+40(FP)
	MOVQ DX, next+48(FP)
	RET
