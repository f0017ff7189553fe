// A collection from start to end, when to have one, and the figures that it leaves.
#include "heap/heap.h"
#include "sched/for_heap.h"
#include "system/print.h"

// What may be allocated between collections, at GOGC=100, however small the live heap.
#define MIN_ALLOWANCE (8 * MB)
// Free memory is kept if a goal needed it about this recently.
#define RETENTION_TIME SECOND
// A heap of this size is collected, and its free memory given back, after a period without that.
#define WORTH_RELEASING (32 * MB)
#define QUIET_PERIOD (60 * SECOND)
#define PAUSE_HISTORY 256

extern uint8_t scannedDataStart[], scannedDataEnd[], scannedBssStart[], scannedBssEnd[];

typedef struct {
    int64_t count, forcedCount, totalPause;
    int64_t pauses[PAUSE_HISTORY], pauseEnds[PAUSE_HISTORY];
} History;
static History history;
static int64_t pausesByLength[64]; // by the number of bits in their nanoseconds
static Tally allocatedAtLastCollection;

static int64_t percent = 100, memoryLimit = INT64_MAX; // GOGC, negative when off, and GOMEMLIMIT
static int64_t rootBytes, startTime;
static bool isTracing;

static struct {
    Lock lock;
    void ***words;
    int64_t count, capacity;
} toClear;

void ClearAtCollection(void **word) {
    lock(&toClear.lock);
    if (toClear.count == toClear.capacity) {
        toClear.words = growList(toClear.words, &toClear.capacity, sizeof(void **));
    }
    toClear.words[toClear.count++] = word;
    unlock(&toClear.lock);
}

static void setGoal(void) {
    int64_t live = heap.live.bytes, allowance = INT64_MAX;
    if (percent >= 0) {
        int64_t atHundred = max(live + rootBytes, MIN_ALLOWANCE);
        if (__builtin_mul_overflow(atHundred / 100, percent, &allowance)) allowance = INT64_MAX;
    }
    // Close to the limit, go over it rather than do nothing but collect.
    int64_t room = max(memoryLimit - memoryLimit / 16 - live, live / 16);
    atomicStore(&heap.goal, saturatingAdd(live, max(min(allowance, room), 256 * KB)));
}

static int64_t parseByteCount(const char *text) {
    static const char *const units[] = {"KiB", "MiB", "GiB", "TiB"};
    int64_t count = parseNumber(&text);
    for (int i = 0; i < COUNT_OF(units) && count >= 0; i++) {
        if (afterPrefix(text, units[i]) && __builtin_mul_overflow(count, KB << 10 * i, &count))
            return INT64_MAX;
    }
    return count < 0 ? INT64_MAX : count;
}

void initializePacing(void) {
    const char *setting = environmentValue("GOGC");
    int64_t number = parseNumber(&setting);
    if (number >= 0 || afterPrefix(setting, "off")) percent = number;
    memoryLimit = parseByteCount(environmentValue("GOMEMLIMIT"));
    heap.stress = debugSetting("GOMINICDEBUG", "gcstress");
    isTracing = debugSetting("GODEBUG", "gctrace");
    startTime = Nanotime();
    setGoal();
}

static int64_t swapSetting(int64_t *setting, int64_t value) {
    lock(&heap.lock);
    int64_t old = *setting;
    *setting = value;
    setGoal();
    unlock(&heap.lock);
    return old;
}

int64_t SwapGCPercent(int64_t value) { return swapSetting(&percent, max(value, -1)); }

int64_t GCPercent(void) { return atomicLoad(&percent); }
int64_t LiveBytes(void) { return atomicLoad(&heap.live.bytes); }
int64_t CountPauses(int64_t bits) { return atomicLoad(&pausesByLength[bits]); }

int64_t SwapMemoryLimit(int64_t limit) {
    return limit < 0 ? atomicLoad(&memoryLimit) : swapSetting(&memoryLimit, limit);
}

static void markEverythingReachable(void) {
    markLater(scannedDataStart, scannedDataEnd);
    markLater(scannedBssStart, scannedBssEnd);
    rootBytes = (scannedDataEnd - scannedDataStart) + (scannedBssEnd - scannedBssStart);
    rootBytes += markGoroutines();
    markWatchRoots();
    markTimers();
    finishMarking();
    dropUnreachableTimers();
    fireWatches();
    if (observers.marked) observers.marked();
}

// Gives back the memory that no recent goal has needed.
static void releaseSurplus(int64_t now) {
    static int64_t periodStart, highestGoal, previousHighestGoal;
    if (now - periodStart > RETENTION_TIME) {
        previousHighestGoal = now - periodStart > 2 * RETENTION_TIME ? 0 : highestGoal;
        highestGoal = 0;
        periodStart = now;
        releaseIdleStacks();
    }
    highestGoal = max(highestGoal, heap.goal);
    int64_t needed = max(highestGoal, previousHighestGoal);
    releaseFreePages(min(saturatingAdd(needed, needed / 4 + 4 * MB), memoryLimit));
}

