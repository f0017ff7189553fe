// Touching fresh memory before the program does. The kernel takes from 50 µs to clear a huge page,
// and many milliseconds where a hypervisor has to supply it first. So while the heap grows and a
// processor is unused, a helper takes those faults a little ahead of the allocator.
#include "heap/heap.h"

#define LEAST_END (HEAP_START + HUGE_PAGE + HUGE_PAGE / 4) // so that a small program stays small
#define MOST_AHEAD (16 * MB)

static uintptr_t next, end; // the huge pages to touch; they change under `heap.lock`

bool planTouching(uintptr_t allocatedEnd) {
    // Holes will take part of what comes before the goal. After it, what the sweep frees will do.
    int64_t ahead = min(max(pagesInUse * PAGE_SIZE / 16, HUGE_PAGE), MOST_AHEAD);
    ahead = min(ahead, heap.phase == PHASE_SWEEPING ? 0 : (heap.goal - pagesInUse * PAGE_SIZE) / 2);
    uintptr_t first = alignUp(allocatedEnd, HUGE_PAGE);
    uintptr_t limit = alignUp(allocatedEnd + ahead, HUGE_PAGE);
    if (limit <= first || limit == end || allocatedEnd < LEAST_END) return false;
    if (!isFreshHugePage(limit - HUGE_PAGE) || cpuCount == 1 || countUnusedProcessors() == 0)
        return false;
    next = first;
    atomicStore(&end, limit);
    return true;
}

bool touchSome(void) {
    if (atomicLoad(&next) >= atomicLoad(&end)) return false;
    lock(&heap.lock);
    uintptr_t start = next;
    next += HUGE_PAGE;
    bool touches = start < end && tryClaimFreshHugePage(start);
    unlock(&heap.lock);
    // The program may be writing there already.
    for (int64_t at = 0; touches && at < HUGE_PAGE; at += SYSTEM_PAGE)
        __asm__ volatile("lock orb $0, %0" : "+m"(*(uint8_t *)(start + at)));
    return true;
}
