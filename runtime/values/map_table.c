// Making, growing, clearing and cloning the tables of maps.
#include "heap/heap.h"
#include "heap/slots.h"
#include "values/map.h"

#define FIRST_SLOTS 8
#define MAX_ONE_GROUP_SLOTS (GROUP - 1)
#define MOST_SLOTS_AT_ONCE (64 * KB) // copying these takes about a millisecond
#define FEW_SLOTS 1024
#define SLOT_SPACE (MAP_SPACE - (int64_t)sizeof(Map) - GROUP) // what is left for a first table

// A table of several groups is filled to at most seven eighths.
static int64_t capacityOf(int64_t slotCount) {
    return slotCount < GROUP ? slotCount : slotCount / 8 * 7;
}

static int64_t slotsFor(int64_t entries) {
    if (entries <= MAX_ONE_GROUP_SLOTS)
        return entries <= FIRST_SLOTS ? FIRST_SLOTS : MAX_ONE_GROUP_SLOTS;
    int64_t slotCount = 2 * GROUP;
    while (capacityOf(slotCount) < entries) slotCount *= 2;
    return slotCount;
}

// A single group has no tombstones, so its slots are all either counted or room.
static int64_t slotCountOf(const Map *map) {
    return map->lastGroup ? (int64_t)map->lastGroup + GROUP : map->count + map->room;
}

static int64_t tableSize(const Map *map, int64_t slotCount) {
    return alignUp(slotCount, GROUP) + slotCount * map->slotSize;
}

static void useTable(Map *map, uint8_t *table, int64_t slotCount) {
    storePointer(&map->controls, table);
    map->slots = table + alignUp(slotCount, GROUP); // in the same object, so it needs no barrier
    map->room = capacityOf(slotCount) - map->count;
    compilerFence(); // a racing reader that sees the larger mask also sees the larger table
    map->lastGroup = alignUp(slotCount, GROUP) - GROUP;
}

INLINE bool hasOtherWords(const Type *type) {
    return type->flags & TYPE_HAS_POINTERS ? type->pointerWords >= IS_MIXED : type->size > 0;
}

INLINE void describeIfMixed(const Type *type, const Map *map, uint8_t *table, int64_t slotCount) {
    if (!tableHasPointers(type, map)) return;
    if (!hasOtherWords(type->key) && (map->isElemIndirect || !hasOtherWords(type->elem))) return;
    Layout layout = {(uintptr_t)type, 0, alignUp(slotCount, GROUP) / 8};
    if (map->slotSize <= 8 * MOST_MASKED_WORDS) {
        uint64_t elem = map->isElemIndirect ? 1 : type->elem->pointerWords & ~IS_MIXED;
        layout.pointers = (type->key->pointerWords & ~IS_MIXED) | elem << map->elemOffset / 8;
        layout.words = map->slotSize / 8;
    }
    describeObject(table, layout);
}

static uint8_t *newTable(const Type *type, const Map *map, int64_t slotCount) {
    // A table that its maker starts to fill is not taken for a sparse one, so it gets huge pages.
    uint8_t *table = allocateToFill(tableSize(map, slotCount), tableHasPointers(type, map), GROUP);
    AT(Bytes16, table) = (Bytes16){0};
    describeIfMixed(type, map, table, slotCount);
    return table;
}

Map *makemap(const Type *type, int64_t hint, void *space) {
    Map *map = space ? space : newscan(sizeof(Map) / 8);
    SlotLayout slot = slotLayoutOf(type);
    *map = (Map){
        .seed = randomBits() | 1ul << 63, // so that it is no address
        .slotSize = slot.size,
        .elemOffset = slot.elemOffset,
        .isElemIndirect = slot.isElemIndirect,
    };
    int64_t slotsInSpace = space ? min(SLOT_SPACE / max(map->slotSize, 1), MAX_ONE_GROUP_SLOTS) : 0;
    if (slotsInSpace >= max(hint, 1)) {
        memclr(map + 1, tableSize(map, slotsInSpace));
        useTable(map, (uint8_t *)(map + 1), slotsInSpace);
    } else if (hint > FIRST_SLOTS &&
               hint < HEAP_MAX_SIZE / 4 / (map->slotSize + 1)) { // else ignored
        useTable(map, newTable(type, map, slotsFor(hint)), slotsFor(hint));
    }
    return map;
}

INLINE void moveEntries(KeyKind kind, const Type *type, const Map *from, const Map *to,
                        uint64_t start, uint64_t end) {
    uint64_t slotSize = from->slotSize, seed = from->seed, lastGroup = to->lastGroup;
    uint8_t *controls = to->controls, *slots = to->slots;
    for (uint64_t group = start; group < end; group += GROUP) {
        for (uint32_t full = highBits(AT(Bytes16, from->controls + group)); full;
             full &= full - 1) {
            const uint8_t *slot = from->slots + (group + firstBit(full)) * slotSize;
            uint64_t hash = hashKey(kind, type, keyAt(kind, slot), seed);
            uint64_t index = findVacancy(controls, lastGroup, hash);
            // Storing the whole group lets the next load of it be forwarded from this store.
            static const Bytes16 positions = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
            Bytes16 *target = (Bytes16 *)(controls + (index & -GROUP));
            Bytes16 place = (Bytes16)(positions == (char)(index % GROUP));
            *target = (*target & ~place) | (place & (char)controlOf(hash));
            moveBytes(slots + index * slotSize, slot, slotSize);
        }
    }
}

