#include "go_asm.h"
#include "textflag.h"

// These kernels read whole vectors, past the end of their input, and mask the
// lanes that are too many. AVX2 cannot compress, so the mask of the lanes to
// keep picks a permutation from packLanes.

DATA iota<>+0(SB)/8, $0x0000000100000000
DATA iota<>+8(SB)/8, $0x0000000300000002
DATA iota<>+16(SB)/8, $0x0000000500000004
DATA iota<>+24(SB)/8, $0x0000000700000006
GLOBL iota<>(SB), RODATA|NOPTR, $32

// The number of bits in each nibble.
DATA weights<>+0(SB)/8, $0x0302020102010100
DATA weights<>+8(SB)/8, $0x0403030203020201
GLOBL weights<>(SB), RODATA|NOPTR, $16

#define CONSTANT(name, value) \
	DATA  name<>(SB)/4, $value \
	GLOBL name<>(SB), RODATA|NOPTR, $4

CONSTANT(eight, 8)
CONSTANT(fifteen, 15)
CONSTANT(thirtyOne, 31)
CONSTANT(nibbles, 0x0f0f0f0f)
CONSTANT(lowBits, 0x7fffffff)
CONSTANT(hash, const_shardHash)

#define SPLAT(register, x, y) \
	VMOVD        register, x \
	VPBROADCASTD x, y

// PACK turns the mask in BX into a permutation in y and a count in BX. R15 holds packLanes.
#define PACK(y) \
	VPMOVZXBD (R15)(BX*8), y \
	POPCNTL   BX, BX

// EMIT stores the lanes of Y1 and Y2 whose sign is set in mask, at R12 and R13,
// and counts them in AX. It overwrites Y3.
#define EMIT(mask) \
	VMOVMSKPS mask, BX        \
	PACK(Y3)                  \
	VPERMD    Y1, Y3, Y1      \
	VPERMD    Y2, Y3, Y2      \
	VMOVDQU   Y1, (R12)(AX*4) \
	VMOVDQU   Y2, (R13)(AX*4) \
	ADDQ      BX, AX

// NAME turns the positions in Y1 into names: Y13 is Split, Y14 After, and Y15 Before less After.
#define NAME \
	VPCMPGTD Y1, Y13, Y3 \
	VPAND    Y15, Y3, Y3 \
	VPADDD   Y14, Y1, Y1 \
	VPADDD   Y3, Y1, Y1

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
TEXT ·meetAVX2(SB), NOSPLIT, $0-56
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

probe:
	VMOVDQU    (R8)(DX*4), Y0
	VPCMPGTD   Y0, Y12, Y4
	VMOVMSKPS  Y4, CX
	VPSRLD     $4, Y0, Y5
	VPXOR      Y1, Y1, Y1
	VPGATHERDD Y4, (DI)(Y5*4), Y1

	// Y6 has the cell's bits up to the key's own, which is the sign.
	VPANDN     Y11, Y0, Y0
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
	NAME
	VMOVDQU    (R9)(DX*4), Y2
	EMIT(Y6)
	ADDQ       $8, DX
	CMPL       CX, $0xff
	JEQ        probe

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
	VPSUBD  Y7, Y10, Y7
	VPADDD  Y3, Y1, Y1
	VPSUBD  Y5, Y7, Y7
	VPSUBD  Y1, Y7, Y7

	VPERMD   (R8)(DX*4), Y7, Y4
	VPERMD   (R9)(DX*4), Y7, Y2
	SPLAT(SI, X1, Y1)
	VPADDD   Y11, Y1, Y1
	VPCMPGTD Y1, Y12, Y5
	VPCMPEQD Y0, Y4, Y4
	VPAND    Y5, Y4, Y4
	NAME
	EMIT(Y4)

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
	JGE     done
	CMPQ    SI, R14
	JLE     block

done:
	VZEROUPPER
	MOVQ m+0(FP), CX
	MOVQ AX, Meeting_Found(CX)
	MOVL SI, at+40(FP)
	MOVQ DX, next+48(FP)
	RET

