// The slow path of the allocation that compiled code makes in line; see abi.h.
#include "system/offsets.h"

#define DEAD 24(%rbp)

.macro clearIfDead bit, register
    testl $1 << \bit, DEAD
    cmovnz 0f(%rip), %\register
.endm

// The object replaces DEAD on the stack. The collector finds the saved registers there.
// Dead ones are cleared for good, or a loop without calls could keep a stale pointer for ever.
function mallocgcrefill
    push %rbp
    mov %rsp, %rbp
    .set bit, 0
    .irp register, rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14, r15
    .if bit != 4 && bit != 5
    clearIfDead bit, \register
    .endif
    .set bit, bit + 1
    .endr
    testl $1 << 16, DEAD
    jz 1f
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    xorps %xmm\n, %xmm\n
    .endr
1:  .irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    push %\register
    .endr
    push $0
    push $0
    and $-16, %rsp
    sub $256, %rsp
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps %xmm\n, 16 * \n(%rsp)
    .endr
    mov 16(%rbp), %rdi
    call allocateFromNewRun
    mov %rax, DEAD
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movaps 16 * \n(%rsp), %xmm\n
    .endr
    lea -72(%rbp), %rsp
    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax
    pop %\register
    .endr
    pop %rbp
    ret $8
0:  .quad 0
end mallocgcrefill
