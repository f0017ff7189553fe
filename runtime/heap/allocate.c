// Allocation. Each thread moves a pointer along a run of free objects for each class and Shape.
#include "bytes/vector.h"
#include "heap/heap.h"

// A signal does not preempt code in this section, so it can use its thread's runs without pinning.
#define INDIVISIBLE __attribute__((section(".text.indivisible"), noinline))

// Runs are cleared as a whole, so they are short enough to stay in the first-level cache.
#define RUN_SIZE (4 * KB)
// Most runs are little used, so each starts this short and doubles whenever it is refilled.
#define FIRST_RUN_SIZE 512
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

// Quicker than memset for so few.
INLINE void fillMarks(uint8_t *at, uint64_t count, uint8_t mark) {
    Bytes16 marks = (Bytes16){0} + (char)mark;
    uint8_t *end = at + count;
    if (count < 16) return moveShort(at, (const uint8_t *)(Bytes16[]){marks, marks}, count);
    for (; at + 16 < end; at += 16) AT(Bytes16, at) = marks;
    AT(Bytes16, end - 16) = marks;
}

// The first index from `index` on whose object is marked or not as wanted, or `limit`.
INLINE int64_t nextWithMark(const Span *span, bool isMarked, int64_t index, int64_t limit) {
    for (; index < limit; index += 16) {
        uint32_t matches = bytesEqualTo(span->marks + index, 0) ^ (isMarked ? 0xffff : 0);
        if (matches) return min(index + firstBit(matches), limit);
    }
    return limit;
}

// Moves the thread's cursor on to a free object, in another span if need be.
INLINE SpanCursor *findFreeObject(Thread *thread, int spanClass) {
    for (SpanCursor *cursor = &thread->cursors[spanClass];;) {
        Span *span = cursor->span;
        if (span) {
            cursor->index = nextWithMark(span, false, cursor->index, span->objectCount);
            if (cursor->index < span->objectCount) return cursor;
        }
        *cursor = (SpanCursor){takeSpanWithRoom(spanClass / 2, spanClass % 2), 0};
    }
}

// `pointers` is 0 unless the run has a Shape.
static void refill(FreeRun *run, int spanClass, uint64_t pointers) {
    Thread *thread = self.address;
    SpanCursor *cursor = findFreeObject(thread, spanClass);
    Span *span = cursor->span;
    if (run->refills == 0) {
        run->objectSize = span->objectSize;
        run->spanClass = spanClass;
        run->nextInUse = thread->runsInUse;
        thread->runsInUse = run;
    }
    int64_t size = FIRST_RUN_SIZE << run->refills, first = cursor->index;
    run->refills += size < RUN_SIZE;
    int64_t end =
        min(first + 1 + (heap.stress ? 0 : size * span->reciprocal >> 32), span->objectCount);
    if (span->markedCount) end = nextWithMark(span, true, first + 1, end);
    int64_t count = end - first;
    run->next = span->start + first * span->objectSize;
    if (unlikely(observers.run))
        count = observers.run(run->next, span->objectSize, count, &run->isSampledNext);
    run->limit = run->next + count * span->objectSize;
    cursor->index += count;
    thread->objectsTaken[span->sizeClass] += count;
    uint8_t mark =
        (isMarking & heap.colour) | (pointers ? tagForMask(span, first, count, pointers) : 0);
    if (mark) fillMarks(span->marks + first, count, mark);
    if (isPrecleared(span->objectSize, span->hasPointers)) {
        memclr((void *)run->next, run->limit - run->next);
    }
}

NOINLINE void *allocateFromNewRun(uint64_t offset) {
    const Shape *shape = offset >= sizeof(Thread) ? (const Shape *)(offset + SHAPE_BIAS) : NULL;
    int spanClass =
        shape ? spanClassOf(shape->sizeClass, true) : (int)(offset - THREAD_RUNS) / RUN_STRIDE;
    if (spanClass < 2) return &zerobase;
    collectIfDue(RUN_SIZE);
    pin();
    FreeRun *run = (FreeRun *)((uintptr_t)self.address + offset);
    if (run->next == run->limit) refill(run, spanClass, shape ? shape->pointers : 0);
    void *object = (void *)run->next;
    run->next += run->objectSize;
    unpin();
    return object;
}

