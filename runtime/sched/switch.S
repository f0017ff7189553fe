// Switching between stacks, and saving a goroutine's registers where the collector finds them.
#include "system/offsets.h"

// These two mirror SavedRegisters.
.macro saveRegisters
    .irp register, rbp, rbx, r12, r13, r14, r15
    push %\register
    .endr
.endm

.macro restoreRegisters
    .irp register, r15, r14, r13, r12, rbx, rbp
    pop %\register
    .endr
.endm

// Once *save is written another thread may resume that stack, so the wait uses no stack at all.
function switchStacks
    saveRegisters
    mov %rsp, (%rdi)
1:  mov (%rsi), %rax
    test %rax, %rax
    jz 2f
    movq $0, (%rsi)
    mov %rax, %rsp
    restoreRegisters
    ret
2:  mov $1000, %ecx
3:  pause
    cmpq $0, (%rsi)
    jne 1b
    loop 3b
    mov $24, %eax // sched_yield
    syscall
    jmp 2b
end switchStacks

function callWithRegistersSaved
    saveRegisters
    lea 40(%rsp), %rbp
    mov %fs:THREAD_GOROUTINE, %rbx
    mov %rsp, GOROUTINE_PAUSED_SP(%rbx)
    test %rdx, %rdx
    cmovnz %rdx, %rsp
    and $-16, %rsp
    mov %rdi, %rax
    mov %rsi, %rdi
    call *%rax
    cmpb $0, isMarking(%rip)
    je 1f
    mov %rbx, %rdi
    call scanGoroutine
1:  lea -40(%rbp), %rsp
    movq $0, GOROUTINE_PAUSED_SP(%rbx)
    restoreRegisters
    ret
end callWithRegistersSaved

// Wipes what earlier calls left just below rsp, which would show through the gaps in later frames.
function clearDeadStack
    mov $2048, %ecx
    sub %rcx, %rsp
    mov %rsp, %rdi
    xor %eax, %eax
    rep stosb
    mov %rdi, %rsp
    ret
end clearDeadStack

function restartStack
    mov %rdi, %rsp
    .irp register, ebp, ebx, r12d, r13d, r14d, r15d
    xor %\register, %\register
    .endr
    call *%rsi
    ud2
end restartStack

// The signal handler makes an interrupted goroutine call this, after skipping the 128 bytes below
// rsp that C code may use. Every register is saved, so the collector sees them all.
function preemptionEntry, interruption
    push %rbp
    mov %rsp, %rbp
    pushfq
    .irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    push %\register
    .endr
    cld
    sub vectorStateSize(%rip), %rsp
    and $-64, %rsp
    // XSAVE needs a clear header, and leaves gaps in which old pointers would linger.
    mov %rsp, %rdi
    mov vectorStateSize(%rip), %rcx
    xor %eax, %eax
    rep stosb
    xor %edx, %edx
    or vectorStateMask(%rip), %eax
    jz 1f
    xsave64 (%rsp)
    call preempted
    xor %edx, %edx
    mov vectorStateMask(%rip), %eax
    xrstor64 (%rsp)
    jmp 2f
1:  fxsave64 (%rsp)
    call preempted
    fxrstor64 (%rsp)
2:  lea -80(%rbp), %rsp
    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax
    pop %\register
    .endr
    popfq
    pop %rbp
    ret $128
end preemptionEntry

// The caller has left its frame empty but for two words; see abi.h. That frame becomes this
// function's, and the caller starts again on the stack's extension with all its registers.
#define ARGUMENT_BYTES -8(%rbp)
#define NEW_SP -8(%rbp)
#define PROLOGUE -16(%rbp)
#define OLD_LIMIT -24(%rbp)
function morestack
    incq %fs:THREAD_PINS
    .irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    push %\register
    .endr
    sub $256, %rsp
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movups %xmm\n, 16 * \n(%rsp)
    .endr
    mov %fs:0, %rax
    mov %rax, OLD_LIMIT
    mov %rbp, %rdi
    mov ARGUMENT_BYTES, %rsi
    call extendStack
    mov %rax, NEW_SP
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movups 16 * \n(%rsp), %xmm\n
    .endr
    add $256, %rsp
    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax
    pop %\register
    .endr
    mov NEW_SP, %rsp
    decq %fs:THREAD_PINS
    call *PROLOGUE
    incq %fs:THREAD_PINS
    push %rax
    push %rcx
    mov OLD_LIMIT, %rax
    mov %fs:THREAD_GOROUTINE, %rcx
    mov %rax, GOROUTINE_STACK_LIMIT(%rcx)
    mov %rax, %fs:0
    pop %rcx
    pop %rax
    leave
    decq %fs:THREAD_PINS
    ret
end morestack

function callOnLargerStack
    push %rbp
    mov %rsp, %rbp
    push $0
    push %r8
    call morestack
end callOnLargerStack

// Go's convention passes the seventh argument in rax.
function RawSyscall
    xchg %rdi, %rax
    mov %rdi, %r11
    mov %rsi, %rdi
    mov %rdx, %rsi
    mov %rcx, %rdx
    mov %r8, %r10
    mov %r9, %r8
    mov %r11, %r9
    syscall
    ret
end RawSyscall

function Syscall
    push %rbp
    mov %rsp, %rbp
    .irp register, rax, rax, r9, r8, rcx, rdx, rsi, rdi
    push %\register
    .endr
    mov %rsp, %rdi
    call blockingSystemCall
    leave
    ret
end Syscall
