// Hashing and equality. The hashes multiply by words drawn at start-up, so their collisions cannot
// be chosen in advance.
#ifndef GOMINIC_HASH_H
#define GOMINIC_HASH_H

#include "bytes/vector.h"

extern uint64_t hashSecrets[2];
extern const uint8_t prefixMasks[32]; // 16 bytes of ones, then 16 of zeros

void seedHashes(void);
uint64_t HashBytes(const void *data, uint64_t size, uint64_t seed);
uint64_t hashUnusualString(const uint8_t *data, uint64_t length, uint64_t seed);
uint64_t HashValue(const Type *type, const void *value, uint64_t seed);
// Panics as a lookup in an empty map does, if the value cannot be hashed.
void requireHashable(const Type *type, const void *value);

INLINE uint64_t hashWord(uint64_t word, uint64_t seed) {
    return foldedProduct(word ^ seed, GOLDEN_RATIO);
}

INLINE uint64_t hashPair(uint64_t first, uint64_t second, uint64_t seed) {
    return foldedProduct(first ^ seed ^ hashSecrets[0], second ^ hashSecrets[1]);
}

INLINE bool isShortString(const uint8_t *data, uint64_t length) {
    return length - 1 < 16 && canRead16(data);
}

// Reads 16 bytes, and ignores those beyond `length`.
INLINE uint64_t hashShortString(const uint8_t *data, uint64_t length, uint64_t seed) {
    const uint8_t *mask = prefixMasks + 16 - length;
    uint64_t first = AT(Bytes8, data) & AT(Bytes8, mask),
             second = AT(Bytes8, data + 8) & AT(Bytes8, mask + 8);
    return hashWord(hashPair(first, second, seed), length);
}

INLINE uint64_t hashString(const uint8_t *data, uint64_t length, uint64_t seed) {
    if (likely(isShortString(data, length))) return hashShortString(data, length, seed);
    return hashUnusualString(data, length, seed);
}

// For keys of one size, where a branch on it is well predicted.
INLINE uint64_t hashFixedSize(const uint8_t *data, uint64_t size, uint64_t seed) {
    if (size - 8 > 8) return HashBytes(data, size, seed);
    return hashWord(hashPair(AT(Bytes8, data), AT(Bytes8, data + size - 8), seed), size);
}

INLINE bool areFixedSizeEqual(const uint8_t *a, const uint8_t *b, uint64_t size) {
    if (size - 8 > 8) return memequal(a, b, size);
    return ((AT(Bytes8, a) ^ AT(Bytes8, b)) |
            (AT(Bytes8, a + size - 8) ^ AT(Bytes8, b + size - 8))) == 0;
}

// `a` passes isShortString. There is no call, so the caller needs to save no registers.
INLINE bool isShortStringEqual(String a, String b) {
    if (a.length != b.length) return false;
    if (likely(canRead16(b.data)))
        return firstBit(bytesThatDiffer(a.data, b.data) | 1 << 16) >= (uint64_t)a.length;
    for (int64_t i = 0; i < a.length; i++) {
        if (a.data[i] != b.data[i]) return false;
    }
    return true;
}

INLINE bool isBlank(const Field *field) {
    return field->name.length == 1 && field->name.data[0] == '_';
}

// An interface value with its dynamic type in place of any Itab.
INLINE Eface dynamicValue(const Type *interface, const void *value) {
    const Iface *words = value;
    if (interface->methodCount == 0) return *(const Eface *)value;
    return (Eface){words->itab ? words->itab->type : NULL, words->data};
}

#endif
