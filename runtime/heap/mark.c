// Marking: finds every object that the roots reach. Any number of threads may take part, a slice of
// work at a time, while the program runs or not.
//
// Work is a set of ranges still to be scanned. Each marker has a stack of them, gives half to the
// shared pool when another marker is hungry, and the rest when its slice ends. Marks are whole
// bytes set without atomics: a race at worst scans an object twice.
#include "heap/heap.h"

ALLOW_LARGE_FRAMES // markers run on their threads' own stacks

#define STACK_CAPACITY 8192
#define SLICE_WORDS 256 // a longer range is scanned in pieces, which can be shared
#define BATCH 32
#define MAX_ROUND_WORDS (BATCH * MOST_MASKED_WORDS + 2 * SLICE_WORDS)
#define WORK_BETWEEN_CHECKS 512              // in objects and pointers
#define TIME_BEFORE_HELP (400 * MICROSECOND) // a small heap is marked before a helper could wake
#define ROOTS_COST (16 * KB) // a step through the roots counts as this much scanning

// Work is counted in bytes: those of long ranges, a word for each pointer, and this for each range.
#define RANGE_COST 16

typedef struct {
    const uintptr_t *start;
    Extent extent; // never 0
} Range;

INLINE int64_t wordsIn(Extent longExtent) { return -(longExtent >> 3); }

static struct {
    Lock lock;
    Range *ranges;
    int64_t count, capacity;
    int64_t busy;  // markers that hold work
    bool hasRoots; // that nobody has started on
} pool CACHE_ALIGNED;

Marking marking;

static void addToPool(const Range *ranges, int64_t count) {
    lock(&pool.lock);
    while (pool.count + count > pool.capacity) {
        pool.ranges = growList(pool.ranges, &pool.capacity, sizeof(Range));
    }
    memmove(pool.ranges + pool.count, ranges, count * sizeof(Range));
    pool.count += count;
    unlock(&pool.lock);
}

void markLater(const void *start, const void *end) {
    if (start < end) addToPool(&(Range){start, (uintptr_t)start - (uintptr_t)end}, 1);
}

// Gives away the older half of a stack, which in a tree holds the larger subtrees.
static NOINLINE Range *shareHalf(Range *stack, Range *top) {
    int64_t count = top - stack, given = (count + 1) / 2;
    addToPool(stack, given);
    memmove(stack, stack + given, (count - given) * sizeof(Range));
    return top - given;
}

static NOINLINE uintptr_t *gatherFromMixedRange(Range range, uintptr_t *found) {
    const Span *span = spanOf((uintptr_t)range.start);
    uint64_t index = objectIndex(span, (uintptr_t)range.start);
    return gatherByLayout((const uintptr_t *)(span->start + index * span->objectSize),
                          span->layouts[index], range.start, range.start + wordsIn(range.extent),
                          found);
}

// Appends the range's words that point into the heap or a stack. That is as good as random, so it
// has no branch.
INLINE uintptr_t *gatherPointers(Range range, uintptr_t *found, uint64_t reach) {
    if (likely(range.extent > 0)) {
        uint64_t mask = range.extent;
        do {
            uintptr_t address = *found = range.start[__builtin_ctzll(mask)];
            found += address - HEAP_START < reach;
        } while (mask &= mask - 1);
        return found;
    }
    if (range.extent & HAS_LAYOUT) return gatherFromMixedRange(range, found);
    const uintptr_t *end = range.start + wordsIn(range.extent);
    for (const uintptr_t *word = range.start; word < end; word++) {
        uintptr_t address = *found = *word;
        found += address - HEAP_START < reach;
    }
    return found;
}

INLINE Range rangeOf(const Span *span, uint64_t index, uint8_t mark) {
    return (Range){(const uintptr_t *)(span->start + index * span->objectSize),
                   span->extents[mark >> TAG_SHIFT]};
}

