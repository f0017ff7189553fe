// Scanning by type, for the objects and variables in which a uintptr lies beside pointers. That is
// how programs hold an address without keeping its object. Other types cost nothing here: their
// integers are taken for pointers only if they happen to equal an address in the heap.
//
// A span with such objects has a list of types, with an entry for each object. An object is
// described just after its allocation; until then, every word of it counts.
#include "heap/heap.h"
#include "heap/slots.h"

// In an entry for the table of a map, the bits from here up give the logarithm of its first slot's
// offset.
#define TABLE_SHIFT 56

static uintptr_t *spareLists[SIZE_CLASSES]; // under `heap.lock`; chained by their first entries

static NOINLINE void addList(Span *span) {
    lock(&heap.lock);
    if (!span->types) {
        uintptr_t *list = spareLists[span->sizeClass];
        if (list) spareLists[span->sizeClass] = (uintptr_t *)list[0];
        else list = allocateForever(span->objectCount * sizeof *list);
        list[0] = 0;
        atomicStore(&span->types, list);
    }
    unlock(&heap.lock);
}

// Pinned, since a sweep drops a list that it finds empty.
static void setEntry(const void *object, uintptr_t entry) {
    Span *span = spanOf((uintptr_t)object);
    if (!span) return;
    pin();
    if (atomicLoad(&heap.phase) != PHASE_SWEEPING || atomicLoad(&span->sweptFor) == heap.colour) {
        if (!atomicLoad(&span->types)) addList(span);
        span->types[objectIndex(span, (uintptr_t)object)] = entry;
    }
    unpin();
}

void describeobject(const void *object, const Type *type) { setEntry(object, (uintptr_t)type); }

void describeTable(const void *table, const Type *mapType, uint64_t slotsOffset) {
    setEntry(table, (uintptr_t)mapType | (uintptr_t)__builtin_ctzll(slotsOffset) << TABLE_SHIFT);
}

void sweepTypes(Span *span) {
    uintptr_t remaining = 0;
    for (int64_t i = 0; i < span->objectCount; i++) {
        remaining |= span->types[i] = span->marks[i] ? span->types[i] : 0;
    }
    if (remaining) return;
    span->types[0] = (uintptr_t)spareLists[span->sizeClass];
    spareLists[span->sizeClass] = span->types;
    span->types = NULL;
}

// For a word at that offset in a row of values of the type.
static bool mayBePointer(const Type *type, uint64_t offset) {
    for (offset %= type->size; type->flags & TYPE_HAS_POINTERS;) {
        if (type->kind == KIND_ARRAY) {
            type = type->elem;
            offset %= type->size;
        } else if (type->kind == KIND_STRUCT) {
            const Field *field = (const Field *)type->items + type->itemCount - 1;
            while ((uint64_t)field->offset > offset) field--;
            type = field->type;
            offset -= field->offset;
        } else {
            return true;
        }
    }
    return false;
}

static bool mayBePointerInTable(const Type *mapType, uint64_t offset) {
    SlotLayout slot = slotLayoutOf(mapType);
    offset %= slot.size;
    if (offset < (uint64_t)mapType->key->size) return mayBePointer(mapType->key, offset);
    if (slot.isElemIndirect) return true;
    return mapType->elem->size > 0 && mayBePointer(mapType->elem, offset - slot.elemOffset);
}

uintptr_t *dropIntegers(const uintptr_t *word, const uintptr_t *end, uintptr_t *found) {
    const Span *span = spanOf((uintptr_t)word);
    uint64_t index = objectIndex(span, (uintptr_t)word);
    uintptr_t entry = span->types[index], object = span->start + index * span->objectSize;
    const Type *type = (const Type *)(entry & ((1ul << TABLE_SHIFT) - 1));
    bool isTable = entry >> TABLE_SHIFT;
    uintptr_t first = isTable ? object + (1ul << (entry >> TABLE_SHIFT)) : object;
    for (; word < end; word++) {
        uintptr_t address = *word, offset = (uintptr_t)word - first;
        if (address - HEAP_START >= STACKS_LIMIT - HEAP_START || (uintptr_t)word < first) continue;
        if (isTable ? mayBePointerInTable(type, offset) : mayBePointer(type, offset))
            *found++ = address;
    }
    return found;
}

void markTypedVariables(void) {
    extern const uintptr_t typedDataStart[], typedDataEnd[];
    for (const uintptr_t *at = typedDataStart; at < typedDataEnd;) {
        const Type *type = (const Type *)*at++;
        for (int64_t offset = 0; offset < type->size; offset += 8, at++) {
            if (*at >= HEAP_START && mayBePointer(type, offset)) markWords(at, at + 1);
        }
    }
}
