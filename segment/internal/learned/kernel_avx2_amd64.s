//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// convolvePlain in AVX2. Y0 to Y7 hold the sums: two vectors for each cell.

#define TILE DI
#define WEIGHTS SI
#define GROUP R12 // the bytes of a cell's output that are done
#define ROW R13   // in the input, to which each cell adds its own offset
#define ROWS BX   // left to do
#define PAIRS CX  // left in this row
#define PAIR DX

#define LOW_WEIGHTS Y8
#define HIGH_WEIGHTS Y9
#define FLOOR Y14

#define ACCUMULATE(FROM, LOW, HIGH) \
	VPBROADCASTD (PAIR)(FROM*2), Y10; \
	VPMADDWD Y10, LOW_WEIGHTS, Y11; \
	VPMADDWD Y10, HIGH_WEIGHTS, Y10; \
	VPADDD Y11, LOW, LOW; \
	VPADDD Y10, HIGH, HIGH

// Y8 to Y11 hold the scales and biases, and DX points at the group in the output.
// Packing interleaves the halves of its operands, which VPERMQ undoes.
#define FINISH(CELL, LOW, HIGH) \
	VPMULLD Y8, LOW, LOW; \
	VPMULLD Y9, HIGH, HIGH; \
	VPADDD Y10, LOW, LOW; \
	VPADDD Y11, HIGH, HIGH; \
	VPSRAD $const_scaleBits, LOW, LOW; \
	VPSRAD $const_scaleBits, HIGH, HIGH; \
	VPACKSSDW HIGH, LOW, LOW; \
	VPERMQ $0xd8, LOW, LOW; \
	MOVQ (tile_to+8*CELL)(TILE), AX; \
	VPADDW (DX)(AX*2), LOW, LOW; \
	VPMAXSW FLOOR, LOW, LOW; \
	VMOVDQU LOW, (DX)(AX*2)

// func convolveAVX2(t *tile)
TEXT ·convolveAVX2(SB), NOSPLIT, $0-8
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
	PCALIGN $32

pair:
	VPMOVSXBW (WEIGHTS), LOW_WEIGHTS
	VPMOVSXBW 16(WEIGHTS), HIGH_WEIGHTS
	ACCUMULATE(R8, Y0, Y1)
	ACCUMULATE(R9, Y2, Y3)
	ACCUMULATE(R10, Y4, Y5)
	ACCUMULATE(R11, Y6, Y7)
	ADDQ $32, WEIGHTS
	ADDQ $4, PAIR
	DECQ PAIRS
	JNZ pair

	MOVQ tile_rowStride(TILE), AX
	LEAQ (ROW)(AX*2), ROW
	DECQ ROWS
	JNZ row

	MOVQ tile_scales(TILE), AX
	VMOVDQU (AX)(GROUP*2), Y8
	VMOVDQU 32(AX)(GROUP*2), Y9
	MOVQ tile_biases(TILE), AX
	VMOVDQU (AX)(GROUP*2), Y10
	VMOVDQU 32(AX)(GROUP*2), Y11
	MOVQ tile_out(TILE), DX
	ADDQ GROUP, DX
	FINISH(0, Y0, Y1)
	FINISH(1, Y2, Y3)
	FINISH(2, Y4, Y5)
	FINISH(3, Y6, Y7)
	ADDQ $32, GROUP
	IMUL3Q $32, tile_groups(TILE), AX
	CMPQ GROUP, AX
	JLT group

	VZEROUPPER
	RET
