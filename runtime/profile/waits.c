// The block profile charges a wait to the goroutine that waited. The mutex profile charges a wait
// for a lock to the goroutine that ended it.
#include "profile/profile.h"

enum { EVENTS, NANOSECONDS };

static Records blocks, contentions;
static int64_t blockRate, mutexFraction;

// The count and the time stand for the events that were not sampled too.
static NOINLINE void recordWait(Records *records, const char *reason, int64_t count, int64_t time) {
    Trace trace;
    trace.depth = 0;
    addWaitFrame(&trace, reason);
    addOwnCallers(&trace);
    lock(&records->lock);
    Record *record = findRecord(records, &trace, 0);
    record->values[EVENTS] += count;
    record->values[NANOSECONDS] += time;
    unlock(&records->lock);
}

static bool isForLock(const char *reason) {
    return afterPrefix(reason, "sync.Mutex") || afterPrefix(reason, "sync.RWMutex");
}

static bool isForAnotherGoroutine(const char *reason) {
    return afterPrefix(reason, "chan ") || afterPrefix(reason, "select") ||
           afterPrefix(reason, "sync.") || afterPrefix(reason, "semacquire");
}

static bool timeWait(const char *reason) {
    Goroutine *current = self.goroutine;
    int64_t rate = atomicLoad(&blockRate);
    if (!reason || current->waitingSince) return false; // the latter in the call below
    if (!(rate ? isForAnotherGoroutine(reason) : isForLock(reason))) return false;
    int64_t start = Nanotime();
    atomicStore(&current->waitingSince, start);
    park(reason);
    atomicStore(&current->waitingSince, 0);
    if (!rate) return true;
    int64_t time = max(Nanotime() - start, 1);
    if (time >= rate) recordWait(&blocks, reason, 1, time);
    else if ((int64_t)(randomBits() % rate) < time)
        recordWait(&blocks, reason, (rate + randomBits() % time) / time, rate);
    return true;
}

static void chargeRelease(Goroutine *woken) {
    int64_t fraction = atomicLoad(&mutexFraction), since = atomicLoad(&woken->waitingSince);
    const char *reason = atomicLoad(&woken->waitReason);
    if (fraction && since && reason && isForLock(reason) && randomBits() % fraction == 0)
        recordWait(&contentions, reason, fraction, (Nanotime() - since) * fraction);
}

// The pointers are never cleared again, since their callers test them and then call them.
static int64_t swapRate(int64_t *setting, int64_t rate) {
    if (rate > 0) {
        atomicStore(&observers.park, timeWait);
        atomicStore(&observers.release, chargeRelease);
    }
    return atomicSwap(setting, rate);
}

void SetBlockRate(int64_t nanoseconds) { swapRate(&blockRate, max(nanoseconds, 0)); }

int64_t SwapMutexFraction(int64_t fraction) {
    return fraction < 0 ? atomicLoad(&mutexFraction) : swapRate(&mutexFraction, fraction);
}

int64_t CopyBlockSamples(uintptr_t *words, int64_t capacity) {
    return copyRecords(&blocks, words, capacity);
}

int64_t CopyMutexSamples(uintptr_t *words, int64_t capacity) {
    return copyRecords(&contentions, words, capacity);
}
