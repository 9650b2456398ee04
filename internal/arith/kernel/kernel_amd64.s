//go:build !purego

#include "textflag.h"

// Both functions take len(dst), a positive multiple of 16, as the length of a row.
// They keep one block of 16 columns in Y0 to Y3 while they run down the rows.
//
//	DI  the block in dst        R8  bytes per row
//	SI  the block in row 0      R9  the end of dst
//	BX  rows or weights         CX  how many there are

#define BEGIN \
	MOVQ dst_base+0(FP), DI    \
	MOVQ dst_len+8(FP), R8     \
	MOVQ cells_base+24(FP), SI \
	SHLQ $3, R8                \
	LEAQ (DI)(R8*1), R9

#define CLEAR \
	VXORPD Y0, Y0, Y0 \
	VXORPD Y1, Y1, Y1 \
	VXORPD Y2, Y2, Y2 \
	VXORPD Y3, Y3, Y3 \
	XORQ   AX, AX

#define STORE \
	VMOVUPD Y0, (DI)   \
	VMOVUPD Y1, 32(DI) \
	VMOVUPD Y2, 64(DI) \
	VMOVUPD Y3, 96(DI) \
	ADDQ    $128, DI   \
	ADDQ    $128, SI   \
	CMPQ    DI, R9

// func sumAVX2(dst, cells []float64, rows []int32)
TEXT ·sumAVX2(SB), NOSPLIT, $0-72
	BEGIN
	MOVQ rows_base+48(FP), BX
	MOVQ rows_len+56(FP), CX

block:
	CLEAR
	JMP test

row:
	MOVLQSX (BX)(AX*4), DX
	IMULQ   R8, DX
	VADDPD  (SI)(DX*1), Y0, Y0
	VADDPD  32(SI)(DX*1), Y1, Y1
	VADDPD  64(SI)(DX*1), Y2, Y2
	VADDPD  96(SI)(DX*1), Y3, Y3
	INCQ    AX

test:
	CMPQ AX, CX
	JLT  row
	STORE
	JCS  block
	VZEROUPPER
	RET

// func combineAVX2(dst, cells, weights []float64)
TEXT ·combineAVX2(SB), NOSPLIT, $0-72
	BEGIN
	MOVQ weights_base+48(FP), BX
	MOVQ weights_len+56(FP), CX

block:
	CLEAR
	MOVQ SI, DX
	JMP  test

row:
	VBROADCASTSD (BX)(AX*8), Y4
	VFMADD231PD  (DX), Y4, Y0
	VFMADD231PD  32(DX), Y4, Y1
	VFMADD231PD  64(DX), Y4, Y2
	VFMADD231PD  96(DX), Y4, Y3
	ADDQ         R8, DX
	INCQ         AX

test:
	CMPQ AX, CX
	JLT  row
	STORE
	JCS  block
	VZEROUPPER
	RET
