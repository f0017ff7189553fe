// Marking: finds every object that the roots reach, with the world stopped.
//
// Any aligned word that points into an object keeps it. Work is a set of ranges still to be
// scanned. Each marker has a stack of them, and gives half to the shared pool when another marker
// is hungry. Marks are whole bytes set without atomics: a race at worst scans an object twice.
#include "heap/heap.h"
#include "sched/for_heap.h"

ALLOW_LARGE_FRAMES // markers run on their threads' own stacks

#define STACK_CAPACITY 4096
#define SLICE_WORDS 256 // a longer range is scanned in pieces, which can be shared
#define BATCH 16
#define MAX_ROUND_WORDS (2 * SLICE_WORDS)
#define WORK_BETWEEN_CHECKS 512 // in objects and pointers
#define CHECKS_BEFORE_HELP 32   // a small heap is marked before a helper could wake
#define MAX_HELPERS 31

typedef struct {
    const uintptr_t *start, *end;
} Range;

static struct {
    Lock lock;
    Range *ranges;
    int64_t count, capacity;
    int64_t busy; // markers that hold work
} pool CACHE_ALIGNED;

static struct {
    int64_t hungry; // markers that wait for work
    uint32_t calls; // helpers sleep on this
    int64_t started;
    int64_t seats; // how many more may join
} helpers CACHE_ALIGNED;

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
    Range range = {(const uintptr_t *)alignUp((uintptr_t)start, 8), end};
    if (range.start < range.end) addToPool(&range, 1);
}

// Gives away the older half of a stack, which in a tree holds the larger subtrees.
static NOINLINE Range *shareHalf(Range *stack, Range *top) {
    int64_t count = top - stack, given = (count + 1) / 2;
    addToPool(stack, given);
    memmove(stack, stack + given, (count - given) * sizeof(Range));
    return top - given;
}

// Appends the range's words that point into the heap. That is as good as random, so it has no
// branch.
INLINE uintptr_t *gatherPointers(Range range, uintptr_t *found, uint64_t heapBytes) {
    for (const uintptr_t *word = range.start; word < range.end; word++) {
        uintptr_t address = *word;
        *found = address;
        found += address - HEAP_START < heapBytes;
    }
    return found;
}

// Marks an object, and pushes it if it is new and can hold pointers.
INLINE Range *markObject(uintptr_t address, Range *top) {
    Span *span = spanOfPage[(address - HEAP_START) >> PAGE_SHIFT];
    if (unlikely(!span)) return top;
    uint64_t index = objectIndex(span, address);
    if (span->marks[index] || unlikely(index >= span->objectCount)) return top;
    uintptr_t object = span->start + index * span->objectSize, end = object + span->objectSize;
    bool hasPointers = span->hasPointers;
    span->marks[index] = 1;
    if (hasPointers) *top++ = (Range){(const uintptr_t *)object, (const uintptr_t *)end};
    return top;
}

// Pushes all but the first piece of a long range, in halves so that a thief gets a large share.
static NOINLINE Range *splitRange(Range *range, Range *top) {
    while (range->end - range->start > SLICE_WORDS) {
        const uintptr_t *middle = range->start + alignUp((range->end - range->start) / 2, 8);
        *top++ = (Range){middle, range->end};
        range->end = middle;
    }
    return top;
}

static void callHelpers(void);

// Works in rounds: scans one batch of ranges while the memory of the next is being fetched.
static void drain(Range *stack, Range *top, int64_t *checksBeforeHelp) {
    Range batches[2][BATCH], *current = batches[0], *next = batches[1];
    uintptr_t pointers[MAX_ROUND_WORDS];
    uint64_t heapBytes = heapSize;
    for (int64_t currentCount = 0, work = 0; currentCount > 0 || top > stack;) {
        int64_t nextCount = 0;
        for (int64_t words = 0; top > stack && nextCount < BATCH && words < SLICE_WORDS;) {
            Range *range = &next[nextCount++];
            top--;
            range->start = top->start; // singly, as they were stored, so that the stores forward
            compilerFence();
            range->end = top->end;
            if (unlikely(range->end - range->start > SLICE_WORDS)) top = splitRange(range, top);
            __builtin_prefetch(range->start);
            __builtin_prefetch(range->end - 1);
            words += range->end - range->start;
        }
        uintptr_t *found = pointers;
        for (int64_t i = 0; i < currentCount; i++)
            found = gatherPointers(current[i], found, heapBytes);
        work += currentCount + (found - pointers);
        // Backwards, so that the first field's object is scanned first, as it was likely allocated.
        while (found > pointers) top = markObject(*--found, top);

        Range *scanned = current;
        current = next, next = scanned, currentCount = nextCount;
        if (unlikely(top > stack + STACK_CAPACITY - 2 * MAX_ROUND_WORDS))
            top = shareHalf(stack, top);
        if (likely(work < WORK_BETWEEN_CHECKS)) continue;
        work = 0;
        if (--*checksBeforeHelp == 0) callHelpers();
        if (top - stack > 1 && atomicLoad(&helpers.hungry) && !atomicLoad(&pool.count))
            top = shareHalf(stack, top);
    }
}

// Waits for work and moves some to the stack. Returns 0 once nobody has any.
static int64_t takeFromPool(Range *stack) {
    int64_t taken = 0;
    atomicAdd(&helpers.hungry, 1);
    for (int64_t attempt = 0;; attempt++) {
        if (atomicLoad(&pool.count) || !atomicLoad(&pool.busy)) {
            lock(&pool.lock);
            taken = min((pool.count + 1) / 2, 256);
            pool.count -= taken;
            memmove(stack, pool.ranges + pool.count, taken * sizeof(Range));
            pool.busy += taken > 0;
            bool isOver = pool.busy == 0;
            unlock(&pool.lock);
            if (taken || isOver) break;
        }
        backOff(attempt / 8);
    }
    atomicAdd(&helpers.hungry, -1);
    return taken;
}

static void markUntilDone(int64_t checksBeforeHelp) {
    Range stack[STACK_CAPACITY];
    for (int64_t count; (count = takeFromPool(stack)) > 0;) {
        drain(stack, stack + count, &checksBeforeHelp);
        lock(&pool.lock);
        pool.busy--;
        unlock(&pool.lock);
    }
}

// A helper that is late does no harm: the pool has work only while marking is allowed.
static void helpToMark(void) {
    for (;;) {
        uint32_t calls = atomicLoad(&helpers.calls);
        if (atomicAdd(&helpers.seats, -1) >= 0) markUntilDone(0);
        futexWait(&helpers.calls, calls, NEVER);
    }
}

static void callHelpers(void) {
    int64_t wanted = min(min(Processors(), cpuCount) - 1, MAX_HELPERS);
    if (wanted == 0) return;
    atomicStore(&helpers.seats, wanted);
    atomicAdd(&helpers.calls, 1);
    futexWake(&helpers.calls);
    for (; helpers.started < wanted; helpers.started++) startThread(newThread(), helpToMark);
}

void finishMarking(void) { markUntilDone(CHECKS_BEFORE_HELP); }

bool isHeapGarbage(const void *object) {
    Span *span = spanOf((uintptr_t)object);
    return span && !span->marks[objectIndex(span, (uintptr_t)object)];
}
