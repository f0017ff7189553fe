// Maps: open addressing in groups of 16 slots.
//
// Each slot has a control byte, which holds 7 bits of its key's hash, so one vector comparison
// finds a group's few candidates. A search ends at the first group with an empty slot. Entries
// never move within a table: growing makes a new one, which lets an iterator go on walking the old.
// A slot that is not full holds zeros. A table of one group has at most 15 slots.
//
// A large table is copied a few groups at each write. Until that is done the old table still has
// every key, but for a slot that has been copied, the element that counts is in the new one.
#ifndef GOMINIC_MAP_H
#define GOMINIC_MAP_H

#include "heap/barrier.h"
#include "values/hash.h"

#define GROUP 16
enum { EMPTY = 0, DELETED = 1, FULL = 0x80 };

struct Map {
    int64_t count;
    uint8_t *controls; // null until the first assignment; the slots are in the same object
    uint8_t *slots;
    uint64_t seed;
    uint64_t lastGroup; // the index of its first slot, which is also a mask for such indexes
    union {
        int64_t room;          // empty slots that may still be filled
        struct Growth *growth; // while GROWING
    };
    uint32_t slotSize, elemOffset;
    uint32_t clearCount;
    bool isElemIndirect;
    volatile uint8_t state; // 0, or the bits below
};
enum { BEING_WRITTEN = 1, GROWING = 2 };
_Static_assert(sizeof(Map) == 64, "a header fills one cache line");

typedef struct Growth {
    Map next;        // describes the new table
    uint64_t copied; // the slots of the old table below this index have been
} Growth;

// The functions that take a KeyKind are inlined with a constant one, which specializes them.
typedef enum {
    KEY_32,
    KEY_64,
    KEY_STRING,
    KEY_MEMORY, // plain memory of any other size
    KEY_TYPED,
    // Special cases of KEY_STRING and KEY_MEMORY, which hash alike but need no calls.
    KEY_SHORT_STRING,
    KEY_128,
} KeyKind;

INLINE KeyKind keyKindOf(const Type *mapType) {
    const Type *key = mapType->key;
    if (!(key->flags & TYPE_IS_PLAIN_MEMORY))
        return key->kind == KIND_STRING ? KEY_STRING : KEY_TYPED;
    return key->size == 8 ? KEY_64 : key->size == 4 ? KEY_32 : KEY_MEMORY;
}

// A key as it travels in registers.
typedef union {
    uint64_t word;
    String string;
    const uint8_t *address;
} Key;

INLINE Key keyAt(KeyKind kind, const void *at) {
    switch (kind) {
    case KEY_32: return (Key){.word = AT(Bytes4, at)};
    case KEY_64: return (Key){.word = AT(Bytes8, at)};
    case KEY_STRING: return (Key){.string = AT(String, at)};
    default: return (Key){.address = at};
    }
}

INLINE uint64_t hashKey(KeyKind kind, const Type *mapType, Key key, uint64_t seed) {
    switch (kind) {
    case KEY_STRING: return hashString(key.string.data, key.string.length, seed);
    case KEY_SHORT_STRING: return hashShortString(key.string.data, key.string.length, seed);
    case KEY_128: return hashFixedSize(key.address, 16, seed);
    case KEY_MEMORY: return hashFixedSize(key.address, mapType->key->size, seed);
    case KEY_TYPED: return HashValue(mapType->key, key.address, seed);
    default: return hashWord(key.word, seed);
    }
}

INLINE bool tableHasPointers(const Type *type, const Map *map) {
    return map->isElemIndirect || ((type->key->flags | type->elem->flags) & TYPE_HAS_POINTERS);
}

INLINE uint8_t controlOf(uint64_t hash) { return hash >> 57 | FULL; }

INLINE uint8_t *elemOf(const Map *map, uint8_t *slot) {
    uint8_t *elem = slot + map->elemOffset;
    return unlikely(map->isElemIndirect) ? AT(uint8_t *, elem) : elem;
}

// The first slot on the hash's path that is not full.
INLINE uint64_t findVacancy(const uint8_t *controls, uint64_t lastGroup, uint64_t hash) {
    for (uint64_t group = hash & lastGroup, step = GROUP;;
         group = (group + step) & lastGroup, step += GROUP) {
        uint32_t vacant = highBits(AT(Bytes16, controls + group)) ^ 0xffff;
        if (likely(vacant)) return group + firstBit(vacant);
    }
}

// Makes room for one more entry, or else starts a Growth.
void growMap(const Type *type, Map *map);
// Copies some more slots, and ends the Growth when none are left.
void continueGrowth(const Type *type, Map *map, uint64_t slotCount);

#endif
