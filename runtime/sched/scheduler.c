// Choosing the next goroutine, and switching to it.
#include "sched/sched.h"

// Every so many time slices the shared queue goes first, so that it cannot starve.
#define SHARED_QUEUE_PERIOD 64

void ready(Goroutine *goroutine) {
    if (unlikely(goroutine->isDurablyBlocked)) endDurableWait(goroutine);
    Processor *processor = self.processor;
    if (unlikely(!processor)) {
        pushShared(goroutine);
    } else {
        Goroutine *displaced = atomicSwap(&processor->runNext, goroutine);
        if (displaced) pushLocal(processor, displaced);
    }
    wakeSearcherIfNeeded();
}

INLINE Goroutine *takeRunnable(Processor *processor) {
    atomicStore(&processor->switches, processor->switches + 1);
    Goroutine *next =
        atomicLoad(&processor->runNext) ? atomicSwap(&processor->runNext, NULL) : NULL;
    if (next) return next;
    atomicStore(&processor->slices, processor->slices + 1);
    if (processor->slices % SHARED_QUEUE_PERIOD == 0) next = popShared(processor, 1);
    if (!next) next = popLocal(processor);
    return next ? next : popShared(processor, QUEUE_CAPACITY / 2);
}

Goroutine *nextToRun(void) {
    Processor *processor = self.processor;
    if (unlikely(atomicLoad(&processor->requests) || self.lockedGoroutine)) return NULL;
    Goroutine *next = takeRunnable(processor);
    if (likely(!next || !next->lockedThread)) return next;
    self.forOtherThread = next;
    return NULL;
}

// Switches to a goroutine, or to the thread's scheduler if `next` is null.
void switchTo(Goroutine *next, void **save) {
    if (unlikely(isMarking) && next) scanGoroutine(next);
    if (unlikely(next && !next->stack)) prepareFirstRun(next);
    self.goroutine = next;
    self.stackLimit = next ? next->stackLimit : 0;
    switchStacks(save, next ? &next->sp : &self.address->schedulerSp);
}

INLINE void parkFor(const char *reason, Goroutine *next) {
    Goroutine *current = self.goroutine;
    current->waitReason = reason;
    switchTo(next, &current->sp);
    current->waitReason = NULL;
}

void park(const char *reason) {
    if (unlikely(self.pins != 1 || !self.goroutine))
        fatal("blocked where the scheduler cannot switch");
    if (unlikely(observers.park) && observers.park(reason)) return;
    parkFor(reason, nextToRun());
}

void parkAndRun(const char *reason, Goroutine *next) {
    if (likely(!self.lockedGoroutine && !next->lockedThread)) {
        parkFor(reason, next);
    } else {
        ready(next);
        park(reason);
    }
}

static void requeueAndPark(void) {
    pushShared(self.goroutine);
    wakeSearcherIfNeeded();
    park(NULL);
}

void yieldProcessor(void) {
    pin();
    Processor *processor = self.processor;
    if (hasLocalWork(processor) || atomicLoad(&sched.queued) || atomicLoad(&processor->requests)) {
        requeueAndPark();
    }
    unpin();
}

void handleRequests(void) {
    Processor *processor = self.processor;
    if (__atomic_fetch_and(&processor->requests, ~REQUEST_STOP, __ATOMIC_SEQ_CST) & REQUEST_STOP) {
        callWithRegistersSaved(restWhileStopped, NULL, self.schedulerSp);
    }
    if (atomicLoad(&processor->requests) & REQUEST_YIELD) requeueAndPark();
}

// Called by `preemptionEntry`. The signal handler has pinned the goroutine.
void preempted(void) {
    handleRequests();
    unpin();
}

// A time slice is over: everyone who waits goes before the goroutines that have shared it.
static void startNewSlice(Processor *processor) {
    Goroutine *favourite = atomicSwap(&processor->runNext, NULL);
    if (favourite) pushLocal(processor, favourite);
    Goroutine *shared = popShared(processor, 1);
    if (shared) pushLocal(processor, shared);
}

// Returns null when the caller should try again, perhaps after getting another processor.
static Goroutine *findRunnable(Processor *processor) {
    uint32_t requests = atomicSwap(&processor->requests, 0);
    if (requests & REQUEST_STOP) restWhileStopped(NULL);
    if (requests & REQUEST_YIELD) startNewSlice(processor);
    if (processor->id >= Processors()) {
        releaseProcessor();
        return NULL;
    }
    Goroutine *next = takeRunnable(processor);
    if (!next) next = pollForWork();
    return next ? next : searchForWork();
}

// The loop that each thread runs on its own stack. A thread without a processor is on the list of
// idle threads, or is the poller's listener, or is locked to a goroutine and woken by whoever finds
// that one runnable.
void schedule(void) {
    for (;;) {
        Goroutine *next = self.forOtherThread;
        self.forOtherThread = NULL;
        if (self.lockedGoroutine && self.processor) releaseProcessor();
        if (!self.processor && atomicLoad(&poller.listener) == self.address) listenForWork();
        if (!self.processor) awaitProcessor();
        if (self.lockedGoroutine) next = self.lockedGoroutine;
        if (!next) next = findRunnable(self.processor);
        if (!next) continue;
        if (self.isSearching) stopSearching();
        if (next->lockedThread && next->lockedThread != self.address)
            giveProcessorTo(next->lockedThread);
        else switchTo(next, &self.address->schedulerSp);
    }
}

void runScheduler(Closure *main) {
    initializeProcessors();
    pushLocal(self.processor, newGoroutine(main, NULL));
    schedule();
    __builtin_unreachable();
}

void lockThread(void) {
    pin();
    self.goroutine->threadLocks++;
    self.goroutine->lockedThread = self.address;
    self.lockedGoroutine = self.goroutine;
    unpin();
}

void unlockThread(void) {
    pin();
    Goroutine *current = self.goroutine;
    if (current->threadLocks > 0 && --current->threadLocks == 0) {
        current->lockedThread = NULL;
        self.lockedGoroutine = NULL;
    }
    unpin();
}

int64_t Pin(void) {
    pin();
    return self.processor->id;
}

void Unpin(void) { unpin(); }

bool SpinBriefly(void) {
    pin();
    int32_t busy = Processors() - atomicLoad(&sched.idleCount) - atomicLoad(&sched.searching);
    bool isWorthIt = cpuCount > 1 && busy > 1 && !hasLocalWork(self.processor);
    unpin();
    if (isWorthIt) backOff(5);
    return isWorthIt;
}
