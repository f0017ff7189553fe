// Where the kernel starts the program.
#include "system/offsets.h"

function start
    xor %ebp, %ebp
    mov %rsp, %rdi
    and $-16, %rsp
    call startProcess
    ud2
end start
