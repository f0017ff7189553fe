// Concatenation, and conversions between strings, bytes and runes.
#include "bytes/vector.h"
#include "heap/heap.h"

#define RUNE_ERROR 0xfffd
#define MAX_RUNE 0x10ffff

INLINE uint8_t *roomForString(uint8_t *space, int64_t length) {
    return space && length <= STRING_SPACE ? space : mallocgc(length, false, false);
}

INLINE const uint8_t *oneByteString(uint8_t byte) { return (const uint8_t *)&staticuint64s[byte]; }

INLINE bool isInHeapOrExecutable(const void *data) {
    return (uintptr_t)data - HEAP_START < HEAP_MAX_SIZE || (uintptr_t)data < 2 * GB;
}

INLINE void joinParts(uint8_t *next, const String *parts, int64_t count) {
    for (int64_t i = 0; i < count; i++) {
        moveBytes(next, parts[i].data, parts[i].length);
        next += parts[i].length;
    }
}

String concatstrings(uint8_t *space, const String *parts, int64_t count, bool mustCopy) {
    int64_t length = 0, longest = 0;
    for (int64_t i = 0; i < count; i++) {
        length += parts[i].length;
        longest = max(longest, parts[i].length);
    }
    if (unlikely(length == longest)) {
        if (length == 0) return (String){NULL, 0};
        const String *only = parts;
        while (only->length == 0) only++;
        if (!mustCopy && isInHeapOrExecutable(only->data)) return *only;
    }
    uint8_t *data = roomForString(space, length);
    joinParts(data, parts, count);
    return (String){data, length};
}

String growstring(Slice *buffer, const String *parts, int64_t count, bool mustCopy) {
    if (parts[0].data != buffer->data || parts[0].length != buffer->length || !parts[0].length) {
        // Only a string that grows twice in a row gets spare room.
        String result = concatstrings(NULL, parts, count, mustCopy);
        *buffer = (Slice){(void *)result.data, result.length, 0};
        return result;
    }
    int64_t length = 0;
    for (int64_t i = 0; i < count; i++) length += parts[i].length;
    if (length <= buffer->capacity) {
        joinParts((uint8_t *)buffer->data + buffer->length, parts + 1, count - 1);
    } else {
        int64_t capacity = roundUpSize(max(length, buffer->length + buffer->length / 2), false);
        uint8_t *data = mallocgc(capacity, false, false);
        joinParts(data, parts, count);
        *buffer = (Slice){data, 0, capacity};
    }
    buffer->length = length;
    return (String){buffer->data, length};
}

const uint8_t *slicebytetostring(uint8_t *space, const uint8_t *data, int64_t length) {
    if (length <= 1) return length == 0 ? NULL : oneByteString(data[0]);
    uint8_t *copy = roomForString(space, length);
    moveBytes(copy, data, length);
    return copy;
}

const uint8_t *takebytes(const uint8_t *data, int64_t length, int64_t capacity) {
    bool isMostlyUsed = capacity <= 2 * length + 64;
    return isMostlyUsed && isInHeapOrExecutable(data) ? data
                                                      : slicebytetostring(NULL, data, length);
}

// Room for `length` elements, which the caller writes, and cleared capacity beyond them.
INLINE Grown roomForSlice(void *space, int64_t length, int64_t elemSize) {
    if (space && length <= STRING_SPACE) {
        memclr(space, STRING_SPACE * elemSize);
        return (Grown){space, STRING_SPACE};
    }
    int64_t size = roundUpSize(length * elemSize, false);
    return (Grown){allocateToFill(size, false, length * elemSize), size / elemSize};
}

Grown stringtoslicebyte(uint8_t *space, const uint8_t *data, int64_t length) {
    Grown result = roomForSlice(space, length, 1);
    moveBytes(result.data, data, length);
    return result;
}

Grown concatbytes(uint8_t *space, const String *parts, int64_t length, int64_t count) {
    Grown result = roomForSlice(space, length, 1);
    joinParts(result.data, parts, count);
    return result;
}

