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

// The `start` functions need the world stopped. The others return false when nothing was left.
void startMarkingGoroutines(void);
bool markSomeGoroutines(void);
void startMarkingTimers(void);
bool markSomeTimers(void);
// Timers that the marking has not reached must be dropped before the sweep.
void startDroppingTimers(void);
int64_t countTimersToCheck(void);
void dropSomeTimers(void);

// The memory of stacks.

extern uintptr_t stacksEnd;
void gatherSpareStacks(void); // from the processors; the world is stopped
void releaseIdleStacks(void);
void trimStacks(void); // the world is stopped
int64_t stackBytesInUse(void);

// Running the collector's own work.

extern int64_t cpuCount;
int64_t Processors(void);
int64_t countUnusedProcessors(void); // all but one while the world is stopped
void checkDeadlock(void);
void wakeMonitorBy(int64_t deadline);
void startSystemGoroutine(Closure *entry);
void startMonitor(void);
void yieldProcessor(void); // the caller is not pinned

#endif
