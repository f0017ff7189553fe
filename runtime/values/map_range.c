// Ranging over a map. An iterator walks the table that the map had at the start, from a random
// place. If the map has grown since, or is growing, each key is looked up again.
#include "system/thread.h"
#include "values/map.h"

typedef struct {
    void *key, *elem;
    const Type *type;
    Map *map;
    uint8_t *controls, *slots;
    uint64_t lastGroup;
    uint64_t group, groupsLeft;
    uint32_t pending; // the group's slots still to visit, rotated right by `rotation`
    uint32_t rotation;
    uint32_t clearCount;
} Iterator;
_Static_assert(sizeof(Iterator) <= sizeof(MapIterator), "abi.h");

void mapiterinit(const Type *type, Map *map, MapIterator *space) {
    space->key = space->elem = NULL;
    if (!map || map->count == 0) return;
    uint64_t random = randomBits();
    *(Iterator *)space = (Iterator){
        .type = type,
        .map = map,
        .controls = map->controls,
        .slots = map->slots,
        .lastGroup = map->lastGroup,
        .group = random,
        .groupsLeft = map->lastGroup / GROUP + 1,
        .rotation = (random >> 32) * min(map->count, GROUP) >> 32,
        .clearCount = map->clearCount,
    };
    mapiternext(space);
}

static NOINLINE void yieldFromOldTable(Iterator *iterator, uint8_t *slot) {
    const Type *type = iterator->type;
    Map *map = iterator->map;
    iterator->key = slot;
    iterator->elem = mapaccess(type, map, slot);
    if (iterator->elem) {
        if (!map->isElemIndirect) iterator->key = (uint8_t *)iterator->elem - map->elemOffset;
    } else if (!typeequal(type->key, slot, slot)) {
        iterator->elem =
            elemOf(map, slot); // a NaN cannot be looked up, but neither can it be deleted
    }
}

void mapiternext(MapIterator *space) {
    Iterator *iterator = (Iterator *)space;
    Map *map = iterator->map;
    if (unlikely(map->state & BEING_WRITTEN)) fatal("concurrent map iteration and map write");
    while (likely(iterator->clearCount == map->clearCount)) {
        uint32_t pending = iterator->pending;
        if (!pending) {
            if (iterator->groupsLeft-- == 0) break;
            iterator->group = (iterator->group + GROUP) & iterator->lastGroup;
            uint32_t full = highBits(AT(Bytes16, iterator->controls + iterator->group));
            iterator->pending = (full | full << GROUP) >> iterator->rotation & 0xffff;
            continue;
        }
        iterator->pending = pending & (pending - 1);
        uint64_t index = iterator->group + (firstBit(pending) + iterator->rotation) % GROUP;
        if (unlikely(!(iterator->controls[index] & FULL))) continue;
        uint8_t *slot = iterator->slots + index * map->slotSize;
        if (likely(iterator->controls == map->controls && !(map->state & GROWING))) {
            iterator->key = slot;
            iterator->elem = elemOf(map, slot);
            return;
        }
        yieldFromOldTable(iterator, slot);
        if (iterator->elem) return;
    }
    iterator->key = iterator->elem = NULL;
}
