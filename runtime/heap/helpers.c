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

static uint32_t calls; // helpers sleep on this
static int64_t startedCount, lastRank = -1;
static bool isEnderQueued;

static void endMarkingForHelper(void) {
    atomicStore(&isEnderQueued, false);
    advanceCollection();
    if (atomicLoad(&heap.phase) == PHASE_MARKING) callHelpers();
}

// Returns true if the marking is out of work, and no goroutine is likely to end it.
static bool awaitEndInVain(void) {
    for (int64_t deadline = Nanotime() + PATIENCE;;) {
        uint32_t callsSeen = atomicLoad(&calls);
        if (atomicLoad(&heap.phase) != PHASE_MARKING || !isOutOfWork()) return false;
        if (countUnusedProcessors() == Processors() || Nanotime() >= deadline) return true;
        futexWait(&calls, callsSeen, GLANCE);
    }
}

// Returns once this helper has nothing to do until the next call.
static void helpToMark(int64_t rank) {
    static Closure ender = {endMarkingForHelper};
    for (int64_t attempt = 0; atomicLoad(&heap.phase) == PHASE_MARKING;) {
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

static void help(void) {
    for (int64_t rank = atomicAdd(&lastRank, 1);;) {
        uint32_t callsSeen = atomicLoad(&calls);
        helpToMark(rank);
        if (rank == 0 && atomicLoad(&heap.phase) == PHASE_SWEEPING) {
            while (sweepAndFinish()) backOff(2); // the lock is not fair
            checkDeadlock();
        }
        futexWait(&calls, callsSeen, NEVER);
    }
}

void callHelpers(void) {
    int64_t wanted = min(max(min(Processors(), cpuCount) - 1, 1), MAX_HELPERS);
    atomicAdd(&calls, 1);
    futexWake(&calls);
    for (int64_t count; (count = atomicLoad(&startedCount)) < wanted;) {
        if (compareAndSwap(&startedCount, count, count + 1)) startThread(newThread(), help);
    }
}
