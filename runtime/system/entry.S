// Where the kernel enters the program: at its start, in a new thread and after a signal.
#include "system/offsets.h"

// CLONE_VM, FS, FILES, SIGHAND, THREAD, SYSVSEM and SETTLS.
#define CLONE_FLAGS 0xd0f00

    .globl self
    .set self, 0

function start
    xor %ebp, %ebp
    mov %rsp, %rdi
    and $-16, %rsp
    call startProcess
    ud2
end start

// int64_t cloneThread(void *stackTop, Thread *thread, void (*entry)(void))
function cloneThread
    mov %rdx, %r9
    mov %rsi, %r8
    mov %rdi, %rsi
    mov $CLONE_FLAGS, %edi
    xor %edx, %edx
    xor %r10d, %r10d
    mov $56, %eax
    syscall
    test %rax, %rax
    jz 1f
    ret
1:  xor %ebp, %ebp
    call *%r9
    ud2
end cloneThread

function returnFromSignal
    mov $15, %rax
    syscall
end returnFromSignal
