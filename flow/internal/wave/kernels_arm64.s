//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The kernels for NEON, step for step those for AVX2. kernels_test.go has each in
// plain Go. A chunk is a pair of vectors, named by the number of the first. Each
// kernel is a macro, written out for 16-bit and for 32-bit lanes.

#define ADDRESS R0 // of a LOAD or a STORE
#define BITS R1 // see GATHER
#define SWEEP R4
#define RESIDUAL R5
#define EXCESS R6
#define LABEL R7
#define MARKS R8
#define CHUNK R9
#define END_CHUNK R10
#define STEP R11
#define BEHIND R12
#define HOPS R13
#define HOPS_END R14
#define HOP R15
#define NODE R19
#define ARC R20
#define SISTER R21

// These point at the chunk under way.
#define OWN_RESIDUAL R22
#define OWN_EXCESS R23
#define OWN_LABEL R24
#define OWN_MARK R25

#define A 0
#define B 2
#define C 4
#define D 6
#define LANES 8 // those that have work
#define LEFT 10 // the excess that each lane has left
#define BOUND 12 // see TELL
#define OWN 14 // the chunk's labels
#define LOWEST 16 // the lowest label over a residual arc
#define ZERO 18
#define ONE 20
#define FAR 22
#define NEAR_FAR 24 // far-1

// Go's assembler lacks half of these instructions, and cannot count registers in
// pairs, so all are given by their encodings. The result comes last. SIZE is the
// field for the width of a lane.
#define PAIR(code, n, m, d) \
	WORD $((code) | (m)<<16 | (n)<<5 | (d)); \
	WORD $((code) | ((m)+1)<<16 | ((n)+1)<<5 | ((d)+1))

#define PLUS(n, m, d) PAIR(0x4e208400|SIZE, n, m, d) // ADD
#define MINUS(n, m, d) PAIR(0x6e208400|SIZE, n, m, d) // SUB
#define EQUAL(n, m, d) PAIR(0x6e208c00|SIZE, n, m, d) // CMEQ
#define ABOVE(n, m, d) PAIR(0x4e203400|SIZE, n, m, d) // CMGT
#define LEAST(n, m, d) PAIR(0x6e206c00|SIZE, n, m, d) // UMIN
#define MOST(n, m, d) PAIR(0x4e206400|SIZE, n, m, d) // SMAX
#define BOTH(n, m, d) PAIR(0x4e201c00, n, m, d) // AND
#define EITHER(n, m, d) PAIR(0x4ea01c00, n, m, d) // ORR
#define UNLESS(n, m, d) PAIR(0x4e601c00, n, m, d) // BIC: n, but 0 where m is set
#define WHERE(n, m, d) PAIR(0x6ea01c00, n, m, d) // BIT: n where m is set, else d
#define COPY(n, d) EITHER(n, n, d)

#define LOAD(base, offset, d) \
	ADD offset, base, ADDRESS; \
	WORD $(0x4c40a000 | (d)) // LD1 of two registers

#define STORE(n, base, offset) \
	ADD offset, base, ADDRESS; \
	WORD $(0x4c00a000 | (n)) // ST1 of two registers

// GATHER sets BITS to two bits for each byte of a mask: UZP1, then SHRN by 4, in V30.
#define GATHER(n) \
	WORD $(0x4e001800 | ((n)+1)<<16 | (n)<<5 | 30); \
	WORD $(0x0f0c8400 | 30<<5 | 30); \
	FMOVD F30, BITS

#define ENTER \
	MOVD residual_base+0(FP), RESIDUAL; \
	MOVD excess_base+24(FP), EXCESS; \
	MOVD label_base+48(FP), LABEL; \
	MOVD s+72(FP), SWEEP; \
	MOVD sweep_marks(SWEEP), MARKS; \
	LDP sweep_hops(SWEEP), (HOPS, R2); \
	MOVD $hop__size, R3; \
	MADD R3, HOPS, R2, HOPS_END; \
	MOVD sweep_next(SWEEP), CHUNK; \
	MOVD sweep_end(SWEEP), END_CHUNK; \
	MOVD sweep_step(SWEEP), STEP; \
	MOVD sweep_behind(SWEEP), BEHIND; \
	MOVD sweep_far(SWEEP), R2; \
	SPREAD(R2, V22); \
	SPREAD(R2, V23); \
	MINUS(FAR, FAR, ZERO); \
	EQUAL(ZERO, ZERO, ONE); \
	MINUS(ZERO, ONE, ONE); \
	MINUS(FAR, ONE, NEAR_FAR); \
	JMP look

