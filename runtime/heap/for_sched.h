// All that the scheduler calls in this folder.
#ifndef GOMINIC_HEAP_FOR_SCHED_H
#define GOMINIC_HEAP_FOR_SCHED_H

#include "system/base.h"

#define MAX_ALLOCATION (1L << 48) // beyond this, `make` panics instead of running out of memory

void *mallocgc(int64_t size, bool hasPointers, bool needsZero);
int64_t collectIfOverdue(int64_t now); // for the monitor; returns when to call it again

// For reporting roots.

void markLater(const void *start, const void *end); // what the words in the range point to
void finishMarking(void);
bool isHeapGarbage(const void *object); // once marking is finished

#endif
