// The slow path of a write barrier in compiled code; see abi.h.
#include "system/offsets.h"

// `skipped` is what the caller has left below its rsp, for C code that may keep values there.
.macro barrier name, skipped
    .section .text.indivisible, "ax", @progbits
    .globl \name
    .type \name, @function
    .p2align 4
\name:
    incq %fs:THREAD_PINS
    push %rbp
    mov %rsp, %rbp
    .irp register, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    push %\register
    .endr
    and $-16, %rsp
    mov %rax, %rdi
    mov 16(%rbp), %rsi
    call logWords
    test %al, %al
    jz 1f
    call flushKeepingVectors
1:  lea -64(%rbp), %rsp
    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx
    pop %\register
    .endr
    pop %rbp
    mov 16(%rsp), %rax
    decq %fs:THREAD_PINS
    ret $16 + \skipped
    .size \name, . - \name
.endm

barrier writebarrier, 0
barrier writebarrierInC, 128

function flushKeepingVectors
    sub $264, %rsp
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps %xmm\n, 16 * \n(%rsp)
    .endr
    call flushOwnLog
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps 16 * \n(%rsp), %xmm\n
    .endr
    add $264, %rsp
    ret
end flushKeepingVectors