// POINT aims the OWN registers at CHUNK.
#define POINT \
	ADD CHUNK<<2, MARKS, OWN_MARK; \
	ADD CHUNK<<5, RESIDUAL, OWN_RESIDUAL; \
	ADD CHUNK<<5, EXCESS, OWN_EXCESS; \
	ADD CHUNK<<5, LABEL, OWN_LABEL

// NEXT goes on to the next marked chunk and clears its mark, or returns. It
// looks at eight marks at once.
#define NEXT \
next: \
	ADD STEP, CHUNK; \
look: \
	SUB CHUNK, END_CHUNK, R2; \
	MUL STEP, R2; \
	CMP $0, R2; \
	BGT inside; \
	RET; \
inside: \
	MOVWU (MARKS)(CHUNK<<2), R2; \
	CBNZ R2, marked; \
	SUB BEHIND, CHUNK, R2; \
	ADD R2<<2, MARKS, ADDRESS; \
	LDP (ADDRESS), (R2, R3); \
	LDP 16(ADDRESS), (R0, R1); \
	ORR R3, R2; \
	ORR R1, R0; \
	ORR R0, R2; \
	CBNZ R2, near; \
	ADD STEP<<3, CHUNK; \
	JMP look; \
near: \
	ADD STEP, CHUNK; \
	MOVWU (MARKS)(CHUNK<<2), R2; \
	CBZ R2, near; \
	JMP look; \
marked: \
	POINT; \
	MOVW ZR, (OWN_MARK); \
	LOAD(OWN_LABEL, ZR, OWN)

// COUNT goes on to the next chunk if a mask is empty, and else notes that this one had work.
#define COUNT(mask) \
	GATHER(mask); \
	CBZ BITS, next; \
	MOVD sweep_work(SWEEP), R2; \
	ADD $1, R2; \
	MOVD R2, sweep_work(SWEEP); \
	MOVD CHUNK, sweep_last(SWEEP); \
	MOVD sweep_first(SWEEP), R2; \
	CMP $0, R2; \
	CSEL LT, CHUNK, R2, R2; \
	MOVD R2, sweep_first(SWEEP)

// RAISE makes the mark at an address non-zero if a register is.
#define RAISE(bits, mark) \
	ORR bits>>32, bits; \
	MOVWU mark, R3; \
	ORRW bits, R3; \
	MOVW R3, mark

// MARK marks the neighbours, over HOP, of the lanes that are set in a mask. They
// lie in two chunks. The shift to the second is made in two, since it may be 64.
#define MARK(mask) \
	GATHER(mask); \
	LDP hop_chunk(HOP), (ADDRESS, R3); \
	ADD ADDRESS<<2, OWN_MARK, ADDRESS; \
	LSL $1, R3; \
	LSL R3, BITS, R2; \
	EOR $63, R3; \
	LSR $1, BITS; \
	LSR R3, BITS; \
	RAISE(R2, (ADDRESS)); \
	RAISE(BITS, 4(ADDRESS))

#define READ_HOP \
	LDP hop_node(HOP), (NODE, ARC); \
	MOVD hop_sister(HOP), SISTER

#define EACH_HOP(start) \
	ADD $hop__size, HOP; \
	CMP HOP, HOPS_END; \
	BNE start

#define PUSH \
	ENTER; \
	NEXT; \
	LOAD(OWN_EXCESS, ZR, LEFT); \
	ABOVE(LEFT, ZERO, A); \
	ABOVE(FAR, OWN, B); \
	BOTH(A, B, A); \
	COUNT(A); \
	BOTH(LEFT, A, LEFT); \
	COPY(LEFT, LANES); /* what each lane may send */ \
	COPY(NEAR_FAR, LOWEST); \
	MOVD HOPS, HOP; \
