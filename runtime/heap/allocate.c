// Allocation. Each thread has a run of free objects for each class, and moves a pointer along it.
#include "bytes/vector.h"
#include "heap/heap.h"

// A signal does not preempt code in this section, so it can use its thread's runs without pinning.
#define INDIVISIBLE __attribute__((section(".text.indivisible"), noinline))

// Runs are cleared as a whole, so they are short enough to stay in the first-level cache.
#define RUN_SIZE (4 * KB)
// Pointer-free objects above this size are often overwritten at once, and so are cleared singly.
#define MAX_PRECLEARED_SIZE 256

uint64_t zerobase;
const uint8_t zeroVal[ZERO_VALUE_SIZE] CACHE_ALIGNED;

#define FOUR(n) n, n + 1, n + 2, n + 3
#define SIXTEEN(n) FOUR(n), FOUR(n + 4), FOUR(n + 8), FOUR(n + 12)
#define SIXTY_FOUR(n) SIXTEEN(n), SIXTEEN(n + 16), SIXTEEN(n + 32), SIXTEEN(n + 48)
const uint64_t staticuint64s[256] = {SIXTY_FOUR(0), SIXTY_FOUR(64), SIXTY_FOUR(128),
                                     SIXTY_FOUR(192)};

void initializeHeap(void) {
    initializeSizeClasses();
    initializePacing();
    initializeFigures();
}

INLINE bool isPrecleared(uint64_t size, bool hasPointers) {
    return hasPointers || size <= MAX_PRECLEARED_SIZE;
}

void *memset(void *start, int byte, size_t size);

// The first index from `index` on whose object is marked or not as wanted, or `limit`.
INLINE int64_t nextWithMark(const Span *span, bool isMarked, int64_t index, int64_t limit) {
    for (; index < limit; index += 16) {
        uint32_t matches = bytesEqualTo(span->marks + index, 0) ^ (isMarked ? 0xffff : 0);
        if (matches) return min(index + firstBit(matches), limit);
    }
    return limit;
}

// Moves on to the next free objects in the run's span, if it has any.
static bool advanceRun(FreeRun *run) {
    Span *span = run->span;
    if (!span) return false;
    int64_t first = nextWithMark(span, false, objectIndex(span, run->limit), span->objectCount);
    if (first == span->objectCount) return false;
    int64_t most = heap.stress ? 1 : (RUN_SIZE * span->reciprocal >> 32) + 1;
    int64_t end = min(first + most, span->objectCount);
    if (span->markedCount) end = nextWithMark(span, true, first + 1, end);
    run->objectSize = span->objectSize;
    run->next = span->start + first * span->objectSize;
    if (unlikely(observers.run)) {
        end = first + observers.run(run->next, span->objectSize, end - first,
                                    spanClassOf(span->sizeClass, span->hasPointers));
    }
    run->limit = span->start + end * span->objectSize;
    self.objectsTaken[span->sizeClass] += end - first;
    if (unlikely(isMarking)) memset(span->marks + first, heap.colour, end - first);
    if (isPrecleared(span->objectSize, span->hasPointers)) {
        memclr((void *)run->next, run->limit - run->next);
    }
    return true;
}

NOINLINE void *allocateFromNewRun(uint64_t spanClass) {
    if (spanClass < 2) return &zerobase;
    collectIfDue(RUN_SIZE);
    pin();
    FreeRun *run = &self.address->runs[spanClass];
    while (run->next == run->limit && !advanceRun(run)) {
        run->span = takeSpanWithRoom(spanClass / 2, spanClass % 2);
        run->next = run->limit = run->span->start;
    }
    void *object = (void *)run->next;
    run->next += run->objectSize;
    unpin();
    return object;
}

INLINE void *allocateSmall(uint64_t spanClass) {
    __seg_fs FreeRun *run = &self.runs[spanClass];
    uintptr_t object = run->next;
    if (unlikely(object == run->limit)) return allocateFromNewRun(spanClass);
    run->next = object + run->objectSize;
    return (void *)object;
}

static INDIVISIBLE void *allocateOfClass(uint64_t spanClass) { return allocateSmall(spanClass); }

static NOINLINE void *allocateAndClear(uint64_t size, bool hasPointers, uint64_t overwritten) {
    if (size > MAX_SMALL_SIZE) {
        collectIfDue(size);
        return allocateLargeObject(size, hasPointers, overwritten);
    }
    uint8_t *object = allocateOfClass(spanClassOf(sizeClassOf(size), hasPointers));
    if (overwritten < size) memclr(object + overwritten, size - overwritten);
    return object;
}

INLINE void *allocate(uint64_t size, bool hasPointers, uint64_t overwritten) {
    if (likely(size <= MAX_SMALL_SIZE && isPrecleared(size, hasPointers))) {
        return allocateSmall(spanClassOf(sizeClassOf(size), hasPointers));
    }
    return allocateAndClear(size, hasPointers, overwritten);
}

INDIVISIBLE void *allocateToFill(int64_t size, bool hasPointers, int64_t overwritten) {
    return allocate(size, hasPointers, overwritten);
}

INDIVISIBLE void *mallocgc(int64_t size, bool hasPointers, bool needsZero) {
    return allocate(size, hasPointers, needsZero ? 0 : size);
}

INDIVISIBLE void *newscan(int64_t words) {
    return allocateSmall(spanClassOf(classOfWords[words], true));
}

INDIVISIBLE void *newnoscan(int64_t words) {
    if (unlikely(words > MAX_PRECLEARED_SIZE / 8)) return allocateAndClear(words * 8, false, 0);
    return allocateSmall(spanClassOf(classOfWords[words], false));
}

static int64_t objectsLeft(const FreeRun *run) {
    return run->next == run->limit ? 0 : (run->limit - run->next) / run->objectSize;
}

static void endFreeRuns(bool keepsSpans) {
    for (Thread *thread = atomicLoad(&allThreads); thread; thread = thread->nextOfAll) {
        for (FreeRun *run = thread->runs; run < thread->runs + SPAN_CLASSES; run++) {
            Span *span = run->span;
            if (!span) continue;
            int64_t left = objectsLeft(run);
            thread->objectsTaken[span->sizeClass] -= left;
            if (isMarking && left > 0) memclr(span->marks + objectIndex(span, run->next), left);
            run->limit = run->next;
            if (!keepsSpans) *run = (FreeRun){0};
        }
    }
}

void shortenFreeRuns(void) { endFreeRuns(true); }
void dropFreeRuns(void) { endFreeRuns(false); }

Tally tallyAllocations(void) {
    Tally tally = {.objects = {heap.largeObjects}, .bytes = heap.largeBytes};
    for (Thread *thread = atomicLoad(&allThreads); thread; thread = thread->nextOfAll) {
        for (int sizeClass = 1; sizeClass < SIZE_CLASSES; sizeClass++) {
            const FreeRun *runs = &thread->runs[spanClassOf(sizeClass, false)];
            int64_t count =
                thread->objectsTaken[sizeClass] - objectsLeft(runs) - objectsLeft(runs + 1);
            tally.objects[sizeClass] += count;
            tally.bytes += count * classSizes[sizeClass];
        }
    }
    return tally;
}