// func findMarksAVX2(table *uint32, low uint32, keys *uint32, runs *Run, n int, counts, names, places *uint32) int
TEXT ·findMarksAVX2(SB), NOSPLIT, $0-72
	MOVQ         table+0(FP), DI
	MOVL         low+8(FP), BX
	SPLAT(BX, X15, Y15)
	MOVQ         keys+16(FP), R8
	MOVQ         runs+24(FP), R9
	MOVQ         n+32(FP), R10
	MOVQ         counts+40(FP), R11
	MOVQ         names+48(FP), R12
	MOVQ         places+56(FP), R13
	LEAQ         ·packLanes(SB), R15
	VPBROADCASTD eight<>(SB), Y14
	VMOVDQU      iota<>(SB), Y13
	XORL         AX, AX

run:
	MOVL         (const_RunsAhead*Run__size+Run_Start)(R9), SI
	MOVL         (const_RunsAhead*Run__size+Run_Len)(R9), CX
	LEAQ         (R8)(SI*4), SI
	PREFETCHT0   (SI)
	PREFETCHT0   (SI)(CX*2)
	PREFETCHT0   (SI)(CX*4)
	MOVL         Run_Start(R9), SI
	LEAQ         (R8)(SI*4), SI
	MOVL         Run_Len(R9), CX
	VPBROADCASTD Run_Len(R9), Y12
	VPBROADCASTD Run_First(R9), Y11
	SUBL         AX, (R11)

vector:
	VMOVDQU    (SI), Y0
	VPAND      Y15, Y0, Y5
	VPCMPGTD   Y13, Y12, Y4
	VPCMPEQD   Y2, Y2, Y2
	VPGATHERDD Y4, (DI)(Y5*4), Y2
	VPXOR      Y2, Y0, Y0
	VPOR       Y15, Y0, Y0
	VPCMPEQD   Y15, Y0, Y0
	VPCMPGTD   Y13, Y12, Y4
	VPAND      Y4, Y0, Y0
	VPAND      Y15, Y2, Y2
	VMOVMSKPS  Y0, BX
	PACK(Y3)
	VPERMD     Y2, Y3, Y2
	VPADDD     Y11, Y3, Y3
	VMOVDQU    Y3, (R12)(AX*4)
	VMOVDQU    Y2, (R13)(AX*4)
	ADDQ       BX, AX
	VPADDD     Y14, Y11, Y11
	VPSUBD     Y14, Y12, Y12
	ADDQ       $32, SI
	SUBQ       $8, CX
	JGT        vector

	ADDL AX, (R11)
	ADDQ $4, R11
	ADDQ $Run__size, R9
	DECQ R10
	JGT  run

	VZEROUPPER
	MOVQ AX, ret+64(FP)
	RET

// LACKS sets the sign of Y6 in those lanes of the mask Y4 whose numbers in
// Y1 the set at DI lacks. Y15 holds 31.
#define LACKS \
	VPSRLD     $5, Y1, Y5         \
	VPCMPEQD   Y6, Y6, Y6         \
	VMOVDQA    Y4, Y7             \
	VPGATHERDD Y7, (DI)(Y5*4), Y6 \
	VPANDN     Y15, Y1, Y5        \
	VPSLLVD    Y5, Y6, Y6         \
	VPANDN     Y4, Y6, Y6

// func siftAVX2(set, keys *uint32, counted int, first uint32, numbers *uint32, n int, outKeys, outNumbers *uint32) int
TEXT ·siftAVX2(SB), NOSPLIT, $0-72
	MOVQ  set+0(FP), DI
	MOVQ  keys+8(FP), R8
	MOVQ  counted+16(FP), R10
	MOVL  first+24(FP), DX
	MOVQ  outKeys+48(FP), R13
	MOVQ  outNumbers+56(FP), R12
	LEAQ  ·packLanes(SB), R15
	XORL  AX, AX
	LEAQ  (R8)(R10*4), R11
	VPBROADCASTD eight<>(SB), Y14
	SPLAT(DX, X12, Y12)
	MOVL  DX, CX
	ANDL  $7, CX
	SHRL  $3, DX
	ADDQ  DI, DX
	MOVL  $8, R14

	// Numbers that count up have their bits side by side.
