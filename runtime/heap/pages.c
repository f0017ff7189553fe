// The page allocator: first fit over a bitmap, which keeps the heap's low addresses busy and its
// high ones free to be given back to the kernel.
#include "heap/heap.h"

// One bit for each page. A page that has not been written holds zeros and takes no memory.
typedef struct {
    uint64_t inUse, written;
} PageBits;
#define pageBits ((PageBits *)(HEAP_START - 8 * GB))

#define GROWTH (4 * MB)
// The first pages handed out lie at the end of a range that is not a huge page, so that a small
// program stays small.
#define FIRST_PAGE ((HUGE_PAGE - 512 * KB) / PAGE_SIZE)
#define TRACKED_LENGTHS 64

uint64_t heapSize;
int64_t pagesInUse, pagesResident;

// No free run of n pages starts below searchStart[n]. That stays true until pages are freed.
static int64_t searchStart[TRACKED_LENGTHS + 1];

static int64_t pageOf(uintptr_t address) { return (address - HEAP_START) >> PAGE_SHIFT; }
static uintptr_t addressOf(int64_t page) { return HEAP_START + (page << PAGE_SHIFT); }

typedef enum { FREE, IN_USE, WRITTEN, UNWRITTEN, RELEASABLE, UNRELEASABLE } PageState;

INLINE uint64_t pagesInState(int64_t word, PageState state) {
    uint64_t inUse = pageBits[word].inUse, written = atomicLoad(&pageBits[word].written);
    switch (state) {
    case FREE: return ~inUse;
    case IN_USE: return inUse;
    case WRITTEN: return written;
    case UNWRITTEN: return ~written;
    case RELEASABLE: return written & ~inUse;
    default: return ~written | inUse;
    }
}

// The first page from `page` on that is in the state, or `limit`.
INLINE int64_t nextPage(PageState state, int64_t page, int64_t limit) {
    while (page < limit) {
        uint64_t matches = pagesInState(page / 64, state) >> page % 64;
        if (matches) return min(page + __builtin_ctzll(matches), limit);
        page = (page | 63) + 1;
    }
    return limit;
}

// Sets or clears one field's bits for a range of pages. Returns how many changed.
static int64_t setBits(size_t field, int64_t page, int64_t count, bool value) {
    int64_t changed = 0;
    for (int64_t end = page + count; page < end; page++) {
        uint64_t *word = (uint64_t *)((uint8_t *)&pageBits[page / 64] + field),
                 bit = 1ul << page % 64;
        if (!(*word & bit) == !value) continue;
        atomicStore(word, *word ^ bit);
        changed++;
    }
    return changed;
}

static bool extendMapping(const void *base, int64_t oldSize, int64_t newSize) {
    int64_t from = alignUp(oldSize, SYSTEM_PAGE), to = alignUp(newSize, SYSTEM_PAGE);
    return from == to || tryMapMemory((uintptr_t)base + from, to - from, MAP_FIXED_NOREPLACE);
}

static bool growHeap(int64_t pages) {
    int64_t oldPages = heapSize / PAGE_SIZE, size = alignUp(pages * PAGE_SIZE, GROWTH);
    pages = size / PAGE_SIZE;
    if (size > HEAP_MAX_SIZE || !extendMapping((void *)HEAP_START, heapSize, size) ||
        !extendMapping(spanOfPage, oldPages * sizeof(Span *), pages * sizeof(Span *)) ||
        !extendMapping(pageBits, oldPages / 64 * sizeof(PageBits), pages / 64 * sizeof(PageBits))) {
        return false;
    }
    int64_t hugeFrom = max(heapSize, HUGE_PAGE);
    systemCall(SYS_MADVISE, HEAP_START + hugeFrom, size - hugeFrom, MADV_HUGEPAGE);
    atomicStore(&heapSize, size);
    return true;
}

uintptr_t allocatePages(int64_t count) {
    int64_t limit = max(heapSize / PAGE_SIZE, FIRST_PAGE);
    int64_t page = max(searchStart[min(count, TRACKED_LENGTHS)], FIRST_PAGE);
    for (;;) {
        page = nextPage(FREE, page, limit);
        int64_t end = nextPage(IN_USE, page, min(page + count, limit));
        if (end == page + count) break;
        if (end == limit) {
            if (!growHeap(page + count)) outOfMemory(count * PAGE_SIZE);
            break;
        }
        page = end;
    }
    if (count <= TRACKED_LENGTHS) searchStart[count] = page + count;
    pagesInUse += setBits(offsetof(PageBits, inUse), page, count, true);
    return addressOf(page);
}

void notePagesWritten(uintptr_t start, int64_t count) {
    pagesResident += setBits(offsetof(PageBits, written), pageOf(start), count, true);
}

bool isFreshHugePage(uintptr_t start) {
    int64_t page = pageOf(start), limit = page + HUGE_PAGE / PAGE_SIZE;
    return start - HEAP_START >= heapSize ||
           (nextPage(WRITTEN, page, limit) == limit && nextPage(IN_USE, page, limit) == limit);
}

bool tryClaimFreshHugePage(uintptr_t start) {
    if (!isFreshHugePage(start)) return false;
    if (start - HEAP_START >= heapSize && !growHeap(pageOf(start + HUGE_PAGE))) return false;
    notePagesWritten(start, HUGE_PAGE / PAGE_SIZE);
    return true;
}

void clearWrittenPages(uintptr_t from, uintptr_t to) {
    int64_t limit = pageOf(to + PAGE_SIZE - 1);
    for (int64_t page = pageOf(from); (page = nextPage(WRITTEN, page, limit)) < limit;) {
        uintptr_t start = max(addressOf(page), from);
        page = nextPage(UNWRITTEN, page, limit);
        memclr((void *)start, min(addressOf(page), to) - start);
    }
}

void freePages(uintptr_t start, int64_t count) {
    pagesInUse -= setBits(offsetof(PageBits, inUse), pageOf(start), count, false);
    memclr(&spanOfPage[pageOf(start)], count * sizeof(Span *));
}

void restartPageSearch(void) { memclr(searchStart, sizeof searchStart); }

// Works down from the top, a huge page at a time so as to split few of them.
void releaseFreePages(int64_t residentBytesWanted) {
    const int64_t step = HUGE_PAGE / PAGE_SIZE;
    for (int64_t limit = atomicLoad(&heapSize) / PAGE_SIZE; limit > 0; limit -= step) {
        if (atomicLoad(&pagesResident) <=
            max(residentBytesWanted / PAGE_SIZE, atomicLoad(&pagesInUse)))
            return;
        if (nextPage(RELEASABLE, limit - step, limit) == limit) continue;
        lock(&heap.lock);
        for (int64_t page = limit - step; (page = nextPage(RELEASABLE, page, limit)) < limit;) {
            int64_t count = nextPage(UNRELEASABLE, page, limit) - page;
            releaseMemory((void *)addressOf(page), count * PAGE_SIZE);
            pagesResident -= setBits(offsetof(PageBits, written), page, count, false);
        }
        unlock(&heap.lock);
        letWaitersIn();
    }
}
