//go:build !purego

// Each function does what the function of the same name in portable.go does.

#include "go_asm.h"
#include "textflag.h"

DATA mantissa<>(SB)/4, $0x4b000000   // 2²³
DATA one<>(SB)/4, $0x4e7e0000        // 127·2²³
DATA leastWeight<>(SB)/4, $0x4e420000   // 97·2²³
DATA negligible<>(SB)/4, $0x33d6bf95 // 1e-7
DATA denormalGuard<>(SB)/4, $0x26901d7d      // 1e-15
DATA infinity<>(SB)/4, $0x7f800000
GLOBL mantissa<>(SB), RODATA|NOPTR, $4
GLOBL one<>(SB), RODATA|NOPTR, $4
GLOBL leastWeight<>(SB), RODATA|NOPTR, $4
GLOBL negligible<>(SB), RODATA|NOPTR, $4
GLOBL denormalGuard<>(SB), RODATA|NOPTR, $4
GLOBL infinity<>(SB), RODATA|NOPTR, $4

// LOAD_STEP unpacks the Step at AX: SI heads, CX their number, DI charges, R8 probes,
// R9 values, Y15 the tile's probabilities. AX becomes the tile.
#define LOAD_STEP \
	MOVQ    Step_Heads(AX), SI;   \
	MOVQ    Step_Heads+8(AX), CX; \
	MOVQ    Step_Charges(AX), DI; \
	MOVQ    Step_Probes(AX), R8;  \
	MOVQ    Step_Values(AX), R9;  \
	MOVQ    Step_Tile(AX), AX;    \
	VMOVUPS Tile_Present(AX), Y15

// PRICE puts the next probe's Skipping and JustServed values in Y2 and Y3, and its Present and Absent in Y4 and Y5.
// DX is then the probe, and R11 its Ahead in bytes.
#define PRICE \
	MOVL         (SI), DX;              \
	SHLQ         $5, DX;                \
	ADDQ         R8, DX;                \
	MOVL         Probe_Ahead(DX), R11;  \
	SHLQ         $6, R11;               \
	VBROADCASTSS Probe_Base(DX), Y2;    \
	VBROADCASTSS Probe_ArcBase(DX), Y3; \
	VBROADCASTSS Probe_Present(DX), Y4; \
	VBROADCASTSS Probe_Absent(DX), Y5;  \
	VFMADD231PS  (DI), Y4, Y2;          \
	VFMADD231PS  (R9)(R11*1), Y5, Y2;   \
	VADDPS       32(DI), Y3, Y3;        \
	VFMADD231PS  Y15, Y2, Y3;           \
	ADDQ         $4, SI;                \
	ADDQ         $64, DI

// LOAD_POWER sets up WEIGH: Y10 and Y11 have the inverse temperatures, in the units of a float's bits.
#define LOAD_POWER \
	VBROADCASTSS mantissa<>(SB), Y12;                      \
	VMULPS       Tile_InverseTemperature(AX), Y12, Y10;    \
	VMULPS       Tile_InverseTemperature+32(AX), Y12, Y11; \
	VBROADCASTSS one<>(SB), Y13;                           \
	VBROADCASTSS leastWeight<>(SB), Y14

// WEIGH sets out to the weight of a value.
#define WEIGH(value, least, inverse, out) \
	VSUBPS      value, least, out; \
	VFMADD213PS Y13, inverse, out; \
	VMAXPS      Y14, out, out;     \
	VCVTTPS2DQ  out, out

TEXT ·cheapestAVX(SB), NOSPLIT, $0-16
	MOVQ         s+0(FP), AX
	LOAD_STEP
	VBROADCASTSS infinity<>(SB), Y0
	VMOVAPS      Y0, Y1
	VPXOR        Y6, Y6, Y6
	VPXOR        Y7, Y7, Y7

probe:
	VPBROADCASTD (SI), Y8
	PRICE
	VCMPPS       $1, Y0, Y2, Y4 // less than
	VCMPPS       $1, Y1, Y3, Y5
	VMINPS       Y2, Y0, Y0
	VMINPS       Y3, Y1, Y1
	VBLENDVPS    Y4, Y8, Y6, Y6
	VBLENDVPS    Y5, Y8, Y7, Y7
	DECQ         CX
	JNZ          probe

	MOVQ    best+8(FP), BX
	VMOVUPS Y0, (R9)
	VMOVUPS Y1, 32(R9)
	VMOVUPS Y6, (BX)
	VMOVUPS Y7, 32(BX)
	VZEROUPPER
	RET

