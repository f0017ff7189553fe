// Goroutine stacks. A stack is a range of addresses that never moves, and takes memory only for the
// pages that are touched. Stacks are cut from a few mappings and have no guard pages, since the
// kernel limits the number of mappings; function prologues check the limit instead.
//
// The first stacks are large. But each large stack needs page tables of its own, which cost more
// than the one page that most goroutines touch, so later ones are small and lie close together.
// A call that does not fit on a stack continues on another, its *extension*.
#include "fault/for_sched.h"
#include "sched/spare.h"

// Below the limit there is room for a small frame, C code and a preemption.
#define STACK_RESERVE (64 * KB)
#define SMALL_STACK (256 * KB)
#define LARGE_STACK (512 * MB)
#define FIRST_LARGE_STACKS 64
#define MAX_STACKS_PER_MAPPING 1024
// Under `ulimit -v` or `-d`, addresses are as scarce as memory. Extensions then grow step by step.
#define SCARCE_SMALL_STACK (96 * KB)
#define SCARCE_LARGE_STACK (2 * MB)
#define SCARCE_FIRST_LARGE_STACKS 4

typedef struct {
    uint8_t *next;
    int64_t left, size; // stacks in the current mapping, and the size of each
    int64_t count;      // ever made
} Supply;

static SharedSpares spares;                  // its lock also guards the rest
static SpareList idleSpares, releasedSpares; // unused for one period, and for longer
static Supply smallStacks, largeStacks;
static int64_t maxStackSize = 1000000000;

uintptr_t stacksEnd = STACKS_START;

static bool areAddressesScarce(void) {
    enum { RLIMIT_DATA = 2, RLIMIT_AS = 9 };
    static uint64_t addresses[2], data[2];
    if (!addresses[0]) {
        systemCall(SYS_GETRLIMIT, RLIMIT_AS, addresses);
        systemCall(SYS_GETRLIMIT, RLIMIT_DATA, data);
    }
    return addresses[0] < STACKS_LIMIT || data[0] < STACKS_LIMIT;
}

static void mapStacks(Supply *supply, int64_t count, int64_t size) {
    while (stacksEnd + count * size > STACKS_LIMIT ||
           !tryMapMemory(stacksEnd, count * size, MAP_NORESERVE | MAP_FIXED_NOREPLACE)) {
        if (count > 1) count /= 2;
        else if (size > SMALL_STACK) size = alignUp(size / 2, SMALL_STACK);
        else outOfMemory(size);
    }
    supply->next = (uint8_t *)stacksEnd;
    supply->left = count;
    supply->size = size;
    atomicStore(&stacksEnd, stacksEnd + count * size);
    systemCall(SYS_MADVISE, supply->next, count * size, MADV_NOHUGEPAGE);
    // Huge pages make deep recursion much cheaper, and the first stacks are the likeliest to have
    // it.
    for (int64_t i = 0; i < count && supply->count < 16 && size > 2 * HUGE_PAGE; i++) {
        systemCall(SYS_MADVISE, supply->next + i * size, size - HUGE_PAGE, MADV_HUGEPAGE);
    }
}

// If the supply has run out, maps up to `most` more of that size.
static Stack *takeFrom(Supply *supply, int64_t most, int64_t size) {
    if (supply->left == 0) mapStacks(supply, min(max(supply->count, 1), most), size);
    Stack *stack = allocateForever(sizeof(Stack));
    stack->bottom = supply->next;
    supply->next += supply->size;
    supply->left--;
    // Tops at equal offsets would all compete for the same few entries of the TLB and the cache.
    int64_t pages = supply->size >= SMALL_STACK ? supply->count % 16 : 0;
    stack->top = supply->next - pages * SYSTEM_PAGE - supply->count % 13 * 64;
    supply->count++;
    return stack;
}

// `depth` is the size of the stacks that it extends.
static Stack *newLargeStack(int64_t depth) {
    int64_t scarceSize = depth > 0 ? alignUp(2 * depth, SMALL_STACK) : SCARCE_LARGE_STACK;
    Stack *stack = areAddressesScarce()
                       ? takeFrom(&largeStacks, 1, min(scarceSize, LARGE_STACK / 8))
                       : takeFrom(&largeStacks, MAX_STACKS_PER_MAPPING, LARGE_STACK);
    stack->depth = depth;
    return stack;
}

