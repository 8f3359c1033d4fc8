//go:build !purego

#include "textflag.h"

// func sortFewAVX2(keys *uint32, n int, out *uint32)
// A key's place is the number of smaller keys. It counts them for 16 at a time.
TEXT ·sortFewAVX2(SB), NOSPLIT, $64-24
	MOVQ keys+0(FP), SI
	MOVQ n+8(FP), CX
	MOVQ out+16(FP), DI
	XORL AX, AX

block:
	VMOVDQU (SI)(AX*4), Y0
	VMOVDQU 32(SI)(AX*4), Y1
	VPXOR   Y2, Y2, Y2
	VPXOR   Y3, Y3, Y3
	MOVQ    CX, DX

key:
	VPBROADCASTD -4(SI)(DX*4), Y4
	VPCMPGTD     Y4, Y0, Y5
	VPCMPGTD     Y4, Y1, Y4
	VPSUBD       Y5, Y2, Y2
	VPSUBD       Y4, Y3, Y3
	DECQ         DX
	JGT          key

	VMOVDQU Y2, (SP)
	VMOVDQU Y3, 32(SP)

place:
	MOVL (SP)(DX*4), BX
	MOVL (SI)(AX*4), R8
	MOVL R8, (DI)(BX*4)
	INCQ DX
	INCQ AX
	CMPQ AX, CX
	JEQ  done
	CMPQ DX, $16
	JLT  place
	JMP  block

done:
	VZEROUPPER
	RET