// Marks an object, and pushes it if it is new and can hold pointers. It may write to `top` anyway.
INLINE Range *markObject(uintptr_t address, Range *top, uint8_t colour) {
    if (unlikely(address - HEAP_START >= heapSize)) {
        noteStackAddress(address);
        return top;
    }
    Span *span = spanOfPage[(address - HEAP_START) >> PAGE_SHIFT];
    if (unlikely(!span)) return top;
    uint64_t index = objectIndex(span, address);
    uint8_t mark = atomicLoad(&span->marks[index]), change = (mark ^ colour) & COLOUR_BITS;
    if (!change || unlikely(index >= span->objectCount)) return top;
    Range range = *top = rangeOf(span, index, mark);
    span->marks[index] = mark ^ change;
    return top + (range.extent != 0);
}

void markReferents(uintptr_t object) {
    const Span *span = spanOf(object);
    uint64_t index = objectIndex(span, object);
    Range range = rangeOf(span, index, span->marks[index]);
    if (range.extent) addToPool(&range, 1);
}

void markWords(const uintptr_t *word, const uintptr_t *end) {
    Range ranges[128], *top = ranges;
    for (; word < end; word++) {
        top = markObject(*word, top, heap.colour);
        if (top < ranges + COUNT_OF(ranges)) continue;
        addToPool(ranges, top - ranges);
        top = ranges;
    }
    if (top > ranges) addToPool(ranges, top - ranges);
}

// Pushes all but the first piece of a long range, in halves so that a thief gets a large share.
static NOINLINE Range *splitRange(Range *range, Range *top) {
    int64_t words = wordsIn(range->extent), flag = range->extent & HAS_LAYOUT;
    if (words == wordsIn(WHOLE_SPAN)) words = spanOf((uintptr_t)range->start)->objectSize / 8;
    while (words > SLICE_WORDS) {
        int64_t half = alignUp(words / 2, 8);
        *top++ = (Range){range->start + half, -8 * (words - half) + flag};
        words = half;
    }
    range->extent = -8 * words + flag;
    return top;
}

// Works in rounds: scans one batch of ranges while the memory of the next is being fetched. Stops
// after about `budget` bytes, and returns how many it scanned.
static int64_t drain(Range *stack, Range *top, int64_t budget) {
    Range batches[2][BATCH], *current = batches[0], *next = batches[1];
    uintptr_t pointers[MAX_ROUND_WORDS];
    const uint64_t reach = atomicLoad(&stacksEnd) - HEAP_START;
    const uint8_t colour = heap.colour;
    int64_t scanned = 0;
    for (int64_t currentCount = 0, work = 0;
         currentCount > 0 || (top > stack && scanned < budget);) {
        int64_t nextCount = 0, words = 0;
        for (int64_t most = scanned < budget ? BATCH : 0; top > stack && nextCount < most;) {
            Range *range = &next[nextCount++];
            top--;
            range->start = top->start; // singly, as they were stored, so that the stores forward
            compilerFence();
            range->extent = top->extent;
            __builtin_prefetch(range->start);
            __builtin_prefetch(range->start + 3);
            if (likely(range->extent > 0)) continue;
            if (wordsIn(range->extent) > SLICE_WORDS) top = splitRange(range, top);
            words += wordsIn(range->extent);
            if (words >= SLICE_WORDS) break;
        }
        uintptr_t *found = pointers;
        for (int64_t i = 0; i < currentCount; i++) found = gatherPointers(current[i], found, reach);
        work += currentCount + (found - pointers);
        scanned += 8 * (words + (found - pointers)) + RANGE_COST * nextCount;
        // Backwards, so that the first field's object is scanned first, as it was likely allocated.
        while (found > pointers) top = markObject(*--found, top, colour);

        Range *done = current;
        current = next, next = done, currentCount = nextCount;
        if (unlikely(top > stack + STACK_CAPACITY - 2 * MAX_ROUND_WORDS))
            top = shareHalf(stack, top);
        if (likely(work < WORK_BETWEEN_CHECKS)) continue;
        work = 0;
        if (top - stack > 1 && atomicLoad(&marking.isAnyoneHungry) && !atomicLoad(&pool.count)) {
            atomicStore(&marking.isAnyoneHungry, false);
            top = shareHalf(stack, top);
        }
    }
    if (top > stack) addToPool(stack, top - stack);
    return scanned;
}

