// Timers: one heap ordered by deadline, which the monitor thread serves.
//
// A timer that sends on a channel lives only as long as the program can reach it or that channel.
// So the collector walks the heap twice, a little at a time: to mark the other timers, and before
// its sweep to drop those that it has not reached. An entry that moves meanwhile could escape the
// walk, so it is visited as it moves.
#include "sched/timer.h"
#include "heap/for_sched.h"

#define ARITY 4
#define WALK_STEP 512

typedef struct {
    int64_t when;
    Timer *timer;
} Entry;

Lock timerLock;
static Entry *entries;
static int64_t count, capacity, earliest = NEVER;

static int64_t unvisited; // the entries below this index
static bool isDropping;
static Timer dropped; // stands in for one, until its entry can be removed

static Timer *visit(Timer *timer) {
    if (isDropping) return isHeapGarbage(timer) ? &dropped : timer;
    if (timer->fire && !timer->channel) markWords((uintptr_t *)&timer, (uintptr_t *)&timer + 1);
    return timer;
}

static void place(Entry entry, int64_t index) {
    if (unlikely(unvisited)) entry.timer = visit(entry.timer);
    entries[index] = entry;
    entry.timer->position = index + 1;
}

// Puts the entry in the hole at `index`, or wherever above or below it belongs.
static void settle(Entry entry, int64_t index) {
    for (int64_t parent; index > 0 && entries[parent = (index - 1) / ARITY].when > entry.when;
         index = parent) {
        place(entries[parent], index);
    }
    for (int64_t first; (first = ARITY * index + 1) < count;) {
        int64_t least = first;
        for (int64_t child = first + 1; child < min(first + ARITY, count); child++) {
            if (entries[child].when < entries[least].when) least = child;
        }
        if (entries[least].when >= entry.when) break;
        place(entries[least], index);
        index = least;
    }
    place(entry, index);
}

static void publishEarliest(void) { atomicStore(&earliest, count > 0 ? entries[0].when : NEVER); }

static void insert(Timer *timer) {
    if (count == capacity) entries = growList(entries, &capacity, sizeof(Entry));
    settle((Entry){timer->when, timer}, count++);
    publishEarliest();
}

static void removeEntry(int64_t index) {
    Timer *timer = entries[index].timer;
    if (unlikely(unvisited)) visit(timer);
    timer->position = 0;
    if (index < --count) settle(entries[count], index);
    publishEarliest();
}

static bool stop(Timer *timer) {
    bool wasPending = timer->position > 0;
    if (wasPending) removeEntry(timer->position - 1);
    Channel *channel = timer->channel;
    if (!channel) return wasPending;
    lock(&channel->lock);
    channel->isOfTimer = true;
    bool hadValue = channel->count > 0;
    if (hadValue) takeFromBuffer(channel, NULL);
    unlock(&channel->lock);
    return wasPending || hadValue;
}

bool StopTimer(Timer *timer) {
    lock(&timerLock);
    bool wasPending = stop(timer);
    unlock(&timerLock);
    return wasPending;
}

// The caller is pinned.
static bool start(Timer *timer, int64_t delay, int64_t period) {
    int64_t when = saturatingAdd(Nanotime(), max(delay, 0));
    lock(&timerLock);
    bool wasPending = stop(timer);
    timer->when = when;
    timer->period = period;
    bool isDue = delay <= 0 && period <= 0;
    if (isDue) callClosure(timer->fire, 0);
    else insert(timer);
    unlock(&timerLock);
    if (!isDue) wakeMonitorBy(when);
    return wasPending;
}

bool StartTimer(Timer *timer, int64_t delay, int64_t period) {
    expectCompany();
    pin();
    bool wasPending = start(timer, delay, period);
    unpin();
    return wasPending;
}

void startPollerTimer(Timer *timer, int64_t when) {
    lock(&timerLock);
    stop(timer);
    timer->when = when;
    insert(timer);
    unlock(&timerLock);
    wakeMonitorBy(when);
}

void Sleep(int64_t nanoseconds) {
    if (nanoseconds <= 0) return;
    Timer timer = {.sleeper = self.goroutine};
    pin();
    start(&timer, nanoseconds, 0);
    park("sleep");
    unpin();
}

int64_t nextTimerDeadline(void) { return atomicLoad(&earliest); }

void fireTimers(int64_t now) {
    for (bool isDue = true; isDue;) {
        lock(&timerLock);
        isDue = earliest <= now;
        if (isDue) {
            Timer *timer = entries[0].timer;
            int64_t late = now - timer->when;
            removeEntry(0);
            if (timer->period > 0) { // ticks that were missed are skipped
                timer->when = saturatingAdd(now - late % timer->period, timer->period);
                insert(timer);
            }
            if (timer->sleeper) ready(timer->sleeper);
            else if (timer->fire) callClosure(timer->fire, late);
            else if (timer != &dropped) firePollerTimer(timer);
        }
        unlock(&timerLock);
    }
}

// The caller holds the lock, and no goroutine runs.
bool canTimersWakeAnyone(void) {
    for (int64_t i = 0; i < count; i++) {
        Timer *timer = entries[i].timer;
        if (timer->channel ? !!timer->channel->receivers.first : timer->fire || timer->sleeper)
            return true;
    }
    return false;
}

static void startWalk(bool drops) {
    isDropping = drops;
    atomicStore(&unvisited, count);
}

void startMarkingTimers(void) { startWalk(false); }
void startDroppingTimers(void) { startWalk(true); }

// While the world is stopped, only the thread that did that can go on.
static void walkOn(bool drops) {
    bool hasLock = atomicLoad(&worldStopper) == self.address;
    for (int64_t attempt = 0; !hasLock && !tryLock(&timerLock); backOff(attempt++)) {
        if (atomicLoad(&worldStopper)) return;
    }
    for (int64_t step = 0; step < WALK_STEP && unvisited > 0 && isDropping == drops; step++) {
        int64_t index = min(unvisited, count) - 1;
        if (index >= 0 && visit(entries[index].timer) == &dropped) removeEntry(index);
        else atomicStore(&unvisited, max(index, 0));
    }
    if (hasLock) return;
    unlock(&timerLock);
    letWaitersIn();
}

bool markSomeTimers(void) {
    if (atomicLoad(&unvisited) == 0) return false;
    walkOn(false);
    return true;
}

int64_t countTimersToCheck(void) { return atomicLoad(&isDropping) ? atomicLoad(&unvisited) : 0; }
void dropSomeTimers(void) { walkOn(true); }
