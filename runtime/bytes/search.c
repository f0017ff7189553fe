// Searching for bytes and substrings.
#include "bytes/vector.h"

// The positions of `byte` among fewer than 16 bytes.
INLINE uint32_t matchShort(const uint8_t *data, int64_t length, uint8_t byte) {
    if (unlikely(length == 0)) return 0;
    if (likely(canRead16(data))) return bytesEqualTo(data, byte) & lowBits(length);
    return bytesEqualTo(data + length - 16, byte) >> (16 - length);
}

INLINE AVX2 uint32_t match32(const uint8_t *at, char byte) {
    return __builtin_ia32_pmovmskb256((Bytes32)(AT(Bytes32, at) == byte));
}

INLINE AVX2 uint64_t match64(const uint8_t *at, char byte) {
    return match32(at, byte) | (uint64_t)match32(at + 32, byte) << 32;
}

// Needs a length of at least 64.
static AVX2 int64_t findByteAvx2(const uint8_t *data, int64_t length, uint8_t byte) {
    for (int64_t at = 0; at < length - 64; at += 64) {
        uint64_t matches = match64(data + at, byte);
        if (matches) return at + firstBit(matches);
    }
    uint64_t matches = match64(data + length - 64, byte);
    return matches ? length - 64 + (int64_t)firstBit(matches) : -1;
}

int64_t findByte(const uint8_t *data, int64_t length, uint8_t byte) {
    uint32_t matches = length < 16 ? matchShort(data, length, byte) : bytesEqualTo(data, byte);
    if (matches) return firstBit(matches);
    if (length <= 16) return -1;
    if (length >= 64 && hasAvx2) return findByteAvx2(data, length, byte);
    for (int64_t at = 16; at < length - 16; at += 16) {
        matches = bytesEqualTo(data + at, byte);
        if (matches) return at + firstBit(matches);
    }
    matches = bytesEqualTo(data + length - 16, byte);
    return matches ? length - 16 + (int64_t)firstBit(matches) : -1;
}

INLINE int64_t countBits16(uint32_t bits) {
    bits -= bits >> 1 & 0x5555;
    bits = (bits & 0x3333) + (bits >> 2 & 0x3333);
    bits = (bits + (bits >> 4)) & 0x0f0f;
    return (bits + (bits >> 8)) & 0x1f;
}

// Needs a length that is a multiple of 64.
static AVX2 int64_t countByteAvx2(const uint8_t *data, int64_t length, uint8_t byte) {
    int64_t count = 0;
    for (int64_t at = 0; at < length; at += 64)
        count += __builtin_popcountll(match64(data + at, byte));
    return count;
}

int64_t countByte(const uint8_t *data, int64_t length, uint8_t byte) {
    int64_t at = hasAvx2 ? length & -64 : 0;
    int64_t count = at > 0 ? countByteAvx2(data, at, byte) : 0;
    for (; at + 16 <= length; at += 16) count += countBits16(bytesEqualTo(data + at, byte));
    return count + countBits16(matchShort(data + at, length - at, byte));
}

// A search by rolling hash, whose expected time is linear whatever the text.
static int64_t findByHash(const uint8_t *data, int64_t length, int64_t from, String wanted) {
    // The modulus is prime, since there are fixed texts that collide modulo any power of two.
    const uint64_t modulus = (1ul << 31) - 1, base = 48271;
    uint64_t target = 0, window = 0, leavingWeight = 1;
    for (int64_t i = 0; i < wanted.length; i++) {
        target = (target * base + wanted.data[i]) % modulus;
        window = (window * base + data[from + i]) % modulus;
        leavingWeight = leavingWeight * base % modulus;
    }
    for (int64_t at = from;; at++) {
        if (window == target && memequal(data + at, wanted.data, wanted.length)) return at;
        if (at + wanted.length == length) return -1;
        window = (window * base + data[at + wanted.length] + (modulus - leavingWeight) * data[at]) %
                 modulus;
    }
}

// The first index below `count` at which `firsts` has `first` and `lasts` has `last`, or -1.
static int64_t findPairBy16(const uint8_t *firsts, const uint8_t *lasts, int64_t count,
                            uint8_t first, uint8_t last) {
    if (count < 16) {
        uint32_t matches = matchShort(firsts, count, first) & matchShort(lasts, count, last);
        return matches ? (int64_t)firstBit(matches) : -1;
    }
    for (int64_t at = 0;; at = min(at + 16, count - 16)) {
        uint32_t matches = bytesEqualTo(firsts + at, first) & bytesEqualTo(lasts + at, last);
        if (matches) return at + firstBit(matches);
        if (at == count - 16) return -1;
    }
}

// The same, for a count of at least 64.
static AVX2 int64_t findPairAvx2(const uint8_t *firsts, const uint8_t *lasts, int64_t count,
                                 uint8_t first, uint8_t last) {
    int64_t at = 0;
    uint64_t matches;
    for (; at < count - 64; at += 64) {
        if ((matches = match64(firsts + at, first) & match64(lasts + at, last)))
            return at + firstBit(matches);
    }
    at = count - 64;
    matches = match64(firsts + at, first) & match64(lasts + at, last);
    return matches ? at + (int64_t)firstBit(matches) : -1;
}

// The first position where the first and the last byte of `wanted` match, or -1.
INLINE int64_t findCandidate(const uint8_t *data, int64_t length, String wanted) {
    int64_t last = wanted.length - 1, count = length - last;
    if (count >= 64 && hasAvx2)
        return findPairAvx2(data, data + last, count, wanted.data[0], wanted.data[last]);
    return findPairBy16(data, data + last, count, wanted.data[0], wanted.data[last]);
}

static NOINLINE int64_t findLonger(const uint8_t *data, int64_t length, String wanted) {
    for (int64_t at = 0, wasted = 0; at + wanted.length <= length; at++) {
        if (unlikely(wasted > 64 * (at + wanted.length)))
            return findByHash(data, length, at, wanted);
        int64_t skipped = findCandidate(data + at, length - at, wanted);
        if (skipped < 0) break;
        at += skipped;
        if (areStringsEqual((String){data + at, wanted.length}, wanted)) return at;
        wasted += wanted.length;
    }
    return -1;
}

int64_t findBytes(const uint8_t *data, int64_t length, const uint8_t *wanted,
                  int64_t wantedLength) {
    if (wantedLength > length) return -1;
    if (wantedLength <= 1) return wantedLength == 0 ? 0 : findByte(data, length, wanted[0]);
    String whole = {wanted, wantedLength};
    return wantedLength == 2 ? findCandidate(data, length, whole) : findLonger(data, length, whole);
}
