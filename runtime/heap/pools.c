// The stores of sync.Pool, which last through one collection without use and go at the second.
#include "heap/heap.h"

typedef struct {
    void *current, *previous;
} Generations;

typedef struct {
    Generations **items;
    int64_t count, capacity;
} PoolList;

static Lock poolLock;
static PoolList withCurrent, withPrevious;

void AgeAtCollection(Generations *pool) {
    lock(&poolLock);
    if (withCurrent.count == withCurrent.capacity) {
        withCurrent.items = growList(withCurrent.items, &withCurrent.capacity, sizeof pool);
    }
    withCurrent.items[withCurrent.count++] = pool;
    unlock(&poolLock);
}

void agePools(void) {
    while (withPrevious.count > 0) withPrevious.items[--withPrevious.count]->previous = NULL;
    PoolList emptied = withPrevious;
    withPrevious = withCurrent;
    withCurrent = emptied;
    for (int64_t i = 0; i < withPrevious.count; i++) {
        Generations *pool = withPrevious.items[i];
        if (pool->current) *pool = (Generations){NULL, pool->current}; // it may be listed twice
    }
}

void markPools(void) { markLater(withPrevious.items, withPrevious.items + withPrevious.count); }
