// Creating threads, and waiting for locks.
#include "system/thread.h"
#include "system/observers.h"

#define THREAD_STACK (256 * KB)
#define SIGNAL_STACK (64 * KB)
#define SPINS 24 // the attempts of `backOff` of each kind
#define YIELDS 76
#define ARCH_SET_FS 0x1002
#define CLONE_AS_THREAD 0xd0f00 // CLONE_VM, FS, FILES, SIGHAND, THREAD, SYSVSEM and SETTLS

Thread *allThreads;
Observers observers;
uint64_t blockedSignals;
Lock threadCreation;
static int64_t threadCount, threadLimit = 10000;

// A Thread lies in one mapping with its stacks: first its own, then that for signals.
Thread *newThread(void) {
    extern const Shape shapesEnd[];
    if (atomicAdd(&threadCount, 1) > threadLimit) fatal("thread exhaustion");
    uint8_t *memory = mapMemory(THREAD_STACK + SIGNAL_STACK + (uintptr_t)shapesEnd - SHAPE_BIAS);
    Thread *thread = (Thread *)(memory + THREAD_STACK + SIGNAL_STACK);
    thread->address = thread;
    thread->pins = 1;
    do {
        thread->nextOfAll = atomicLoad(&allThreads);
    } while (!compareAndSwap(&allThreads, thread->nextOfAll, thread));
    return thread;
}

static void prepareThisThread(void) {
    struct {
        void *start;
        int64_t flags, size;
    } stack = {(uint8_t *)self.address - SIGNAL_STACK, 0, SIGNAL_STACK};
    systemCall(SYS_SIGALTSTACK, &stack, NULL);
    self.id = systemCall(SYS_GETTID);
}

void adoptFirstThread(uint64_t seed) {
    Thread *thread = newThread();
    thread->randomState = seed;
    systemCall(SYS_ARCH_PRCTL, ARCH_SET_FS, thread);
    prepareThisThread();
}

static void enterThread(void *thread) {
    prepareThisThread();
    systemCall(SYS_RT_SIGPROCMASK, SIG_SETMASK, &blockedSignals, NULL, sizeof blockedSignals);
    ((Thread *)thread)->body();
}

void startThread(Thread *thread, void (*body)(void)) {
    thread->body = body;
    thread->randomState = randomBits();
    for (int attempt = 1; attempt <= 20; attempt++) {
        lock(&threadCreation);
        int64_t result =
            cloneAndCall(CLONE_AS_THREAD, (uint8_t *)thread - SIGNAL_STACK, enterThread, thread);
        thread->id = max(result, 0);
        unlock(&threadCreation);
        if (result >= 0) return;
        if (result != -EAGAIN) break;
        sleepThread(attempt * MILLISECOND);
    }
    fatal("failed to create new OS thread");
}

int64_t SwapMaxThreads(int64_t limit) { return atomicSwap(&threadLimit, limit); }

uint64_t Random(void) { return randomBits(); }

void backOff(int64_t attempt) {
    if (attempt < SPINS) {
        for (int64_t i = 1 << min(attempt, 5); i > 0; i--) __builtin_ia32_pause();
    } else if (attempt < SPINS + YIELDS) {
        systemCall(SYS_SCHED_YIELD);
    } else {
        sleepThread(min(attempt - 80, 1000) * MICROSECOND);
    }
}

static int64_t longWaiters; // for any lock

void waitForLock(Lock *which) {
    int64_t attempt = 0;
    do {
        if (attempt == SPINS) atomicAdd(&longWaiters, 1);
        backOff(attempt++);
    } while (atomicLoad(&which->isHeld) || atomicSwap(&which->isHeld, 1));
    if (attempt > SPINS) atomicAdd(&longWaiters, -1);
}

void letWaitersIn(void) {
    for (int64_t attempt = 0; atomicLoad(&longWaiters) && attempt < SPINS + YIELDS + 4; attempt++)
        backOff(attempt);
}
