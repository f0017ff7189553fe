// The heap profile. As under gc, an object of S bytes is sampled with a probability of
// 1 - exp(-S / MemProfileRate), whatever was allocated before it.
//
// Allocation itself counts nothing. Instead each run of free objects is cut short before the next
// sampled object, which so becomes the first of a run and takes the allocator's slow path.
#include "heap/for_sched.h"
#include "profile/profile.h"

// So many runs have one object each, so that a rate set early in the program applies at once.
#define EARLY_RUNS 20000

extern int64_t MemProfileRate; // in lib/runtime

// A record's values. The last two change only at a collection, so that garbage that has not been
// found yet does not look like memory in use.
enum { OBJECT_SIZE, ALLOCATED_SO_FAR, ALLOCATED, FREED };

typedef struct {
    uintptr_t address; // in memory that the collector does not scan
    Record *record;
    bool hasSeenCollection;
} SampledObject;

static Records records; // its lock also guards the objects
static SampledObject *objects;
static int64_t objectCount, objectCapacity;

// Exponentially distributed, with a mean of 1.
static double randomExponential(void) {
    uint64_t bits = randomBits() >> 1 | 1;
    int halvings = __builtin_clzl(bits) - 1;
    double fraction = (int64_t)(bits << halvings) * 0x1p-63; // from 1/2 to 1
    double z = (1 - fraction) / (1 + fraction), square = z * z;
    double minusLog = 2 * z * (1 + square * (1. / 3 + square * (1. / 5 + square / 7)));
    return halvings * 0.6931471805599453 + minusLog;
}

static int64_t objectsToSkip(int64_t rate, int64_t size) {
    return rate == 1 ? 0 : (int64_t)(randomExponential() * min(rate, 1L << 50) / size);
}

static NOINLINE void sampleObject(uintptr_t address, int64_t size) {
    Trace trace;
    trace.depth = 0;
    addOwnCallers(&trace);
    lock(&records.lock);
    Record *record = findRecord(&records, &trace, size);
    record->values[OBJECT_SIZE] = size;
    record->values[ALLOCATED_SO_FAR]++;
    if (objectCount == objectCapacity)
        objects = growList(objects, &objectCapacity, sizeof *objects);
    objects[objectCount++] = (SampledObject){address, record, false};
    unlock(&records.lock);
}

// The distribution has no memory, so what is left of a draw at the end of a run can be forgotten.
static int64_t observeRun(uintptr_t first, int64_t size, int64_t count, bool *isSampledNext) {
    static int64_t earlyRuns;
    if (atomicLoad(&earlyRuns) < EARLY_RUNS && atomicAdd(&earlyRuns, 1)) count = 1;
    int64_t rate = atomicLoad(&MemProfileRate);
    if (rate <= 0) return count;
    int64_t unsampled = isSampledNext && *isSampledNext ? 0 : objectsToSkip(rate, size);
    if (unsampled == 0) {
        sampleObject(first, size);
        unsampled = 1 + objectsToSkip(rate, size);
    }
    if (isSampledNext) *isSampledNext = unsampled < count;
    return min(count, unsampled);
}

static void countFreedObjects(void) {
    lock(&records.lock);
    int64_t kept = 0;
    for (int64_t i = 0; i < objectCount; i++) {
        SampledObject object = objects[i];
        object.record->values[ALLOCATED] += !object.hasSeenCollection;
        object.hasSeenCollection = true;
        if (isHeapGarbage((void *)object.address)) object.record->values[FREED]++;
        else objects[kept++] = object;
    }
    objectCount = kept;
    unlock(&records.lock);
}

static void startSampling(void) {
    int64_t rate = debugSetting("GODEBUG", "memprofilerate");
    if (rate > 0) MemProfileRate = rate;
    observers.marked = countFreedObjects;
    observers.run = observeRun;
}

// Only the reader refers to this, so a program samples its heap only if it can read the result.
static void (*const initializer)(void)
    __attribute__((section(".gominic.optional.heapProfile"))) = startSampling;

int64_t CopyHeapSamples(uintptr_t *words, int64_t capacity) {
    __asm__ volatile("" : : "r"(&initializer));
    return copyRecords(&records, words, capacity);
}
