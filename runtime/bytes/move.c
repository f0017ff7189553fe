// Copying and clearing memory. Short ranges take a few overlapping moves and no loop.
#include "bytes/vector.h"

bool hasAvx2, hasFastStringMoves;

// From here on the processor's string instructions beat a loop.
#define STRING_INSTRUCTION_SIZE (16 * KB)

// Defines a function that moves more than four Vectors' worth. Both ends are loaded first and
// stored last, so that the loop can align its stores, and run in the direction that overlap needs.
#define DEFINE_LONG_MOVE(name, Vector, attributes) \
    static attributes void *name(uint8_t *to, const uint8_t *from, size_t size) { \
        const size_t width = sizeof(Vector); \
        const Vector *source = (const Vector *)from, *sourceEnd = (const Vector *)(from + size); \
        Vector first = source[0], second = source[1]; \
        Vector beforeLast = sourceEnd[-2], last = sourceEnd[-1]; \
        if ((size_t)(to - from) >= size) { \
            size_t at = 2 * width - (uintptr_t)to % width; \
            for (; at < size - 2 * width; at += 2 * width) MOVE_PAIR(Vector, at); \
        } else { \
            size_t end = size - width - (uintptr_t)(to + size - 1) % width - 1; \
            for (; end > 2 * width; end -= 2 * width) MOVE_PAIR(Vector, end - 2 * width); \
        } \
        Vector *target = (Vector *)to, *targetEnd = (Vector *)(to + size); \
        target[0] = first, target[1] = second, targetEnd[-2] = beforeLast, targetEnd[-1] = last; \
        return to; \
    }
#define MOVE_PAIR(Vector, at) \
    do { \
        Vector low = AT(Vector, from + (at)), high = AT(Vector, from + (at) + width); \
        AT(Vector, to + (at)) = low, AT(Vector, to + (at) + width) = high; \
    } while (0)

DEFINE_LONG_MOVE(moveLong, Bytes16, NOINLINE)
DEFINE_LONG_MOVE(moveLongAvx2, Bytes32, AVX2)

void *memmove(void *destination, const void *source, size_t size) {
    uint8_t *to = destination;
    const uint8_t *from = source;
    if (unlikely(to == from)) return to;
    if (likely(size <= 32)) {
        moveShort(to, from, size);
    } else if (size <= 64) {
        Bytes16 a = AT(Bytes16, from), b = AT(Bytes16, from + 16);
        Bytes16 c = AT(Bytes16, from + size - 32), d = AT(Bytes16, from + size - 16);
        AT(Bytes16, to) = a, AT(Bytes16, to + 16) = b;
        AT(Bytes16, to + size - 32) = c, AT(Bytes16, to + size - 16) = d;
    } else if (size >= STRING_INSTRUCTION_SIZE && hasFastStringMoves &&
               (size_t)(to - from) >= size && (size_t)(from - to) >= size) {
        __asm__ volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(size) : : "memory");
    } else {
        return hasAvx2 ? moveLongAvx2(to, from, size) : moveLong(to, from, size);
    }
    return destination;
}

// Defines a function that clears at least two Vectors' worth.
#define DEFINE_LONG_CLEAR(name, Vector, attributes) \
    static attributes void name(uint8_t *to, size_t size) { \
        Vector zero = {0}, *lastPair = (Vector *)(to + size) - 2; \
        __asm__("" : "+x"(zero)); /* or the loop would become a call of memset */ \
        AT(Vector, to) = zero; \
        Vector *at = (Vector *)alignUp((uintptr_t)to, sizeof(Vector)); \
        for (; at < lastPair; at += 2) at[0] = at[1] = zero; \
        lastPair[0] = lastPair[1] = zero; \
    }

DEFINE_LONG_CLEAR(clearLong, Bytes16, NOINLINE)
DEFINE_LONG_CLEAR(clearLongAvx2, Bytes32, AVX2)

void memclr(void *to, size_t size) {
    static const uint8_t zeros[32];
    if (size <= 32) {
        moveShort(to, zeros, size);
    } else if (size >= STRING_INSTRUCTION_SIZE && hasFastStringMoves) {
        __asm__ volatile("rep stosb" : "+D"(to), "+c"(size) : "a"(0) : "memory");
    } else if (size > 64 && hasAvx2) {
        clearLongAvx2(to, size);
    } else {
        clearLong(to, size);
    }
}

// The C compiler may call these two.

void *memcpy(void *to, const void *from, size_t size) { return memmove(to, from, size); }

void *memset(void *start, int byte, size_t size) {
    void *to = start;
    __asm__ volatile("rep stosb" : "+D"(to), "+c"(size) : "a"(byte) : "memory");
    return start;
}
