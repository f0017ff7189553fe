// Marking: finds every object that the roots reach. Any number of threads may take part, a slice of
// work at a time, while the program runs or not.
//
// Work is a set of ranges still to be scanned. Each marker has a stack of them, gives half to the
// shared pool when another marker is hungry, and the rest when its slice ends. Marks are whole
// bytes set without atomics: a race at worst scans an object twice.
#include "heap/heap.h"

ALLOW_LARGE_FRAMES // markers run on their threads' own stacks

#define STACK_CAPACITY 4096
#define SLICE_WORDS 256 // a longer range is scanned in pieces, which can be shared
#define BATCH 16
#define MAX_ROUND_WORDS (2 * SLICE_WORDS)
#define WORK_BETWEEN_CHECKS 512              // in objects and pointers
#define TIME_BEFORE_HELP (400 * MICROSECOND) // a small heap is marked before a helper could wake
#define ROOTS_COST (16 * KB) // a step through the roots counts as this much scanning

typedef struct {
    const uintptr_t *start;
    uintptr_t end; // plus HAS_TYPE, if it lies in an object that is scanned by its type
} Range;
#define HAS_TYPE 1ul

INLINE int64_t wordsIn(Range range) { return (range.end - (uintptr_t)range.start) / 8; }

static struct {
    Lock lock;
    Range *ranges;
    int64_t count, capacity;
    int64_t busy;  // markers that hold work
    bool hasRoots; // that nobody has started on
} pool CACHE_ALIGNED;

extern uint8_t scannedDataStart[], scannedDataEnd[], scannedBssStart[], scannedBssEnd[];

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
    Range range = {(const uintptr_t *)alignUp((uintptr_t)start, 8), (uintptr_t)end & -8};
    if ((uintptr_t)range.start < range.end) addToPool(&range, 1);
}

// Gives away the older half of a stack, which in a tree holds the larger subtrees.
static NOINLINE Range *shareHalf(Range *stack, Range *top) {
    int64_t count = top - stack, given = (count + 1) / 2;
    addToPool(stack, given);
    memmove(stack, stack + given, (count - given) * sizeof(Range));
    return top - given;
}

// Appends the range's words that point into the heap or a stack. That is as good as random, so it
// has no branch.
INLINE uintptr_t *gatherPointers(Range range, uintptr_t *found, uint64_t reach) {
    if (unlikely(range.end & HAS_TYPE))
        return dropIntegers(range.start, range.start + wordsIn(range), found);
    for (const uintptr_t *word = range.start; (uintptr_t)word < range.end; word++) {
        uintptr_t address = *word;
        *found = address;
        found += address - HEAP_START < reach;
    }
    return found;
}

// Marks an object, and pushes it if it is new and can hold pointers.
INLINE Range *markObject(uintptr_t address, Range *top, uint8_t colour) {
    if (unlikely(address - HEAP_START >= heapSize)) {
        noteStackAddress(address);
        return top;
    }
    Span *span = spanOfPage[(address - HEAP_START) >> PAGE_SHIFT];
    if (unlikely(!span)) return top;
    uint64_t index = objectIndex(span, address);
    if (span->marks[index] == colour || unlikely(index >= span->objectCount)) return top;
    uintptr_t object = span->start + index * span->objectSize, end = object + span->objectSize;
    bool hasPointers = span->hasPointers;
    if (unlikely(span->types) && span->types[index]) end += HAS_TYPE;
    span->marks[index] = colour;
    if (hasPointers) *top++ = (Range){(const uintptr_t *)object, end};
    return top;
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
    while (wordsIn(*range) > SLICE_WORDS) {
        const uintptr_t *middle = range->start + alignUp(wordsIn(*range) / 2, 8);
        *top++ = (Range){middle, range->end};
        range->end = (uintptr_t)middle + (range->end & HAS_TYPE);
    }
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
        while (top > stack && nextCount < BATCH && words < SLICE_WORDS && scanned < budget) {
            Range *range = &next[nextCount++];
            top--;
            range->start = top->start; // singly, as they were stored, so that the stores forward
            compilerFence();
            range->end = top->end;
            if (unlikely(wordsIn(*range) > SLICE_WORDS)) top = splitRange(range, top);
            __builtin_prefetch(range->start);
            __builtin_prefetch((void *)(range->end - 8));
            words += wordsIn(*range);
        }
        scanned += 8 * words;
        uintptr_t *found = pointers;
        for (int64_t i = 0; i < currentCount; i++) found = gatherPointers(current[i], found, reach);
        work += currentCount + (found - pointers);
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
    marking = (Marking){.rootBytes = (scannedDataEnd - scannedDataStart) +
                                     (scannedBssEnd - scannedBssStart)};
    forgetDormantObjects();
    startMarkingGoroutines();
    startMarkingWatches();
    startMarkingTimers();
    // A helper may join in at any moment from here on.
    lock(&pool.lock);
    pool.hasRoots = true;
    unlock(&pool.lock);
    markLater(scannedDataStart, scannedDataEnd);
    markLater(scannedBssStart, scannedBssEnd);
    markTypedVariables();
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
    else hasFinishedRoots = !markSomeGoroutines() && !markSomeWatches();
    if (hasFinishedRoots) markTimers();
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

void noteStackScanned(int64_t bytes) { atomicAdd(&marking.rootBytes, bytes); }

bool isHeapGarbage(const void *object) { return isUnmarked((uintptr_t)object); }
