#include "textflag.h"
#include "funcdata.h"

TEXT ·narrow(SB), NOSPLIT, $0-40
	MOVBQSX  a+0(FP), AX
	MOVWQZX  b+2(FP), CX
	ADDQ     CX, AX
	MOVBQZX  c+4(FP), CX
	ADDQ     CX, AX
	MOVLQSX  d+8(FP), CX
	ADDQ     CX, AX
	MOVQ     AX, ret+24(FP)
	CVTSS2SD e+12(FP), X0
	ADDSD    f+16(FP), X0
	MOVSD    X0, ret1+32(FP)
	RET

TEXT ·sumOfMany(SB), NOSPLIT, $0-176
	MOVQ     a+0(FP), AX
	ADDQ     gg+48(FP), AX
	ADDQ     h+56(FP), AX
	ADDQ     i+64(FP), AX
	ADDQ     j+72(FP), AX
	MOVQ     AX, ret+160(FP)
	CVTSS2SD x9+152(FP), X0
	ADDSD    x0+80(FP), X0
	ADDSD    x7+136(FP), X0
	ADDSD    x8+144(FP), X0
	MOVSD    X0, ret1+168(FP)
	RET

// It overwrites its own copy of the argument, which the caller must not see.
TEXT ·swapEnds(SB), NOSPLIT, $0-168
	MOVQ  value+8(FP), AX
	XCHGQ AX, value+72(FP)
	MOVQ  AX, value+8(FP)
	LEAQ  value+8(FP), SI
	MOVQ  $ret1+96(FP), DI
	MOVQ  $9, CX
	REP; MOVSQ
	MOVB  after+82(FP), AX
	ADDB  before+0(FP), AX
	MOVB  AX, ret+88(FP)
	MOVW  after+80(FP), AX
	MOVW  AX, ret+89(FP)
	RET

TEXT ·lengths(SB), NOSPLIT, $0-82
	MOVQ m_name_len+16(FP), AX
	MOVQ AX, name+64(FP)
	MOVQ s_cap+40(FP), AX
	MOVQ AX, capacity+72(FP)
	MOVW m_small+2(FP), AX
	MOVW AX, small+80(FP)
	RET

// CPUID writes BX without naming it.
TEXT ·overwriteRegisters(SB), NOSPLIT, $8-0
	XORL AX, AX
	CPUID
	MOVQ $-1, R12
	MOVQ $-1, R13
	MOVQ $-1, R14
	MOVQ $-1, R15
	MOVQ $-1, BP
	RET

TEXT ·overwriteRawly(SB), NOSPLIT, $0-0
	JMP clear<>(SB)

TEXT clear<>(SB), NOSPLIT, $0-0
	WORD $0xdb31                         // XORL BX, BX
	BYTE $0x4d; BYTE $0x31; BYTE $0xe4   // XORQ R12, R12
	RET

TEXT ·fibonacci(SB), 0, $24-16
	NO_LOCAL_POINTERS
	MOVQ n+0(FP), AX
	CMPQ AX, $2
	JLT  done
	DECQ AX
	MOVQ AX, (SP)
	CALL ·fibonacci(SB)
	MOVQ 8(SP), AX
	MOVQ AX, first-8(SP)
	MOVQ n+0(FP), AX
	SUBQ $2, AX
	MOVQ AX, (SP)
	CALL ·fibonacci(SB)
	MOVQ 8(SP), AX
	ADDQ first-8(SP), AX

done:
	MOVQ AX, ret+8(FP)
	RET

TEXT ·callBack(SB), 0, $96-92
	NO_LOCAL_POINTERS
	LEAQ  a+0(FP), SI
	MOVQ  SP, DI
	MOVQ  $10, CX
	REP; MOVSQ
	CALL  ·sumInGo(SB)
	MOVQ  80(SP), AX
	MOVQ  AX, ret+80(FP)
	MOVSS 88(SP), X3
	MOVSS X3, ret1+88(FP)
	RET

TEXT ·jumpBack(SB), NOSPLIT, $0-184
	JMP main·doubleInGo(SB)

TEXT ·returnInto(SB), NOSPLIT, $16-16
	INCQ n+0(FP)
	RET  ·negateInGo(SB)

TEXT ·pushes(SB), NOSPLIT, $8-24
	MOVQ  $1000, local-8(SP)
	PUSHQ a+0(FP)
	PUSHQ b+8(FP)
	MOVQ  local-8(SP), DX
	POPQ  CX
	POPQ  AX
	SUBQ  CX, AX
	JEQ   2(PC)
	ADDQ  DX, AX
	MOVQ  AX, ret+16(FP)
	RET

DATA  table<>+0(SB)/8, $·fibonacci(SB)
DATA  table<>+8(SB)/8, $·negateInGo(SB)
GLOBL table<>(SB), RODATA, $16

TEXT ·throughTable(SB), 0, $16-24
	NO_LOCAL_POINTERS
	MOVQ n+8(FP), AX
	MOVQ AX, (SP)
	MOVQ index+0(FP), AX
	LEAQ table<>(SB), BX
	CALL (BX)(AX*8)
	MOVQ 8(SP), AX
	MOVQ AX, ret+16(FP)
	RET

// A function value takes its arguments in gc's registers.
TEXT ·callClosure(SB), 0, $16-32
	NO_LOCAL_POINTERS
	MOVQ f+0(FP), DX
	MOVQ a+8(FP), AX
	MOVQ b+16(FP), BX
	MOVQ (DX), CX
	CALL CX
	MOVQ AX, ret+24(FP)
	RET

TEXT ·copyBytes(SB), 0, $24-48
	NO_LOCAL_POINTERS
	MOVQ to+0(FP), AX
	MOVQ AX, (SP)
	MOVOU from+24(FP), X0
	MOVOU X0, 8(SP)
	CALL runtime·memmove(SB)
	RET
