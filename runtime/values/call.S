// Calls whose signature is known only at run time.
#include "system/offsets.h"
#include "values/call.h"

.macro storeRegisters base, integers:vararg
    .set offset, 0
    .irp register, \integers
    mov %\register, offset(\base)
    .set offset, offset + 8
    .endr
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7
    movq %xmm\n, FLOATS + 8 * \n(\base)
    .endr
.endm

.macro loadRegisters base, integers:vararg
    .set offset, 0
    .irp register, \integers
    mov offset(\base), %\register
    .set offset, offset + 8
    .endr
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7
    movq FLOATS + 8 * \n(\base), %xmm\n
    .endr
.endm

#define ARGUMENTS rdi, rsi, rdx, rcx, r8, r9, rax, r11
#define RESULTS rax, rdx, rcx, rsi, rdi, r8, r9, r11

// func CallCode(code, closure unsafe.Pointer, r *Registers)
function CallCode
    push %rbp
    mov %rsp, %rbp
    imul $-8, STACK_WORDS(%rdx), %rax
    add %rsp, %rax
    cmp %fs:0, %rax
    jb 3f
    push %rbx
    push %rdi
    mov %rdx, %rbx
    mov %rsi, %r10
    mov STACK_WORDS(%rbx), %rcx
    mov STACK(%rbx), %rsi
    test $1, %cl
    jz 2f
    push $0
1:  push -8(%rsi, %rcx, 8)
    dec %rcx
2:  test %rcx, %rcx
    jnz 1b
    loadRegisters %rbx, ARGUMENTS
    call *-16(%rbp)
    storeRegisters %rbx, RESULTS
    mov -8(%rbp), %rbx
    leave
    ret
3:  push $0
    push $CallCode
    call morestack
end CallCode

// The code of a closure whose one captured variable is a func(*Registers).
function trampolineEntry
    push %rbp
    mov %rsp, %rbp
    sub $REGISTERS_SIZE, %rsp
    storeRegisters %rsp, ARGUMENTS
    lea 16(%rbp), %rax
    mov %rax, STACK(%rsp)
    mov %rsp, %rdi
    mov 8(%r10), %r10
    call *(%r10)
    loadRegisters %rsp, RESULTS
    leave
    ret
end trampolineEntry

function TrampolineCode
    mov $trampolineEntry, %eax
    ret
end TrampolineCode
