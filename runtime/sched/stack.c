// Goroutine stacks. A stack is a range of addresses that never moves, and takes memory only for the
// pages that are touched. Stacks are cut from a few mappings and have no guard pages, since the
// kernel limits the number of mappings; function prologues check the limit instead.
//
// The first stacks are large. But each large stack needs page tables of its own, which cost more
// than the one page that most goroutines touch, so later ones are small and lie close together.
// A call that does not fit on a small stack continues on a large one, its *extension*.
#include "fault/for_sched.h"
#include "heap/for_sched.h"
#include "sched/spare.h"

// Below the limit there is room for a small frame, C code and a preemption.
#define STACK_RESERVE (64 * KB)
#define SMALL_STACK (256 * KB)
#define LARGE_STACK (512 * MB)
#define FIRST_LARGE_STACKS 64
#define MAX_STACKS_PER_MAPPING 1024
#define RLIMIT_AS 9

typedef struct {
    uint8_t *next;
    int64_t left, size; // stacks in the current mapping, and the size of each
    int64_t count;      // ever made
} Supply;

static SharedSpares spares;                  // its lock also guards the rest
static SpareList idleSpares, releasedSpares; // unused for one period, and for longer
static Supply smallStacks, largeStacks;
static int64_t maxStackSize = 1000000000;

// Each is a small share of the address space, which `ulimit -v` may limit, so as to leave most of
// it to the heap and to the stacks still to come.
static int64_t nextLargeSize(void) {
    uint64_t addressSpace[2] = {UINT64_MAX, UINT64_MAX};
    systemCall(SYS_GETRLIMIT, RLIMIT_AS, addressSpace);
    uint64_t share = (addressSpace[0] < 1ul << 47 ? addressSpace[0] : 1ul << 47) / 8 /
                     (2 * largeStacks.count + 1);
    int64_t size = LARGE_STACK;
    while (size > 2 * SMALL_STACK && (uint64_t)size > share) size /= 2;
    return size;
}

static void mapStacks(Supply *supply, int64_t size) {
    int64_t count = min(max(supply->count, 1), MAX_STACKS_PER_MAPPING);
    while (!(supply->next = tryMapMemory(0, count * size, MAP_NORESERVE))) {
        if (count > 1) count /= 2;
        else if (size > SMALL_STACK) size /= 2;
        else outOfMemory(size);
    }
    supply->left = count;
    supply->size = size;
    systemCall(SYS_MADVISE, supply->next, count * size, MADV_NOHUGEPAGE);
    // Huge pages make deep recursion much cheaper, and the first stacks are the likeliest to have
    // it.
    for (int64_t i = 0; i < count && supply->count < 16 && size > 2 * HUGE_PAGE; i++) {
        systemCall(SYS_MADVISE, supply->next + i * size, size - HUGE_PAGE, MADV_HUGEPAGE);
    }
}

static Stack *newStack(bool isSmall) {
    Supply *supply = isSmall ? &smallStacks : &largeStacks;
    if (supply->left == 0) mapStacks(supply, isSmall ? SMALL_STACK : nextLargeSize());
    Stack *stack = allocateForever(sizeof(Stack));
    stack->isSmall = isSmall;
    stack->bottom = supply->next;
    supply->next += supply->size;
    supply->left--;
    // Tops at equal offsets would all compete for the same few entries of the TLB and the cache.
    stack->top = supply->next - supply->count % 16 * SYSTEM_PAGE - supply->count % 13 * 64;
    supply->count++;
    return stack;
}

Stack *allocateStack(void) {
    Stack *stack = takeSpare(&self.processor->spareStacks, &spares, offsetof(Stack, next));
    if (likely(stack)) return stack;
    lock(&spares.lock);
    stack = popSpare(&idleSpares, offsetof(Stack, next));
    if (!stack) stack = popSpare(&releasedSpares, offsetof(Stack, next));
    if (!stack) stack = newStack(largeStacks.count >= FIRST_LARGE_STACKS);
    unlock(&spares.lock);
    return stack;
}

void freeStack(Stack *stack) {
    keepSpare(&self.processor->spareStacks, &spares, stack, offsetof(Stack, next));
}

uintptr_t limitOfStack(const Stack *stack) {
    return max((uintptr_t)stack->bottom + STACK_RESERVE, (uintptr_t)stack->top - maxStackSize);
}

void setStackLimitFor(const void *sp) {
    pin();
    Stack *stack = self.goroutine->stack;
    self.stackLimit = self.goroutine->stackLimit =
        limitOfStack(isOnStack(stack, sp) ? stack : stack->extension);
    unpin();
}

// Called by `morestack`, pinned. Returns the new rsp, which points to a copy of the stack
// arguments. It must not disturb the upper halves of the vector registers, as memmove would.
void *extendStack(uintptr_t *frame, int64_t argumentBytes) {
    Stack *stack = self.goroutine->stack;
    if (!stack->isSmall || !isOnStack(stack, frame) ||
        stack->top - (uint8_t *)frame > maxStackSize) {
        reportStackOverflow(frame);
    }
    if (!stack->extension) {
        lock(&spares.lock);
        stack->extension = newStack(false);
        unlock(&spares.lock);
    }
    stack->extendedAt = (uint8_t *)frame;
    volatile uintptr_t *arguments =
        (uintptr_t *)(stack->extension->top - alignUp(argumentBytes + 8, 16));
    for (int64_t i = 0; i < argumentBytes / 8; i++) arguments[i] = frame[2 + i];
    setStackLimitFor((void *)arguments);
    return (void *)arguments;
}

int64_t markStack(const Stack *stack, uint8_t *sp) {
    int64_t bytes = 0;
    if (!isOnStack(stack, sp)) {
        markLater(sp, stack->extension->top);
        bytes = stack->extension->top - sp;
        sp = stack->extendedAt;
    }
    markLater(sp, stack->top);
    return bytes + (stack->top - sp);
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
    for (Stack *stack; (stack = popSpare(&idleSpares, offsetof(Stack, next)));) {
        releaseStack(stack);
        pushSpare(&releasedSpares, stack, offsetof(Stack, next));
    }
    idleSpares = spares.list;
    spares.list = (SpareList){0};
    for (int id = 0; id < sched.highestLimit; id++) {
        moveSpares(&spares, &idleSpares, &processors[id].spareStacks, INT64_MAX,
                   offsetof(Stack, next));
    }
}

// Gives back the memory that past recursion has left below the frames of live goroutines.
void trimStacks(void) {
    for (Goroutine *goroutine = allGoroutines; goroutine; goroutine = goroutine->nextOfAll) {
        const Stack *stack = goroutine->stack;
        if (stack && stack->isSmall) stack = stack->extension;
        if (!stack) continue;
        uint8_t *sp = savedRegistersOf(goroutine), *end = isOnStack(stack, sp) ? sp : stack->top;
        int64_t size = (end - stack->bottom - STACK_RESERVE) & -SYSTEM_PAGE;
        if (size > 0) systemCall(SYS_MADVISE, stack->bottom, size, MADV_DONTNEED);
    }
}

// A lower bound: the kernel alone knows how deep each stack has been.
int64_t stackBytesInUse(void) {
    return (smallStacks.count + largeStacks.count - releasedSpares.count) * SYSTEM_PAGE;
}
