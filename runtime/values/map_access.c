// Looking up, assigning and deleting one key.
#include "values/map.h"

NORETURN void panicPlain(const char *message); // in lib/runtime

INLINE bool isKeyAt(KeyKind kind, const Type *type, Key key, const uint8_t *slot) {
    switch (kind) {
    case KEY_STRING: return areStringsEqual(key.string, AT(String, slot));
    case KEY_SHORT_STRING: return isShortStringEqual(key.string, AT(String, slot));
    case KEY_128: return areFixedSizeEqual(key.address, slot, 16);
    case KEY_MEMORY: return areFixedSizeEqual(key.address, slot, type->key->size);
    case KEY_TYPED: return typeequal(type->key, key.address, slot);
    default: return key.word == keyAt(kind, slot).word;
    }
}

INLINE void storeKey(KeyKind kind, const Type *type, Key key, uint8_t *slot) {
    switch (kind) {
    case KEY_32: AT(Bytes4, slot) = key.word; break;
    case KEY_64: AT(Bytes8, slot) = key.word; break;
    case KEY_STRING:
    case KEY_SHORT_STRING: AT(String, slot) = key.string; break;
    case KEY_128: moveShort(slot, key.address, 16); break;
    default: moveBytes(slot, key.address, type->key->size);
    }
}

// Returns the key's slot and sets *index, or returns null.
INLINE uint8_t *findSlot(KeyKind kind, const Type *type, const Map *map, Key key, uint64_t hash,
                         uint64_t *index) {
    typedef uint32_t Words __attribute__((vector_size(16)));
    Bytes16 wanted = (Bytes16)((Words){0} + controlOf(hash) * 0x01010101u);
    for (uint64_t group = hash, step = GROUP;; group += step, step += GROUP) {
        group &= map->lastGroup;
        Bytes16 controls = AT(Bytes16, map->controls + group);
        for (uint32_t candidates = highBits((Bytes16)(controls == wanted)); candidates;
             candidates &= candidates - 1) {
            *index = group + firstBit(candidates);
            uint8_t *slot = map->slots + *index * map->slotSize;
            if (likely(isKeyAt(kind, type, key, slot))) return slot;
        }
        if (likely(highBits((Bytes16)(controls == EMPTY)))) return NULL;
    }
}

INLINE bool isEmptyFor(KeyKind kind, const Type *type, const Map *map, Key key) {
    if (likely(map && map->count > 0)) return false;
    if (kind == KEY_TYPED) requireHashable(type->key, key.address);
    return true;
}

// These return a value so that they can be reached by a jump, which spares the callers a frame.
static __attribute__((noipa, cold)) void *failConcurrentRead(void) {
    fatal("concurrent map read and map write");
}
static __attribute__((noipa, cold)) void *failConcurrentWrite(void) {
    fatal("concurrent map writes");
}

static NOINLINE void *accessUnusual(const Type *type, Map *map, Key key, uint64_t hash) {
    if (map->state & BEING_WRITTEN) return failConcurrentRead();
    KeyKind kind = keyKindOf(type);
    uint64_t index;
    uint8_t *slot = findSlot(kind, type, map, key, hash, &index);
    if (slot && (map->state & GROWING) && index < map->growth->copied)
        slot = findSlot(kind, type, &map->growth->next, key, hash, &index);
    return slot ? elemOf(map, slot) : NULL;
}

INLINE void *access(KeyKind kind, const Type *type, Map *map, Key key) {
    if (isEmptyFor(kind, type, map, key)) return NULL;
    uint64_t index, hash = hashKey(kind, type, key, map->seed);
    if (unlikely(map->state)) return accessUnusual(type, map, key, hash);
    uint8_t *slot = findSlot(kind, type, map, key, hash, &index);
    return slot ? elemOf(map, slot) : NULL;
}

INLINE void *endWrite(Map *map, void *result) {
    if (unlikely(!map->state)) return failConcurrentWrite();
    map->state = 0;
    return result;
}

static void *endUnusualWrite(Map *map, void *result) {
    if (!(map->state & BEING_WRITTEN)) return failConcurrentWrite();
    map->state &= ~BEING_WRITTEN;
    return result;
}

INLINE uint8_t *fillSlot(KeyKind kind, const Type *type, Map *map, Key key, uint64_t hash,
                         uint64_t index) {
    uint8_t *slot = map->slots + index * map->slotSize;
    map->controls[index] = controlOf(hash);
    map->count++;
    storeKey(kind, type, key, slot);
    return slot + map->elemOffset;
}

