// Starting a child process. Until it executes a program, the child runs a Go function of package
// syscall that only makes system calls, since it may be borrowing the parent's memory.
#include "fault/fault.h"

ALLOW_LARGE_FRAMES // CHILD_STACK is well within the reserve

#define CHILD_STACK (16 * KB)

typedef struct {
    uint64_t flags;
    int32_t *pidfd;
    int64_t cgroup;
} CloneOptions;

// The mask of the thread that is in `Spawn`. syscall.ForkLock admits one at a time.
static uint64_t callersMask;

static void setSignalMask(uint64_t mask, uint64_t *old) {
    systemCall(SYS_RT_SIGPROCMASK, SIG_SETMASK, &mask, old, sizeof mask);
}

void ResetSignalsInChild(void) {
    removeSignalHandlers();
    setSignalMask(callersMask, NULL);
}

// Makes the system call. The child then calls `body` on the stack that the call gave it.
static int64_t forkAndCall(int64_t number, int64_t a1, int64_t a2, void *a3, Closure *body) {
    register Closure *closure __asm__("r10") = body;
    __asm__ volatile("syscall; test %%rax, %%rax; jnz 1f; xor %%ebp, %%ebp; call *(%%r10); ud2; 1:"
                     : "+a"(number)
                     : "D"(a1), "S"(a2), "d"(a3), "r"(closure)
                     : "rcx", "r11", "memory");
    return number;
}

int64_t Spawn(const CloneOptions *options, bool needsClone3, Closure *body) {
    uint8_t stack[CHILD_STACK] __attribute__((aligned(16)));
    pin();
    setSignalMask(UINT64_MAX, &callersMask);
    uintptr_t stackLimit = self.stackLimit;
    self.stackLimit = 0; // the child's stack may lie below it
    int64_t result;
    if (needsClone3) {
        struct {
            uint64_t flags;
            void *pidfd, *childId, *parentId;
            uint64_t exitSignal;
            void *stack;
            uint64_t stackSize, tls, chosenIds, chosenIdCount, cgroup;
        } arguments = {.flags = options->flags,
                       .pidfd = options->pidfd,
                       .exitSignal = SIGCHLD,
                       .stack = stack,
                       .stackSize = sizeof stack,
                       .cgroup = options->cgroup};
        result = forkAndCall(SYS_CLONE3, (intptr_t)&arguments, sizeof arguments, NULL, body);
    } else {
        result = forkAndCall(SYS_CLONE, options->flags | SIGCHLD, (intptr_t)(stack + sizeof stack),
                             options->pidfd, body);
    }
    self.stackLimit = stackLimit;
    setSignalMask(callersMask, NULL);
    unpin();
    return result;
}
