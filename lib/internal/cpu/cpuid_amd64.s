#include "textflag.h"

// func cpuid(leaf, subleaf uint32) (a, b, c, d uint32)
TEXT ·cpuid(SB), NOSPLIT, $0-24
	MOVL subleaf+4(FP), CX
	MOVL leaf+0(FP), AX
	CPUID
	MOVL DX, d+20(FP)
	MOVL CX, c+16(FP)
	MOVL BX, b+12(FP)
	MOVL AX, a+8(FP)
	RET

// func savedState() uint32
TEXT ·savedState(SB), NOSPLIT, $0-4
	XORL CX, CX
	XGETBV
	MOVL AX, ret+0(FP)
	RET
