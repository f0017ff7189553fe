// Where the kernel enters the program in a new thread and after a signal.
#include "system/offsets.h"

    .globl self
    .set self, 0

function cloneAndCall
    mov %rdx, %r9
    mov %rcx, %r8
    xor %edx, %edx
    xor %r10d, %r10d
    mov $56, %eax
    syscall
    test %rax, %rax
    jz 1f
    ret
1:  xor %ebp, %ebp
    mov %r8, %rdi
    call *%r9
    ud2
end cloneAndCall

function returnFromSignal
    mov $15, %rax
    syscall
end returnFromSignal
