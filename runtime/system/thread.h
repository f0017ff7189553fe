// The state of an operating-system thread, and the locks that threads share.
//
// A signal can preempt a goroutine anywhere, in C too, and resume it on another thread. Code that
// uses its thread's state, or that others may wait for, therefore *pins* the goroutine first.
// A pinned goroutine is also not stopped for a collection. Holding a Lock pins.
#ifndef GOMINIC_THREAD_H
#define GOMINIC_THREAD_H

#include "system/offsets.h"
#include "system/system.h"

#define SIZE_CLASSES 68
#define SPAN_CLASSES (2 * SIZE_CLASSES) // each size with and without pointers

typedef struct Goroutine Goroutine;
typedef struct Processor Processor;

// Consecutive free objects of one class and Shape, which the thread hands out in order.
typedef struct FreeRun {
    uintptr_t next, limit;
    uint32_t objectSize;
    uint8_t spanClass;
    uint8_t refills;    // since the last collection, as far as they matter
    bool isSampledNext; // for the heap profile
    struct FreeRun *nextInUse;
} FreeRun;

// Where the thread looks for its next run of one class.
typedef struct {
    struct Span *span;
    int64_t index;
} SpanCursor;

// The runs of the Shapes follow it; see abi.h.
typedef struct Thread {
    uintptr_t stackLimit;
    Goroutine *goroutine; // null in the scheduler and in the runtime's own threads
    int64_t pins;
    struct Thread *address;
    Processor *processor;
    uint64_t stackCanary; // where foreign code built with a stack protector expects a constant
    uint64_t randomState;
    void *schedulerSp;
    FreeRun runs[SPAN_CLASSES];
    int64_t overwrittenCount;
    uintptr_t overwritten[FULL_LOG + BARRIER_WORDS]; // pointers, logged by write barriers
    SpanCursor cursors[SPAN_CLASSES];
    FreeRun *runsInUse;                 // those with any refills
    int64_t objectsTaken[SIZE_CLASSES]; // in all the runs so far

    Goroutine *lockedGoroutine; // by LockOSThread
    Goroutine *forOtherThread;  // was next to run, but is locked to another thread
    Processor *offered;         // set by the thread that wakes this one
    uint32_t wakeups;
    bool isSearching;
    int32_t id;
    struct Scan *scan;
    void (*body)(void);
    struct Thread *nextIdle, *nextOfAll;
} Thread;
_Static_assert(offsetof(Thread, goroutine) == THREAD_GOROUTINE, "offsets.h");
_Static_assert(offsetof(Thread, pins) == THREAD_PINS, "offsets.h");
_Static_assert(offsetof(Thread, overwrittenCount) == THREAD_OVERWRITTEN_COUNT, "offsets.h");
_Static_assert(offsetof(Thread, runs) == THREAD_RUNS && sizeof(FreeRun) == RUN_STRIDE, "abi.h");
_Static_assert(sizeof(Shape) == RUN_STRIDE && sizeof(Thread) <= EXECUTABLE_START - SHAPE_BIAS,
               "abi.h");
_Static_assert(offsetof(Thread, stackCanary) == 0x28, "fixed by the System V ABI");

// The current thread: %fs points to it, and the symbol's own address is 0.
extern __seg_fs Thread self;
extern Thread *allThreads;
extern uint64_t blockedSignals; // in every new thread

void adoptFirstThread(uint64_t seed);
Thread *newThread(void);
void startThread(Thread *thread, void (*body)(void)); // `body` runs pinned and never returns

INLINE void pin(void) {
    self.pins++;
    compilerFence();
}

INLINE void unpin(void) {
    compilerFence();
    self.pins--;
}

// Preemption in here can at worst make two threads draw the same numbers.
INLINE uint64_t randomBits(void) {
    uint64_t state = self.randomState += GOLDEN_RATIO;
    return foldedProduct(state, state ^ 0xd1342543de82ef95ul);
}

INLINE uint32_t randomBelow(uint32_t limit) { return (randomBits() >> 32) * limit >> 32; }

// A spin lock, for short waits: its holder is pinned, so only the kernel can delay it.
typedef struct {
    uint32_t isHeld;
} Lock;

extern Lock threadCreation; // whoever holds it finds the id of every running thread in allThreads

void waitForLock(Lock *lock);
// Locks are not fair, so a loop that keeps taking one calls this in between.
void letWaitersIn(void);
// Waits a little, and longer as `attempt` grows: by spinning, then yielding, then sleeping.
void backOff(int64_t attempt);

INLINE void lock(Lock *which) {
    pin();
    if (unlikely(atomicSwap(&which->isHeld, 1))) waitForLock(which);
}

INLINE bool tryLock(Lock *which) {
    pin();
    if (!atomicLoad(&which->isHeld) && !atomicSwap(&which->isHeld, 1)) return true;
    unpin();
    return false;
}

INLINE void unlock(Lock *which) {
    atomicStore(&which->isHeld, 0);
    unpin();
}

#endif