// The key is not there, and there is room.
INLINE uint8_t *insert(KeyKind kind, const Type *type, Map *map, Key key, uint64_t hash) {
    uint64_t index = findVacancy(map->controls, map->lastGroup, hash);
    map->room -= map->controls[index] == EMPTY;
    return fillSlot(kind, type, map, key, hash, index);
}

// Equal keys can differ: in the sign of a zero, or in the memory that a string holds on to.
INLINE void replaceKey(KeyKind kind, const Type *type, Key key, uint8_t *slot) {
    if (kind == KEY_TYPED) movepointers(slot, key.address, type->key->size);
    if (kind == KEY_STRING || kind == KEY_SHORT_STRING) storePointer(slot, key.string.data);
}

// Returns whether the slot can be counted as room.
INLINE bool emptySlot(const Type *type, Map *map, uint64_t index) {
    // No search has ever passed a group that has an empty slot, so that needs no tombstone.
    bool staysEmpty = bytesEqualTo(map->controls + (index & -GROUP), EMPTY) != 0;
    map->controls[index] = staysEmpty ? EMPTY : DELETED;
    map->count--;
    uint8_t *slot = map->slots + index * map->slotSize;
    if (tableHasPointers(type, map)) clearpointers(slot, map->slotSize);
    else if (map->slotSize <= 32) moveShort(slot, zeroVal, map->slotSize);
    else memclr(slot, map->slotSize);
    return staysEmpty;
}

// What is left to do for a new key, whose slot has `elem` after it.
INLINE void *completeEntry(const Type *type, const Map *map, uint8_t *elem) {
    if (likely(!map->isElemIndirect)) return elem;
    return AT(uint8_t *, elem) = newobject(type->elem);
}

// At this pace the old table takes under 1% more keys than it had when it was declared full.
#define SLOTS_FOR_EACH_WRITE (8 * GROUP)

// Both tables gain or keep the key, if its slot in the old one has been copied.
static NOINLINE void *assignUnusual(const Type *type, Map *map, Key key, uint64_t hash) {
    if (map->state != GROWING) return failConcurrentWrite();
    map->state |= BEING_WRITTEN;
    KeyKind kind = keyKindOf(type);
    // A key with a NaN could not be found in the new table again.
    bool isFindable = kind != KEY_TYPED || typeequal(type->key, key.address, key.address);
    continueGrowth(type, map, isFindable ? SLOTS_FOR_EACH_WRITE : map->lastGroup + GROUP);
    Growth *growth = (map->state & GROWING) ? map->growth : NULL;
    uint64_t index;
    uint8_t *slot = findSlot(kind, type, map, key, hash, &index);
    if (slot) {
        if (growth && index < growth->copied)
            slot = findSlot(kind, type, &growth->next, key, hash, &index);
        replaceKey(kind, type, key, slot);
        return endUnusualWrite(map, elemOf(map, slot));
    }
    if (!growth)
        return endUnusualWrite(map, completeEntry(type, map, insert(kind, type, map, key, hash)));
    index = findVacancy(map->controls, map->lastGroup, hash);
    uint8_t *elem = fillSlot(kind, type, map, key, hash, index);
    if (index < growth->copied) elem = insert(kind, type, &growth->next, key, hash);
    else growth->next.room--;
    return endUnusualWrite(map, completeEntry(type, map, elem));
}

static NOINLINE void removeUnusual(const Type *type, Map *map, Key key, uint64_t hash) {
    if (map->state != GROWING) failConcurrentWrite();
    map->state |= BEING_WRITTEN;
    KeyKind kind = keyKindOf(type);
    Growth *growth = map->growth;
    uint64_t index, newIndex;
    if (findSlot(kind, type, map, key, hash, &index)) {
        bool isCopied =
            index < growth->copied && findSlot(kind, type, &growth->next, key, hash, &newIndex);
        emptySlot(type, map, index);
        growth->next.room += !isCopied || emptySlot(type, &growth->next, newIndex);
    }
    continueGrowth(type, map, SLOTS_FOR_EACH_WRITE);
    endUnusualWrite(map, NULL);
}

// Handles a new key in the cases that allocate.
INLINE void *growAndInsert(KeyKind kind, const Type *type, Map *map, Key key, uint64_t hash) {
    if (map->room <= 0) growMap(type, map);
    if (unlikely(map->state & GROWING))
        return assignUnusual(type, endUnusualWrite(map, map), key, hash);
    return endWrite(map, completeEntry(type, map, insert(kind, type, map, key, hash)));
}

