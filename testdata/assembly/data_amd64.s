#include "textflag.h"
#include "go_asm.h"
#include "data_macros.h"

DATA  ·primes+0(SB)/2, $2
DATA  ·primes+2(SB)/2, $3
DATA  ·primes+4(SB)/4, $(7<<16 | 5)
GLOBL ·primes(SB), NOPTR, $8

DATA  text<>(SB)/5, $"plain"
GLOBL text<>(SB), RODATA|NOPTR, $5

DATA  ·message+0(SB)/8, $text<>+1(SB)
DATA  ·message+8(SB)/8, $4
GLOBL ·message(SB), RODATA, $16

DATA  ·half(SB)/8, $0.5
GLOBL ·half(SB), NOPTR, $8

DATA  letters<>(SB)/8, $const_greeting
GLOBL letters<>(SB), (NOPTR+RODATA), $8

TEXT ·raiseLimit(SB), NOSPLIT, $0
	SHLQ $const_shift, ·limit(SB)
	MOVB $1, ·enabled(SB)
	RET

// PADDL faults unless its memory operand is aligned.
TEXT ·sumUnread(SB), NOSPLIT, $0-4
	PXOR   X0, X0
	PADDL  ·unread(SB), X0
	PSHUFD $0x4e, X0, X1
	PADDL  X1, X0
	MOVQ   X0, AX
	MOVQ   AX, CX
	SHRQ   $32, CX
	ADDL   CX, AX
	MOVL   AX, ret+0(FP)
	RET

TEXT ·countOf(SB), NOSPLIT, $0-16
	MOVQ $record__size, sum
	MOVQ r+0(FP), SI
	TWICE(ADD_FIELD(SI, record_count); FOLLOW(SI))
	NOTHING()
#ifdef GOARCH_amd64
#ifndef GOOS_linux
	NOT AN INSTRUCTION
#else
	ADDQ $100, sum
#endif
#else
	NEITHER IS THIS
#endif
	MOVQ sum, ret+8(FP)
	RET

#undef sum

// The precedence is Go's, in which << and & bind as tightly as *.
TEXT ·expressions(SB), NOSPLIT, $0-24
	MOVQ $(1+2<<3 | 7&~2), a+0(FP)
	MOVQ $('a' - 010 + 0b11*const_negative), b+8(FP)
	MOVQ $0x123456789, AX
	MOVQ AX, c+16(FP)
	RET

TEXT ·scale(SB), NOSPLIT, $0-16
	MOVSD $(-1.5), X0
	MULSD x+0(FP), X0
	MOVSD X0, ret+8(FP)
	RET

TEXT ·letters(SB), NOSPLIT, $0-8
	MOVQ letters<>(SB), AX
	MOVQ AX, ret+0(FP)
	RET

// MOVQ $0 keeps the flags.
TEXT ·triangle(SB), NOSPLIT, $0-16
	MOVQ n+0(FP), CX
	STC
	MOVQ $0, AX
	ADCQ $0, AX
	PCALIGN $64

again:
	ADDQ CX, AX
	LOOP again
	MOVQ AX, ret+8(FP)
	RET

TEXT ·fill(SB), NOSPLIT, $0-24
	MOVQ b_base+0(FP), DI
	MOVQ b_len+8(FP), CX
	MOVB $'x', AL
	REP
	STOSB
	RET

TEXT ·leak(SB), NOSPLIT, $0-8
	MOVQ r+0(FP), AX
	MOVQ AX, ·leaked(SB)
	RET