INLINE bool isValidRune(uint64_t rune) { return rune <= MAX_RUNE && rune - 0xd800 >= 0x800; }

// An invalid rune takes the three bytes of RUNE_ERROR.
INLINE int encodedLength(uint32_t rune) {
    return 1 + (rune >= 0x80) + (rune >= 0x800) + (rune - 0x10000 <= MAX_RUNE - 0x10000);
}

INLINE int encodeRune(uint8_t *to, uint64_t rune) {
    if (rune < 0x80) {
        to[0] = rune;
        return 1;
    }
    if (!isValidRune(rune)) rune = RUNE_ERROR;
    int length = encodedLength(rune);
    for (int i = length - 1; i > 0; i--, rune >>= 6) to[i] = 0x80 | (rune & 0x3f);
    to[0] = 0xf00 >> length | rune;
    return length;
}

String intstring(uint8_t *space, int64_t rune) {
    if ((uint64_t)rune < 0x80) return (String){oneByteString(rune), 1};
    uint8_t *data = roomForString(space, 4);
    return (String){data, encodeRune(data, rune)};
}

String slicerunetostring(uint8_t *space, const int32_t *runes, int64_t count) {
    int64_t room = 0, length = 0;
    for (int64_t i = 0; i < count; i++) room += encodedLength(runes[i]);
    uint8_t *data = roomForString(space, room);
    for (int64_t i = 0; i < count; i++) {
        int32_t rune = atomicLoad(&runes[i]);
        // Another goroutine may have changed the slice.
        if (unlikely(length + 4 > room) && length + encodedLength(rune) > room) break;
        length += encodeRune(data + length, rune);
    }
    return (String){data, length};
}

INLINE DecodedRune decodeRune(const uint8_t *data, int64_t length, int64_t at) {
    uint32_t lead = data[at];
    if (lead < 0x80) return (DecodedRune){lead, at + 1};
    DecodedRune invalid = {RUNE_ERROR, at + 1};
    // A continuation byte becomes its six bits, and any other byte something larger.
#define CONTINUATION(i) (at + (i) < length ? data[at + (i)] ^ 0x80u : 0xffu)
    uint32_t second = CONTINUATION(1);
    if (lead < 0xc2 || second > 0x3f) return invalid;
    if (lead < 0xe0) return (DecodedRune){(lead & 0x1f) << 6 | second, at + 2};
    uint32_t third = CONTINUATION(2), rune = (lead & 0x0f) << 12 | second << 6 | third;
    if (third > 0x3f) return invalid;
    if (lead < 0xf0)
        return rune >= 0x800 && isValidRune(rune) ? (DecodedRune){rune, at + 3} : invalid;
    uint32_t fourth = CONTINUATION(3);
#undef CONTINUATION
    rune = rune << 6 | fourth;
    return fourth <= 0x3f && rune >= 0x10000 && rune <= MAX_RUNE ? (DecodedRune){rune, at + 4}
                                                                 : invalid;
}

DecodedRune decoderune(const uint8_t *data, int64_t length, int64_t at) {
    return decodeRune(data, length, at);
}

int64_t countrunes(const uint8_t *data, int64_t length) {
    int64_t count = 0;
    for (int64_t at = 0; at < length; count++) {
        if (data[at] < 0x80 && length - at >= 16) {
            int64_t asciiRun = firstBit(highBits(AT(Bytes16, data + at)) | 1 << 16);
            at += asciiRun;
            count += asciiRun - 1;
        } else {
            at = decodeRune(data, length, at).next;
        }
    }
    return count;
}

void stringtoslicerune(Slice *result, int32_t *space, const uint8_t *data, int64_t length) {
    int64_t count = countrunes(data, length);
    Grown room = roomForSlice(space, count, sizeof(int32_t));
    int32_t *runes = room.data;
    for (int64_t i = 0, at = 0; i < count && at < length; i++) {
        DecodedRune decoded = decodeRune(data, length, at);
        runes[i] = decoded.rune;
        at = decoded.next;
    }
    *result = (Slice){runes, count, room.capacity};
}