void startMarking(uint8_t colour) {
    heap.colour = colour;
    marking = (Marking){0};
    forgetDormantObjects();
    startMarkingGoroutines();
    startMarkingWatches();
    startMarkingTimers();
    // A helper may join in at any moment from here on.
    noteRootsScanned(startMarkingVariables());
    lock(&pool.lock);
    pool.hasRoots = true;
    unlock(&pool.lock);
    markPools();
}

// The caller holds the pool's lock, or can do with an answer that is out of date.
static bool hasWork(void) {
    return atomicLoad(&pool.count) || atomicLoad(&pool.hasRoots) ||
           (mayWakeDormantObjects() && !atomicLoad(&pool.busy));
}

// Returns the bytes scanned, or 0 if there was nothing to take.
static int64_t markOnce(int64_t budget) {
    Range stack[STACK_CAPACITY];
    if (!hasWork()) return 0;
    lock(&pool.lock);
    bool works = hasWork(), doesRoots = pool.hasRoots && pool.count < STACK_CAPACITY;
    int64_t count = doesRoots ? 0 : min((pool.count + 1) / 2, 256);
    pool.count -= count;
    memmove(stack, pool.ranges + pool.count, count * sizeof(Range));
    pool.busy += works;
    unlock(&pool.lock);
    if (!works) return 0;

    int64_t scanned = ROOTS_COST;
    bool hasFinishedRoots = false;
    if (count > 0) scanned = drain(stack, stack + count, budget);
    else if (!doesRoots) wakeDormantObjects();
    else
        hasFinishedRoots = !markSomeGoroutines() && !markSomeVariables() && !markSomeWatches() &&
                           !markSomeTimers();
    atomicAdd(&marking.scanned, scanned);
    lock(&pool.lock);
    if (hasFinishedRoots) pool.hasRoots = false;
    pool.busy--;
    unlock(&pool.lock);
    return scanned;
}

int64_t markSome(int64_t budget) {
    int64_t scanned = 0;
    for (int64_t more; scanned < budget && (more = markOnce(budget - scanned));) scanned += more;
    if (scanned < budget && !atomicLoad(&marking.isAnyoneHungry))
        atomicStore(&marking.isAnyoneHungry, true);
    return scanned;
}

bool isOutOfWork(void) {
    if (atomicLoad(&pool.busy) || hasWork()) return false;
    lock(&pool.lock);
    bool isOut = !pool.busy && !hasWork();
    unlock(&pool.lock);
    return isOut;
}

bool markUntil(int64_t deadline) {
    int64_t helpAt = Nanotime() + TIME_BEFORE_HELP;
    for (int64_t attempt = 0; !isOutOfWork();) {
        int64_t now = Nanotime();
        if (now >= deadline) return false;
        if (now >= helpAt && countUnusedProcessors() > 0 && cpuCount > 1) {
            callHelpers();
            helpAt = NEVER;
        }
        if (markSome(MARK_SLICE)) attempt = 0;
        else backOff(attempt++ / 8);
    }
    return true;
}

void finishMarking(void) { markUntil(NEVER); }

void noteRootsScanned(int64_t bytes) { atomicAdd(&marking.rootBytes, bytes); }

bool isHeapGarbage(const void *object) {
    const Span *span = spanOf((uintptr_t)object);
    bool isNewer =
        span && atomicLoad(&heap.phase) != PHASE_MARKING && span->sweptFor == heap.colour;
    return !isNewer && isUnmarked((uintptr_t)object);
}
