// Objects in frames that nothing on their stack refers to. Most are dead. But a heap object that
// does not escape may point to one, and the marker can come upon that pointer long after the
// goroutine has run on. So the scan of a stack leaves a copy of their pointers here, to be marked
// if an address within the object turns up.
//
// Such addresses are kept as bits of a hash table. A collision only keeps garbage, and is not
// repeated in the next collection.
#include "heap/heap.h"

#define TABLE_BITS 19

typedef struct {
    uintptr_t start;
    uint32_t size; // 0 once its pointers have been marked
    uint32_t pointerCount;
    uintptr_t pointers[];
} Dormant;

static struct {
    Lock lock;
    uintptr_t *words; // Dormants, back to back
    int64_t count, capacity;
} objects;

static uint64_t seen[(1 << TABLE_BITS) / 64], salt;
static bool hasSeenAny, hasNews;

INLINE uint64_t bitOf(uintptr_t address) {
    return foldedProduct(address / 8 ^ salt, GOLDEN_RATIO) >> (64 - TABLE_BITS);
}

INLINE bool wasSeen(uintptr_t address) {
    uint64_t bit = bitOf(address);
    return atomicLoad(&seen[bit / 64]) >> bit % 64 & 1;
}

void forgetDormantObjects(void) {
    if (hasSeenAny) memclr(seen, sizeof seen);
    hasSeenAny = hasNews = false;
    objects.count = 0;
    salt = randomBits();
}

void noteStackAddress(uintptr_t address) {
    if (address < STACKS_START || address >= atomicLoad(&stacksEnd) || wasSeen(address)) return;
    uint64_t bit = bitOf(address);
    atomicOr(&seen[bit / 64], 1ul << bit % 64);
    atomicStore(&hasSeenAny, true);
    atomicStore(&hasNews, true);
}

INLINE bool isWorthKeeping(uintptr_t word) {
    return word - STACKS_START < stacksEnd - STACKS_START || isUnmarked(word);
}

void addDormantObject(const uintptr_t *start, const uintptr_t *end) {
    const uintptr_t *word = start;
    while (word < end && !isWorthKeeping(*word)) word++;
    if (word == end) return;
    lock(&objects.lock);
    while (objects.count + (int64_t)sizeof(Dormant) / 8 + (end - word) > objects.capacity) {
        objects.words = growList(objects.words, &objects.capacity, sizeof(uintptr_t));
    }
    Dormant *object = (Dormant *)(objects.words + objects.count);
    *object = (Dormant){(uintptr_t)start, 8 * (end - start), 0};
    for (; word < end; word++) {
        if (isWorthKeeping(*word)) object->pointers[object->pointerCount++] = *word;
    }
    objects.count = object->pointers + object->pointerCount - objects.words;
    unlock(&objects.lock);
    if (atomicLoad(&hasSeenAny)) atomicStore(&hasNews, true);
}

bool mayWakeDormantObjects(void) { return atomicLoad(&hasNews); }

void wakeDormantObjects(void) {
    lock(&objects.lock);
    atomicStore(&hasNews, false);
    fullFence();
    for (uintptr_t *at = objects.words; at < objects.words + objects.count;) {
        Dormant *object = (Dormant *)at;
        at = object->pointers + object->pointerCount;
        for (uint64_t offset = 0; offset < object->size; offset += 8) {
            if (!wasSeen(object->start + offset)) continue;
            object->size = 0;
            markWords(object->pointers, at);
        }
    }
    unlock(&objects.lock);
}
