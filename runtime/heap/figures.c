// What collections leave for MemStats, runtime/metrics and GODEBUG=gctrace.
#include "heap/heap.h"
#include "system/print.h"

#define PAUSE_HISTORY 256

// A collection's pause is the sum of its stops of the world.
typedef struct {
    int64_t count, forcedCount, totalPause;
    int64_t pauses[PAUSE_HISTORY], pauseEnds[PAUSE_HISTORY];
} History;
static History history;
static int64_t pausesByLength[64]; // by the number of bits in their nanoseconds
static Tally allocatedAtLastCollection;

static Tally allocatedAtMarkingEnd, live;
static Lock figuresLock; // a helper may record a collection while the world is stopped
int64_t startTime;       // package time reads it too
static bool isTracing;

void initializeFigures(void) {
    isTracing = debugSetting("GODEBUG", "gctrace");
    startTime = Nanotime() - 1;
}

void noteAllocationsSoFar(void) { allocatedAtMarkingEnd = tallyAllocations(); }

void recordCollection(const Cycle *cycle) {
    Timespec end = Walltime();
    lock(&figuresLock);
    int64_t slot = history.count++ % PAUSE_HISTORY;
    history.pauses[slot] = cycle->pause;
    history.pauseEnds[slot] = end.seconds * SECOND + end.nanoseconds;
    history.totalPause += cycle->pause;
    history.forcedCount += cycle->isForced;
    pausesByLength[64 - __builtin_clzl(cycle->pause | 1)]++;
    allocatedAtLastCollection = allocatedAtMarkingEnd;
    live = heap.live;
    unlock(&figuresLock);
    if (!isTracing) return;
    printFormat("gc %d @%dms: %d us pause, %d us marking, %d KB scanned, %d KB by goroutines, "
                "%d->%d->%d KB, %d KB goal, %d KB resident\n",
                history.count, (cycle->start - startTime) / MILLISECOND, cycle->pause / MICROSECOND,
                (cycle->markingEnd - cycle->start) / MICROSECOND, marking.scanned / KB,
                cycle->assisted / KB, cycle->committedAtStart / KB, cycle->committedAtEnd / KB,
                live.bytes / KB, heap.goal / KB, pagesResident * PAGE_SIZE / KB);
}

int64_t CountPauses(int64_t bits) { return atomicLoad(&pausesByLength[bits]); }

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
    lock(&figuresLock);
    figures->allocatedAtLastCollection = allocatedAtLastCollection;
    figures->live = live;
    for (int i = 0; i < SIZE_CLASSES; i++) figures->classSizes[i] = classSizes[i];
    figures->mapped = heapSize;
    figures->inUse = pagesInUse * PAGE_SIZE;
    figures->resident = pagesResident * PAGE_SIZE;
    figures->goal = heap.goal;
    figures->stacks = stackBytesInUse();
    figures->overhead = bytesAllocatedForever;
    figures->elapsed = Nanotime() - startTime;
    figures->history = history;
    unlock(&figuresLock);
    restartWorld();
}

void readHeapFigures(HeapFigures *figures) { runPaused(copyFigures, figures); }
