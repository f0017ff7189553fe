// How a thread with nothing to run looks for work.
//
// Moving a goroutine to another core pays only if it would otherwise wait: goroutines that hand
// small items to each other run several times faster on one core than on two. So a thief steals
// only what it has seen waiting for a while. When all the work it sees is taken up sooner, it naps,
// and still counts as searching, which spares the busy thread the system calls to wake it.
#include "sched/sched.h"

#define PATIENCE (5 * MICROSECOND)     // how long a goroutine waits before it may be stolen
#define SEARCH_TIME (30 * MICROSECOND) // without seeing any work, before going to sleep
#define NAP_TIME (100 * MICROSECOND)
#define MISSES_BEFORE_NAP 2

static Processor *findVictim(void) {
    uint32_t count = atomicLoad(&sched.highestLimit), id = randomBelow(count);
    for (uint32_t i = 0; i < count; i++) {
        if (hasLocalWork(&processors[id])) return &processors[id];
        id = id + 1 == count ? 0 : id + 1;
    }
    return NULL;
}

static Goroutine *stealWhatWaits(Processor *victim) {
    uint32_t switches = atomicLoad(&victim->switches), tail = atomicLoad(&victim->tail);
    Goroutine *next = atomicLoad(&victim->runNext);
    spinUntil(Nanotime() + PATIENCE);
    Goroutine *stolen = stealQueued(self.processor, victim, tail);
    if (stolen || atomicLoad(&victim->switches) != switches) return stolen;
    if (next && compareAndSwap(&victim->runNext, next, NULL)) return next;
    return stealQueued(self.processor, victim, atomicLoad(&victim->tail));
}

static void nap(void) {
    atomicStore(&self.processor->state, PROCESSOR_RESTING);
    sleepThread(NAP_TIME);
    restWhileStopped(NULL);
}

// More searchers than half the busy processors would only get in each other's way.
static bool startSearching(void) {
    int32_t searching = atomicLoad(&sched.searching);
    int32_t others = Processors() - atomicLoad(&sched.idleCount) - 1;
    if (2 * searching >= others) return false;
    atomicAdd(&sched.searching, 1);
    return self.isSearching = true;
}

void stopSearching(void) {
    self.isSearching = false;
    atomicAdd(&sched.searching, -1);
    wakeSearcherIfNeeded(); // where there was work, there may be more
}

Goroutine *searchForWork(void) {
    Processor *processor = self.processor;
    int64_t giveUpAt = self.isSearching || startSearching() ? Nanotime() + SEARCH_TIME : 0;
    for (int64_t misses = 0, now; (now = Nanotime()) < giveUpAt;) {
        if (atomicLoad(&processor->requests)) return NULL;
        Goroutine *found = popShared(processor, QUEUE_CAPACITY / 2);
        if (found || (found = pollForWork())) return found;
        Processor *victim = findVictim();
        if (!victim) {
            spinUntil(now + MICROSECOND / 2);
            continue;
        }
        if ((found = stealWhatWaits(victim))) return found;
        if (++misses % MISSES_BEFORE_NAP == 0) nap();
        giveUpAt = Nanotime() + SEARCH_TIME;
    }
    releaseProcessor();
    return NULL;
}
