// Finding the Itab of an interface and a type: in a table that readers search without a lock.
#include "system/thread.h"

typedef struct {
    uint64_t mask, count;
    const Itab *entries[];
} ItabTable;

extern const uint8_t itabsStart[], itabsEnd[];
extern const Type typesStart[], typesEnd[];

static Lock tableLock;
static ItabTable *table;

static NOINLINE bool haveSameMethods(const Type *a, const Type *b) {
    if (a->methodCount != b->methodCount) return false;
    for (int64_t i = 0; i < a->methodCount; i++) {
        if (a->methods[i].name != b->methods[i].name) return false;
        if (a->methods[i].type != b->methods[i].type) return false;
    }
    return true;
}

// Interfaces with the same methods convert to each other for free, and so share their Itabs.
INLINE bool isItabOf(const Itab *itab, const Type *interface, const Type *type) {
    return itab->type == type &&
           (itab->interface == interface || haveSameMethods(itab->interface, interface));
}

// The entry for the pair, or the empty one where it belongs.
INLINE const Itab **findEntry(ItabTable *in, const Type *interface, const Type *type) {
    uintptr_t firstName = interface->methodCount ? (uintptr_t)interface->methods[0].name : 0;
    uint64_t index = (firstName << 24 ^ (uintptr_t)type) * GOLDEN_RATIO >> 40;
    for (;; index++) {
        const Itab **entry = &in->entries[index & in->mask], *itab = atomicLoad(entry);
        if (!itab || isItabOf(itab, interface, type)) return entry;
    }
}

static ItabTable *newTable(uint64_t size) {
    ItabTable *made = allocateForever(sizeof(ItabTable) + size * sizeof(Itab *));
    made->mask = size - 1;
    return made;
}

static void insert(ItabTable *into, const Itab *itab) {
    atomicStore(findEntry(into, itab->interface, itab->type), itab);
    into->count++;
}

// The old table stays, since a reader may be in it.
static void add(const Itab *itab) {
    if (table->count > table->mask / 2) {
        ItabTable *larger = newTable(2 * (table->mask + 1));
        for (uint64_t i = 0; i <= table->mask; i++) {
            if (table->entries[i]) insert(larger, table->entries[i]);
        }
        atomicStore(&table, larger);
    }
    insert(table, itab);
}

static int64_t itabSize(const Type *interface) {
    return sizeof(Itab) + interface->methodCount * sizeof(void *);
}

static void addLinkedItabs(void) {
    atomicStore(&table, newTable(128));
    for (const uint8_t *at = itabsStart; at < itabsEnd;
         at += itabSize(((const Itab *)at)->interface)) {
        add((const Itab *)at);
    }
}

// Both method lists are in the same order, so one pass over each is enough.
static const Itab *buildItab(const Type *interface, const Type *type) {
    Itab *itab = allocateForever(itabSize(interface));
    *itab = (Itab){interface, type, type->hash};
    const Method *have = type->methods, *end = have + type->methodCount;
    for (int64_t i = 0; i < interface->methodCount; i++) {
        const Method *wanted = &interface->methods[i];
        while (have < end && have->name != wanted->name) have++;
        if (have == end || have->type != wanted->type) {
            itab->hash = LACKS_A_METHOD;
            break;
        }
        itab->code[i] = have->code;
    }
    return itab;
}

static NOINLINE const Itab *findOrBuild(const Type *interface, const Type *type) {
    lock(&tableLock);
    if (!table) addLinkedItabs();
    const Itab *itab = *findEntry(table, interface, type);
    if (!itab) add(itab = buildItab(interface, type));
    unlock(&tableLock);
    return itab;
}

// The cache keeps the first answer: rewriting it would make threads fight over its line.
const Itab *getitab(const Type *interface, const Type *type, const Itab **cache) {
    if (!type) return NULL;
    const Itab *cached = cache ? atomicLoad(cache) : NULL, *itab = cached;
    if (!itab || itab->type != type) {
        if (type->methodCount < interface->methodCount) return NULL;
        ItabTable *current = atomicLoad(&table);
        itab = current ? atomicLoad(findEntry(current, interface, type)) : NULL;
        if (unlikely(!itab || !isItabOf(itab, interface, type))) {
            itab = findOrBuild(interface, type);
        }
        if (cache && !cached) atomicStore(cache, itab);
    }
    return itab->hash == LACKS_A_METHOD ? NULL : itab;
}

// What a table holds in place of a method that the plan of the link has left out.
void unlinkedMethod(void) { fatal("a method that was not linked has been called"); }
const MethodName unlinkedName = {.pkgPath = {(const uint8_t *)"?", 1}};

typedef struct {
    const Type *first;
    int64_t count;
} TypeList;

TypeList linkedTypes(void) { return (TypeList){typesStart, typesEnd - typesStart}; }
