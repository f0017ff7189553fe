// All that the heap calls in this folder.
#ifndef GOMINIC_SCHED_FOR_HEAP_H
#define GOMINIC_SCHED_FOR_HEAP_H

#include "system/base.h"

// Stopping the world.

// Runs `function` on the thread's own stack, where it may stop the world.
void runPaused(void (*function)(void *), void *argument);
bool tryStopWorld(void); // false after waiting for another thread's stop to end
void restartWorld(void);
void pollPreemption(void);

// Roots.

int64_t markGoroutines(void); // returns the bytes of stack to scan
void markTimers(void);
void dropUnreachableTimers(void);
// Wipes what earlier calls left just below rsp, which would show through the gaps in later frames.
void clearDeadStack(void);

// The memory of stacks.

void releaseIdleStacks(void);
void trimStacks(void);
int64_t stackBytesInUse(void);

// Running the collector's own work.

extern int64_t cpuCount;
int64_t Processors(void);
void startSystemGoroutine(Closure *entry);
void startMonitor(void);
void yieldProcessor(void); // the caller is not pinned

#endif
