// The collected heap. docs/collector.md gives the design.
//
// The heap is one range of addresses, cut into pages. A *span* is a run of pages that holds either
// objects of one size class or one large object. Objects have no headers and never move. Each has
// a mark byte in its span. A collection sets its low bits to its own *colour*, and the sweep clears
// the bytes of any other. The high bits are a *tag*, which says where the object's pointers are. An
// object with a clear byte that no thread has reached in its pass over the span is free.
#ifndef GOMINIC_HEAP_H
#define GOMINIC_HEAP_H

#include "heap/for_sched.h"
#include "sched/for_heap.h"
#include "system/observers.h"

#define PAGE_SHIFT 13
#define PAGE_SIZE (1L << PAGE_SHIFT)
#define MAX_SMALL_SIZE (32 * KB)

#define COLOUR_BITS 3
#define TAG_SHIFT 2

// The words to scan from some address on. If positive, it has a bit for each. Otherwise it is the
// negative of their size in bytes, plus HAS_LAYOUT if their object's Layout tells which of them.
typedef int64_t Extent;
#define HAS_LAYOUT 1
#define WHOLE_SPAN (-2 * HEAP_MAX_SIZE) // stands for the size of a large object

typedef struct Span {
    uintptr_t start;
    uint64_t objectSize;
    uint32_t reciprocal; // 2^32 / objectSize, rounded up; 0 for a large object
    uint32_t objectCount;
    uint32_t pageCount;
    uint32_t markedCount; // by the last collection
    uint8_t sizeClass;    // 0 for a large object
    bool hasPointers;
    uint8_t sweptFor; // the colour of the last collection, unless that is still to sweep it
    bool lacksHugePages;
    Extent *extents;   // by tag
    Layout *layouts;   // by object, for those with LISTED_TAG
    struct Span *next; // in a list of spans with room, or of spare descriptors
    struct Watch *watches;
    uintptr_t highestWatched;                     // no watch has a higher address
    uint8_t marks[] __attribute__((aligned(16))); // padded with zeros
} Span;

// For each page its span, or null. The table grows in place, just below the heap.
#define spanOfPage ((Span **)(HEAP_START - 4 * GB))
extern uint64_t heapSize;

INLINE Span *spanOf(uintptr_t address) {
    uintptr_t offset = address - HEAP_START;
    return offset < heapSize ? spanOfPage[offset >> PAGE_SHIFT] : NULL;
}

// Is `objectCount` for an address in the waste at the span's end.
INLINE uint64_t objectIndex(const Span *span, uintptr_t address) {
    return (address - span->start) * span->reciprocal >> 32;
}

// classes.c

extern const uint16_t classSizes[SIZE_CLASSES];
extern uint8_t classOfWords[MAX_SMALL_SIZE / 8 + 1];
void initializeSizeClasses(void);
int64_t pagesOfClass(int sizeClass);
INLINE int sizeClassOf(uint64_t size) { return classOfWords[(size + 7) / 8]; }
INLINE int spanClassOf(int sizeClass, bool hasPointers) { return 2 * sizeClass + hasPointers; }

// The size that gc would give an object, which Go programs see as a slice's capacity.
INLINE uint64_t roundUpSize(uint64_t size, bool hasPointers) {
    uint64_t header = hasPointers && size > 512 ? 8 : 0; // gc's objects have one; ours do not
    if (size > MAX_SMALL_SIZE - 8) return alignUp(size, PAGE_SIZE);
    return classSizes[sizeClassOf(size + header)] - header;
}

// pages.c. The caller holds `heap.lock`.

extern int64_t pagesInUse, pagesResident;
uintptr_t allocatePages(int64_t count);
// Each allocation is followed by one of these. Only the second may be called without the lock, and
// it is then followed by the first.
void notePagesWritten(uintptr_t start, int64_t count);
void clearWrittenPages(uintptr_t from, uintptr_t to);
bool isFreshHugePage(uintptr_t start);
bool tryClaimFreshHugePage(uintptr_t start); // from then on it counts as written
void freePages(uintptr_t start, int64_t count);
void restartPageSearch(void);                       // after freeing
void releaseFreePages(int64_t residentBytesWanted); // takes the lock itself, a step at a time

// fresh.c

// After pages up to there have been allocated, under `heap.lock`. If true, a helper is needed.
bool planTouching(uintptr_t allocatedEnd);
bool touchSome(void); // returns false if nothing was planned

// sparse.c

void guessDensity(Span *span);        // of a new large object, which the program has yet to write
void restoreHugePages(Span *span);    // the caller holds `heap.lock`
int64_t reviewDensities(int64_t now); // returns when to call it again

// spans.c

typedef struct {
    int64_t objects[SIZE_CLASSES], bytes;
} Tally; // class 0 counts large objects

typedef enum { PHASE_IDLE, PHASE_MARKING, PHASE_SWEEPING } Phase;

