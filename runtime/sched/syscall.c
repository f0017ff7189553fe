// System calls that may block. The thread keeps its processor, which costs almost nothing if the
// call is short; the monitor or the collector takes the processor away if it is not.
#include "sched/sched.h"

typedef struct {
    int64_t number, arguments[6], result;
} SystemCall;

static void findAnotherProcessor(void) {
    Goroutine *current = self.goroutine;
    self.processor = NULL;
    lock(&sched.lock);
    sched.inKernel--;
    bool hasProcessor = tryAcquireProcessor();
    if (!hasProcessor) {
        appendShared(current);
        listAsIdle();
    }
    unlock(&sched.lock);
    if (!hasProcessor) switchTo(NULL, &current->sp);
}

static void enterKernel(void *argument) {
    SystemCall *call = argument;
    const int64_t *a = call->arguments;
    Processor *processor = self.processor;
    uint64_t state = ++processor->systemCalls << 2 | PROCESSOR_SYSCALL;
    self.goroutine->waitReason = "syscall";
    atomicStore(&processor->state, state);
    call->result = systemCall6(call->number, a[0], a[1], a[2], a[3], a[4], a[5]);
    if (!compareAndSwap(&processor->state, state, PROCESSOR_RUNNING)) findAnotherProcessor();
    self.goroutine->waitReason = NULL;
}

// The arguments lie above the saved registers, so they keep alive what they point to.
int64_t blockingSystemCall(SystemCall *call) {
    pin();
    callWithRegistersSaved(enterKernel, call, NULL);
    if (unlikely(atomicLoad(&self.processor->requests))) handleRequests();
    unpin();
    return call->result;
}

int64_t SyscallInto(int64_t number, int64_t a1, int64_t a2, int64_t a3, int64_t a4) {
    return blockingSystemCall(&(SystemCall){number, {a1, a2, a3, a4}, 0});
}

// The two differ only in what their Go declarations promise.
int64_t SyscallFrom(int64_t number, int64_t a1, int64_t a2, int64_t a3, int64_t a4)
    __attribute__((alias("SyscallInto")));
