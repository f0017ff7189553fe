// Timers: one heap ordered by deadline, which the monitor thread serves.
#include "sched/timer.h"
#include "heap/for_sched.h"

#define ARITY 4

typedef struct {
    int64_t when;
    Timer *timer;
} Entry;

Lock timerLock;
static Entry *entries;
static int64_t count, capacity, earliest = NEVER;

static void place(Entry entry, int64_t index) {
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

static void removeTimer(Timer *timer) {
    int64_t index = timer->position - 1;
    timer->position = 0;
    if (index < --count) settle(entries[count], index);
    publishEarliest();
}

static bool stop(Timer *timer) {
    bool wasPending = timer->position > 0;
    if (wasPending) removeTimer(timer);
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
            removeTimer(timer);
            if (timer->period > 0) { // ticks that were missed are skipped
                timer->when = saturatingAdd(now - late % timer->period, timer->period);
                insert(timer);
            }
            if (timer->sleeper) ready(timer->sleeper);
            else if (timer->fire) callClosure(timer->fire, late);
            else firePollerTimer(timer);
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

// The timers that were pending when the marking started, less those that it has marked. Any later
// one is reachable in some other way.
static struct {
    Entry *entries;
    int64_t count, capacity;
    Lock lock;
} unmarked;

void startMarkingTimers(void) {
    while (unmarked.capacity < count) {
        unmarked.entries = growList(unmarked.entries, &unmarked.capacity, sizeof(Entry));
    }
    memmove(unmarked.entries, entries, count * sizeof(Entry));
    unmarked.count = count;
}

// A timer that sends on a channel lives only as long as someone could receive from it.
void markTimers(void) {
    lock(&unmarked.lock);
    int64_t kept = 0;
    for (int64_t i = 0; i < unmarked.count; i++) {
        Timer *timer = unmarked.entries[i].timer;
        if (!isHeapGarbage(timer)) continue;
        if (isHeapGarbage(timer->channel)) unmarked.entries[kept++].timer = timer;
        else markWords((uintptr_t *)&timer, (uintptr_t *)&timer + 1);
    }
    unmarked.count = kept;
    unlock(&unmarked.lock);
}

// What one timer holds may lead to the channel of another.
void dropUnreachableTimers(void) {
    for (int64_t before = -1; unmarked.count != before && unmarked.count > 0; finishMarking()) {
        before = unmarked.count;
        markTimers();
    }
    for (int64_t i = 0; i < unmarked.count; i++) {
        Timer *timer = unmarked.entries[i].timer;
        if (timer->position > 0) removeTimer(timer);
    }
    unmarked.count = 0;
}
