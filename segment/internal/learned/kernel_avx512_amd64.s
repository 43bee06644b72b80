//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// convolvePlain in AVX-512 VNNI, where one vector holds a cell's sums. An addition takes
// four cycles, so pairs go by turns to Z0 to Z3 and to Z4 to Z7.

#define TILE DI
#define WEIGHTS SI
#define GROUP R12 // the bytes of a cell's output that are done
#define ROW R13   // in the input, to which each cell adds its own offset
#define ROWS BX   // left to do
#define PAIRS CX  // left in this row
#define PAIR DX

#define FLOOR Y14

#define ACCUMULATE(NTH, A, B, C, D) \
	VPMOVSXBW (32*NTH)(WEIGHTS), Z8; \
	VPDPWSSD.BCST (4*NTH)(PAIR)(R8*2), Z8, A; \
	VPDPWSSD.BCST (4*NTH)(PAIR)(R9*2), Z8, B; \
	VPDPWSSD.BCST (4*NTH)(PAIR)(R10*2), Z8, C; \
	VPDPWSSD.BCST (4*NTH)(PAIR)(R11*2), Z8, D

// Z8 and Z9 hold the scales and biases, and DX points at the group in the output.
#define FINISH(CELL, EVEN, ODD) \
	VPADDD ODD, EVEN, EVEN; \
	VPMULLD Z8, EVEN, EVEN; \
	VPADDD Z9, EVEN, EVEN; \
	VPSRAD $const_scaleBits, EVEN, EVEN; \
	VPMOVDW EVEN, Y10; \
	MOVQ (tile_to+8*CELL)(TILE), AX; \
	VPADDW (DX)(AX*2), Y10, Y10; \
	VPMAXSW FLOOR, Y10, Y10; \
	VMOVDQU Y10, (DX)(AX*2)

// func convolveAVX512(t *tile)
TEXT ·convolveAVX512(SB), NOSPLIT, $0-8
	MOVQ t+0(FP), TILE
	MOVQ tile_weights(TILE), WEIGHTS
	MOVQ (tile_from+0)(TILE), R8
	MOVQ (tile_from+8)(TILE), R9
	MOVQ (tile_from+16)(TILE), R10
	MOVQ (tile_from+24)(TILE), R11
	VPBROADCASTW tile_floor(TILE), FLOOR
	XORQ GROUP, GROUP

group:
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	VPXOR Y4, Y4, Y4
	VPXOR Y5, Y5, Y5
	VPXOR Y6, Y6, Y6
	VPXOR Y7, Y7, Y7
	MOVQ tile_in(TILE), ROW
	MOVQ tile_rows(TILE), ROWS

row:
	MOVQ ROW, PAIR
	MOVQ tile_pairs(TILE), PAIRS
	TESTQ $1, PAIRS
	JZ twoPairs
	ACCUMULATE(0, Z4, Z5, Z6, Z7)
	ADDQ $32, WEIGHTS
	ADDQ $4, PAIR
	DECQ PAIRS
	JZ nextRow
	PCALIGN $32

twoPairs:
	ACCUMULATE(0, Z0, Z1, Z2, Z3)
	ACCUMULATE(1, Z4, Z5, Z6, Z7)
	ADDQ $64, WEIGHTS
	ADDQ $8, PAIR
	SUBQ $2, PAIRS
	JNZ twoPairs

nextRow:
	MOVQ tile_rowStride(TILE), AX
	LEAQ (ROW)(AX*2), ROW
	DECQ ROWS
	JNZ row

	MOVQ tile_scales(TILE), AX
	VMOVDQU32 (AX)(GROUP*2), Z8
	MOVQ tile_biases(TILE), AX
	VMOVDQU32 (AX)(GROUP*2), Z9
	MOVQ tile_out(TILE), DX
	ADDQ GROUP, DX
	FINISH(0, Z0, Z4)
	FINISH(1, Z1, Z5)
	FINISH(2, Z2, Z6)
	FINISH(3, Z3, Z7)
	ADDQ $32, GROUP
	IMUL3Q $32, tile_groups(TILE), AX
	CMPQ GROUP, AX
	JLT group

	VZEROUPPER
	RET