static void moveSlots(const Type *type, const Map *from, const Map *to, uint64_t start,
                      uint64_t end) {
    switch (keyKindOf(type)) {
    case KEY_32: moveEntries(KEY_32, type, from, to, start, end); break;
    case KEY_64: moveEntries(KEY_64, type, from, to, start, end); break;
    case KEY_STRING: moveEntries(KEY_STRING, type, from, to, start, end); break;
    case KEY_MEMORY: moveEntries(KEY_MEMORY, type, from, to, start, end); break;
    default: moveEntries(KEY_TYPED, type, from, to, start, end); break;
    }
}

// A table that is full of tombstones rather than entries is rebuilt at the same size.
void growMap(const Type *type, Map *map) {
    Map old = *map, grown = old;
    int64_t slotCount = slotsFor(old.lastGroup ? old.count + old.count / 4 : old.count + 1);
    if (old.lastGroup) slotCount = max(slotCount, slotCountOf(&old));
    useTable(&grown, newTable(type, map, slotCount), slotCount);
    if (old.lastGroup >= MOST_SLOTS_AT_ONCE) {
        Growth *growth = newscan(sizeof(Growth) / 8);
        growth->next = grown;
        map->growth = growth;
        map->state |= GROWING;
        return;
    }
    if (old.count > 0) moveSlots(type, &old, &grown, 0, old.lastGroup + GROUP);
    useTable(map, grown.controls, slotCount);
}

void continueGrowth(const Type *type, Map *map, uint64_t slotCount) {
    Growth *growth = map->growth;
    uint64_t end = min(growth->copied + slotCount, slotCountOf(map));
    moveSlots(type, map, &growth->next, growth->copied, end);
    growth->copied = end;
    if (end < (uint64_t)slotCountOf(map)) return;
    map->state &= ~GROWING;
    storePointer(&map->growth, NULL);
    useTable(map, growth->next.controls, slotCountOf(&growth->next));
    map->room = growth->next.room;
}

// A large table that was hardly used is dropped, so that clearing costs no more than filling did.
void mapclear(const Type *type, Map *map) {
    if (!map || map->count == 0) return;
    if (map->state & BEING_WRITTEN) fatal("concurrent map writes");
    map->state |= BEING_WRITTEN;
    int64_t slotCount = slotCountOf(map);
    if ((map->state & GROWING) || (slotCount > FEW_SLOTS && map->count < slotCount / 64)) {
        if (map->state & GROWING) storePointer(&map->growth, NULL);
        map->state &= ~GROWING;
        slotCount = slotsFor(map->count);
        useTable(map, newTable(type, map, slotCount), slotCount);
    } else if (tableHasPointers(type, map)) {
        clearpointers(map->controls, tableSize(map, slotCount));
    } else {
        memclr(map->controls, tableSize(map, slotCount));
    }
    map->count = 0;
    map->room = capacityOf(slotCount);
    map->clearCount++;
    map->state &= ~BEING_WRITTEN;
}

static void *copyOf(const void *original, int64_t size, bool hasPointers) {
    return memmove(mallocgc(size, hasPointers, false), original, size);
}

static void copyTable(const Type *type, Map *map) {
    int64_t slotCount = slotCountOf(map);
    uint8_t *table = copyOf(map->controls, tableSize(map, slotCount), tableHasPointers(type, map));
    describeIfMixed(type, map, table, slotCount);
    storePointer(&map->controls, table);
    map->slots = table + alignUp(slotCount, GROUP);
}

Map *CloneMap(const Type *type, Map *map) {
    if (!map) return NULL;
    if (map->state & BEING_WRITTEN) fatal("concurrent map clone and map write");
    if (map->count == 0) return makemap(type, 0, NULL);
    Map *clone = copyOf(map, sizeof(Map), true);
    if (map->state &
        GROWING) { // the clone copies the rest of the old table into a new one of its own
        storePointer(&clone->growth, copyOf(map->growth, sizeof(Growth), true));
        copyTable(type, &clone->growth->next);
        continueGrowth(type, clone, slotCountOf(clone));
    } else {
        copyTable(type, clone);
    }
    int64_t slotCount = slotCountOf(clone);
    for (int64_t i = 0; clone->isElemIndirect && i < slotCount; i++) {
        void **elem = (void **)(clone->slots + i * clone->slotSize + clone->elemOffset);
        if (!*elem) continue;
        storePointer(elem, memmove(newobject(type->elem), *elem, type->elem->size));
    }
    return clone;
}
