// Channels: what plain operations, select and timers share.
#ifndef GOMINIC_CHANNEL_H
#define GOMINIC_CHANNEL_H

#include "bytes/vector.h"
#include "heap/for_sched.h"
#include "sched/sched.h"

// A parked goroutine's place in a channel's queue. It lives on that goroutine's stack.
typedef struct Waiter {
    struct Waiter *next, *previous;
    Goroutine *goroutine;
    void *elem;
    struct Waiter **winner; // in a select: set once, by whoever completes one of its cases
    bool succeeded;         // false when woken by close
} Waiter;

typedef struct {
    Waiter *first, *last;
} WaitQueue;

// The buffer follows in the same object. Nothing else here points into the heap.
struct Channel {
    int64_t count, capacity; // first, where libraries find them under gc
    Lock lock;
    bool isClosed;
    bool isOfTimer : 1, isOfBubble : 1;
    uint16_t elemSize; // Go allows at most 64 KB less a byte
    int64_t head;      // the index of the oldest element
    WaitQueue receivers, senders;
    uint8_t buffer[];
};

typedef enum { WOULD_BLOCK, COMPLETED, FOUND_CLOSED } Outcome;

NORETURN void panicPlain(const char *message); // in lib/runtime

INLINE void enqueue(WaitQueue *queue, Waiter *waiter) {
    waiter->next = NULL;
    waiter->previous = queue->last;
    *(queue->last ? &queue->last->next : &queue->first) = waiter;
    queue->last = waiter;
}

// Does nothing if the waiter has been removed already.
INLINE void removeWaiter(WaitQueue *queue, Waiter *waiter) {
    if (waiter->next == waiter) return;
    *(waiter->previous ? &waiter->previous->next : &queue->first) = waiter->next;
    *(waiter->next ? &waiter->next->previous : &queue->last) = waiter->previous;
    waiter->next = waiter;
}

// Removes the first waiter that still waits: a select may have been won through another channel.
INLINE Waiter *claimWaiter(WaitQueue *queue) {
    for (Waiter *waiter; (waiter = queue->first);) {
        removeWaiter(queue, waiter);
        if (!waiter->winner || compareAndSwap(waiter->winner, NULL, waiter)) return waiter;
    }
    return NULL;
}

INLINE void copyElem(const Channel *channel, void *to, const void *from) {
    if (likely(channel->elemSize == 8)) AT(Bytes8, to) = AT(Bytes8, from);
    else moveBytes(to, from, channel->elemSize);
}

INLINE void appendToBuffer(Channel *channel, const void *elem) {
    int64_t index = channel->head + channel->count++;
    if (index >= channel->capacity) index -= channel->capacity;
    copyElem(channel, channel->buffer + index * channel->elemSize, elem);
}

INLINE void takeFromBuffer(Channel *channel, void *elem) {
    uint8_t *slot = channel->buffer + channel->head * channel->elemSize;
    channel->head = channel->head + 1 == channel->capacity ? 0 : channel->head + 1;
    channel->count--;
    if (elem) copyElem(channel, elem, slot);
    // The buffer must not keep the value alive.
    if (unlikely(isMarking)) logOverwrite(slot, channel->elemSize);
    if (likely(channel->elemSize == 8)) AT(Bytes8, slot) = 0;
    else if (channel->elemSize > 8) memclr(slot, channel->elemSize);
}

// The next two need the channel's lock. They set *partner to a goroutine that the caller must make
// ready, after unlocking.

INLINE Outcome trySend(Channel *channel, const void *elem, Goroutine **partner) {
    if (unlikely(channel->isClosed)) return FOUND_CLOSED;
    Waiter *receiver = claimWaiter(&channel->receivers);
    if (receiver) {
        if (receiver->elem) copyElem(channel, receiver->elem, elem);
        receiver->succeeded = true;
        *partner = receiver->goroutine;
    } else if (channel->count < channel->capacity) {
        appendToBuffer(channel, elem);
    } else {
        return WOULD_BLOCK;
    }
    return COMPLETED;
}

INLINE Outcome tryReceive(Channel *channel, void *elem, Goroutine **partner) {
    Waiter *sender = claimWaiter(&channel->senders);
    if (channel->count > 0) {
        takeFromBuffer(channel, elem);
        if (sender) appendToBuffer(channel, sender->elem);
    } else if (sender) {
        if (elem) copyElem(channel, elem, sender->elem);
    } else {
        if (!channel->isClosed) return WOULD_BLOCK;
        if (elem) memclr(elem, channel->elemSize);
        return FOUND_CLOSED;
    }
    if (sender) {
        sender->succeeded = true;
        *partner = sender->goroutine;
    }
    return COMPLETED;
}

// Releases the lock but not the pin that came with it.
INLINE void unlockPinned(Lock *which) { atomicStore(&which->isHeld, 0); }

NORETURN void parkForever(const char *reason);

#endif
