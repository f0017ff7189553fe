// All that the scheduler calls in this folder.
#ifndef GOMINIC_HEAP_FOR_SCHED_H
#define GOMINIC_HEAP_FOR_SCHED_H

#include "system/base.h"

#define MAX_ALLOCATION (1L << 48) // beyond this, `make` panics instead of running out of memory

void *mallocgc(int64_t size, bool hasPointers, bool needsZero);
// Tells the collector where the pointers are in an object that has just been allocated.
void describeObject(const void *object, Layout layout);

INLINE Layout layoutOf(const Type *type, uint32_t skipped) {
    if (type->size > 8 * MOST_MASKED_WORDS) return (Layout){(uintptr_t)type, 0, skipped};
    return (Layout){type->pointerWords & ~IS_MIXED, type->size / 8, skipped};
}

// For a row of values of the type.
INLINE void *described(void *object, const Type *type) {
    if (type->pointerWords & IS_MIXED) describeObject(object, layoutOf(type, 0));
    return object;
}

int64_t collectIfOverdue(int64_t now); // for the monitor; returns when to call it again
bool isCollecting(void);               // which may yet run finalizers

// For reporting roots. The caller is pinned.

void markWords(const uintptr_t *start, const uintptr_t *end); // what they point to
void addDormantObject(const uintptr_t *start, const uintptr_t *end);
void noteRootsScanned(int64_t bytes);
bool isHeapGarbage(const void *object); // from the end of the marking to the sweep of its span

// Barriers. The caller is pinned.

extern uint8_t isMarking;
void markPointer(const void *pointer);             // that leaves a root
void logOverwrite(const void *start, size_t size); // only while `isMarking`

#endif
