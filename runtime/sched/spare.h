// Spare goroutines and stacks: a short list for each processor, backed by a shared one.
#ifndef GOMINIC_SPARE_H
#define GOMINIC_SPARE_H

#include "sched/sched.h"

#define SPARE_BATCH 32

typedef struct {
    Lock lock;
    SpareList list;
} SharedSpares;

// `link` is the offset of the field that chains the items.
INLINE void pushSpare(SpareList *list, void *item, size_t link) {
    *(void **)((uint8_t *)item + link) = list->first;
    list->first = item;
    list->count++;
}

INLINE void *popSpare(SpareList *list, size_t link) {
    void *item = list->first;
    if (!item) return NULL;
    list->first = *(void **)((uint8_t *)item + link);
    list->count--;
    return item;
}

INLINE void moveSpares(SharedSpares *shared, SpareList *to, SpareList *from, int64_t most,
                       size_t link) {
    lock(&shared->lock);
    for (void *item; most-- > 0 && (item = popSpare(from, link));) pushSpare(to, item, link);
    unlock(&shared->lock);
}

// `own` is null on a thread without a processor. Returns null when there is nothing to reuse.
INLINE void *takeSpare(SpareList *own, SharedSpares *shared, size_t link) {
    SpareList single = {0};
    SpareList *list = own ? own : &single;
    if (!list->first) moveSpares(shared, list, &shared->list, own ? SPARE_BATCH : 1, link);
    return popSpare(list, link);
}

// The item itself stays with the processor, so the caller may use it until it next switches.
INLINE void keepSpare(SpareList *own, SharedSpares *shared, void *item, size_t link) {
    if (own->count >= 8 * SPARE_BATCH) moveSpares(shared, &shared->list, own, SPARE_BATCH, link);
    pushSpare(own, item, link);
}

#endif
