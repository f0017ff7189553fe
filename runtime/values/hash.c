// Hashing bytes, and values of any type.
#include "values/hash.h"
#include "sched/sched.h"

uint64_t hashSecrets[2];
const uint8_t prefixMasks[32] __attribute__((aligned(32))) = {[0 ... 15] = 0xff};

NORETURN void panicUnhashable(const Type *type, bool inEmptyMap); // in lib/runtime

void seedHashes(void) {
    for (int i = 0; i < COUNT_OF(hashSecrets); i++) hashSecrets[i] = randomBits();
}

uint64_t HashBytes(const void *start, uint64_t size, uint64_t seed) {
    const uint8_t *data = start, *end = data + size;
    uint64_t first = 0, second = 0;
    if (size > 16) {
        uint64_t otherLane = 0;
        for (; end - data > 32; data += 32) {
            seed = hashPair(AT(Bytes8, data), AT(Bytes8, data + 8), seed);
            otherLane = hashPair(AT(Bytes8, data + 24), AT(Bytes8, data + 16), ~otherLane);
        }
        if (end - data > 16) seed = hashPair(AT(Bytes8, data), AT(Bytes8, data + 8), seed);
        seed += otherLane;
        first = AT(Bytes8, end - 16), second = AT(Bytes8, end - 8);
    } else if (size >= 8) {
        first = AT(Bytes8, data), second = AT(Bytes8, end - 8);
    } else if (size >= 4) {
        first = AT(Bytes4, data), second = AT(Bytes4, end - 4);
    } else if (size > 0) {
        first = data[0] | data[size / 2] << 8 | end[-1] << 16;
    }
    return hashWord(hashPair(first, second, seed), size);
}

uint64_t hashUnusualString(const uint8_t *data, uint64_t length, uint64_t seed) {
    if (length > 16) return HashBytes(data, length, seed);
    uint8_t copy[32] = {0};
    moveShort(copy, data, length);
    return hashShortString(copy, length, seed);
}

// The two zeros are equal, and a NaN equals nothing, so it may as well go anywhere.
static uint64_t hashFloat(double value, uint64_t seed) {
    union {
        double value;
        uint64_t bits;
    } view = {value};
    return hashWord(value == 0 ? 0 : value != value ? randomBits() : view.bits, seed);
}

static uint64_t hashComposite(const Type *type, const uint8_t *value, uint64_t seed,
                              bool inEmptyMap);

INLINE uint64_t hashAny(const Type *type, const uint8_t *value, uint64_t seed, bool inEmptyMap) {
    if (type->kind == KIND_STRING)
        return hashString(AT(String, value).data, AT(String, value).length, seed);
    if (!(type->flags & TYPE_IS_PLAIN_MEMORY)) return hashComposite(type, value, seed, inEmptyMap);
    switch (type->size) {
    case 8: return hashWord(AT(Bytes8, value), seed);
    case 4: return hashWord(AT(Bytes4, value), seed);
    case 1: return hashWord(*value, seed);
    default: return HashBytes(value, type->size, seed);
    }
}

static NOINLINE uint64_t hashInterface(const Type *type, const uint8_t *value, uint64_t seed,
                                       bool inEmptyMap) {
    const Type *held = dynamicValue(type, value).type;
    if (!held) return hashWord(0, seed);
    if (!(held->flags & TYPE_IS_COMPARABLE)) panicUnhashable(held, inEmptyMap);
    void *const *data = &((const Eface *)value)->data;
    const uint8_t *contents = held->flags & TYPE_IS_DIRECT ? (const void *)data : *data;
    seed += held->hash * GOLDEN_RATIO;
    if (held->kind == KIND_FLOAT64) return hashFloat(AT(double, contents), seed);
    return hashAny(held, contents, seed, inEmptyMap);
}

static uint64_t hashComposite(const Type *type, const uint8_t *value, uint64_t seed,
                              bool inEmptyMap) {
    if (isStackFull()) return callOnLargerStack(type, value, seed, inEmptyMap, hashComposite);
    if (type->kind == KIND_STRUCT) {
        for (const Field *field = type->items, *end = field + type->itemCount; field < end;
             field++) {
            if (!isBlank(field))
                seed = hashAny(field->type, value + field->offset, seed, inEmptyMap);
        }
        return seed;
    }
    const float *floats = (const float *)value;
    const double *doubles = (const double *)value;
    switch (type->kind) {
    case KIND_FLOAT32: return hashFloat(floats[0], seed);
    case KIND_FLOAT64: return hashFloat(doubles[0], seed);
    case KIND_COMPLEX64: return hashFloat(floats[1], hashFloat(floats[0], seed));
    case KIND_COMPLEX128: return hashFloat(doubles[1], hashFloat(doubles[0], seed));
    case KIND_ARRAY:
        for (int64_t i = 0; i < type->length; i++) {
            seed = hashAny(type->elem, value + i * type->elem->size, seed, inEmptyMap);
        }
        return seed;
    case KIND_INTERFACE: return hashInterface(type, value, seed, inEmptyMap);
    default: panicUnhashable(type, inEmptyMap);
    }
}

uint64_t HashValue(const Type *type, const void *value, uint64_t seed) {
    if (type->kind == KIND_INTERFACE) return hashInterface(type, value, seed, false);
    return hashAny(type, value, seed, false);
}

void requireHashable(const Type *type, const void *value) { hashComposite(type, value, 0, true); }
