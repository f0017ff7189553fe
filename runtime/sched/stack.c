// Goroutine stacks. Each is a large range of addresses that never moves, and takes memory only for
// the pages that are touched. They are cut from a few mappings and have no guard pages, since the
// kernel limits the number of mappings; function prologues check the limit instead.
#include "sched/spare.h"

// Below the limit there is room for a small frame, the runtime's C code and a preemption.
#define STACK_RESERVE (64 * KB)
#define MIN_STACK (256 * KB)
#define MAX_STACKS_PER_MAPPING 1024
#define RLIMIT_AS 9

// Later stacks are smaller, so that millions fit in the address space.
static const struct { int64_t upToCount, size; } tiers[] = {
    {1 << 10, 512 * MB}, {1 << 17, 256 * MB}, {1 << 20, 32 * MB}, {INT64_MAX, 1 * MB},
};

static SharedSpares spares;
static SpareList idleSpares, releasedSpares; // unused for one period, and for longer

static struct {
    uint8_t *next;
    int64_t left, size; // stacks in the current mapping, and the size of each
    int64_t count;      // ever made
} supply;

static int64_t maxStackSize = 1000000000;

static int64_t nextStackSize(void) {
    int tier = 0;
    while (supply.count >= tiers[tier].upToCount) tier++;
    uint64_t addressSpace[2] = {UINT64_MAX, UINT64_MAX};
    systemCall(SYS_GETRLIMIT, RLIMIT_AS, addressSpace);
    // Under `ulimit -v`, leave most of the space to the heap and to the stacks still to come.
    int64_t size = tiers[tier].size;
    while (size > MIN_STACK && (uint64_t)size > addressSpace[0] / 16 / (4 * supply.count + 1)) size /= 2;
    return size;
}

static void mapStacks(void) {
    supply.size = nextStackSize();
    supply.left = min(max(supply.count, 1), MAX_STACKS_PER_MAPPING);
    while (!(supply.next = tryMapMemory(0, supply.left * supply.size, MAP_NORESERVE))) {
        if (supply.size > MIN_STACK) supply.size /= 2;
        else if (supply.left > 1) supply.left /= 2;
        else outOfMemory(MIN_STACK);
    }
    systemCall(SYS_MADVISE, supply.next, supply.left * supply.size, MADV_NOHUGEPAGE);
    // Few programs have deep recursion in many goroutines, and huge pages make it much cheaper.
    if (supply.count < 16 && supply.size > 2 * HUGE_PAGE) {
        for (int64_t i = 0; i < supply.left; i++) {
            systemCall(SYS_MADVISE, supply.next + i * supply.size, supply.size - HUGE_PAGE, MADV_HUGEPAGE);
        }
    }
}

static Stack *newStack(void) {
    if (supply.left == 0) mapStacks();
    Stack *stack = allocateForever(sizeof(Stack));
    stack->bottom = supply.next;
    supply.next += supply.size;
    supply.left--;
    // Tops at equal offsets would all compete for the same few entries of the TLB and the cache.
    int64_t pages = supply.size > MB ? supply.count % 128 : 0, lines = supply.count % 13;
    stack->top = supply.next - pages * SYSTEM_PAGE - lines * 64;
    supply.count++;
    return stack;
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
    return max((uintptr_t)stack->bottom + STACK_RESERVE, (uintptr_t)stack->top - maxStackSize);
}

// Applies to the current goroutine and to those that start later.
int64_t SwapMaxStack(int64_t size) {
    pin();
    int64_t old = atomicSwap(&maxStackSize, size);
    self.stackLimit = self.goroutine->stackLimit = limitOfStack(self.goroutine->stack);
    unpin();
    return old;
}

// Gives back the memory of the stacks that have not been used since the previous call.
void releaseIdleStacks(void) {
    for (Stack *stack; (stack = popSpare(&idleSpares, offsetof(Stack, next)));) {
        int64_t size = alignUp(stack->top - stack->bottom, SYSTEM_PAGE);
        systemCall(SYS_MADVISE, stack->bottom, size, MADV_DONTNEED);
        pushSpare(&releasedSpares, stack, offsetof(Stack, next));
    }
    idleSpares = spares.list;
    spares.list = (SpareList){0};
    for (int id = 0; id < sched.highestLimit; id++) {
        moveSpares(&spares, &idleSpares, &processors[id].spareStacks, INT64_MAX, offsetof(Stack, next));
    }
}

// A lower bound: the kernel alone knows how deep each stack has been.
int64_t stackBytesInUse(void) { return (supply.count - releasedSpares.count) * SYSTEM_PAGE; }
