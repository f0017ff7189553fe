// Comparing memory.
#include "bytes/vector.h"

// Skips whole blocks that are equal, and leaves at least one byte.
static AVX2 size_t skipEqualAvx2(const uint8_t *a, const uint8_t *b, size_t size) {
    size_t at = 0;
    for (; at + 64 < size; at += 64) {
        Bytes32 same = (Bytes32)(AT(Bytes32, a + at) == AT(Bytes32, b + at)) &
                       (Bytes32)(AT(Bytes32, a + at + 32) == AT(Bytes32, b + at + 32));
        if (__builtin_ia32_pmovmskb256(same) != -1) break;
    }
    return at;
}

static NOINLINE size_t firstDifferenceByLoop(const uint8_t *a, const uint8_t *b, size_t size) {
    size_t at = 0;
    if (a == b) return size;
    if (size < 16) {
        while (at < size && a[at] == b[at]) at++;
        return at;
    }
    if (a == b) return size;
    if (size > 128 && hasAvx2) at = skipEqualAvx2(a, b, size);
    for (; at + 16 < size; at += 16) {
        uint32_t differences = bytesThatDiffer(a + at, b + at);
        if (differences) return at + firstBit(differences);
    }
    at = size - 16;
    return at + firstBit(bytesThatDiffer(a + at, b + at) | 1 << 16);
}

// Returns `size` when there is none.
INLINE size_t firstDifference(const uint8_t *a, const uint8_t *b, size_t size) {
    if (likely(isOneLoadEach(a, b, size))) return firstBit(bytesThatDiffer(a, b) | 1 << size);
    return firstDifferenceByLoop(a, b, size);
}

bool memequal(const void *a, const void *b, size_t size) {
    return firstDifference(a, b, size) == size;
}

int64_t cmpstring(const uint8_t *a, int64_t aLength, const uint8_t *b, int64_t bLength) {
    size_t common = min(aLength, bLength);
    if (common > 0 && a[0] != b[0]) return a[0] < b[0] ? -1 : 1;
    size_t at = firstDifference(a, b, common);
    int64_t difference = at < common ? a[at] - b[at] : aLength - bLength;
    return (difference > 0) - (difference < 0);
}

int memcmp(const void *a, const void *b, size_t size) { return cmpstring(a, size, b, size); }
