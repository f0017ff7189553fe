// Unaligned loads and stores, and comparisons of 16 or 32 bytes at a time.
#ifndef GOMINIC_VECTOR_H
#define GOMINIC_VECTOR_H

#include "system/base.h"

extern bool hasFastStringMoves; // set at start-up

#define AVX2 __attribute__((target("avx2,popcnt")))

typedef char Bytes16 __attribute__((vector_size(16), aligned(1)));
typedef char Bytes32 __attribute__((vector_size(32), aligned(1)));
typedef uint64_t Bytes8 __attribute__((aligned(1)));
typedef uint32_t Bytes4 __attribute__((aligned(1)));
typedef uint16_t Bytes2 __attribute__((aligned(1)));
#define AT(Type, address) (*(Type *)(address))

// Bit i of these results describes byte i.
INLINE uint32_t highBits(Bytes16 bytes) { return __builtin_ia32_pmovmskb128(bytes); }
INLINE uint32_t bytesEqualTo(const void *at, char byte) {
    return highBits((Bytes16)(AT(Bytes16, at) == byte));
}
INLINE uint32_t bytesThatDiffer(const void *a, const void *b) {
    return highBits((Bytes16)(AT(Bytes16, a) == AT(Bytes16, b))) ^ 0xffff;
}

INLINE uint32_t lowBits(uint32_t count) { return (1u << count) - 1; }
INLINE uint64_t firstBit(uint64_t bits) { return __builtin_ctzll(bits); }

// Reading past the end of an object is harmless as long as it stays within a page.
INLINE bool canRead16(const void *at) {
    return ((uintptr_t)at & (SYSTEM_PAGE - 1)) <= SYSTEM_PAGE - 16;
}

// Whether 1 to 16 bytes can be taken from both places with one load each. Branching on anything
// finer would often be mispredicted, as the lengths of short strings vary.
INLINE bool isOneLoadEach(const void *a, const void *b, uint64_t size) {
    return size - 1 < 16 && canRead16(a) && canRead16(b);
}

INLINE bool areStringsEqual(String a, String b) {
    if (a.length != b.length) return false;
    if (likely(isOneLoadEach(a.data, b.data, a.length))) {
        return (bytesThatDiffer(a.data, b.data) & lowBits(a.length)) == 0;
    }
    return memequal(a.data, b.data, a.length);
}

// Copies at most 32 bytes. The ranges may overlap.
INLINE void moveShort(uint8_t *to, const uint8_t *from, size_t size) {
#define MOVE_ENDS(Type) \
    do { \
        Type head = AT(Type, from), tail = AT(Type, from + size - sizeof(Type)); \
        AT(Type, to) = head; \
        AT(Type, to + size - sizeof(Type)) = tail; \
    } while (0)
    if (size > 16) {
        MOVE_ENDS(Bytes16);
    } else if (size >= 8) {
        MOVE_ENDS(Bytes8);
    } else if (size >= 4) {
        MOVE_ENDS(Bytes4);
    } else if (size > 0) {
        uint8_t first = from[0], middle = from[size / 2], last = from[size - 1];
        to[0] = first;
        to[size / 2] = middle;
        to[size - 1] = last;
    }
#undef MOVE_ENDS
}

// memmove, without the call when the size is small.
INLINE void moveBytes(void *to, const void *from, size_t size) {
    if (likely(size <= 32)) moveShort(to, from, size);
    else memmove(to, from, size);
}

int64_t findByte(const uint8_t *data, int64_t length, uint8_t byte);
int64_t countByte(const uint8_t *data, int64_t length, uint8_t byte);

#endif
