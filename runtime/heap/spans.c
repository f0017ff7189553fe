// Spans: making them, handing them to threads, and freeing them.
#include "heap/heap.h"

Heap heap;

static Span *spansWithRoom[SPAN_CLASSES];
static Span *spareDescriptors[SIZE_CLASSES]; // their marks are all clear

// There is always a clear mark after the last object's, and marks are read 16 at a time.
static int64_t marksSize(int64_t objectCount) { return alignUp(objectCount + 17, 16); }

static Span *newSpan(int sizeClass, bool hasPointers, int64_t objectSize, int64_t pageCount) {
    uintptr_t start = allocatePages(pageCount);
    int64_t objectCount = sizeClass ? pageCount * PAGE_SIZE / objectSize : 1;
    Span *span = spareDescriptors[sizeClass];
    if (span) spareDescriptors[sizeClass] = span->next;
    else span = allocateForever(alignUp(sizeof(Span) + marksSize(objectCount), 64));
    *span = (Span){
        .start = start,
        .objectSize = objectSize,
        .reciprocal = sizeClass ? UINT32_MAX / objectSize + 1 : 0,
        .objectCount = objectCount,
        .pageCount = pageCount,
        .sizeClass = sizeClass,
        .hasPointers = hasPointers,
        .sweptFor = heap.colour,
        .extents = extentsOfClass(sizeClass, hasPointers),
        .layouts = span->layouts,
    };
    if (isMarking && sizeClass == 0) span->marks[0] = heap.colour;
    compilerFence(); // a marker may find it from here on
    Span **entries = &spanOfPage[(start - HEAP_START) >> PAGE_SHIFT];
    for (int64_t i = 0; i < pageCount; i++) entries[i] = span;
    if (heap.spanCount == heap.spanCapacity) {
        heap.spans = growList(heap.spans, &heap.spanCapacity, sizeof(Span *));
    }
    return heap.spans[heap.spanCount++] = span;
}

Span *takeSpanWithRoom(int sizeClass, bool hasPointers) {
    lock(&heap.lock);
    Span **list = &spansWithRoom[spanClassOf(sizeClass, hasPointers)], *span = *list;
    bool needsHelper = false;
    if (span) {
        *list = span->next;
    } else {
        span = newSpan(sizeClass, hasPointers, classSizes[sizeClass], pagesOfClass(sizeClass));
        notePagesWritten(span->start, span->pageCount);
        needsHelper = planTouching(span->start + span->pageCount * PAGE_SIZE);
    }
    heap.committed += (span->objectCount - span->markedCount) * span->objectSize;
    unlock(&heap.lock);
    if (needsHelper) callFirstHelper();
    return span;
}

void *allocateLargeObject(int64_t size, bool hasPointers, int64_t overwritten) {
    if ((uint64_t)size > HEAP_MAX_SIZE) outOfMemory(size);
    int64_t rounded = alignUp(size, PAGE_SIZE), pageCount = rounded / PAGE_SIZE;
    // What the sweep is about to free is better than fresh memory.
    while (atomicLoad(&heap.phase) == PHASE_SWEEPING && size >= MB && sweepSome()) continue;
    pin();
    lock(&heap.lock);
    // Only the words that were asked for are scanned, but a pointer to any byte keeps the object.
    Span *span = newSpan(0, hasPointers, alignUp(size, 8), pageCount);
    heap.committed += rounded;
    heap.largeObjects++;
    heap.largeBytes += rounded;
    bool needsHelper = size < HUGE_PAGE && planTouching(span->start + rounded);
    unlock(&heap.lock);
    if (needsHelper) callFirstHelper();

    if (unlikely(observers.run)) observers.run(span->start, rounded, 1, NULL);
    void *object = (void *)span->start;
    __asm__ volatile("" : "+r"(object)); // from here on, this pointer keeps the object alive
    unpin();

    if (overwritten < size) clearWrittenPages(span->start + overwritten, span->start + size);
    lock(&heap.lock);
    int64_t residentBefore = pagesResident;
    notePagesWritten(span->start, pageCount);
    int64_t freshPages = pagesResident - residentBefore, allowed = bytesWorthKeeping();
    unlock(&heap.lock);
    if (overwritten == 0 && freshPages > pageCount / 2) guessDensity(span);
    // The object did not fit in the holes, so if there are many, give some back instead.
    if (freshPages > 0) releaseFreePages(max(allowed, residentBefore * PAGE_SIZE));
    return object;
}

void listSpanWithRoom(Span *span) {
    Span **list = &spansWithRoom[spanClassOf(span->sizeClass, span->hasPointers)];
    span->next = *list;
    *list = span;
}

void forgetSpansWithRoom(void) { memclr(spansWithRoom, sizeof spansWithRoom); }

void freeSpan(Span *span) {
    if (span->lacksHugePages) restoreHugePages(span);
    freePages(span->start, span->pageCount);
    span->next = spareDescriptors[span->sizeClass];
    spareDescriptors[span->sizeClass] = span;
}
