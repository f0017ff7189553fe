// Spans: making them, handing them to threads, and sorting them after a collection.
#include "bytes/vector.h"
#include "heap/heap.h"

#define POISON 0xdb

Heap heap;

static Span *spansWithRoom[SPAN_CLASSES];
static Span *spareDescriptors[SIZE_CLASSES]; // their marks are all clear

void *memset(void *start, int byte, size_t size);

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
    };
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
    if (span) {
        *list = span->next;
    } else {
        span = newSpan(sizeClass, hasPointers, classSizes[sizeClass], pagesOfClass(sizeClass));
        notePagesWritten(span->start, span->pageCount);
    }
    heap.committed += (span->objectCount - span->markedCount) * span->objectSize;
    unlock(&heap.lock);
    return span;
}

void *allocateLargeObject(int64_t size, bool hasPointers, int64_t overwritten) {
    if ((uint64_t)size > HEAP_MAX_SIZE) outOfMemory(size);
    int64_t rounded = alignUp(size, PAGE_SIZE), pageCount = rounded / PAGE_SIZE;
    pin();
    lock(&heap.lock);
    // Only the words that were asked for are scanned, but a pointer to any byte keeps the object.
    Span *span = newSpan(0, hasPointers, alignUp(size, 8), pageCount);
    heap.committed += rounded;
    heap.largeObjects++;
    heap.largeBytes += rounded;
    unlock(&heap.lock);

    if (overwritten < size) clearWrittenPages(span->start + overwritten, span->start + size);

    lock(&heap.lock);
    int64_t residentBefore = pagesResident;
    notePagesWritten(span->start, pageCount);
    // The object did not fit in the holes, so if there are many, give some back instead.
    if (pagesResident > residentBefore) {
        int64_t needed = max(heap.goal, heap.committed);
        int64_t allowed = saturatingAdd(needed, needed / 8 + 4 * MB);
        if (pagesResident * PAGE_SIZE > allowed)
            releaseFreePages(max(allowed, residentBefore * PAGE_SIZE));
    }
    unlock(&heap.lock);
    if (unlikely(observers.run))
        observers.run(span->start, rounded, 1, spanClassOf(0, hasPointers));
    void *object = (void *)span->start;
    __asm__ volatile("" : "+r"(object)); // from here on, this pointer keeps the object alive
    unpin();
    return object;
}

void clearMarks(void) {
    for (int64_t i = 0; i < heap.spanCount; i++) {
        Span *span = heap.spans[i];
        if (span->markedCount) memclr(span->marks, span->objectCount);
    }
}

static void poisonGarbage(Span *span) {
    for (int64_t i = 0; i < span->objectCount;) {
        int64_t first = i;
        while (i < span->objectCount && !span->marks[i]) i++;
        memset((void *)(span->start + first * span->objectSize), POISON,
               (i - first) * span->objectSize);
        while (span->marks[i]) i++;
    }
}

// Frees the spans with nothing marked, and lists those with room. Their free objects are found
// later, by the threads that allocate from them.
void sweepSpans(void) {
    memclr(spansWithRoom, sizeof spansWithRoom);
    memclr(&heap.live, sizeof heap.live);
    int64_t kept = 0;
    for (int64_t i = 0; i < heap.spanCount; i++) {
        Span *span = heap.spans[i];
        if (heap.stress) poisonGarbage(span);
        span->markedCount = countByte(span->marks, alignUp(span->objectCount, 16), 1);
        if (span->markedCount == 0) {
            freePages(span->start, span->pageCount);
            span->next = spareDescriptors[span->sizeClass];
            spareDescriptors[span->sizeClass] = span;
            continue;
        }
        heap.spans[kept++] = span;
        heap.live.objects[span->sizeClass] += span->markedCount;
        heap.live.bytes += span->sizeClass ? span->markedCount * span->objectSize
                                           : (uint64_t)span->pageCount * PAGE_SIZE;
        // A few scattered holes are not worth the search.
        if (span->objectCount - span->markedCount > span->objectCount / 16) {
            Span **list = &spansWithRoom[spanClassOf(span->sizeClass, span->hasPointers)];
            span->next = *list;
            *list = span;
        }
    }
    heap.spanCount = kept;
    heap.committed = heap.live.bytes;
    restartPageSearch();
}
