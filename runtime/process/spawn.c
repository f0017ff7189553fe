// Starting a child process. The child borrows the parent's memory until it executes a program, so
// all it does is make a list of system calls that was prepared for it.
#include "fault/fault.h"

ALLOW_LARGE_FRAMES // CHILD_STACK is well within the reserve

#define CLONE_VM_AND_VFORK 0x4100
#define CHILD_STACK (8 * KB)

typedef struct {
    int64_t number, arguments[3];
} ChildCall;

typedef struct {
    const ChildCall *calls;
    int64_t count, failure;
    uint64_t signalMask;
} Child;

static void setSignalMask(uint64_t mask, uint64_t *old) {
    systemCall(SYS_RT_SIGPROCMASK, SIG_SETMASK, &mask, old, sizeof mask);
}

static void runChild(void *argument) {
    Child *child = argument;
    removeSignalHandlers();
    setSignalMask(child->signalMask, NULL);
    for (const ChildCall *call = child->calls; call < child->calls + child->count; call++) {
        int64_t result =
            systemCall(call->number, call->arguments[0], call->arguments[1], call->arguments[2]);
        if (result >= 0 || call->number == SYS_CLOSE) continue; // it may have been closed already
        child->failure = result;
        break;
    }
    systemCall(SYS_EXIT_GROUP, 127);
}

// The kernel holds this thread until the child has executed its program or ended.
int64_t Spawn(const ChildCall *calls, int64_t count) {
    uint8_t stack[CHILD_STACK] __attribute__((aligned(16)));
    Child child = {calls, count, 0, 0};
    pin();
    setSignalMask(UINT64_MAX, &child.signalMask);
    int64_t id = cloneAndCall(CLONE_VM_AND_VFORK | SIGCHLD, stack + sizeof stack, runChild, &child);
    if (child.failure) systemCall(SYS_WAIT4, id, NULL, 0, NULL);
    setSignalMask(child.signalMask, NULL);
    unpin();
    return child.failure ? child.failure : id;
}
