// The poller: goroutines wait here, without a thread, for descriptors to become ready.
//
// A descriptor is registered with epoll once, edge-triggered, and its user waits only after the
// kernel has said EAGAIN. An edge that finds nobody waiting is remembered, so none is lost. Waking
// a goroutine for no reason is harmless, as it looks again.
//
// Three kinds of thread ask epoll: one that has run out of goroutines; one idle thread, the
// *listener*, which sleeps in it; and the monitor, when neither has for a while.
//
// Servers move their deadlines far more often than they reach them. So a deadline is only a number,
// and gets a timer when a goroutine waits and no earlier timer is running that would wake it.
#include "sched/timer.h"

#define BATCH 128
#define NEGLECT (500 * MICROSECOND) // before the monitor steps in
#define ADDRESS_BITS 48
#define READY ((Goroutine *)1)

enum { EPOLLIN = 1, EPOLLOUT = 4, EPOLLERR = 8, EPOLLHUP = 0x10, EPOLLRDHUP = 0x2000 };
enum { EPOLL_CTL_ADD = 1, EPOLL_CTL_DEL = 2, EPOLL_CLOEXEC = 0x80000 };
#define EPOLLET 0x80000000u

typedef struct __attribute__((packed)) {
    uint32_t kinds;
    uint64_t tag; // a Watch, with its generation above ADDRESS_BITS
} Event;

typedef enum { WATCH_OK, WATCH_CLOSING, WATCH_TIMED_OUT, WATCH_FAILED } WatchStatus;

// Reading or writing. The user lets one goroutine at a time wait for each.
typedef struct {
    Timer timer;
    Goroutine *waiter; // or READY, or null
    int64_t deadline;
    int64_t timerDue; // the timer will fire by then, and interrupt the waiter; or NEVER
} Side;

// Never freed, but used again, so a late event finds at worst a newer generation.
typedef struct Watch {
    Side sides[2];
    struct Watch *nextFree;
    uint64_t failedTag; // of the last event, if that was a bare error
    int32_t file;
    uint16_t generation;
    bool isClosing;
} Watch;

Poller poller;
static Lock watchLock;
static Watch *freeWatches;
static int64_t epoll = -1, lastPoll;

static uint64_t tagOf(const Watch *watch) {
    return (uintptr_t)watch | (uint64_t)watch->generation << ADDRESS_BITS;
}

static void freeWatch(Watch *watch) {
    lock(&watchLock);
    watch->generation++;
    watch->nextFree = freeWatches;
    freeWatches = watch;
    unlock(&watchLock);
}

// Returns a Watch or a negated errno.
int64_t OpenWatch(int64_t file) {
    lock(&watchLock);
    if (epoll < 0) atomicStore(&epoll, systemCall(SYS_EPOLL_CREATE1, EPOLL_CLOEXEC));
    int64_t result = epoll;
    Watch *watch = freeWatches ? freeWatches : allocateForever(sizeof(Watch));
    freeWatches = watch->nextFree;
    unlock(&watchLock);
    watch->file = file;
    watch->isClosing = false;
    for (Side *side = watch->sides; side < watch->sides + 2; side++)
        side->deadline = side->timerDue = NEVER;
    Event event = {EPOLLIN | EPOLLOUT | EPOLLRDHUP | EPOLLET, tagOf(watch)};
    if (result >= 0) result = systemCall(SYS_EPOLL_CTL, result, EPOLL_CTL_ADD, file, &event);
    if (result >= 0) return (intptr_t)watch;
    freeWatch(watch);
    return result;
}

void CloseWatch(Watch *watch) {
    systemCall(SYS_EPOLL_CTL, epoll, EPOLL_CTL_DEL, watch->file, NULL);
    for (Side *side = watch->sides; side < watch->sides + 2; side++) {
        if (atomicLoad(&side->timer.position)) StopTimer(&side->timer);
    }
    freeWatch(watch);
}

bool IsPollerFile(int64_t file) { return file >= 0 && file == atomicLoad(&epoll); }

// Wakes the waiter, if any, to look at the deadline and the rest. Call after a full fence.
static void interrupt(Side *side) {
    pin();
    Goroutine *waiter = atomicLoad(&side->waiter);
    if (waiter > READY && compareAndSwap(&side->waiter, waiter, NULL)) ready(waiter);
    unpin();
}

void EvictWatch(Watch *watch) {
    atomicStore(&watch->isClosing, true);
    fullFence();
    interrupt(&watch->sides[0]);
    interrupt(&watch->sides[1]);
}

void SetWatchDeadline(Watch *watch, bool writes, int64_t deadline) {
    Side *side = &watch->sides[writes];
    atomicSwap(&side->deadline, deadline);
    if (deadline < atomicLoad(&side->timerDue)) interrupt(side);
}