static Stack *newStack(void) {
    bool isScarce = areAddressesScarce();
    if (largeStacks.count < (isScarce ? SCARCE_FIRST_LARGE_STACKS : FIRST_LARGE_STACKS))
        return newLargeStack(0);
    return takeFrom(&smallStacks, MAX_STACKS_PER_MAPPING,
                    isScarce ? SCARCE_SMALL_STACK : SMALL_STACK);
}

Stack *allocateStack(void) {
    Stack *stack = takeSpare(&self.processor->spareStacks, &spares, offsetof(Stack, next));
    if (likely(stack)) return stack;
    lock(&spares.lock);
    stack = popSpare(&idleSpares, offsetof(Stack, next));
    if (!stack) stack = popSpare(&releasedSpares, offsetof(Stack, next));
    if (!stack) stack = newStack();
    unlock(&spares.lock);
    return stack;
}

void freeStack(Stack *stack) {
    keepSpare(&self.processor->spareStacks, &spares, stack, offsetof(Stack, next));
}

uintptr_t limitOfStack(const Stack *stack) {
    return max((intptr_t)stack->bottom + STACK_RESERVE,
               (intptr_t)stack->top + stack->depth - maxStackSize);
}

void setStackLimitFor(const void *sp) {
    pin();
    self.stackLimit = self.goroutine->stackLimit =
        limitOfStack(partWith(self.goroutine->stack, sp));
    unpin();
}

// Called by `morestack`, pinned. Returns the new rsp, which points to a copy of the stack
// arguments. It must not disturb the upper halves of the vector registers, as memmove would.
void *extendStack(uintptr_t *frame, int64_t argumentBytes) {
    Stack *stack = (Stack *)partWith(self.goroutine->stack, frame);
    int64_t depth = stack->depth + (stack->top - stack->bottom);
    if (depth - STACK_RESERVE >= maxStackSize) reportStackOverflow(frame, maxStackSize);
    if (!stack->extension) {
        lock(&spares.lock);
        stack->extension = newLargeStack(depth);
        unlock(&spares.lock);
    }
    stack->extendedAt = (uint8_t *)frame;
    volatile uintptr_t *arguments =
        (uintptr_t *)(stack->extension->top - alignUp(argumentBytes + 8, 16));
    for (int64_t i = 0; i < argumentBytes / 8; i++) arguments[i] = frame[2 + i];
    setStackLimitFor((void *)arguments);
    return (void *)arguments;
}

// Applies to the current goroutine and to those that start later.
int64_t SwapMaxStack(int64_t size) {
    int64_t old = atomicSwap(&maxStackSize, size);
    setStackLimitFor(&old);
    return old;
}

static void releaseStack(const Stack *stack) {
    for (; stack; stack = stack->extension) {
        systemCall(SYS_MADVISE, stack->bottom, alignUp(stack->top - stack->bottom, SYSTEM_PAGE),
                   MADV_DONTNEED);
    }
}

// Gives back the memory of the stacks that have not been used since the previous call.
void releaseIdleStacks(void) {
    lock(&spares.lock);
    for (Stack *stack; (stack = popSpare(&idleSpares, offsetof(Stack, next)));) {
        unlock(&spares.lock);
        releaseStack(stack);
        lock(&spares.lock);
        pushSpare(&releasedSpares, stack, offsetof(Stack, next));
    }
    idleSpares = spares.list;
    spares.list = (SpareList){0};
    unlock(&spares.lock);
}

void gatherSpareStacks(void) {
    for (int id = 0; id < sched.highestLimit; id++) {
        moveSpares(&spares, &spares.list, &processors[id].spareStacks, INT64_MAX,
                   offsetof(Stack, next));
    }
}

// Gives back the memory that past recursion has left below the frames of live goroutines.
void trimStacks(void) {
    for (Goroutine *goroutine = allGoroutines; goroutine; goroutine = goroutine->nextOfAll) {
        uint8_t *sp = savedRegistersOf(goroutine);
        const Stack *stack = partWith(goroutine->stack, sp);
        if (!stack) continue;
        releaseStack(stack->extension);
        int64_t size = (sp - stack->bottom - STACK_RESERVE) & -SYSTEM_PAGE;
        if (size > SMALL_STACK) systemCall(SYS_MADVISE, stack->bottom, size, MADV_DONTNEED);
    }
}

// A lower bound: the kernel alone knows how deep each stack has been.
int64_t stackBytesInUse(void) {
    return (smallStacks.count + largeStacks.count - releasedSpares.count) * SYSTEM_PAGE;
}
