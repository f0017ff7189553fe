// When to collect, how fast to mark, and how much free memory to keep.
#include "heap/heap.h"

// However small the live heap, at GOGC=100 a collection waits until the first has been allocated,
// and until the spans in use, with their holes, exceed the live heap by the second.
#define MIN_ALLOWANCE (4 * MB)
#define MIN_GROWTH (8 * MB)
// About this much can be scanned in a millisecond.
#define MOST_WORK_IN_PAUSE (2 * MB)
// Free memory is kept if a goal needed it about this recently.
#define RETENTION_TIME SECOND
// So is this much more, for holes: giving them back splits huge pages, and they are soon wanted
// again.
#define LEAST_SLACK (16 * MB)

// All of these change under `heap.lock`, or while the world is stopped.
static int64_t percent = 100, memoryLimit = INT64_MAX; // GOGC, negative when off, and GOMEMLIMIT
static struct {
    int64_t work, rootBytes; // that it scanned
    int64_t floating;        // allocated while it marked, and so kept whether reachable or not
    int64_t runway;          // what the program would allocate while helpers alone marked
    int64_t leastRoom;       // what the program allocates in as long as it took
    int64_t live, end;
} last;
// The marking should have done `work` once `runway` bytes have been allocated since `start`.
static struct { int64_t start, runway, work; } schedule;
static struct { int64_t periodStart, highest, previousHighest; } goals;

// What may be allocated before the next collection ends.
static int64_t allowanceWithFloor(int64_t floor) {
    int64_t live = heap.live.bytes, reachable = max(live - last.floating, 0), allowance = INT64_MAX;
    if (percent >= 0) {
        int64_t atHundred = max(reachable + last.rootBytes, floor);
        if (__builtin_mul_overflow(atHundred / 100, percent, &allowance)) allowance = INT64_MAX;
    }
    // Close to the limit, go over it rather than spend more than half the time collecting.
    int64_t room = max(memoryLimit - memoryLimit / 16 - live, max(live / 16, last.leastRoom));
    return max(min(allowance, room), 256 * KB);
}

static int64_t triggerFor(int64_t allowance) {
    int64_t runway = last.runway ? max(last.runway, allowance / 20) : 0;
    return saturatingAdd(heap.live.bytes, allowance) - min(runway, allowance / 10 * 3);
}

static void setGoal(void) {
    int64_t allowance = allowanceWithFloor(MIN_GROWTH);
    atomicStore(&heap.goal, saturatingAdd(heap.live.bytes, allowance));
    atomicStore(&heap.triggerPages, triggerFor(allowance) / PAGE_SIZE);
    atomicStore(&heap.trigger, triggerFor(allowanceWithFloor(MIN_ALLOWANCE)));
}

static int64_t parseByteCount(const char *text) {
    static const char *const units[] = {"KiB", "MiB", "GiB", "TiB"};
    int64_t count = parseNumber(&text);
    for (int i = 0; i < COUNT_OF(units) && count >= 0; i++) {
        if (afterPrefix(text, units[i]) && __builtin_mul_overflow(count, KB << 10 * i, &count))
            return INT64_MAX;
    }
    return count < 0 ? INT64_MAX : count;
}

void initializePacing(void) {
    const char *setting = environmentValue("GOGC");
    int64_t number = parseNumber(&setting);
    if (number >= 0 || afterPrefix(setting, "off")) percent = number;
    memoryLimit = parseByteCount(environmentValue("GOMEMLIMIT"));
    heap.stress = debugSetting("GOMINICDEBUG", "gcstress");
    heap.verifies = debugSetting("GOMINICDEBUG", "gcverify");
    last.end = Nanotime();
    setGoal();
}

static int64_t swapSetting(int64_t *setting, int64_t value) {
    lock(&heap.lock);
    int64_t old = *setting;
    *setting = value;
    setGoal();
    unlock(&heap.lock);
    return old;
}

int64_t SwapGCPercent(int64_t value) { return swapSetting(&percent, max(value, -1)); }

int64_t GCPercent(void) { return atomicLoad(&percent); }
int64_t LiveBytes(void) { return atomicLoad(&heap.live.bytes); }

int64_t SwapMemoryLimit(int64_t limit) {
    return limit < 0 ? atomicLoad(&memoryLimit) : swapSetting(&memoryLimit, limit);
}

bool isCollectionEnabled(void) { return atomicLoad(&percent) >= 0; }

bool isWorthOnePause(void) {
    return last.work + last.rootBytes <= MOST_WORK_IN_PAUSE && !heap.verifies;
}

void paceMarking(const Cycle *cycle) {
    int64_t start = cycle->committedAtStart, least = max(start / 16, 512 * KB);
    schedule.start = start;
    schedule.runway = min(max(heap.goal - start, least), HEAP_MAX_SIZE);
    schedule.work = last.work + last.work / 8;
}

// Past the runway, which means that the heap has grown, there is always debt.
int64_t markingDebt(int64_t size) {
    if (heap.stress) return KB; // little, so that the program and the marking overlap
    int64_t allocated = atomicLoad(&heap.committed) + size - schedule.start;
    if (allocated >= schedule.runway) return INT64_MAX;
    int64_t due = (double)schedule.work * allocated / schedule.runway;
    int64_t debt = due - atomicLoad(&marking.scanned);
    return debt >= MARK_SLICE / 4 ? debt : 0;
}

bool isFarPastGoal(void) {
    return atomicLoad(&heap.committed) - schedule.start > schedule.runway + schedule.runway / 2;
}

void paceNextCycle(const Cycle *cycle) {
    int64_t now = Nanotime(), markingTime = cycle->markingEnd - cycle->start;
    lock(&heap.lock);
    double allocated = cycle->committedAtEnd - last.live;
    double ownTime = cycle->markingEnd - last.end - cycle->pause - cycle->assistTime / Processors();
    last.leastRoom = allocated * markingTime / max(ownTime, markingTime / 16 + 1);
    last.live = heap.live.bytes;
    last.work = marking.scanned;
    last.rootBytes = marking.rootBytes;
    last.floating = cycle->committedAtEnd - cycle->committedAtStart;
    last.end = now;
    double shortfall = (double)last.work / max(last.work - cycle->assisted, last.work / 16 + 1);
    if (isWorthOnePause()) last.runway = 0;
    else if (cycle->isForced || !cycle->wasConcurrent) last.runway = INT64_MAX; // nothing is known
    else last.runway = 1.25 * shortfall * last.floating + 1;
    setGoal();
    unlock(&heap.lock);
}

int64_t bytesWorthKeeping(void) {
    int64_t now = max(heap.goal, heap.committed);
    int64_t needed = max(max(goals.highest, goals.previousHighest), now);
    return min(saturatingAdd(needed, max(needed / 8, LEAST_SLACK)), max(memoryLimit, now));
}

// Gives back the memory that no recent goal has needed.
void releaseSurplus(void) {
    lock(&heap.lock);
    int64_t now = last.end;
    bool isNewPeriod = now - goals.periodStart > RETENTION_TIME;
    if (isNewPeriod) {
        goals.previousHighest = now - goals.periodStart > 2 * RETENTION_TIME ? 0 : goals.highest;
        goals.highest = 0;
        goals.periodStart = now;
    }
    goals.highest = max(goals.highest, heap.goal);
    int64_t kept = bytesWorthKeeping();
    unlock(&heap.lock);
    if (isNewPeriod) releaseIdleStacks();
    releaseFreePages(kept);
}
