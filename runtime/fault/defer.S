// The parts of defer, recover and faults that handle registers. The layout is DeferFrame's.
#include "system/offsets.h"

function deferenter
    mov %rbp, (%rdi)
    lea 8(%rsp), %rax
    mov %rax, DEFERS_SP(%rdi)
    mov (%rsp), %rax
    mov %rax, DEFERS_PC(%rdi)
    mov %fs:THREAD_GOROUTINE, %rcx
    add $GOROUTINE_DEFERS, %rcx
    mov %rcx, DEFERS_INNERMOST(%rdi)
    mov (%rcx), %rax
    mov %rax, DEFERS_OUTER(%rdi)
    xor %eax, %eax
    mov %rax, DEFERS_PENDING(%rdi)
    mov %rdi, (%rcx)
    ret
end deferenter

// Makes `deferenter` return again, with true.
function returnAgain
    mov (%rdi), %rbp
    mov DEFERS_SP(%rdi), %rsp
    mov $1, %eax
    jmp *DEFERS_PC(%rdi)
end returnAgain

// The signal handler makes the instruction that faulted seem to have called this.
// No frame goes on with the registers that it had, so they must keep nothing alive.
function faultEntry, fault
    push %rbp
    mov %rsp, %rbp
    and $-16, %rsp
    cld
    .irp register, ebx, r12d, r13d, r14d, r15d
    xor %\register, %\register
    .endr
    call panicOnFault
    ud2
end faultEntry
