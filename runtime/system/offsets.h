// Offsets of the fields that assembly code uses. Each is checked beside its struct.
#ifndef GOMINIC_OFFSETS_H
#define GOMINIC_OFFSETS_H

#define THREAD_GOROUTINE 8
#define THREAD_PINS 16
#define GOROUTINE_PAUSED_SP 8
#define GOROUTINE_DEFERS 16
#define GOROUTINE_STACK_LIMIT 40
#define TYPE_OPERATION 40
#define TYPE_KEY 48
#define DEFERS_SP 48
#define DEFERS_PC 56
#define DEFERS_OUTER 64
#define DEFERS_PENDING 72

#ifdef __ASSEMBLER__
// clang-format off
.macro function name
    .section .text.\name, "ax", @progbits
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