counted:
	MOVWLZX (DX), BX
	NOTL    BX
	SHRXL   CX, BX, BX
	CMPQ    R10, R14
	CMOVQLT R10, R14
	BZHIL   R14, BX, BX
	PACK(Y3)
	VPERMD  (R8), Y3, Y2
	VPADDD  Y12, Y3, Y1
	VMOVDQU Y1, (R12)(AX*4)
	VMOVDQU Y2, (R13)(AX*4)
	ADDQ    BX, AX
	VPADDD  Y14, Y12, Y12
	INCQ    DX
	ADDQ    $32, R8
	SUBQ    $8, R10
	JGT     counted

	MOVQ         numbers+32(FP), R9
	MOVQ         n+40(FP), R10
	SPLAT(R10, X12, Y12)
	VMOVDQU      iota<>(SB), Y13
	VPBROADCASTD thirtyOne<>(SB), Y15

listed:
	VMOVDQU  (R9), Y1
	VMOVDQU  (R11), Y2
	VPCMPGTD Y13, Y12, Y4
	LACKS
	EMIT(Y6)
	VPSUBD   Y14, Y12, Y12
	ADDQ     $32, R9
	ADDQ     $32, R11
	SUBQ     $8, R10
	JGT      listed

	VPBROADCASTD lowBits<>(SB), Y0
	VMOVDQU      Y0, (R13)(AX*4)
	VMOVDQU      Y0, 32(R13)(AX*4)
	VZEROUPPER
	MOVQ         AX, ret+64(FP)
	RET

// func survivorsAVX2(set, names, values *uint32, n int, table, out *uint32) int
TEXT ·survivorsAVX2(SB), NOSPLIT, $0-56
	MOVQ         set+0(FP), DI
	MOVQ         names+8(FP), R8
	MOVQ         values+16(FP), R9
	MOVQ         n+24(FP), R10
	MOVQ         table+32(FP), R11
	MOVQ         out+40(FP), R12
	LEAQ         ·packLanes(SB), R15
	XORL         AX, AX
	VPBROADCASTD lowBits<>(SB), Y11
	SPLAT(R10, X12, Y12)
	VMOVDQU      iota<>(SB), Y13
	VPBROADCASTD eight<>(SB), Y14
	VPBROADCASTD thirtyOne<>(SB), Y15

vector:
	VMOVDQU    (R8), Y1
	VPCMPGTD   Y13, Y12, Y4
	VPAND      Y1, Y4, Y7
	VPAND      Y11, Y1, Y5
	VPGATHERDD Y7, (R11)(Y5*4), Y1
	LACKS
	VMOVMSKPS  Y6, BX
	PACK(Y3)
	VPERMD     Y1, Y3, Y1
	VPERMD     (R9), Y3, Y2
	VMOVDQU    Y1, (R12)(AX*4)
	ADDQ       BX, AX
	VMOVDQU    Y2, (R12)(AX*4)
	ADDQ       BX, AX
	VPSUBD     Y14, Y12, Y12
	ADDQ       $32, R8
	ADDQ       $32, R9
	SUBQ       $8, R10
	JGT        vector

	VZEROUPPER
	MOVQ AX, ret+48(FP)
	RET

// func keepAVX2(set, values *uint32, n int, out *uint32) int
// n is a positive multiple of 8.
TEXT ·keepAVX2(SB), NOSPLIT, $0-40
	MOVQ set+0(FP), DI
	MOVQ values+8(FP), SI
	MOVQ n+16(FP), CX
	MOVQ out+24(FP), R12
	LEAQ ·packLanes(SB), R15
	XORL AX, AX

vector:
	MOVBLZX (DI), BX
	PACK(Y3)
	VPERMD  (SI), Y3, Y1
	VMOVDQU Y1, (R12)(AX*4)
	ADDQ    BX, AX
	INCQ    DI
	ADDQ    $32, SI
	SUBQ    $8, CX
	JGT     vector

	VZEROUPPER
	MOVQ AX, ret+32(FP)
	RET

// func belowAVX2(table, positions *uint32, n int, limit uint32, out *uint32) int
// It reads nothing past the positions.
TEXT ·belowAVX2(SB), NOSPLIT, $0-48
	MOVQ         table+0(FP), DI
	MOVQ         positions+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVL         limit+24(FP), BX
	MOVQ         out+32(FP), R12
	LEAQ         ·packLanes(SB), R15
	XORL         AX, AX
	SPLAT(BX, X15, Y15)
	SPLAT(CX, X12, Y12)
	VMOVDQU      iota<>(SB), Y13
	VPBROADCASTD eight<>(SB), Y14

