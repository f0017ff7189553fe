// Which thread holds which processor, and what follows when none does.
#include "fault/for_sched.h"
#include "heap/for_sched.h"
#include "sched/sched.h"

Scheduler sched;
Processor processors[MAX_PROCESSORS];
int64_t cpuCount;

// The caller holds sched.lock.
static void setLimit(int64_t limit) {
    limit = min(limit, MAX_PROCESSORS);
    int32_t idleCount = 0;
    for (int id = 0; id < limit; id++) {
        processors[id].id = id;
        idleCount += processors[id].state == PROCESSOR_IDLE;
    }
    atomicStore(&sched.highestLimit, max(sched.highestLimit, limit));
    atomicStore(&sched.limit, limit);
    atomicStore(&sched.idleCount, idleCount);
}

void initializeProcessors(void) {
    cpuCount = countUsableCpus();
    setLimit(initialProcessorLimit());
    tryAcquireProcessor();
}

int64_t Processors(void) { return atomicLoad(&sched.limit); }
int64_t countUnusedProcessors(void) {
    return atomicLoad(&sched.isStopping) ? Processors() - 1 : atomicLoad(&sched.idleCount);
}
int64_t countCpus(void) { return cpuCount; }

// Returns once the processors beyond the new limit have been given up.
void setProcessors(int64_t limit) {
    lock(&sched.lock);
    setLimit(limit);
    unlock(&sched.lock);
    pin();
    if (hasLocalWork(self.processor) || atomicLoad(&sched.queued)) wakeSearcherIfNeeded();
    unpin();
    for (int id = 1; id < atomicLoad(&sched.highestLimit); id++) {
        Processor *processor = &processors[id];
        uint64_t state;
        while (id >= Processors() && (state = atomicLoad(&processor->state)) != PROCESSOR_IDLE) {
            pin();
            if (tryTakeFromSystemCall(processor, state)) wakeSearcherIfNeeded();
            else requestOf(processor, REQUEST_YIELD);
            if (processor != self.processor) sleepThread(10 * MICROSECOND);
            unpin();
            pollPreemption();
        }
    }
}

static Processor *takeIdleProcessor(void) {
    if (sched.idleCount == 0 || atomicLoad(&sched.isStopping)) return NULL;
    Processor *processor = processors;
    while (processor->state != PROCESSOR_IDLE) processor++;
    atomicStore(&processor->state, PROCESSOR_RUNNING);
    atomicAdd(&sched.idleCount, -1);
    if (sched.heldCount++ == 0) noteProcessorBusy();
    return processor;
}

static void hold(Processor *processor) {
    self.processor = processor;
    atomicStore(&processor->thread, self.address);
}

bool tryAcquireProcessor(void) {
    Processor *processor = takeIdleProcessor();
    if (processor) hold(processor);
    return processor != NULL;
}

void retireProcessor(Processor *processor) {
    moveQueueToShared(processor);
    atomicStore(&processor->thread, NULL);
    atomicStore(&processor->state, PROCESSOR_IDLE);
    sched.heldCount--;
    atomicAdd(&sched.idleCount, (int32_t)processor->id < sched.limit);
}

void listAsIdle(void) {
    if (self.lockedGoroutine) return;
    self.nextIdle = sched.idleThreads;
    sched.idleThreads = self.address;
}

bool isAnyoneRunnable(void) {
    for (int id = 0; id < atomicLoad(&sched.highestLimit); id++) {
        if (hasLocalWork(&processors[id])) return true;
    }
    return atomicLoad(&sched.queued) > 0;
}

// Whoever made a goroutine runnable just before may have seen no idle processor, or this thread as
// a searcher, and so woken nobody. Hence the look at all queues afterwards.
void releaseProcessor(void) {
    lock(&sched.lock);
    retireProcessor(self.processor);
    self.processor = NULL;
    if (self.isSearching) atomicAdd(&sched.searching, -1);
    self.isSearching = false;
    if (isPollerUnattended() && !self.lockedGoroutine) atomicStore(&poller.listener, self.address);
    else listAsIdle();
    unlock(&sched.lock);
    if (isAnyoneRunnable() || isPollerUnattended()) wakeSearcherIfNeeded();
    else checkDeadlock();
}

bool tryTakeFromSystemCall(Processor *processor, uint64_t state) {
    if (stateOf(state) != PROCESSOR_SYSCALL) return false;
    lock(&sched.lock);
    bool isTaken = compareAndSwap(&processor->state, state, PROCESSOR_RESTING);
    if (isTaken) {
        sched.inKernel++;
        retireProcessor(processor);
    }
    unlock(&sched.lock);
    return isTaken;
}

static void offer(Thread *thread, Processor *processor) {
    atomicStore(&thread->offered, processor);
    atomicAdd(&thread->wakeups, 1);
    if (thread != self.address) futexWake(&thread->wakeups);
}

// The current thread becomes idle.
void giveProcessorTo(Thread *thread) {
    Processor *processor = self.processor;
    self.processor = NULL;
    lock(&sched.lock);
    listAsIdle();
    unlock(&sched.lock);
    offer(thread, processor);
}

void awaitProcessor(void) {
    Thread *thread = self.address;
    for (;;) {
        uint32_t wakeups = atomicLoad(&thread->wakeups);
        if (atomicLoad(&thread->offered)) break;
        futexWait(&thread->wakeups, wakeups, NEVER);
    }
    hold(atomicSwap(&thread->offered, NULL));
}

void startSearcher(void) {
    lock(&sched.lock);
    Processor *processor = atomicLoad(&sched.searching) == 0 ? takeIdleProcessor() : NULL;
    Thread *thread = processor ? sched.idleThreads : NULL;
    if (processor) atomicAdd(&sched.searching, 1);
    if (thread) sched.idleThreads = thread->nextIdle;
    unlock(&sched.lock);
    if (!processor) return;
    bool isNew = !thread;
    if (isNew) thread = newThread();
    thread->isSearching = true;
    offer(thread, processor);
    if (isNew) startThread(thread, schedule);
}

static bool isEverythingIdle(void) {
    lock(&sched.lock);
    bool isIdle = sched.heldCount == 0 && sched.inKernel == 0 && sched.queued == 0 &&
                  atomicLoad(&poller.waiters) == 0;
    unlock(&sched.lock);
    return isIdle;
}

void checkDeadlock(void) {
    if (isCollecting() || !isEverythingIdle()) return;
    lock(&timerLock);
    if (isEverythingIdle() && !canTimersWakeAnyone()) reportDeadlock();
    unlock(&timerLock);
}
