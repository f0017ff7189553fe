// The parts of defer, recover and faults that handle registers. The layout is DeferFrame's.
#include "system/offsets.h"

.macro moveSavedRegisters direction
    .set offset, 0
    .irp register, rbx, rbp, r12, r13, r14, r15
    .ifc \direction, save
    mov %\register, offset(%rdi)
    .else
    mov offset(%rdi), %\register
    .endif
    .set offset, offset + 8
    .endr
.endm

function deferenter
    moveSavedRegisters save
    lea 8(%rsp), %rax
    mov %rax, DEFERS_SP(%rdi)
    mov (%rsp), %rax
    mov %rax, DEFERS_PC(%rdi)
    mov %fs:THREAD_GOROUTINE, %rcx
    mov GOROUTINE_DEFERS(%rcx), %rax
    mov %rax, DEFERS_OUTER(%rdi)
    xor %eax, %eax
    mov %rax, DEFERS_PENDING(%rdi)
    mov %rdi, GOROUTINE_DEFERS(%rcx)
    ret
end deferenter

// Makes `deferenter` return again, with true.
function returnAgain
    moveSavedRegisters restore
    mov DEFERS_SP(%rdi), %rsp
    mov $1, %eax
    jmp *DEFERS_PC(%rdi)
end returnAgain

// The signal handler makes the instruction that faulted seem to have called this.
function faultEntry
    push %rbp
    mov %rsp, %rbp
    and $-16, %rsp
    cld
    call panicOnFault
    ud2
end faultEntry
