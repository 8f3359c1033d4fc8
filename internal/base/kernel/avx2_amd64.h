#include "go_asm.h"
#include "textflag.h"

// What the AVX2 kernels share. They read whole vectors, past the end of their input,
// and mask the lanes that are too many. AVX2 cannot compress, so the mask of the lanes
// to keep picks a permutation from packLanes.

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