TEXT ·softMinAVX(SB), NOSPLIT, $0-24
	MOVQ         s+0(FP), AX
	LOAD_STEP
	MOVQ         scratch+16(FP), R10
	MOVQ         R10, R12
	VBROADCASTSS infinity<>(SB), Y0
	VMOVAPS      Y0, Y1

probe:
	PRICE
	VMOVUPS Y2, (R12)
	VMOVUPS Y3, 32(R12)
	VMINPS  Y2, Y0, Y0
	VMINPS  Y3, Y1, Y1
	ADDQ    $64, R12
	DECQ    CX
	JNZ     probe

	LOAD_POWER
	VXORPS Y6, Y6, Y6
	VXORPS Y7, Y7, Y7

sum:
	WEIGH((R10), Y0, Y10, Y2)
	WEIGH(32(R10), Y1, Y11, Y3)
	VADDPS Y2, Y6, Y6
	VADDPS Y3, Y7, Y7
	ADDQ   $64, R10
	CMPQ   R10, R12
	JNE    sum

	MOVQ         choice+8(FP), BX
	VMOVUPS      Y0, Choice_least(BX)
	VMOVUPS      Y1, Choice_least+32(BX)
	VMOVUPS      Y6, Choice_sum(BX)
	VMOVUPS      Y7, Choice_sum+32(BX)
	VCVTDQ2PS    Y6, Y6
	VCVTDQ2PS    Y7, Y7
	VSUBPS       Y13, Y6, Y6
	VSUBPS       Y13, Y7, Y7
	VDIVPS       Y12, Y6, Y6
	VDIVPS       Y12, Y7, Y7
	VFNMADD231PS Tile_Temperature(AX), Y6, Y0
	VFNMADD231PS Tile_Temperature+32(AX), Y7, Y1
	VMOVUPS      Y0, (R9)
	VMOVUPS      Y1, 32(R9)
	VZEROUPPER
	RET

TEXT ·propagateAVX(SB), NOSPLIT, $0-32
	MOVQ         choice+8(FP), BX
	MOVQ         stateFlows+16(FP), R10
	VBROADCASTSS negligible<>(SB), Y0
	VCMPPS       $1, (R10), Y0, Y6
	VCMPPS       $1, 32(R10), Y0, Y7
	VORPS        Y6, Y7, Y0
	VTESTPS      Y0, Y0
	JZ           done

	// Y6 and Y7 are the state flows, divided by the sums of the weights.
	VANDPS  (R10), Y6, Y6
	VANDPS  32(R10), Y7, Y7
	VDIVPS  Choice_sum(BX), Y6, Y6
	VDIVPS  Choice_sum+32(BX), Y7, Y7
	VMOVUPS Choice_least(BX), Y0
	VMOVUPS Choice_least+32(BX), Y1
	MOVQ    s+0(FP), AX
	MOVQ    flows+24(FP), R12
	LOAD_STEP
	LOAD_POWER

probe:
	PRICE
	WEIGH(Y2, Y0, Y10, Y2)
	WEIGH(Y3, Y1, Y11, Y3)
	VMULPS      Y6, Y2, Y2
	VMULPS      Y7, Y3, Y3           // the arcs
	VFMADD231PS Y15, Y3, Y2          // the probes
	VFMADD213PS (R12), Y2, Y4
	VMOVUPS     Y4, (R12)
	VADDPS      32(R12), Y3, Y4
	VMOVUPS     Y4, 32(R12)
	VFMADD213PS (R10)(R11*1), Y2, Y5
	VMOVUPS     Y5, (R10)(R11*1)

	// Sum the probes and the arcs over the lanes, side by side.
	VUNPCKLPS    Y3, Y2, Y4
	VUNPCKHPS    Y3, Y2, Y5
	VADDPS       Y4, Y5, Y4
	VEXTRACTF128 $1, Y4, X5
	VADDPS       X4, X5, X4
	VUNPCKHPD    X4, X4, X5
	VMOVSD       Probe_Probes(DX), X8
	VADDPS       X4, X5, X4
	VADDPS       X4, X8, X4
	VMOVSD       X4, Probe_Probes(DX)
	ADDQ         $64, R12
	DECQ         CX
	JNZ          probe

done:
	VZEROUPPER
	RET

