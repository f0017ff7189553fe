// Offsets of the fields that assembly code uses. Each is checked beside its struct.
#ifndef GOMINIC_OFFSETS_H
#define GOMINIC_OFFSETS_H

#define THREAD_GOROUTINE 8
#define THREAD_PINS 16
#define THREAD_OVERWRITTEN_COUNT 4416 // the log follows it
#define FULL_LOG 224                  // a barrier has room for its words in any shorter one
#define GOROUTINE_PAUSED_SP 8
#define GOROUTINE_DEFERS 16
#define GOROUTINE_STACK_LIMIT 40
#define TYPE_OPERATION 40
#define TYPE_KEY 48
#define DEFERS_SP 8
#define DEFERS_PC 16
#define DEFERS_OUTER 24
#define DEFERS_PENDING 32
#define DEFERS_INNERMOST 40

#ifdef __ASSEMBLER__
// clang-format off
// The linker script gathers functions of some kinds.
.macro function name, kind=function
    .section .text.\kind\().\name, "ax", @progbits
    .globl \name
    .type \name, @function
    .p2align 4
\name:
.endm

.macro end name
    .size \name, . - \name
.endm

.section .note.GNU-stack, "", @progbits
#endif

#endif
