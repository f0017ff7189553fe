// Objects in frames that nothing on their stack refers to. Most are dead. But a heap object that
// does not escape may point to one, and the marker can come upon that pointer long after the
// goroutine has run on. So the scan of a stack leaves a copy of their pointers here, to be marked
// if an address within the object turns up.
#include "heap/heap.h"

#define FIRST_SLOTS 1024
#define ONE_MARKING (1ul << 48)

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

// The addresses of words in stacks that have turned up: a hash table, at most half full. Above its
// address, a slot has the number of the marking that filled it, so that none needs clearing.
static struct {
    Lock lock;
    uintptr_t *slots, marking;
    int64_t count, capacity;
} seen;
static bool hasNews;

// The caller holds the lock. Returns the key's slot, or a vacant one.
static uintptr_t *slotFor(uintptr_t key) {
    for (uint64_t index = foldedProduct(key, GOLDEN_RATIO);; index++) {
        uintptr_t *slot = &seen.slots[index & (seen.capacity - 1)];
        if (*slot == key || (*slot & -ONE_MARKING) != seen.marking) return slot;
    }
}

static void growSeen(void) {
    uintptr_t *old = seen.slots;
    int64_t oldCapacity = seen.capacity;
    seen.capacity = max(2 * oldCapacity, FIRST_SLOTS);
    seen.slots = mapMemory(seen.capacity * sizeof *old);
    for (int64_t i = 0; i < oldCapacity; i++) {
        if ((old[i] & -ONE_MARKING) == seen.marking) *slotFor(old[i]) = old[i];
    }
    if (old) systemCall(SYS_MUNMAP, old, oldCapacity * sizeof *old);
}

static bool wasAnySeen(uintptr_t start, uintptr_t end) {
    lock(&seen.lock);
    uintptr_t key = start + seen.marking, last = seen.count > 0 ? end + seen.marking : key;
    while (key < last && *slotFor(key) != key) key += 8;
    unlock(&seen.lock);
    return key < last;
}

void forgetDormantObjects(void) {
    seen.marking += ONE_MARKING;
    if (seen.marking == 0) {
        memclr(seen.slots, seen.capacity * sizeof *seen.slots);
        seen.marking = ONE_MARKING;
    }
    seen.count = objects.count = 0;
    hasNews = false;
}

void noteStackAddress(uintptr_t address) {
    if (address < STACKS_START || address >= atomicLoad(&stacksEnd)) return;
    lock(&seen.lock);
    if (2 * seen.count >= seen.capacity) growSeen();
    uintptr_t key = (address & -8) + seen.marking, *slot = slotFor(key);
    if (*slot != key) {
        *slot = key;
        atomicStore(&seen.count, seen.count + 1);
        atomicStore(&hasNews, true);
    }
    unlock(&seen.lock);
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
    if (atomicLoad(&seen.count) > 0) atomicStore(&hasNews, true);
}

bool mayWakeDormantObjects(void) { return atomicLoad(&hasNews); }

void wakeDormantObjects(void) {
    lock(&objects.lock);
    atomicStore(&hasNews, false);
    fullFence();
    for (uintptr_t *at = objects.words; at < objects.words + objects.count;) {
        Dormant *object = (Dormant *)at;
        at = object->pointers + object->pointerCount;
        if (!wasAnySeen(object->start, object->start + object->size)) continue;
        object->size = 0;
        markWords(object->pointers, at);
    }
    unlock(&objects.lock);
}
