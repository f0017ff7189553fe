// Threads that mark and sweep beside the program. They hold no processor, so they never stand
// between a goroutine and its turn. But they keep to GOMAXPROCS: at any time only as many work as
// there are unused processors, plus a quarter of all, and at least one for a quarter of its time.
#include "heap/heap.h"

#define MAX_HELPERS 31
#define HELPER_SLICE (4 * MARK_SLICE)
// A goroutine that allocates ends the marking itself. That makes a shorter pause than stopping it
// from another thread, which has to wait if the kernel has just put it aside.
#define PATIENCE (50 * MILLISECOND)
#define GLANCE (500 * MICROSECOND)

static uint32_t calls; // all helpers but the first sleep on this
static int64_t startedCount, lastRank;
static bool isEnderQueued;

// Linux may wake a thread on its waker's CPU and leave it there for milliseconds, though another is
// idle. So the first helper is kept off that CPU until it is awake.
typedef enum { AWAKE, ASLEEP, BEING_MOVED, MOVED } SleepState;
static struct {
    uint32_t calls;
    SleepState state;
    int32_t id;
    bool isStarted;
    CpuSet cpus;
} first;

static void sleepAsFirst(uint32_t callsSeen, int64_t timeout) {
    atomicStore(&first.state, ASLEEP);
    futexWait(&first.calls, callsSeen, timeout);
    for (int64_t attempt = 0; !compareAndSwap(&first.state, ASLEEP, AWAKE); backOff(attempt++)) {
        if (compareAndSwap(&first.state, MOVED, AWAKE)) return restoreCpus(&first.cpus);
    }
}

static void endMarkingForHelper(void) {
    atomicStore(&isEnderQueued, false);
    advanceCollection();
    if (atomicLoad(&heap.phase) == PHASE_MARKING) callHelpers();
}

// Returns true if the marking is out of work, and no goroutine is likely to end it.
static bool awaitEndInVain(void) {
    for (int64_t deadline = Nanotime() + PATIENCE;;) {
        uint32_t callsSeen = atomicLoad(&first.calls);
        if (atomicLoad(&heap.phase) != PHASE_MARKING || !isOutOfWork()) return false;
        if (countUnusedProcessors() == Processors() || Nanotime() >= deadline) return true;
        if (!touchSome()) sleepAsFirst(callsSeen, GLANCE);
    }
}

// Returns once this helper has nothing to do until the next call.
static void helpToMark(int64_t rank) {
    static Closure ender = {endMarkingForHelper};
    for (int64_t attempt = 0; atomicLoad(&heap.phase) == PHASE_MARKING;) {
        if (rank == 0 && touchSome()) continue;
        bool hasRoom = rank < countUnusedProcessors() + Processors() / 4;
        int64_t start = Nanotime();
        if (!hasRoom && rank > 0) {
            futexWait(&calls, atomicLoad(&calls), MILLISECOND);
        } else if (markSome(HELPER_SLICE)) {
            attempt = 0;
            if (!hasRoom) sleepThread(min(3 * (Nanotime() - start), 2 * MILLISECOND));
        } else if (!isOutOfWork()) {
            backOff(min(hasRoom ? attempt++ / 2 : 200, 200));
        } else {
            if (rank > 0) return;
            if (!awaitEndInVain()) continue;
            if (!atomicSwap(&isEnderQueued, true)) startSystemGoroutine(&ender);
            return;
        }
    }
}

static void helpAsFirst(void) {
    first.id = self.id;
    for (;;) {
        uint32_t callsSeen = atomicLoad(&first.calls);
        helpToMark(0);
        if (atomicLoad(&heap.phase) == PHASE_SWEEPING) {
            while (sweepAndFinish()) letWaitersIn();
            checkDeadlock();
        }
        if (!touchSome()) sleepAsFirst(callsSeen, NEVER);
    }
}

static void helpAsAnother(void) {
    for (int64_t rank = atomicAdd(&lastRank, 1);;) {
        uint32_t callsSeen = atomicLoad(&calls);
        helpToMark(rank);
        futexWait(&calls, callsSeen, NEVER);
    }
}

void callFirstHelper(void) {
    if (!atomicSwap(&first.isStarted, true)) return startThread(newThread(), helpAsFirst);
    pin();
    if (countUnusedProcessors() > 0 && compareAndSwap(&first.state, ASLEEP, BEING_MOVED))
        atomicStore(&first.state, keepOffOwnCpu(first.id, &first.cpus) ? MOVED : ASLEEP);
    unpin();
    atomicAdd(&first.calls, 1);
    futexWake(&first.calls);
}

void callHelpers(void) {
    callFirstHelper();
    int64_t others = min(min(Processors(), cpuCount) - 1, MAX_HELPERS) - 1;
    if (others <= 0) return;
    atomicAdd(&calls, 1);
    futexWake(&calls);
    for (int64_t count; (count = atomicLoad(&startedCount)) < others;) {
        if (compareAndSwap(&startedCount, count, count + 1))
            startThread(newThread(), helpAsAnother);
    }
}
