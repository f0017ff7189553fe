// Allocation in room that a Go caller supplies from its frame.
#include "abi.h"

void *mallocgcinto(int64_t size, bool hasPointers, bool needsZero, void *space) {
    if (!space || (uint64_t)size - 1 >= SLICE_SPACE) return mallocgc(size, hasPointers, needsZero);
    if (needsZero) memclr(space, size);
    return space;
}