vector:
	VPCMPGTD   Y13, Y12, Y4
	VPMASKMOVD (SI), Y4, Y5
	VMOVDQA    Y15, Y1
	VPGATHERDD Y4, (DI)(Y5*4), Y1
	VPCMPGTD   Y1, Y15, Y4
	VMOVMSKPS  Y4, BX
	PACK(Y3)
	VPERMD     Y1, Y3, Y1
	VMOVDQU    Y1, (R12)(AX*4)
	ADDQ       BX, AX
	VPSUBD     Y14, Y12, Y12
	ADDQ       $32, SI
	SUBQ       $8, CX
	JGT        vector

	VZEROUPPER
	MOVQ AX, ret+40(FP)
	RET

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

// func selectAVX2(values *uint32, n int, first, span uint32, out *uint32) int
// n is a positive multiple of 8.
TEXT ·selectAVX2(SB), NOSPLIT, $0-40
	MOVQ         values+0(FP), SI
	MOVQ         n+8(FP), CX
	MOVQ         out+24(FP), DI
	MOVL         first+16(FP), BX
	SPLAT(BX, X13, Y13)
	MOVL         span+20(FP), BX
	SPLAT(BX, X14, Y14)
	VPBROADCASTD hash<>(SB), Y15
	LEAQ         ·packLanes(SB), R15
	XORL         AX, AX

vector:
	VMOVDQU   (SI), Y0
	VPSRLD    $const_shardShift, Y0, Y1
	VPMULLD   Y15, Y1, Y1
	VPSUBD    Y13, Y1, Y1
	VPMAXUD   Y14, Y1, Y1
	VPCMPEQD  Y14, Y1, Y1
	VMOVMSKPS Y1, BX
	PACK(Y3)
	VPERMD    Y0, Y3, Y0
	VMOVDQU   Y0, (DI)(AX*4)
	ADDQ      BX, AX
	ADDQ      $32, SI
	SUBQ      $8, CX
	JGT       vector

	VZEROUPPER
	MOVQ AX, ret+32(FP)
	RET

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

// func renumberAVX2(set, before, values *uint32, n int, held *uint32)
// n is a positive multiple of 8.
TEXT ·renumberAVX2(SB), NOSPLIT, $0-40
	MOVQ           set+0(FP), DI
	MOVQ           before+8(FP), R8
	MOVQ           values+16(FP), SI
	MOVQ           n+24(FP), CX
	MOVQ           held+32(FP), R12
	VPBROADCASTD   thirtyOne<>(SB), Y15
	VPBROADCASTD   nibbles<>(SB), Y14
	VBROADCASTI128 weights<>(SB), Y13
	VPCMPEQD       Y12, Y12, Y12
	VPABSB         Y12, Y11
	VPABSW         Y12, Y10

vector:
	VMOVDQU    (SI), Y0
	VPSRLD     $5, Y0, Y5
	VMOVDQA    Y12, Y4
	VPXOR      Y1, Y1, Y1
	VPGATHERDD Y4, (DI)(Y5*4), Y1
	VMOVDQA    Y12, Y4
	VPXOR      Y2, Y2, Y2
	VPGATHERDD Y4, (R8)(Y5*4), Y2
	VPANDN     Y15, Y0, Y0
	VPSLLVD    Y0, Y1, Y1
	VMOVMSKPS  Y1, BX
	MOVB       BX, (R12)
	VPADDD     Y1, Y1, Y1
	VPSRLD     $4, Y1, Y3
	VPAND      Y14, Y1, Y1
	VPAND      Y14, Y3, Y3
	VPSHUFB    Y1, Y13, Y1
	VPSHUFB    Y3, Y13, Y3
	VPADDB     Y3, Y1, Y1
	VPMADDUBSW Y11, Y1, Y1
	VPMADDWD   Y10, Y1, Y1
	VPADDD     Y2, Y1, Y1
	VMOVDQU    Y1, (SI)
	INCQ       R12
	ADDQ       $32, SI
	SUBQ       $8, CX
	JGT        vector

	VZEROUPPER
	RET
