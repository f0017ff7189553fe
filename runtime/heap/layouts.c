// Where the pointers of a mixed object lie, so that its other words keep nothing alive.
//
// An object's tag, in its mark byte, selects one of its size class's extents. Tag 0 means every
// word, which is exact for an object that is not mixed and safe for one not yet described. Other
// tags are given to masks as those turn up. An object that is too long for a mask, or whose mask
// finds no room, has LISTED_TAG and an entry in its span's list of layouts.
#include "heap/heap.h"
#include "heap/slots.h"

#define TAG_BITS (8 - TAG_SHIFT)
#define LISTED_TAG ((1 << TAG_BITS) - 1)
#define MOST_PROBES 8

static Extent extents[SIZE_CLASSES][1 << TAG_BITS];

// The caller holds `heap.lock`.
Extent *extentsOfClass(int sizeClass, bool hasPointers) {
    if (!hasPointers) return (Extent *)zeroVal;
    int64_t size = sizeClass ? classSizes[sizeClass] : -WHOLE_SPAN;
    Extent *byTag = extents[sizeClass];
    if (!byTag[0]) {
        byTag[0] = size <= 8 * MOST_MASKED_WORDS ? (1L << size / 8) - 1 : -size;
        byTag[LISTED_TAG] = -size + HAS_LAYOUT;
    }
    return byTag;
}

// A list stays with its span's descriptor.
static NOINLINE uint8_t list(Span *span, int64_t index, int64_t count, Layout layout) {
    if (!atomicLoad(&span->layouts))
        compareAndSwap(&span->layouts, NULL, allocateForever(span->objectCount * sizeof layout));
    while (count > 0) span->layouts[index + --count] = layout;
    return LISTED_TAG << TAG_SHIFT;
}

uint8_t tagForMask(Span *span, int64_t index, int64_t count, uint64_t pointers) {
    uint64_t tag = pointers * GOLDEN_RATIO >> (64 - TAG_BITS);
    for (int probe = 0; probe < MOST_PROBES; probe++, tag = (tag + 1) & LISTED_TAG) {
        Extent *extent = &span->extents[tag];
        if (unlikely(!atomicLoad(extent))) compareAndSwap(extent, 0, pointers);
        if (likely(atomicLoad(extent) == (Extent)pointers)) return tag << TAG_SHIFT;
    }
    return list(span, index, count, (Layout){pointers, span->objectSize / 8, 0});
}

// The caller refers to the object, so it has its colour if it needs one, and no marker changes
// that.
void describeObject(const void *object, Layout layout) {
    Span *span = spanOf((uintptr_t)object);
    if (!span) return;
    uint64_t index = objectIndex(span, (uintptr_t)object), objectWords = span->objectSize / 8;
    pin();
    uint8_t tag;
    if (likely(objectWords <= MOST_MASKED_WORDS)) {
        uint64_t mask = layout.pointers;
        for (uint64_t words = layout.words; words < objectWords; words *= 2) mask |= mask << words;
        tag = tagForMask(span, index, 1, mask << layout.skipped & span->extents[0]);
    } else {
        tag = list(span, index, 1, layout);
    }
    uint8_t *mark = &span->marks[index];
    bool maySweep = unlikely(atomicLoad(&heap.phase) == PHASE_SWEEPING && *mark);
    if (maySweep) lock(&heap.lock);
    atomicStore(mark, *mark | tag);
    if (maySweep) unlock(&heap.lock);
    unpin();
}

static const Field *fieldAt(const Type *type, int64_t offset) {
    const Field *field = type->items;
    for (int64_t count = type->itemCount; count > 1; count -= count / 2)
        field += field[count / 2].offset <= offset ? count / 2 : 0;
    return field;
}

static bool isPointerAt(const Type *type, int64_t offset) {
    while (offset < type->pointerBytes) {
        if (type->size <= 8 * MOST_MASKED_WORDS) return type->pointerWords >> offset / 8 & 1;
        if (type->kind == KIND_ARRAY) {
            type = type->elem;
            offset %= type->size;
        } else {
            const Field *field = fieldAt(type, offset);
            type = field->type;
            offset -= field->offset;
        }
    }
    return false;
}

// A map's type stands for the slots of its table.
static bool isPointerInRow(const Type *type, int64_t offset) {
    if (type->kind != KIND_MAP) return isPointerAt(type, offset % type->size);
    SlotLayout slot = slotLayoutOf(type);
    offset %= slot.size;
    if (offset < slot.elemOffset) return isPointerAt(type->key, offset);
    return slot.isElemIndirect || isPointerAt(type->elem, offset - slot.elemOffset);
}

uintptr_t *gatherByLayout(const uintptr_t *start, Layout layout, const uintptr_t *word,
                          const uintptr_t *end, uintptr_t *found) {
    const uint64_t reach = atomicLoad(&stacksEnd) - HEAP_START;
    start += layout.skipped;
    if (word < start) word = start;
    if (layout.words == 0) {
        for (; word < end; word++) {
            uintptr_t address = *found = *word;
            found += address - HEAP_START < reach &&
                     isPointerInRow((const Type *)layout.pointers, 8 * (word - start));
        }
        return found;
    }
    uint64_t mask = layout.pointers, period = layout.words;
    for (; 2 * period <= MOST_MASKED_WORDS; period *= 2) mask |= mask << period;
    uint64_t passed = (word - start) % period;
    for (const uintptr_t *group = word - passed; group < end; group += period, passed = 0) {
        uint64_t left = mask >> passed << passed & ((1ul << min(end - group, period)) - 1);
        for (; left; left &= left - 1) {
            uintptr_t address = *found = group[__builtin_ctzll(left)];
            found += address - HEAP_START < reach;
        }
    }
    return found;
}
