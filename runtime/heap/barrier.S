// The slow path of a write barrier in compiled code; see abi.h. It is `logOverwrite` for the words
// that a mask selects.
#include "system/offsets.h"

// `skipped` is what the caller has left below its rsp, for C code that may keep values there.
.macro barrier name, skipped
    .section .text.indivisible, "ax", @progbits
    .globl \name
    .type \name, @function
    .p2align 4
\name:
    push %rbp
    mov %rsp, %rbp
    push %rcx
    push %rdx
    push %rsi
    cmpb $0, isMarking(%rip)
    je 2f
    mov %rax, %rcx
    sub guardedWords(%rip), %rcx
    cmp guardedWords + 8(%rip), %rcx
    jae 2f
    mov 16(%rbp), %esi
    mov %fs:THREAD_OVERWRITTEN_COUNT, %rdx
1:  rep bsf %esi, %ecx
    mov (%rax, %rcx, 8), %rcx
    mov %rcx, %fs:THREAD_OVERWRITTEN_COUNT + 8(, %rdx, 8)
    sub loggedPointers(%rip), %rcx
    cmp loggedPointers + 8(%rip), %rcx
    adc $0, %rdx
    lea -1(%rsi), %ecx
    and %ecx, %esi
    jnz 1b
    mov %rdx, %fs:THREAD_OVERWRITTEN_COUNT
    cmp $FULL_LOG, %rdx
    jb 2f
    call flushKeepingRegisters
2:  pop %rsi
    pop %rdx
    pop %rcx
    pop %rbp
    mov 16(%rsp), %rax
    ret $16 + \skipped
    .size \name, . - \name
.endm

barrier writebarrier, 0
barrier writebarrierInC, 128

// Keeps those that the barrier has not saved.
    .type flushKeepingRegisters, @function
flushKeepingRegisters:
    incq %fs:THREAD_PINS
    push %rbp
    mov %rsp, %rbp
    .irp register, rdi, r8, r9, r10, r11
    push %\register
    .endr
    and $-16, %rsp
    sub $256, %rsp
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps %xmm\n, 16 * \n(%rsp)
    .endr
    call flushOwnLog
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps 16 * \n(%rsp), %xmm\n
    .endr
    lea -40(%rbp), %rsp
    .irp register, r11, r10, r9, r8, rdi
    pop %\register
    .endr
    pop %rbp
    decq %fs:THREAD_PINS
    ret
end flushKeepingRegisters
