// Making one system call on every thread, for settings that Linux keeps per thread. Each thread
// makes it in a signal handler. None is created meanwhile, so later ones inherit the result.
#include "system/thread.h"

#define SIGNAL_TO_ALL_THREADS 33 // reserved for this by the C library too, and by gc

void returnFromSignal(void);

// Guarded by threadCreation.
static const int64_t *request;
static int64_t answer;
static uint32_t askedThread; // its id, until it has answered

static int64_t perform(const int64_t *call) {
    return systemCall6(call[0], call[1], call[2], call[3], call[4], call[5], call[6]);
}

static void answerRequest(void) {
    if (atomicLoad(&askedThread) != systemCall(SYS_GETTID)) return;
    answer = perform(request);
    atomicStore(&askedThread, 0);
    futexWake(&askedThread);
}

// Returns false if the thread has ended.
static bool ask(int32_t id) {
    int64_t process = systemCall(SYS_GETPID);
    atomicStore(&askedThread, id);
    // The queue of real-time signals can be full for a while.
    for (int signal = SIGNAL_TO_ALL_THREADS; atomicLoad(&askedThread);) {
        int64_t result = systemCall(SYS_TGKILL, process, id, signal);
        if (result == 0) signal = 0; // from now on, only see that it lives
        else if (result != -EAGAIN) return !atomicSwap(&askedThread, 0);
        futexWait(&askedThread, id, MILLISECOND);
    }
    return true;
}

int64_t SyscallOnAllThreads(const int64_t call[7]) {
    enum { ON_SIGNAL_STACK_AND_RESTARTING = 0x1c000000 };
    uintptr_t action[] = {(uintptr_t)answerRequest, ON_SIGNAL_STACK_AND_RESTARTING,
                          (uintptr_t)returnFromSignal, UINT64_MAX};
    lock(&threadCreation);
    systemCall(SYS_RT_SIGACTION, SIGNAL_TO_ALL_THREADS, action, NULL, sizeof(uint64_t));
    int64_t result = perform(request = call);
    bool hasFailed = result < 0 && result > -4096;
    for (Thread *thread = atomicLoad(&allThreads); thread && !hasFailed;
         thread = thread->nextOfAll) {
        if (thread != self.address && thread->id && ask(thread->id) && answer != result)
            fatal("AllThreadsSyscall6 results differ between threads; runtime corrupted");
    }
    unlock(&threadCreation);
    return result;
}
