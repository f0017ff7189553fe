// The == operator on values of any type.
#include "sched/sched.h"
#include "values/hash.h"

_Static_assert(offsetof(Type, operation) == TYPE_OPERATION, "offsets.h");
_Static_assert(offsetof(Type, key) == TYPE_KEY, "offsets.h");

NORETURN void panicUncomparable(const Type *type); // in lib/runtime

static bool areCompositesEqual(const Type *type, const uint8_t *a, const uint8_t *b);

INLINE bool areEqual(const Type *type, const uint8_t *a, const uint8_t *b) {
    if (type->kind == KIND_STRING) return areStringsEqual(AT(String, a), AT(String, b));
    if (!(type->flags & TYPE_IS_PLAIN_MEMORY)) return areCompositesEqual(type, a, b);
    switch (type->size) {
    case 8: return AT(Bytes8, a) == AT(Bytes8, b);
    case 4: return AT(Bytes4, a) == AT(Bytes4, b);
    case 1: return *a == *b;
    default: return memequal(a, b, type->size);
    }
}

INLINE bool areInterfacesEqual(const Type *type, const void *a, const void *b) {
    Eface x = dynamicValue(type, a), y = dynamicValue(type, b);
    return x.type == y.type && efaceeq(x.type, x.data, y.data);
}

// The contents of strings wait until all that is cheap has been compared, or a field that may panic
// is reached.
INLINE bool areStructsEqual(const Type *type, const uint8_t *a, const uint8_t *b) {
    for (const Field *field = type->items, *end = field + type->itemCount; field < end;) {
        int64_t strings[8], count = 0;
        for (; field < end && count < COUNT_OF(strings); field++) {
            const uint8_t *x = a + field->offset, *y = b + field->offset;
            if (isBlank(field)) continue;
            if (field->type->kind == KIND_STRING) {
                if (AT(String, x).length != AT(String, y).length) return false;
                strings[count++] = field->offset;
            } else if (count > 0 && !(field->type->flags & TYPE_IS_PLAIN_MEMORY)) {
                break;
            } else if (!areEqual(field->type, x, y)) {
                return false;
            }
        }
        for (int64_t i = 0; i < count; i++) {
            if (!areStringsEqual(AT(String, a + strings[i]), AT(String, b + strings[i])))
                return false;
        }
    }
    return true;
}

static bool areCompositesEqual(const Type *type, const uint8_t *a, const uint8_t *b) {
    if (isStackFull())
        return (uint8_t)callOnLargerStack(type, a, (uintptr_t)b, 0, areCompositesEqual);
    if (type->kind == KIND_STRUCT) return areStructsEqual(type, a, b);
    switch (type->kind) {
    case KIND_FLOAT32: return AT(float, a) == AT(float, b);
    case KIND_FLOAT64: return AT(double, a) == AT(double, b);
    case KIND_COMPLEX64:
        return AT(float, a) == AT(float, b) && AT(float, a + 4) == AT(float, b + 4);
    case KIND_COMPLEX128:
        return AT(double, a) == AT(double, b) && AT(double, a + 8) == AT(double, b + 8);
    case KIND_ARRAY:
        for (int64_t i = 0, size = type->elem->size; i < type->length; i++) {
            if (!areEqual(type->elem, a + i * size, b + i * size)) return false;
        }
        return true;
    case KIND_INTERFACE: return areInterfacesEqual(type, a, b);
    default: panicUncomparable(type);
    }
}

bool typeequal(const Type *type, const void *a, const void *b) {
    return type->kind == KIND_INTERFACE ? areInterfacesEqual(type, a, b) : areEqual(type, a, b);
}

bool efaceeq(const Type *type, void *a, void *b) {
    if (!type) return true;
    if (!(type->flags & TYPE_IS_COMPARABLE)) panicUncomparable(type);
    if (type->kind == KIND_FLOAT64) return AT(double, a) == AT(double, b);
    return type->flags & TYPE_IS_DIRECT ? a == b : areEqual(type, a, b);
}

bool ifaceeq(const Itab *itab, void *a, void *b) { return !itab || efaceeq(itab->type, a, b); }
