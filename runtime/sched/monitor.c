// The monitor: a thread without a processor that fires timers, ends time slices, takes processors
// away from long system calls, and sees that the poller is asked. A program with one goroutine that
// never waits has none.
#include "heap/for_sched.h"
#include "sched/sched.h"

#define TIME_SLICE (10 * MILLISECOND)
#define MIN_PERIOD (50 * MICROSECOND)
#define MAX_PERIOD (5 * MILLISECOND)

static uint32_t isStarted, wakeups;
static int64_t wakeTime; // when the monitor will next look around; NEVER while it is deciding
static bool isIgnoringProcessors;

// What each processor was doing at the last look.
static struct {
    uint64_t state;
    uint32_t slices;
    int64_t sliceStart;
} seen[MAX_PROCESSORS];

// Returns whether a processor was taken from a system call.
static bool inspectProcessors(int64_t now) {
    bool tookAny = false;
    for (int id = 0; id < atomicLoad(&sched.highestLimit); id++) {
        Processor *processor = &processors[id];
        uint64_t state = atomicLoad(&processor->state);
        uint32_t slices = atomicLoad(&processor->slices);
        if (state == seen[id].state && tryTakeFromSystemCall(processor, state)) {
            tookAny = true;
        } else if (slices != seen[id].slices || state == PROCESSOR_IDLE) {
            seen[id].sliceStart = now;
        } else if (now - seen[id].sliceStart >= TIME_SLICE &&
                   (hasLocalWork(processor) || atomicLoad(&sched.queued))) {
            requestOf(processor, REQUEST_YIELD);
        }
        seen[id].state = state;
        seen[id].slices = slices;
    }
    if (tookAny && isAnyoneRunnable()) wakeSearcherIfNeeded();
    return tookAny;
}

static bool areAllProcessorsIdle(void) {
    lock(&sched.lock);
    bool areIdle = isIgnoringProcessors = sched.heldCount == 0;
    unlock(&sched.lock);
    return areIdle;
}

static void monitor(void) {
    int64_t period = MIN_PERIOD, nextInspection = 0;
    for (;;) {
        atomicSwap(&wakeTime, NEVER);
        uint32_t wakeupsSeen = atomicLoad(&wakeups);
        int64_t now = Nanotime();
        if (now >= nextTimerDeadline()) {
            fireTimers(now);
            checkDeadlock();
        }
        if (now >= nextInspection) {
            period = inspectProcessors(now) ? MIN_PERIOD : min(period + period / 2, MAX_PERIOD);
            nextInspection = now + period;
            reviewProcessorLimit(now);
        }
        attendToPoller(now);
        int64_t deadline = min(collectIfOverdue(now), nextTimerDeadline());
        if (!areAllProcessorsIdle() || isPollerUnattended())
            deadline = min(deadline, nextInspection);
        atomicSwap(&wakeTime, deadline);
        futexWait(&wakeups, wakeupsSeen, max(deadline - Nanotime(), 0));
    }
}

void startMonitor(void) {
    if (unlikely(!atomicLoad(&isStarted)) && !atomicSwap(&isStarted, true)) {
        startThread(newThread(), monitor);
    }
}

static void wakeMonitor(void) {
    atomicAdd(&wakeups, 1);
    futexWake(&wakeups);
}

void wakeMonitorBy(int64_t deadline) {
    startMonitor();
    fullFence();
    if (deadline < atomicLoad(&wakeTime)) wakeMonitor();
}

// The caller holds sched.lock.
void noteProcessorBusy(void) {
    if (isIgnoringProcessors && self.body != monitor) wakeMonitor();
    isIgnoringProcessors = false;
}
