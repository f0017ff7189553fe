// All that the scheduler calls in this folder.
#ifndef GOMINIC_HEAP_FOR_SCHED_H
#define GOMINIC_HEAP_FOR_SCHED_H

#include "system/base.h"

#define MAX_ALLOCATION (1L << 48) // beyond this, `make` panics instead of running out of memory

void *mallocgc(int64_t size, bool hasPointers, bool needsZero);
int64_t collectIfOverdue(int64_t now); // for the monitor; returns when to call it again
bool isCollecting(void);               // which may yet run finalizers

// For reporting roots. The caller is pinned.

void markLater(const void *start, const void *end); // what the words in the range will point to
void markWords(const uintptr_t *start, const uintptr_t *end); // what they point to now
void addDormantObject(const uintptr_t *start, const uintptr_t *end);
void noteStackScanned(int64_t bytes);
void finishMarking(void);
bool isHeapGarbage(const void *object); // as far as the marking has got

// Barriers. The caller is pinned.

extern uint8_t isMarking;
void markPointer(const void *pointer);             // that leaves a root
void logOverwrite(const void *start, size_t size); // only while `isMarking`

#endif