hop: \
	READ_HOP; \
	LOAD(OWN_LABEL, NODE, A); \
	LOAD(OWN_RESIDUAL, ARC, B); \
	ABOVE(OWN, A, C); \
	BOTH(C, B, C); \
	LEAST(C, LEFT, C); /* the flow */ \
	MINUS(LEFT, C, LEFT); \
	MINUS(B, C, B); \
	STORE(B, OWN_RESIDUAL, ARC); \
	LOAD(OWN_RESIDUAL, SISTER, D); \
	PLUS(D, C, D); \
	STORE(D, OWN_RESIDUAL, SISTER); \
	LOAD(OWN_EXCESS, NODE, D); \
	PLUS(D, C, D); \
	STORE(D, OWN_EXCESS, NODE); \
	EQUAL(B, ZERO, B); \
	EITHER(A, B, B); \
	LEAST(LOWEST, B, LOWEST); \
	ABOVE(C, ZERO, C); \
	MARK(C); \
	EACH_HOP(hop); \
	LOAD(OWN_EXCESS, ZR, A); \
	MINUS(A, LANES, A); \
	PLUS(A, LEFT, A); \
	STORE(A, OWN_EXCESS, ZR); \
	PLUS(LOWEST, ONE, LOWEST); \
	MOST(LOWEST, OWN, LOWEST); \
	ABOVE(ZERO, A, A); \
	UNLESS(LOWEST, A, A); \
	STORE(A, OWN_LABEL, ZR); \
	ABOVE(LEFT, ZERO, A); \
	GATHER(A); \
	RAISE(BITS, (OWN_MARK)); \
	JMP next

// PULL sets LOWEST to the lowest label over a residual arc, or far-1.
#define PULL \
	COPY(NEAR_FAR, LOWEST); \
	MOVD HOPS, HOP; \
pull: \
	LDP hop_node(HOP), (NODE, ARC); \
	LOAD(OWN_RESIDUAL, ARC, A); \
	LOAD(OWN_LABEL, NODE, B); \
	EQUAL(A, ZERO, A); \
	EITHER(A, B, A); \
	LEAST(LOWEST, A, LOWEST); \
	EACH_HOP(pull)

// TELL marks the neighbours of LANES that have a residual arc to them and a label
// above BOUND. It then stores the chunk's labels.
#define TELL \
	MOVD HOPS, HOP; \
tell: \
	READ_HOP; \
	LOAD(OWN_LABEL, NODE, A); \
	LOAD(OWN_RESIDUAL, SISTER, B); \
	ABOVE(A, BOUND, A); \
	BOTH(A, LANES, A); \
	EQUAL(B, ZERO, B); \
	UNLESS(A, B, A); \
	MARK(A); \
	EACH_HOP(tell); \
	STORE(OWN, OWN_LABEL, ZR)

#define RELAX \
	ENTER; \
	NEXT; \
	PULL; \
	PLUS(LOWEST, ONE, LOWEST); \
	ABOVE(OWN, LOWEST, LANES); /* the lanes that fall */ \
	COUNT(LANES); \
	LEAST(OWN, LOWEST, OWN); \
	PLUS(OWN, ONE, BOUND); \
	TELL; \
	JMP next

#define PRUNE \
	ENTER; \
	NEXT; \
	PULL; \
	ABOVE(OWN, LOWEST, LANES); /* far is above far-1, so it counts as held */ \
	LOAD(OWN_EXCESS, ZR, A); \
	ABOVE(ZERO, A, A); \
	EITHER(LANES, A, LANES); \
	EQUAL(LANES, ZERO, LANES); /* the lanes that nothing holds */ \
	COUNT(LANES); \
	COPY(OWN, BOUND); \
	WHERE(FAR, LANES, OWN); \
	TELL; \
	JMP next

#define SEED \
	ENTER; \
chunk: \
	POINT; \
	LOAD(OWN_EXCESS, ZR, A); \
	ABOVE(ZERO, A, A); \
	UNLESS(FAR, A, B); \
	STORE(B, OWN_LABEL, ZR); \
	GATHER(A); \
	MVN BITS, BITS; \
	ORR BITS>>32, BITS; \
	MOVW BITS, (OWN_MARK); \
	ADD $1, CHUNK; \
look: \
	CMP END_CHUNK, CHUNK; \
	BLT chunk; \
	RET

#define SIZE (1<<22)
#define SPREAD(from, to) VDUP from, to.H8

TEXT ·push16(SB), NOSPLIT, $0-80
	PUSH

TEXT ·relax16(SB), NOSPLIT, $0-80
	RELAX

TEXT ·prune16(SB), NOSPLIT, $0-80
	PRUNE

TEXT ·seed16(SB), NOSPLIT, $0-80
	SEED

#undef SIZE
#undef SPREAD
#define SIZE (2<<22)
#define SPREAD(from, to) VDUP from, to.S4

TEXT ·push32(SB), NOSPLIT, $0-80
	PUSH

TEXT ·relax32(SB), NOSPLIT, $0-80
	RELAX

TEXT ·prune32(SB), NOSPLIT, $0-80
	PRUNE

TEXT ·seed32(SB), NOSPLIT, $0-80
	SEED
