// Sending, receiving and closing.
#include "sched/channel.h"
#include "heap/for_sched.h"

static Channel *newChannel(const Type *elem, int64_t capacity, int64_t size) {
    Channel *channel =
        mallocgc(sizeof(Channel) + size, size > 0 && (elem->flags & TYPE_HAS_POINTERS), true);
    channel->elemSize = elem->size;
    channel->capacity = capacity;
    if (isInBubble()) channel->isOfBubble = true;
    return channel;
}

Channel *makechan(const Type *elem, int64_t capacity) {
    int64_t size;
    if (capacity < 0 || __builtin_mul_overflow(capacity, elem->size, &size) ||
        size > MAX_ALLOCATION - (int64_t)sizeof(Channel)) {
        panicPlain("makechan: size out of range");
    }
    Channel *channel = newChannel(elem, capacity, size);
    if (size > 0 && elem->pointerWords & IS_MIXED)
        describeObject(channel, layoutOf(elem, sizeof(Channel) / 8));
    return channel;
}

// Has room for one small element with pointers, and after it a pointer that keeps the timer alive.
Channel *makeTimerChannel(const Type *elem, void *timer) {
    Channel *channel = newChannel(elem, 1, elem->size + sizeof timer);
    Layout layout = layoutOf(elem, sizeof(Channel) / 8);
    layout.pointers |= 1ul << layout.words++;
    describeObject(channel, layout);
    AT(void *, channel->buffer + elem->size) = timer;
    return channel;
}

void parkForever(const char *reason) {
    pin();
    if (isInBubble()) noteDurableWait();
    for (;;) park(reason);
}

// Queues the goroutine, unlocks the channel, and parks. Returns false if the channel was closed.
static NOINLINE bool waitIn(WaitQueue *queue, Channel *channel, void *elem, const char *reason) {
    Waiter waiter = {.goroutine = self.goroutine, .elem = elem};
    enqueue(queue, &waiter);
    if (unlikely(channel->isOfBubble) && isInBubble()) noteDurableWait();
    unlockPinned(&channel->lock);
    park(reason);
    __asm__ volatile("" : : "r"(channel)); // a timer is dropped once its channel is unreachable
    unpin();
    return waiter.succeeded;
}

INLINE void unlockAndWake(Channel *channel, Goroutine *partner) {
    unlockPinned(&channel->lock);
    if (partner) ready(partner);
    unpin();
}

void chansend(Channel *channel, const void *elem) {
    if (unlikely(!channel)) parkForever("chan send (nil chan)");
    Goroutine *partner = NULL;
    lock(&channel->lock);
    Outcome outcome = trySend(channel, elem, &partner);
    if (outcome != WOULD_BLOCK) unlockAndWake(channel, partner);
    else if (waitIn(&channel->senders, channel, (void *)elem, "chan send")) return;
    if (unlikely(outcome != COMPLETED)) panicPlain("send on closed channel");
}

bool chanrecv(Channel *channel, void *elem) {
    if (unlikely(!channel)) parkForever("chan receive (nil chan)");
    Goroutine *partner = NULL;
    lock(&channel->lock);
    Outcome outcome = tryReceive(channel, elem, &partner);
    if (outcome == WOULD_BLOCK) return waitIn(&channel->receivers, channel, elem, "chan receive");
    unlockAndWake(channel, partner);
    return outcome == COMPLETED;
}

void closechan(Channel *channel) {
    if (!channel) panicPlain("close of nil channel");
    lock(&channel->lock);
    if (channel->isClosed) {
        unlock(&channel->lock);
        panicPlain("close of closed channel");
    }
    atomicStore(&channel->isClosed, true);
    Goroutine *woken = NULL;
    for (Waiter *waiter; (waiter = claimWaiter(&channel->receivers));) {
        if (waiter->elem) memclr(waiter->elem, channel->elemSize);
        waiter->goroutine->next = woken;
        woken = waiter->goroutine;
    }
    for (Waiter *waiter; (waiter = claimWaiter(&channel->senders));) {
        waiter->goroutine->next = woken;
        woken = waiter->goroutine;
    }
    // Only after unlocking, since the channel may lie on the stack of a goroutine that then ends.
    unlockPinned(&channel->lock);
    while (woken) {
        Goroutine *goroutine = woken;
        woken = goroutine->next;
        ready(goroutine);
    }
    unpin();
}

int64_t chanlen(Channel *channel) {
    return channel && !channel->isOfTimer ? atomicLoad(&channel->count) : 0;
}

int64_t chancap(Channel *channel) { return channel && !channel->isOfTimer ? channel->capacity : 0; }
