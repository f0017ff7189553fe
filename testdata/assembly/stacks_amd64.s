#include "textflag.h"
#include "funcdata.h"

TEXT load<>(SB), NOSPLIT, $24-0
	PUSHQ AX
	MOVQ  $1, BP
	MOVQ  (AX), CX
	POPQ  AX
	RET

TEXT ·loadThrough(SB), NOSPLIT, $0-16
	MOVQ p+0(FP), AX
	CALL load<>(SB)
	MOVQ CX, ret+8(FP)
	RET

TEXT ·divide(SB), NOSPLIT, $0-24
	MOVQ  a+0(FP), AX
	CQO
	IDIVQ b+8(FP)
	MOVQ  AX, ret+16(FP)
	RET

TEXT ·callReport(SB), 0, $40-0
	NO_LOCAL_POINTERS
	CALL ·reportCaller(SB)
	RET

TEXT ·descend(SB), 0, $200-16
	NO_LOCAL_POINTERS
	MOVQ depth+0(FP), AX
	MOVQ AX, ret+8(FP)
	DECQ AX
	JMI  done
	MOVQ AX, (SP)
	CALL ·descend(SB)
	MOVQ 8(SP), AX
	ADDQ AX, ret+8(FP)

done:
	RET

TEXT ·largeFrame(SB), 0, $400000-16
	MOVQ seed+0(FP), AX
	MOVQ SP, DI
	MOVQ $50000, CX
	REP; STOSQ
	MOVQ (SP), AX
	ADDQ last-8(SP), AX
	MOVQ AX, ret+8(FP)
	RET
