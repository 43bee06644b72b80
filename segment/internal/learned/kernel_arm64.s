//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// convolvePlain in NEON. V16 to V31 hold the sums: four vectors for each cell.

#define TILE R0
#define WEIGHTS R1
#define SCALES R2
#define BIASES R3
#define OUT R4    // at the group under way
#define GROUPS R5 // left to do, as are the next two
#define ROWS R6
#define PAIRS R7
#define GAP R8    // the bytes from the end of one row of a patch to the start of the next
// R9 to R12 walk along the four patches.

#define FLOOR V15

// Go's assembler lacks these instructions. They take the numbers of vector registers,
// with the result last. UPPER is 1 to use the upper half of a source.
#define SXTL(UPPER, N, D) WORD $(0x0f08a400 | UPPER<<30 | N<<5 | D) // 8 bytes to 8 halfwords
#define SMLAL(UPPER, N, M, LANE, D) WORD $(0x0f402000 | UPPER<<30 | LANE<<20 | M<<16 | N<<5 | D) // 4 halfwords times lane 0 or 1 of M, added to 4 words
#define MUL4S(N, M, D) WORD $(0x4ea09c00 | M<<16 | N<<5 | D)
#define SMAX8H(N, M, D) WORD $(0x4e606400 | M<<16 | N<<5 | D)

// V0 and V1 hold the 16 weights of a pair's first value, and V2 and V3 those of its second.
#define ACCUMULATE(PAIR, A, B, C, D) \
	SMLAL(0, 0, PAIR, 0, A); \
	SMLAL(1, 0, PAIR, 0, B); \
	SMLAL(0, 1, PAIR, 0, C); \
	SMLAL(1, 1, PAIR, 0, D); \
	SMLAL(0, 2, PAIR, 1, A); \
	SMLAL(1, 2, PAIR, 1, B); \
	SMLAL(0, 3, PAIR, 1, C); \
	SMLAL(1, 3, PAIR, 1, D)

#define START(CELL, PATCH, A, B, C, D) \
	MOVD (tile_from+8*CELL)(TILE), PATCH; \
	ADD PATCH<<1, R13, PATCH; \
	VMOVI $0, A.B16; \
	VMOVI $0, B.B16; \
	VMOVI $0, C.B16; \
	VMOVI $0, D.B16

// V0 to V3 hold the scales, and V4 to V7 the biases. VUZP2 keeps the upper half
// of each word, which is the shift by scaleBits.
#define FINISH(CELL, A, B, C, D) \
	MUL4S(A, 0, 8); \
	MUL4S(B, 1, 9); \
	MUL4S(C, 2, 10); \
	MUL4S(D, 3, 11); \
	VADD V4.S4, V8.S4, V8.S4; \
	VADD V5.S4, V9.S4, V9.S4; \
	VADD V6.S4, V10.S4, V10.S4; \
	VADD V7.S4, V11.S4, V11.S4; \
	VUZP2 V9.H8, V8.H8, V8.H8; \
	VUZP2 V11.H8, V10.H8, V9.H8; \
	MOVD (tile_to+8*CELL)(TILE), R13; \
	ADD R13<<1, OUT, R13; \
	VLD1 (R13), [V10.H8, V11.H8]; \
	VADD V10.H8, V8.H8, V8.H8; \
	VADD V11.H8, V9.H8, V9.H8; \
	SMAX8H(8, 15, 8); \
	SMAX8H(9, 15, 9); \
	VST1 [V8.H8, V9.H8], (R13)

// func convolveNEON(t *tile)
TEXT ·convolveNEON(SB), NOSPLIT, $0-8
	MOVD t+0(FP), TILE
	MOVD tile_weights(TILE), WEIGHTS
	MOVD tile_scales(TILE), SCALES
	MOVD tile_biases(TILE), BIASES
	MOVD tile_out(TILE), OUT
	MOVD tile_groups(TILE), GROUPS
	MOVD tile_rowStride(TILE), GAP
	MOVD tile_pairs(TILE), PAIRS
	SUB PAIRS<<1, GAP, GAP
	LSL $1, GAP
	MOVH tile_floor(TILE), R13
	VDUP R13, FLOOR.H8

group:
	MOVD tile_in(TILE), R13
	START(0, R9, V16, V17, V18, V19)
	START(1, R10, V20, V21, V22, V23)
	START(2, R11, V24, V25, V26, V27)
	START(3, R12, V28, V29, V30, V31)
	MOVD tile_rows(TILE), ROWS

row:
	MOVD tile_pairs(TILE), PAIRS

pair:
	VLD2.P 32(WEIGHTS), [V8.B16, V9.B16]
	FMOVS.P 4(R9), F4
	FMOVS.P 4(R10), F5
	FMOVS.P 4(R11), F6
	FMOVS.P 4(R12), F7
	SXTL(0, 8, 0)
	SXTL(1, 8, 1)
	SXTL(0, 9, 2)
	SXTL(1, 9, 3)
	ACCUMULATE(4, 16, 17, 18, 19)
	ACCUMULATE(5, 20, 21, 22, 23)
	ACCUMULATE(6, 24, 25, 26, 27)
	ACCUMULATE(7, 28, 29, 30, 31)
	SUBS $1, PAIRS
	BNE pair

	ADD GAP, R9
	ADD GAP, R10
	ADD GAP, R11
	ADD GAP, R12
	SUBS $1, ROWS
	BNE row

	VLD1.P 64(SCALES), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD1.P 64(BIASES), [V4.S4, V5.S4, V6.S4, V7.S4]
	FINISH(0, 16, 17, 18, 19)
	FINISH(1, 20, 21, 22, 23)
	FINISH(2, 24, 25, 26, 27)
	FINISH(3, 28, 29, 30, 31)
	ADD $32, OUT
	SUBS $1, GROUPS
	BNE group
	RET