void firePollerTimer(Timer *timer) {
    Side *side = (Side *)timer;
    atomicSwap(&side->timerDue, NEVER);
    interrupt(side);
}

static WatchStatus statusOf(Watch *watch, bool writes) {
    int64_t deadline = atomicLoad(&watch->sides[writes].deadline);
    if (atomicLoad(&watch->isClosing)) return WATCH_CLOSING;
    if (deadline != NEVER && (deadline <= 0 || deadline <= Nanotime())) return WATCH_TIMED_OUT;
    // A write reports a more exact error by itself.
    return !writes && atomicLoad(&watch->failedTag) == tagOf(watch) ? WATCH_FAILED : WATCH_OK;
}

static bool takeEdge(Side *side) {
    return atomicLoad(&side->waiter) == READY && atomicSwap(&side->waiter, NULL);
}

// Comes before a transfer, which will see all that the edges so far have announced.
int64_t PrepareWatch(Watch *watch, bool writes) {
    takeEdge(&watch->sides[writes]);
    return statusOf(watch, writes);
}

// The waiter is published before it reads the deadline, the timer and `isClosing`. Those who change
// them do the reverse, so one of the two always sees the other.
static void parkOn(Watch *watch, Side *side) {
    pin();
    if (compareAndSwap(&side->waiter, NULL, self.goroutine)) {
        startMonitor();
        atomicAdd(&poller.waiters, 1);
        int64_t deadline = atomicLoad(&side->deadline);
        if (atomicLoad(&watch->isClosing)) {
            interrupt(side);
        } else if (deadline < atomicLoad(&side->timerDue)) {
            atomicSwap(&side->timerDue, deadline);
            startPollerTimer(&side->timer, deadline);
        }
        park("IO wait");
        atomicAdd(&poller.waiters, -1);
    }
    unpin();
}

int64_t AwaitWatch(Watch *watch, bool writes) {
    Side *side = &watch->sides[writes];
    WatchStatus status = statusOf(watch, writes);
    while (status == WATCH_OK) {
        parkOn(watch, side);
        if (takeEdge(side)) break; // it counts, however late the goroutine runs
        status = statusOf(watch, writes);
    }
    return status;
}

// Returns the goroutines that the events wake, linked by `next`, oldest first.
static Goroutine *collectEvents(int timeout) {
    Event events[BATCH];
    int64_t count = systemCall(SYS_EPOLL_WAIT, epoll, events, BATCH, timeout);
    if (count < 0 && count != -EINTR) fatal("the poller's descriptor has been closed");
    Goroutine *first = NULL, **link = &first;
    for (Event *event = events; event < events + count; event++) {
        Watch *watch = (Watch *)(event->tag & ((1ul << ADDRESS_BITS) - 1));
        atomicStore(&watch->failedTag, event->kinds == EPOLLERR ? event->tag : 0);
        for (int writes = 0; writes < 2; writes++) {
            uint32_t kinds = (writes ? EPOLLOUT : EPOLLIN | EPOLLRDHUP) | EPOLLHUP | EPOLLERR;
            Goroutine *waiter =
                event->kinds & kinds ? atomicSwap(&watch->sides[writes].waiter, READY) : NULL;
            if (waiter <= READY) continue;
            *link = waiter;
            link = &waiter->next;
        }
    }
    *link = NULL;
    atomicStore(&lastPoll, Nanotime());
    return first;
}

static void queueAll(Goroutine *list) {
    if (!self.processor) lock(&sched.lock);
    for (Goroutine *next; list; list = next) {
        next = list->next;
        if (self.processor) pushLocal(self.processor, list);
        else appendShared(list);
    }
    if (!self.processor) unlock(&sched.lock);
    fullFence();
}

Goroutine *pollForWork(void) {
    Goroutine *first = isPollerUnattended() ? collectEvents(0) : NULL;
    if (!first) return NULL;
    queueAll(first->next);
    wakeSearcherIfNeeded(); // for the others, and then to listen
    return first;
}

void listenForWork(void) {
    Goroutine *woken = NULL;
    while (!woken && atomicLoad(&poller.waiters) > 0) woken = collectEvents(-1);
    lock(&sched.lock);
    atomicStore(&poller.listener, NULL);
    // Without work too: a goroutine may have begun to wait while this thread counted as listening.
    if (!tryAcquireProcessor()) listAsIdle();
    unlock(&sched.lock);
    queueAll(woken);
    if (woken) wakeSearcherIfNeeded();
}

void attendToPoller(int64_t now) {
    if (!isPollerUnattended()) return;
    if (atomicLoad(&sched.idleCount) == 0 && now - atomicLoad(&lastPoll) >= NEGLECT)
        queueAll(collectEvents(0));
    wakeSearcherIfNeeded();
}
