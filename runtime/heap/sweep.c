// Sweeping: frees the spans with nothing marked, and lists those with room. Their free objects are
// found later, by the threads that allocate from them. Nothing is allocated from a span between the
// end of the marking and its sweep.
#include "bytes/vector.h"
#include "heap/heap.h"

#define POISON 0xdb
#define BATCH 32

// Under `heap.lock`. In `heap.spans`, the survivors are moved down over the freed ones.
static struct {
    int64_t next, end, kept;
    Tally live;
    bool mayEnd;
} sweep;

void *memset(void *start, int byte, size_t size);

static void poisonGarbage(Span *span) {
    for (int64_t i = 0; i < span->objectCount;) {
        int64_t first = i;
        while (i < span->objectCount && !span->marks[i]) i++;
        memset((void *)(span->start + first * span->objectSize), POISON,
               (i - first) * span->objectSize);
        while (span->marks[i]) i++;
    }
}

// Clears the marks of other colours, and counts the rest.
static int64_t keepOwnMarks(Span *span, char colour) {
    typedef long long Sums __attribute__((vector_size(16)));
    Sums sums = {0, 0};
    for (uint8_t *at = span->marks, *end = at + span->objectCount; at < end; at += 16) {
        Bytes16 isOwn = (Bytes16)((AT(Bytes16, at) & COLOUR_BITS) == colour);
        AT(Bytes16, at) &= isOwn;
        sums += (Sums)__builtin_ia32_psadbw128(isOwn & 1, (Bytes16){0});
    }
    return sums[0] + sums[1];
}

static void sweepSpan(Span *span) {
    if (span->watches) fireWatches(span);
    span->markedCount = keepOwnMarks(span, heap.colour);
    atomicStore(&span->sweptFor, heap.colour);
    if (heap.stress) poisonGarbage(span);
    if (span->markedCount == 0) return freeSpan(span);
    int64_t bytes = span->sizeClass ? span->markedCount * span->objectSize
                                    : (uint64_t)span->pageCount * PAGE_SIZE;
    heap.spans[sweep.kept++] = span;
    sweep.live.objects[span->sizeClass] += span->markedCount;
    sweep.live.bytes += bytes;
    heap.committed += bytes;
    // A few scattered holes are not worth the search.
    if (span->objectCount - span->markedCount > span->objectCount / 16) listSpanWithRoom(span);
}

void startSweeping(void) {
    startDroppingTimers();
    lock(&heap.lock);
    memclr(&sweep, sizeof sweep);
    sweep.end = heap.spanCount;
    forgetSpansWithRoom();
    heap.committed = 0;
    atomicStore(&heap.phase, PHASE_SWEEPING);
    unlock(&heap.lock);
}

bool sweepSome(void) {
    lock(&heap.lock);
    if (countTimersToCheck() > 0) {
        unlock(&heap.lock);
        dropSomeTimers();
        return true;
    }
    int64_t pagesBefore = pagesInUse;
    for (int64_t end = min(sweep.next + BATCH, sweep.end); sweep.next < end;) {
        if (sweep.next + 2 < sweep.end) __builtin_prefetch(heap.spans[sweep.next + 2]);
        sweepSpan(heap.spans[sweep.next++]);
    }
    if (pagesInUse < pagesBefore) restartPageSearch();
    bool hasMore = sweep.next < sweep.end;
    unlock(&heap.lock);
    return hasMore;
}

void allowEndOfSweep(void) { atomicStore(&sweep.mayEnd, true); }

bool tryEndSweeping(void) {
    lock(&heap.lock);
    bool ends = sweep.mayEnd && sweep.next == sweep.end;
    if (ends) {
        int64_t newer = heap.spanCount - sweep.end;
        memmove(heap.spans + sweep.kept, heap.spans + sweep.end, newer * sizeof(Span *));
        heap.spanCount = sweep.kept + newer;
        heap.live = sweep.live;
        sweep.mayEnd = false;
    }
    unlock(&heap.lock);
    return ends;
}
