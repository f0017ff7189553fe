// Stopping the world. Each running goroutine stops where it is, on its own thread, with its
// registers saved on its stack.
#include "sched/sched.h"

#define REST_SPIN_TIME (30 * MICROSECOND)

static int64_t sleeperCount;
Thread *worldStopper;

void runPaused(void (*function)(void *), void *argument) {
    pin();
    callWithRegistersSaved(function, argument, self.schedulerSp);
    if (atomicLoad(&self.processor->requests)) handleRequests();
    unpin();
}

void pollPreemption(void) {
    pin();
    if (unlikely(atomicLoad(&self.processor->requests))) handleRequests();
    unpin();
}

// The signal preempts the goroutine unless it is pinned; the request stands until it is handled.
void requestOf(Processor *processor, uint32_t request) {
    atomicOr(&processor->requests, request);
    Thread *thread = atomicLoad(&processor->thread);
    if (thread && thread != self.address && atomicLoad(&thread->goroutine) &&
        atomicLoad(&processor->state) == PROCESSOR_RUNNING) {
        systemCall(SYS_TGKILL, systemCall(SYS_GETPID), thread->id, SIGURG);
    }
}

// The state is set before `isStopping` is read, and the stopper does the reverse, so one of the
// two always sees the other.
void restWhileStopped(void *unused) {
    (void)unused;
    Processor *processor = self.processor;
    for (;;) {
        atomicSwap(&processor->state, PROCESSOR_RUNNING);
        if (!atomicLoad(&sched.isStopping)) return;
        atomicStore(&processor->state, PROCESSOR_RESTING);
        int64_t deadline = Nanotime() + REST_SPIN_TIME;
        while (atomicLoad(&sched.isStopping) && Nanotime() < deadline) backOff(3);
        atomicAdd(&sleeperCount, 1);
        if (atomicLoad(&sched.isStopping)) futexWait(&sched.isStopping, true, NEVER);
        atomicAdd(&sleeperCount, -1);
    }
}

// Asks the other processors to stop, and returns whether all have.
static bool askOthersToStop(bool withSignal) {
    bool haveAll = true;
    for (int id = 0; id < atomicLoad(&sched.highestLimit); id++) {
        Processor *processor = &processors[id];
        uint64_t state = atomicLoad(&processor->state);
        if (processor == self.processor || state == PROCESSOR_IDLE || state == PROCESSOR_RESTING ||
            tryTakeFromSystemCall(processor, state)) {
            continue;
        }
        haveAll = false;
        if (withSignal) requestOf(processor, REQUEST_STOP);
        else atomicOr(&processor->requests, REQUEST_STOP);
    }
    return haveAll;
}

bool tryStopWorld(void) {
    lock(&sched.lock); // so that no idle processor is being taken
    bool isFirst = !atomicSwap(&sched.isStopping, true);
    unlock(&sched.lock);
    if (!isFirst) {
        restWhileStopped(NULL);
        return false;
    }
    // Goroutines that allocate or block notice the request themselves, which is cheaper than a
    // signal.
    for (int64_t attempt = 0; !askOthersToStop(attempt % 8 == 7 || attempt > 100); attempt++) {
        backOff(attempt);
    }
    lock(&timerLock);
    atomicStore(&worldStopper, self.address);
    return true;
}

void restartWorld(void) {
    atomicStore(&worldStopper, NULL);
    unlock(&timerLock);
    lock(&sched.lock);
    atomicSwap(&sched.isStopping, false);
    unlock(&sched.lock);
    if (atomicLoad(&sleeperCount)) futexWake(&sched.isStopping);
    if (isAnyoneRunnable()) wakeSearcherIfNeeded();
}
