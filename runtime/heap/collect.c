// A collection from start to end. docs/collector.md gives the design.
//
// The world stops to start the marking and again to end it. If the heap is small, the first stop
// does it all. Goroutines take these steps, on their threads' own stacks.
#include "heap/heap.h"

// How long each kind of stop may go on marking before it lets the program run again.
#define WHOLE_MARKING_TIME (1500 * MICROSECOND)
#define LAST_MARKING_TIME (200 * MICROSECOND)
#define MOST_SPANS_IN_PAUSE 2048
#define MOST_TIMERS_IN_PAUSE 2048
// A heap of this size is collected, and its free memory given back, after a period without that.
#define WORTH_RELEASING (32 * MB)
#define QUIET_PERIOD (60 * SECOND)

static Cycle cycle;
static int64_t started, finished; // collections

bool isCollecting(void) { return atomicLoad(&started) != atomicLoad(&finished); }

// The world is stopped, and all that is reachable is marked.
static void endMarking(void) {
    if (heap.verifies) verifyMarks();
    if (observers.marked) observers.marked();
    dropFreeRuns();
    isMarking = 0;
    noteAllocationsSoFar();
    gatherSpareStacks();
    cycle.markingEnd = Nanotime();
    cycle.committedAtEnd = heap.committed;
    startSweeping();
}

// Whoever ends the sweep reads the figures, so this comes before the world runs.
static void endPause(int64_t start) {
    bool sweeps = heap.phase == PHASE_SWEEPING && heap.spanCount <= MOST_SPANS_IN_PAUSE &&
                  countTimersToCheck() <= MOST_TIMERS_IN_PAUSE;
    while (sweeps && sweepSome()) continue;
    cycle.pause += Nanotime() - start;
    if (heap.phase == PHASE_SWEEPING) allowEndOfSweep();
    restartWorld();
    if (!sweeps || sweepAndFinish()) callHelpers();
}

static bool finishInTime(int64_t deadline) {
    flushAllLogs();
    return markUntil(deadline);
}

static void startCollection(int64_t number, bool isForced) {
    int64_t start;
    do {
        if (atomicLoad(&started) >= number) return;
        start = Nanotime();
    } while (!tryStopWorld());
    if (started >= number || isCollecting()) return restartWorld();
    cycle = (Cycle){.start = start, .committedAtStart = heap.committed, .isForced = isForced};
    atomicStore(&started, number);
    agePools();
    emptyFreeRuns();
    uint8_t colour = heap.colour == 1 ? 2 : 1;
    if (heap.verifies) markSnapshotToVerify();
    paceMarking(&cycle);
    isMarking = UINT8_MAX;
    startMarking(colour);
    atomicStore(&heap.phase, PHASE_MARKING);
    if (isWorthOnePause() && finishInTime(Nanotime() + WHOLE_MARKING_TIME)) endMarking();
    else cycle.wasConcurrent = true;
    endPause(start);
}

static void tryToEndMarking(void) {
    flushOwnLog();
    if (!markUntil(Nanotime() + LAST_MARKING_TIME)) return;
    int64_t start = Nanotime();
    if (!tryStopWorld()) return;
    if (heap.phase != PHASE_MARKING) return restartWorld();
    if (finishInTime(Nanotime() + LAST_MARKING_TIME)) endMarking();
    endPause(start);
}

bool sweepAndFinish(void) {
    if (sweepSome()) return true;
    pin();
    bool ends = tryEndSweeping();
    if (ends) {
        paceNextCycle(&cycle);
        recordCollection(&cycle);
        runFiredWatches();
        atomicStore(&heap.phase, PHASE_IDLE);
        atomicAdd(&finished, 1);
    }
    unpin();
    if (!ends) return false;
    if (pagesResident * PAGE_SIZE > WORTH_RELEASING) startMonitor();
    releaseSurplus();
    return false;
}

// Does a slice of whatever the collection needs next, and returns false if others had it all.
static bool takeStep(int64_t budget) {
    if (atomicLoad(&heap.phase) != PHASE_MARKING) return sweepAndFinish();
    int64_t start = Nanotime(), scanned = markSome(budget);
    atomicAdd(&cycle.assisted, scanned);
    atomicAdd(&cycle.assistTime, Nanotime() - start);
    if (!isOutOfWork()) return scanned > 0;
    tryToEndMarking();
    return true;
}

typedef struct {
    int64_t number; // of the collection to start, unless one is under way
    bool isForced;
    int64_t budget, attempt;
} Step;

static void stepOnSystemStack(void *argument) {
    Step *step = argument;
    if (!isCollecting()) startCollection(step->number, step->isForced);
    else if (takeStep(step->budget)) step->attempt = 0;
    else backOff(min(step->attempt++, 150));
}

void advanceCollection(void) {
    if (atomicLoad(&heap.phase) == PHASE_MARKING) runPaused(stepOnSystemStack, &(Step){0});
}

static void trimOnSystemStack(void *unused) {
    (void)unused;
    while (!tryStopWorld()) continue;
    trimStacks();
    restartWorld();
}

// Waits for a whole collection that starts after the call.
void collect(bool releasesAll) {
    Step step = {.number = atomicLoad(&started) + 1, .isForced = true, .budget = MARK_SLICE};
    while (atomicLoad(&finished) < step.number) runPaused(stepOnSystemStack, &step);
    if (releasesAll) {
        releaseFreePages(0);
        releaseIdleStacks(); // the first call only finds them idle
        releaseIdleStacks();
        runPaused(trimOnSystemStack, NULL);
    }
    yieldProcessor(); // to any finalizers, as under gc
}

static void collectAndRelease(void) { collect(true); }

int64_t collectIfOverdue(int64_t now) {
    static Closure collector = {collectAndRelease};
    static int64_t countSeen, deadline;
    if (now >= deadline) {
        int64_t count = atomicLoad(&started);
        if (deadline && count == countSeen && isCollectionEnabled() &&
            pagesResident * PAGE_SIZE > WORTH_RELEASING) {
            startSystemGoroutine(&collector);
        }
        countSeen = count;
        deadline = now + QUIET_PERIOD;
    }
    return min(deadline, reviewDensities(now));
}

// A goroutine that allocates while the marking is behind its schedule helps, in proportion to the
// size. When the heap is far past its goal, it also waits for work that others hold.
static NOINLINE void assist(int64_t size) {
    Step step = {0};
    for (int64_t left = 32 * size; left > 0 && atomicLoad(&heap.phase) == PHASE_MARKING;) {
        step.budget = min(min(markingDebt(size), left), MARK_SLICE);
        if (step.budget <= 0 && !isOutOfWork()) return;
        runPaused(stepOnSystemStack, &step);
        if (step.attempt == 0) left -= MARK_SLICE;
        else if (!isFarPastGoal()) return;
    }
}

INLINE bool isDue(void) {
    return atomicLoad(&heap.committed) >= atomicLoad(&heap.trigger) &&
           atomicLoad(&pagesInUse) >= atomicLoad(&heap.triggerPages);
}

void collectIfDue(int64_t size) {
    static int64_t stressCount;
    if (self.pins > 0) return;
    int64_t number = atomicLoad(&started) + 1;
    if (unlikely(isCollecting())) {
        if (atomicLoad(&heap.phase) == PHASE_MARKING) assist(size);
        else sweepAndFinish();
    } else if (unlikely(isDue() ||
                        (heap.stress && atomicAdd(&stressCount, 1) % heap.stress == 0))) {
        runPaused(stepOnSystemStack, &(Step){.number = number});
    }
    pollPreemption();
}
