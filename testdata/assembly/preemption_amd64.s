#include "textflag.h"

#define SPIN \
	MOVQ turns+8(FP), CX \
	DECQ CX              \
	JNE  -1(PC)

TEXT ·vectorLevel(SB), NOSPLIT, $0-8
	MOVQ $0, ret+0(FP)
	MOVL $1, AX
	CPUID
	BTL  $27, CX
	JCC  done
	MOVL $7, AX
	XORL CX, CX
	CPUID
	XORL CX, CX
	XGETBV
	NOTL AX
	TESTL $6, AX
	JNE  done
	BTL  $5, BX
	JCC  done
	INCQ ret+0(FP)
	TESTL $0xe0, AX
	JNE  done
	INCQ ret+0(FP)

done:
	RET

TEXT ·holdSSE(SB), NOSPLIT, $0-24
	MOVQ seed+0(FP), X15
	SPIN
	MOVQ X15, AX
	XORQ seed+0(FP), AX
	MOVQ AX, ret+16(FP)
	RET

TEXT ·holdAVX(SB), NOSPLIT, $0-24
	VPBROADCASTQ seed+0(FP), Y15
	SPIN
	VEXTRACTI128 $1, Y15, X0
	VMOVQ        X0, AX
	VZEROUPPER
	XORQ         seed+0(FP), AX
	MOVQ         AX, ret+16(FP)
	RET

TEXT ·holdAVX512(SB), NOSPLIT, $0-24
	MOVQ         seed+0(FP), AX
	VPBROADCASTQ AX, Z31
	VPBROADCASTQ AX, Z1
	KMOVW        AX, K7
	SPIN
	VPCMPQ.BCST  $4, seed+0(FP), Z31, K1
	VPCMPQ.BCST  $4, seed+0(FP), Z1, K2
	KORW         K1, K2, K1
	KMOVW        K1, DX
	KMOVW        K7, AX
	VZEROUPPER
	XORQ         seed+0(FP), AX
	ORQ          DX, AX
	MOVQ         AX, ret+16(FP)
	RET

// Nothing else writes below SP under gc.
TEXT ·holdFarBelow(SB), NOSPLIT, $0-24
	MOVQ seed+0(FP), AX
	MOVQ AX, -400(SP)
	SPIN
	XORQ -400(SP), AX
	MOVQ AX, ret+16(FP)
	RET

// It rounds upwards for a while, which no other goroutine may see.
TEXT ·holdRounding(SB), NOSPLIT, $8-24
	STMXCSR (SP)
	MOVL    $0x5f80, 4(SP)
	LDMXCSR 4(SP)
	SPIN
	LDMXCSR (SP)
	MOVQ    $0, ret+16(FP)
	RET

// All that it keeps is a pointer well past the array's end.
TEXT ·sumFromEnd(SB), NOSPLIT, $0-24
	ADDQ $(1<<30), words+0(FP)
	XORL DI, DI
	XORL AX, AX
	SPIN
	MOVQ words+0(FP), SI
	MOVQ $64, CX
	ADDQ -(1<<30)-8(SI)(CX*8), AX
	LOOP -1(PC)
	MOVQ AX, ret+16(FP)
	RET
