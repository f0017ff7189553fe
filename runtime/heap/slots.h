// Where a key and its element lie in the table of a map, which the collector must know too.
#ifndef GOMINIC_SLOTS_H
#define GOMINIC_SLOTS_H

#include "system/base.h"

#define MAX_INLINE_ELEM 128 // a larger element is allocated apart, and the slot points to it

typedef struct {
    uint32_t size, elemOffset;
    bool isElemIndirect;
} SlotLayout;

INLINE SlotLayout slotLayoutOf(const Type *mapType) {
    const Type *key = mapType->key, *elem = mapType->elem;
    bool isIndirect = elem->size > MAX_INLINE_ELEM;
    int64_t elemSize = isIndirect ? 8 : elem->size, elemAlign = isIndirect ? 8 : elem->align;
    int64_t elemOffset = alignUp(key->size, elemAlign);
    return (SlotLayout){alignUp(elemOffset + elemSize, max(key->align, elemAlign)), elemOffset,
                        isIndirect};
}

#endif
