#include "go_asm.h"
#include "textflag.h"

// func selectAVX512(values *uint32, n int, first, span uint32, out *uint32) int
// n is a positive multiple of 16.
TEXT ·selectAVX512(SB), NOSPLIT, $0-40
	MOVQ         values+0(FP), SI
	MOVQ         n+8(FP), CX
	MOVQ         out+24(FP), DI
	MOVL         first+16(FP), BX
	VPBROADCASTD BX, Z2
	MOVL         span+20(FP), BX
	VPBROADCASTD BX, Z3
	MOVL         $const_shardHash, BX
	VPBROADCASTD BX, Z4
	XORL         AX, AX

vector:
	VMOVDQU32   (SI), Z0
	VPSRLD      $const_shardShift, Z0, Z1
	VPMULLD     Z4, Z1, Z1
	VPSUBD      Z2, Z1, Z1
	VPCMPUD     $2, Z3, Z1, K1
	VPCOMPRESSD Z0, K1, Z0
	VMOVDQU32   Z0, (DI)(AX*4)
	KMOVW       K1, BX
	POPCNTL     BX, BX
	ADDQ        BX, AX
	ADDQ        $64, SI
	SUBQ        $16, CX
	JGT         vector

	VZEROUPPER
	MOVQ AX, ret+32(FP)
	RET

// EIGHT sets the bits from first to first+7 of AX: v <= limit where max(v, limit) = limit.
#define EIGHT(first) \
	VPMAXUD   (4*first)(SI), Y1, Y0 \
	VPCMPEQD  Y1, Y0, Y0            \
	VMOVMSKPS Y0, BX                \
	SHLQ      $first, BX            \
	ORQ       BX, AX

// func atMostAVX2(values *[Block]uint32, limit uint32) uint64
TEXT ·atMostAVX2(SB), NOSPLIT, $0-24
	MOVQ         values+0(FP), SI
	MOVL         limit+8(FP), BX
	VMOVD        BX, X1
	VPBROADCASTD X1, Y1
	XORL         AX, AX
	EIGHT(0)
	EIGHT(8)
	EIGHT(16)
	EIGHT(24)
	EIGHT(32)
	EIGHT(40)
	EIGHT(48)
	EIGHT(56)
	VZEROUPPER
	MOVQ AX, ret+16(FP)
	RET

// func commonBitsAVX512(a, b *uint64, vectors int) int
TEXT ·commonBitsAVX512(SB), NOSPLIT, $0-32
	MOVQ   a+0(FP), SI
	MOVQ   b+8(FP), DI
	MOVQ   vectors+16(FP), CX
	VPXORQ Z0, Z0, Z0

vector:
	VMOVDQU64 (SI), Z1
	VPANDQ    (DI), Z1, Z1
	VPOPCNTQ  Z1, Z1
	VPADDQ    Z1, Z0, Z0
	ADDQ      $64, SI
	ADDQ      $64, DI
	DECQ      CX
	JGT       vector

	VEXTRACTI64X4 $1, Z0, Y1
	VPADDQ        Y1, Y0, Y0
	VEXTRACTI128  $1, Y0, X1
	VPADDQ        X1, X0, X0
	VPSHUFD       $0xee, X0, X1
	VPADDQ        X1, X0, X0
	VMOVQ         X0, AX
	VZEROUPPER
	MOVQ          AX, ret+24(FP)
	RET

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

// func hasIntersect() bool
TEXT ·hasIntersect(SB), NOSPLIT, $0-1
	MOVL  $7, AX
	XORL  CX, CX
	CPUID
	BTL   $8, DX
	SETCS ret+0(FP)
	RET
