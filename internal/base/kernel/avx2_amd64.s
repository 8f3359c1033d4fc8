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

// GATHER loads the elements of table at eight positions into y, and overwrites
// BX, t and u. place(i) leaves the i-th position in BX. This is up to twice as
// fast as the gather instruction, which many processors run from microcode.
#define LANE(place, i, table, y) \
	place(i) \
	VPBROADCASTD (table)(BX*4), y

#define GATHER(place, table, y, t, u) \
	LANE(place, 0, table, y) \
	LANE(place, 1, table, t) \
	LANE(place, 2, table, u) \
	VPBLENDD $0x02, t, y, y  \
	LANE(place, 3, table, t) \
	VPBLENDD $0x08, t, u, u  \
	LANE(place, 4, table, t) \
	VPBLENDD $0x10, t, y, y  \
	LANE(place, 5, table, t) \
	VPBLENDD $0x20, t, u, u  \
	LANE(place, 6, table, t) \
	VPBLENDD $0x40, t, y, y  \
	LANE(place, 7, table, t) \
	VPBLENDD $0x80, t, u, u  \
	VPBLENDD $0xac, u, y, y

// STACKED reads positions from a vector that was stored on the stack.
#define STACKED(i) MOVL (4*i)(SP), BX

// EMIT stores the lanes of a and b whose sign is set in mask, at R12 and R13,
// and counts them in AX. It overwrites a, b and Y3.
#define EMIT(mask, a, b) \
	VMOVMSKPS mask, BX       \
	PACK(Y3)                 \
	VPERMD    a, Y3, a       \
	VPERMD    b, Y3, b       \
	VMOVDQU   a, (R12)(AX*4) \
	VMOVDQU   b, (R13)(AX*4) \
	ADDQ      BX, AX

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

// LACKS sets the sign of Y6 in those lanes of the mask Y4 whose numbers in
// Y1 the set at DI lacks. Y15 holds 31.
#define LACKS \
	VPSRLD     $5, Y1, Y5         \
	VPAND      Y4, Y5, Y5         \
	VMOVDQU    Y5, (SP)           \
	GATHER(STACKED, DI, Y6, Y5, Y7) \
	VPANDN     Y15, Y1, Y5        \
	VPSLLVD    Y5, Y6, Y6         \
	VPANDN     Y4, Y6, Y6

// func siftAVX2(set, keys *uint32, counted int, first uint32, numbers *uint32, n int, outKeys, outNumbers *uint32) int
TEXT ·siftAVX2(SB), NOSPLIT, $32-72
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
	TESTQ        R10, R10
	JEQ          pad
	SPLAT(R10, X12, Y12)
	VMOVDQU      iota<>(SB), Y13
	VPBROADCASTD thirtyOne<>(SB), Y15

listed:
	VMOVDQU  (R9), Y1
	VMOVDQU  (R11), Y2
	VPCMPGTD Y13, Y12, Y4
	LACKS
	EMIT(Y6, Y1, Y2)
	VPSUBD   Y14, Y12, Y12
	ADDQ     $32, R9
	ADDQ     $32, R11
	SUBQ     $8, R10
	JGT      listed

pad:
	VPBROADCASTD lowBits<>(SB), Y0
	VMOVDQU      Y0, (R13)(AX*4)
	VMOVDQU      Y0, 32(R13)(AX*4)
	VZEROUPPER
	MOVQ         AX, ret+64(FP)
	RET

// func survivorsAMD64(set, names, values *uint32, n int, table, out *uint32) int
// It takes one name at a time, with no branch: two gathers in a row are slower.
// n is positive.
TEXT ·survivorsAMD64(SB), NOSPLIT, $0-56
	MOVQ set+0(FP), DI
	MOVQ names+8(FP), R8
	MOVQ values+16(FP), R9
	MOVQ n+24(FP), R10
	MOVQ table+32(FP), R11
	MOVQ out+40(FP), R12
	XORL AX, AX
	XORL DX, DX
	XORL SI, SI

name:
	MOVL    (R8)(DX*4), BX
	MOVL    BX, CX
	ADDL    $-const_Indirect, CX
	CMOVLCC SI, CX
	CMOVLCS (R11)(CX*4), BX
	MOVL    (R9)(DX*4), R13
	MOVL    BX, (R12)(AX*8)
	MOVL    R13, 4(R12)(AX*8)
	MOVL    BX, CX
	SHRL    $5, CX
	MOVL    (DI)(CX*4), CX
	BTL     BX, CX
	SBBQ    $-1, AX
	INCQ    DX
	CMPQ    DX, R10
	JLT     name

	ADDQ AX, AX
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
TEXT ·belowAVX2(SB), NOSPLIT, $32-48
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
	VMOVDQU    Y5, (SP)
	GATHER(STACKED, DI, Y1, Y5, Y6)
	VPCMPGTD   Y1, Y15, Y5
	VPAND      Y5, Y4, Y4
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

#define WORD_OF(i) \
	MOVL (4*i)(SI), BX \
	SHRL $5, BX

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
	GATHER(WORD_OF, DI, Y1, Y4, Y5)
	GATHER(WORD_OF, R8, Y2, Y4, Y5)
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