static void releaseAllFreeMemory(void) {
    releaseFreePages(0);
    releaseIdleStacks(); // the first call only finds them idle
    releaseIdleStacks();
    trimStacks();
}

static void recordPause(int64_t start, int64_t bytesBefore) {
    Timespec end = Walltime();
    int64_t pause = Nanotime() - start, slot = history.count % PAUSE_HISTORY;
    history.pauses[slot] = pause;
    history.pauseEnds[slot] = end.seconds * SECOND + end.nanoseconds;
    history.totalPause += pause;
    pausesByLength[64 - __builtin_clzl(pause | 1)]++;
    atomicStore(&history.count, history.count + 1);
    if (!isTracing) return;
    printFormat("gc %d @%dms: %d us pause, %d->%d KB, %d KB goal, %d KB resident\n", history.count,
                (start - startTime) / MILLISECOND, pause / MICROSECOND, bytesBefore / KB,
                heap.live.bytes / KB, heap.goal / KB, pagesResident * PAGE_SIZE / KB);
}

typedef struct {
    bool isForced, releasesAll;
    int64_t countSeen;
} Request;

static void collectOnSystemStack(void *argument) {
    const Request *request = argument;
    int64_t start;
    do {
        if (!request->isForced && atomicLoad(&history.count) != request->countSeen) return;
        start = Nanotime();
    } while (!tryStopWorld());
    int64_t bytesBefore = heap.committed;
    while (toClear.count > 0) *toClear.words[--toClear.count] = NULL;
    dropFreeRuns();
    allocatedAtLastCollection = tallyAllocations();
    clearMarks();
    markEverythingReachable();
    sweepSpans();
    setGoal();
    releaseSurplus(start);
    if (request->releasesAll) releaseAllFreeMemory();
    history.forcedCount += request->isForced;
    recordPause(start, bytesBefore);
    restartWorld();
    runFiredWatches();
    if (pagesResident * PAGE_SIZE > WORTH_RELEASING) startMonitor();
}

void Collect(bool releasesAll) {
    static Request requests[] = {{.isForced = true}, {.isForced = true, .releasesAll = true}};
    runPaused(collectOnSystemStack, &requests[releasesAll]);
    yieldProcessor(); // to any finalizers, as under gc
    clearDeadStack();
}

static void collectAndRelease(void) { Collect(true); }

int64_t collectIfOverdue(int64_t now) {
    static Closure collector = {collectAndRelease};
    static int64_t countSeen, deadline;
    if (now < deadline) return deadline;
    int64_t count = atomicLoad(&history.count);
    if (deadline && count == countSeen && percent >= 0 &&
        pagesResident * PAGE_SIZE > WORTH_RELEASING) {
        startSystemGoroutine(&collector);
    }
    countSeen = count;
    return deadline = now + QUIET_PERIOD;
}

void collectIfDue(void) {
    static int64_t stressCount;
    if (self.pins > 0) return;
    int64_t countSeen = atomicLoad(&history.count);
    if (unlikely(atomicLoad(&heap.committed) >= atomicLoad(&heap.goal) ||
                 (heap.stress && atomicAdd(&stressCount, 1) % heap.stress == 0))) {
        runPaused(collectOnSystemStack, &(Request){.countSeen = countSeen});
    } else {
        pollPreemption();
    }
}

typedef struct {
    Tally allocated, allocatedAtLastCollection, live;
    int64_t classSizes[SIZE_CLASSES];
    int64_t mapped, inUse, resident, goal, stacks, overhead, elapsed;
    History history;
} HeapFigures;

static void copyFigures(void *argument) {
    HeapFigures *figures = argument;
    while (!tryStopWorld()) continue;
    figures->allocated = tallyAllocations();
    figures->allocatedAtLastCollection = allocatedAtLastCollection;
    figures->live = heap.live;
    for (int i = 0; i < SIZE_CLASSES; i++) figures->classSizes[i] = classSizes[i];
    figures->mapped = heapSize;
    figures->inUse = pagesInUse * PAGE_SIZE;
    figures->resident = pagesResident * PAGE_SIZE;
    figures->goal = heap.goal;
    figures->stacks = stackBytesInUse();
    figures->overhead = bytesAllocatedForever;
    figures->elapsed = Nanotime() - startTime;
    figures->history = history;
    restartWorld();
}

void readHeapFigures(HeapFigures *figures) { runPaused(copyFigures, figures); }