// LOAD_SPARSE unpacks the Sparse at AX: SI entries, CX their number, R8 weights.
#define LOAD_SPARSE \
	MOVQ Sparse_Entries(AX), SI;   \
	MOVQ Sparse_Entries+8(AX), CX; \
	MOVQ Sparse_Weights(AX), R8

// ENTRY puts the next entry's weights in Y1, and its place in bytes in DX.
#define ENTRY \
	MOVL    Entry_At(SI), DX;     \
	MOVL    Entry_Weight(SI), BX; \
	SHLQ    $5, DX;               \
	SHLQ    $5, BX;               \
	VMOVUPS (R8)(BX*1), Y1;       \
	ADDQ    $8, SI

TEXT ·dotAVX(SB), NOSPLIT, $0-24
	MOVQ   s+0(FP), AX
	MOVQ   x+8(FP), DI
	LOAD_SPARSE
	VXORPS Y0, Y0, Y0
	JMP    test

entry:
	ENTRY
	VMULPS (DI)(DX*1), Y1, Y1 // A fused add would make each step wait longer for the last.
	VADDPS Y1, Y0, Y0

test:
	DECQ    CX
	JGE     entry
	MOVQ    sums+16(FP), AX
	VMOVUPS Y0, (AX)
	VZEROUPPER
	RET

TEXT ·addToAVX(SB), NOSPLIT, $0-20
	MOVQ         s+0(FP), AX
	MOVQ         x+8(FP), DI
	VBROADCASTSS times+16(FP), Y0
	LOAD_SPARSE
	JMP          test

entry:
	ENTRY
	VFMADD213PS (DI)(DX*1), Y0, Y1
	VMOVUPS     Y1, (DI)(DX*1)

test:
	DECQ CX
	JGE  entry
	VZEROUPPER
	RET

TEXT ·blendAVX(SB), NOSPLIT, $0-60
	MOVQ         y_base+0(FP), DI
	MOVQ         y_len+8(FP), CX
	MOVQ         x_base+32(FP), SI
	VBROADCASTSS keep+24(FP), Y0
	VBROADCASTSS times+56(FP), Y1
	VBROADCASTSS denormalGuard<>(SB), Y2
	JMP          test

vector:
	VMOVAPS     Y2, Y3
	VFMADD231PS (DI)(CX*4), Y0, Y3
	VFMADD231PS (SI)(CX*4), Y1, Y3
	VMOVUPS     Y3, (DI)(CX*4)

test:
	SUBQ $8, CX
	JGE  vector
	VZEROUPPER
	RET

TEXT ·ascendAVX(SB), NOSPLIT, $0-40
	MOVQ         a+0(FP), AX
	MOVQ         gradient_base+8(FP), SI
	MOVQ         gradient_len+16(FP), CX
	MOVQ         params+32(FP), BX
	MOVQ         Adam_Value(AX), DI
	MOVQ         Adam_Scale(AX), R8
	MOVQ         Adam_Mean(AX), R9
	MOVQ         Adam_Square(AX), R10
	VBROADCASTSS AdamParams_Rate(BX), Y8
	VBROADCASTSS AdamParams_Epsilon(BX), Y9
	VBROADCASTSS AdamParams_MeanWeight(BX), Y10
	VBROADCASTSS AdamParams_SquareWeight(BX), Y11
	VBROADCASTSS AdamParams_Nesterov(BX), Y13
	VBROADCASTSS denormalGuard<>(SB), Y12
	JMP          test

vector:
	VADDPS      (SI)(CX*4), Y12, Y0
	VMOVUPS     (R9)(CX*4), Y1
	VSUBPS      Y1, Y0, Y2
	VFMADD231PS Y10, Y2, Y1
	VMOVUPS     Y1, (R9)(CX*4)
	VSUBPS      Y1, Y0, Y2
	VFMADD231PS Y13, Y2, Y1
	VMOVUPS     (R10)(CX*4), Y3
	VFMSUB213PS Y3, Y0, Y0
	VFMADD231PS Y11, Y0, Y3
	VMOVUPS     Y3, (R10)(CX*4)
	VSQRTPS     Y3, Y3
	VADDPS      Y9, Y3, Y3
	VMULPS      (R8)(CX*4), Y1, Y1
	VDIVPS      Y3, Y1, Y1
	VFMADD213PS (DI)(CX*4), Y8, Y1
	VMOVUPS     Y1, (DI)(CX*4)

test:
	SUBQ $8, CX
	JGE  vector
	VZEROUPPER
	RET
