// Making and growing slices.
#include "bytes/vector.h"
#include "heap/heap.h"

#define DOUBLING_LIMIT 256

NORETURN void panicgrowslice(void); // in lib/runtime

// The size of `count` elements, or -1 when the count is out of range.
INLINE int64_t arraySize(const Type *elem, int64_t count) {
    int64_t size;
    bool overflows = __builtin_mul_overflow(elem->size, count, &size);
    return overflows || count < 0 || size > MAX_ALLOCATION ? -1 : size;
}

void *makeslice(const Type *elem, int64_t length, int64_t capacity) {
    int64_t size = arraySize(elem, capacity);
    if (unlikely(size < 0 || (uint64_t)length > (uint64_t)capacity)) {
        if (arraySize(elem, length) < 0) panicmakeslicelen();
        panicmakeslicecap();
    }
    return described(mallocgc(size, elem->flags & TYPE_HAS_POINTERS, true), elem);
}

void *makeslicecopy(const Type *elem, int64_t length, int64_t fromLength, const void *from) {
    int64_t size = arraySize(elem, length);
    if (unlikely(size < 0)) panicmakeslicelen();
    int64_t copied = min(length, fromLength) * elem->size;
    void *data = described(allocateToFill(size, elem->flags & TYPE_HAS_POINTERS, copied), elem);
    moveBytes(data, from, copied);
    return data;
}

// gc's rule: double, and from DOUBLING_LIMIT on move smoothly towards growing by a quarter.
INLINE uint64_t nextCapacity(uint64_t capacity, uint64_t needed) {
    if (needed > 2 * capacity) return needed;
    if (capacity < DOUBLING_LIMIT) return 2 * capacity;
    while (capacity < needed) capacity += (capacity + 3 * DOUBLING_LIMIT) / 4;
    return capacity;
}

Grown growslice(void *data, int64_t newLength, int64_t capacity, int64_t added, const Type *elem) {
    if (unlikely(newLength < 0)) panicgrowslice();
    uint64_t elemSize = elem->size;
    if (unlikely(elemSize == 0)) return (Grown){&zerobase, newLength};
    int64_t size = arraySize(elem, nextCapacity(capacity, newLength));
    if (unlikely(size < 0)) panicgrowslice();
    bool hasPointers = elem->flags & TYPE_HAS_POINTERS;
    uint64_t room = roundUpSize(size, hasPointers);
    capacity = elemSize & (elemSize - 1) ? room / elemSize : room >> firstBit(elemSize);
    void *grown =
        described(allocateToFill(capacity * elemSize, hasPointers, newLength * elemSize), elem);
    moveBytes(grown, data, (newLength - added) * elemSize);
    return (Grown){grown, capacity};
}