typedef struct {
    Phase phase; // leaves the first two only while the world is stopped
    uint8_t colour;
    int64_t trigger,
        triggerPages; // a collection starts once `committed` and `pagesInUse` are there
    int64_t goal;     // the value of `committed` by which to end it
    int64_t stress;   // when positive, collect after that many allocations and poison what is freed
    bool verifies;

    Lock lock CACHE_ALIGNED;
    int64_t committed; // bytes that survived the last collection or were handed out since
    Tally live;        // found by the last collection
    int64_t largeObjects, largeBytes; // ever allocated
    Span **spans;                     // all that are in use
    int64_t spanCount, spanCapacity;
} Heap;
extern Heap heap;

INLINE bool isUnmarked(uintptr_t address) {
    Span *span = spanOf(address);
    return span && (span->marks[objectIndex(span, address)] & COLOUR_BITS) != heap.colour;
}

Span *takeSpanWithRoom(int sizeClass, bool hasPointers);
void *allocateLargeObject(int64_t size, bool hasPointers, int64_t overwritten);
void listSpanWithRoom(Span *span); // these three need `heap.lock`
void forgetSpansWithRoom(void);
void freeSpan(Span *span);

// sweep.c

void startSweeping(void);   // the world is stopped
bool sweepSome(void);       // returns whether any spans are left
void allowEndOfSweep(void); // once the pause has been measured
bool tryEndSweeping(void);  // true for one caller, once both hold; it updates `heap.live`

// allocate.c

// Like mallocgc, for a caller that will itself write the first `overwritten` bytes.
void *allocateToFill(int64_t size, bool hasPointers, int64_t overwritten);
void *allocateFromNewRun(uint64_t run); // for refill.S too
void initializeHeap(void);
// These need the world stopped.
void emptyFreeRuns(void); // keeps their spans
void dropFreeRuns(void);
Tally tallyAllocations(void); // since the start

// mark.c

#define MARK_SLICE (128 * KB) // takes some tens of microseconds

typedef struct {
    int64_t scanned, rootBytes;
    bool isAnyoneHungry;
} CACHE_ALIGNED Marking;
extern Marking marking;

void startMarking(uint8_t colour);                  // the world is stopped
void markLater(const void *start, const void *end); // what the words in the range will point to
void markReferents(uintptr_t object);
// These run on a thread's own stack.
int64_t markSome(int64_t budget); // returns the bytes scanned; fewer if others hold all the work
bool markUntil(int64_t deadline); // returns whether it ran out of work
void finishMarking(void);
bool isOutOfWork(void); // but for what the threads' logs hold

// barrier.c

void flushOwnLog(void);
void flushAllLogs(void); // the world is stopped
bool isWithinBarrier(const uint8_t *pc);

// dormant.c

void forgetDormantObjects(void);
void noteStackAddress(uintptr_t address); // that the heap holds; ignores any other address
bool mayWakeDormantObjects(void);
void wakeDormantObjects(void);

// collect.c

void collectIfDue(int64_t size); // before allocating that much
void advanceCollection(void);    // ends the marking if it is out of work; for a goroutine
bool sweepAndFinish(void);       // sweeps a little, and returns whether there is more

// helpers.c

void callHelpers(void);
void callFirstHelper(void);

// pacer.c

// What the pacer learns from a collection.
typedef struct {
    int64_t start, markingEnd, pause;
    int64_t committedAtStart, committedAtEnd;
    int64_t assisted, assistTime; // bytes that goroutines scanned, and how long that took them
    bool isForced, wasConcurrent;
} Cycle;

void initializePacing(void);
bool isCollectionEnabled(void);
bool isWorthOnePause(void);
void paceMarking(const Cycle *cycle);
int64_t markingDebt(int64_t size); // the bytes to scan before allocating that many more
bool isFarPastGoal(void);
void paceNextCycle(const Cycle *cycle);
int64_t bytesWorthKeeping(void); // resident; the caller holds `heap.lock`
void releaseSurplus(void);

// figures.c

void initializeFigures(void);
void noteAllocationsSoFar(void); // the world is stopped, and the marking has ended
void recordCollection(const Cycle *cycle);

// pools.c

void agePools(void); // the world is stopped
void markPools(void);

// layouts.c

Extent *extentsOfClass(int sizeClass, bool hasPointers);
// For `count` objects from `index` on, of up to MOST_MASKED_WORDS. The result is in place for a
// mark.
uint8_t tagForMask(Span *span, int64_t index, int64_t count, uint64_t pointers);
// Appends what may be pointers among these words of the object or variable at `start`.
uintptr_t *gatherByLayout(const uintptr_t *start, Layout layout, const uintptr_t *word,
                          const uintptr_t *end, uintptr_t *found);

// variables.c

int64_t startMarkingVariables(void); // returns their size
bool markSomeVariables(void);        // returns false when none were left

// verify.c. The world is stopped.

void markSnapshotToVerify(void);
void verifyMarks(void);

// watch.c: finalizers, cleanups and weak pointers

void startMarkingWatches(void);
bool markSomeWatches(void);   // returns false when none were left
void fireWatches(Span *span); // the caller holds `heap.lock`, and is about to sweep the span
void runFiredWatches(void);

#endif