static __attribute__((noipa, cold)) void *failNilMap(void) {
    panicPlain("assignment to entry in nil map");
}

typedef void *SlowInsert(const Type *type, Map *map, Key key, uint64_t hash);

INLINE void *assign(KeyKind kind, const Type *type, Map *map, Key key, SlowInsert *slowInsert) {
    if (unlikely(!map)) return failNilMap();
    uint64_t index,
        hash = hashKey(kind, type, key, map->seed); // which may panic, so it comes first
    if (unlikely(map->state)) return assignUnusual(type, map, key, hash);
    map->state = BEING_WRITTEN;
    uint8_t *slot = likely(map->count > 0) ? findSlot(kind, type, map, key, hash, &index) : NULL;
    if (slot) {
        replaceKey(kind, type, key, slot);
        return endWrite(map, elemOf(map, slot));
    }
    if (unlikely(map->room <= 0 || map->isElemIndirect)) return slowInsert(type, map, key, hash);
    return endWrite(map, insert(kind, type, map, key, hash));
}

INLINE void removeKey(KeyKind kind, const Type *type, Map *map, Key key) {
    if (isEmptyFor(kind, type, map, key)) return;
    uint64_t index, hash = hashKey(kind, type, key, map->seed);
    if (unlikely(map->state)) return removeUnusual(type, map, key, hash);
    map->state = BEING_WRITTEN;
    if (findSlot(kind, type, map, key, hash, &index)) map->room += emptySlot(type, map, index);
    endWrite(map, NULL);
}

#define DEFINE_OPERATIONS(linkage, suffix, kind, key, ...) \
    static NOINLINE void *growAndInsert##suffix(const Type *type, Map *map, Key newKey, \
                                                uint64_t hash) { \
        return growAndInsert(kind, type, map, newKey, hash); \
    } \
    linkage void *mapaccess##suffix(const Type *type, Map *map, __VA_ARGS__) { \
        return access(kind, type, map, key); \
    } \
    linkage void *mapassign##suffix(const Type *type, Map *map, __VA_ARGS__) { \
        return assign(kind, type, map, key, growAndInsert##suffix); \
    } \
    linkage void mapdelete##suffix(const Type *type, Map *map, __VA_ARGS__) { \
        removeKey(kind, type, map, key); \
    }

#define WORD_KEY ((Key){.word = word})
#define STRING_KEY ((Key){.string = {data, length}})
#define ADDRESS_KEY ((Key){.address = address})
DEFINE_OPERATIONS(NOINLINE, _fast32, KEY_32, WORD_KEY, uint32_t word)
DEFINE_OPERATIONS(NOINLINE, _fast64, KEY_64, WORD_KEY, uint64_t word)
DEFINE_OPERATIONS(INLINE, _short, KEY_SHORT_STRING, STRING_KEY, const uint8_t *data, int64_t length)
DEFINE_OPERATIONS(static NOINLINE, _long, KEY_STRING, STRING_KEY, const uint8_t *data,
                  int64_t length)
DEFINE_OPERATIONS(static NOINLINE, _128, KEY_128, ADDRESS_KEY, const void *address)
DEFINE_OPERATIONS(static NOINLINE, _memory, KEY_MEMORY, ADDRESS_KEY, const void *address)
DEFINE_OPERATIONS(static NOINLINE, _typed, KEY_TYPED, ADDRESS_KEY, const void *address)

// Defines the two forms of an operation that choose among those above.
#define DEFINE_CHOICES(Result, operation) \
    NOINLINE Result operation##_faststr(const Type *type, Map *map, const uint8_t *data, \
                                        int64_t length) { \
        if (likely(isShortString(data, length))) \
            return operation##_short(type, map, data, length); \
        return operation##_long(type, map, data, length); \
    } \
    Result operation(const Type *type, Map *map, const void *key) { \
        KeyKind kind = keyKindOf(type); \
        if (kind == KEY_MEMORY && type->key->size == 16) return operation##_128(type, map, key); \
        if (kind == KEY_MEMORY) return operation##_memory(type, map, key); \
        if (kind == KEY_TYPED) return operation##_typed(type, map, key); \
        if (kind == KEY_64) return operation##_fast64(type, map, AT(Bytes8, key)); \
        if (kind == KEY_32) return operation##_fast32(type, map, AT(Bytes4, key)); \
        return operation##_faststr(type, map, AT(String, key).data, AT(String, key).length); \
    }

DEFINE_CHOICES(void *, mapaccess)
DEFINE_CHOICES(void *, mapassign)
DEFINE_CHOICES(void, mapdelete)