INLINE void *allocateFromRun(uint64_t offset) {
    __seg_fs FreeRun *run = (__seg_fs FreeRun *)offset;
    uintptr_t object = run->next;
    if (unlikely(object == run->limit)) return allocateFromNewRun(offset);
    run->next = object + run->objectSize;
    return (void *)object;
}

INLINE uint64_t runOf(uint64_t sizeClass, bool hasPointers) {
    return THREAD_RUNS + RUN_STRIDE * spanClassOf(sizeClass, hasPointers);
}

INDIVISIBLE void *newfromrun(uint64_t run) { return allocateFromRun(run); }

static NOINLINE void *allocateAndClear(uint64_t size, bool hasPointers, uint64_t overwritten) {
    if (size > MAX_SMALL_SIZE) {
        collectIfDue(size);
        return allocateLargeObject(size, hasPointers, overwritten);
    }
    uint8_t *object = newfromrun(runOf(sizeClassOf(size), hasPointers));
    if (overwritten < size) memclr(object + overwritten, size - overwritten);
    return object;
}

INLINE void *allocate(uint64_t size, bool hasPointers, uint64_t overwritten) {
    if (likely(size <= MAX_SMALL_SIZE && isPrecleared(size, hasPointers))) {
        return allocateFromRun(runOf(sizeClassOf(size), hasPointers));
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
    return allocateFromRun(runOf(classOfWords[words], true));
}

INDIVISIBLE void *newnoscan(int64_t words) {
    if (unlikely(words > MAX_PRECLEARED_SIZE / 8)) return allocateAndClear(words * 8, false, 0);
    return allocateFromRun(runOf(classOfWords[words], false));
}

void *newmixed(int64_t size, Layout layout) {
    void *object = mallocgc(size, true, true);
    describeObject(object, layout);
    return object;
}

void *newobject(const Type *type) {
    return described(mallocgc(type->size, type->flags & TYPE_HAS_POINTERS, true), type);
}

static int64_t objectsLeft(const FreeRun *run) {
    return (run->limit - run->next) / run->objectSize;
}

// The sweep frees what was left of each.
void emptyFreeRuns(void) {
    for (Thread *thread = atomicLoad(&allThreads); thread; thread = thread->nextOfAll) {
        for (FreeRun *run = thread->runsInUse; run; run = run->nextInUse) {
            int64_t left = objectsLeft(run);
            if (left == 0) continue;
            Span *span = spanOf(run->next);
            memclr(span->marks + objectIndex(span, run->next), left);
            thread->objectsTaken[span->sizeClass] -= left;
            run->limit = run->next;
            run->isSampledNext = false;
        }
    }
}

void dropFreeRuns(void) {
    emptyFreeRuns();
    for (Thread *thread = atomicLoad(&allThreads); thread; thread = thread->nextOfAll) {
        for (FreeRun *run; (run = thread->runsInUse); thread->runsInUse = run->nextInUse) {
            thread->cursors[run->spanClass].span = NULL;
            run->refills = 0;
        }
    }
}

Tally tallyAllocations(void) {
    Tally tally = {.objects = {heap.largeObjects}, .bytes = heap.largeBytes};
    for (Thread *thread = atomicLoad(&allThreads); thread; thread = thread->nextOfAll) {
        for (int sizeClass = 1; sizeClass < SIZE_CLASSES; sizeClass++)
            tally.objects[sizeClass] += thread->objectsTaken[sizeClass];
        for (const FreeRun *run = thread->runsInUse; run; run = run->nextInUse)
            tally.objects[run->spanClass / 2] -= objectsLeft(run);
    }
    for (int sizeClass = 1; sizeClass < SIZE_CLASSES; sizeClass++)
        tally.bytes += tally.objects[sizeClass] * classSizes[sizeClass];
    return tally;
}
