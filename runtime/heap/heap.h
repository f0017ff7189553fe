// The collected heap. docs/runtime.md gives the design.
//
// The heap is one range of addresses, cut into pages. A *span* is a run of pages that holds either
// objects of one size class or one large object. Objects have no headers and never move. Each has
// a mark byte in its span; between collections, an unmarked object that no thread has reached in
// its pass over the span is free.
#ifndef GOMINIC_HEAP_H
#define GOMINIC_HEAP_H

#include "heap/for_sched.h"
#include "system/observers.h"

// Scanning is conservative, so the heap lies where integers, text and floats are unlikely to point.
#define HEAP_START 0x1bc000000000ul
#define HEAP_MAX_SIZE (1L << 40)
#define PAGE_SHIFT 13
#define PAGE_SIZE (1L << PAGE_SHIFT)
#define MAX_SMALL_SIZE (32 * KB)

typedef struct Span {
    uintptr_t start;
    uint64_t objectSize;
    uint32_t reciprocal; // 2^32 / objectSize, rounded up; 0 for a large object
    uint32_t objectCount;
    uint32_t pageCount;
    uint32_t markedCount; // by the last collection
    uint8_t sizeClass;    // 0 for a large object
    bool hasPointers;
    struct Span *next; // in a list of spans with room, or of spare descriptors
    struct Watch *watches;
    uintptr_t highestWatched;                     // no watch has a higher address
    uint8_t marks[] __attribute__((aligned(16))); // 0 or 1 each, padded with zeros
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
void *allocateFromNewRun(uint64_t spanClass); // for refill.S too
INLINE int sizeClassOf(uint64_t size) { return classOfWords[(size + 7) / 8]; }
INLINE int spanClassOf(int sizeClass, bool hasPointers) { return 2 * sizeClass + hasPointers; }

// The size that gc would give an object, which Go programs see as a slice's capacity.
INLINE uint64_t roundUpSize(uint64_t size, bool hasPointers) {
    uint64_t header = hasPointers && size > 512 ? 8 : 0; // gc's objects have one; ours do not
    if (size > MAX_SMALL_SIZE - 8) return alignUp(size, PAGE_SIZE);
    return classSizes[sizeClassOf(size + header)] - header;
}

// pages.c. The caller holds `heap.lock` or has stopped the world.

extern int64_t pagesInUse, pagesResident;
uintptr_t allocatePages(int64_t count);
// Each allocation is followed by one of these. Only the second may be called without the lock, and
// it is then followed by the first.
void notePagesWritten(uintptr_t start, int64_t count);
void clearWrittenPages(uintptr_t from, uintptr_t to);
void freePages(uintptr_t start, int64_t count);
void restartPageSearch(void); // after freeing
void releaseFreePages(int64_t residentBytesWanted);

// spans.c

typedef struct {
    int64_t objects[SIZE_CLASSES], bytes;
} Tally; // class 0 counts large objects

typedef struct {
    Lock lock;
    int64_t committed; // bytes that survived the last collection or were handed out since
    int64_t goal;      // the value of `committed` at which to collect
    int64_t stress; // when positive, collect after that many allocations and poison what is freed
    Tally live;     // found by the last collection
    int64_t largeObjects, largeBytes; // ever allocated
    Span **spans;                     // all that are in use
    int64_t spanCount, spanCapacity;
} Heap;
extern Heap heap;

Span *takeSpanWithRoom(int sizeClass, bool hasPointers);
void *allocateLargeObject(int64_t size, bool hasPointers, int64_t overwritten);
void clearMarks(void);
void sweepSpans(void);

// allocate.c

// Like mallocgc, for a caller that will itself write the first `overwritten` bytes.
void *allocateToFill(int64_t size, bool hasPointers, int64_t overwritten);
void initializeHeap(void);
void dropFreeRuns(void);
Tally tallyAllocations(void); // since the start; needs the world stopped

// collect.c

void initializePacing(void);
void collectIfDue(void);

// watch.c: finalizers, cleanups and weak pointers. The world is stopped.

void markWatchRoots(void);
void fireWatches(void);
void runFiredWatches(void); // once the world runs again

#endif
