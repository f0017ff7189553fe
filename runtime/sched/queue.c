// Queues of runnable goroutines: a lock-free ring for each processor, and a shared list.
#include "sched/sched.h"

void appendShared(Goroutine *goroutine) {
    goroutine->next = NULL;
    *(sched.last ? &sched.last->next : &sched.first) = goroutine;
    sched.last = goroutine;
    atomicStore(&sched.queued, sched.queued + 1);
}

void pushShared(Goroutine *goroutine) {
    lock(&sched.lock);
    appendShared(goroutine);
    unlock(&sched.lock);
    fullFence();
}

// Removes the older half of the goroutines before position `end`, and returns how many.
static uint32_t grabHalf(Processor *from, uint32_t end, Goroutine **taken) {
    for (;;) {
        uint32_t head = atomicLoad(&from->head);
        int32_t count = ((int32_t)(end - head) + 1) / 2;
        if (count <= 0) return 0;
        for (int32_t i = 0; i < count; i++)
            taken[i] = atomicLoad(&from->queue[(head + i) % QUEUE_CAPACITY]);
        if (compareAndSwap(&from->head, head, head + count)) return count;
    }
}

static NOINLINE void spillHalf(Processor *processor) {
    Goroutine *taken[QUEUE_CAPACITY / 2];
    uint32_t count = grabHalf(processor, processor->tail, taken);
    lock(&sched.lock);
    for (uint32_t i = 0; i < count; i++) appendShared(taken[i]);
    unlock(&sched.lock);
}

void pushLocal(Processor *processor, Goroutine *goroutine) {
    uint32_t tail = processor->tail;
    if (unlikely(tail - atomicLoad(&processor->head) == QUEUE_CAPACITY)) spillHalf(processor);
    atomicStore(&processor->queue[tail % QUEUE_CAPACITY], goroutine);
    atomicStore(&processor->tail, tail + 1);
}

Goroutine *popLocal(Processor *processor) {
    for (;;) {
        uint32_t head = atomicLoad(&processor->head);
        if (head == processor->tail) return NULL;
        Goroutine *goroutine = processor->queue[head % QUEUE_CAPACITY];
        if (compareAndSwap(&processor->head, head, head + 1)) return goroutine;
    }
}

Goroutine *popShared(Processor *processor, int64_t most) {
    if (!atomicLoad(&sched.queued)) return NULL;
    lock(&sched.lock);
    int64_t room = QUEUE_CAPACITY - (processor->tail - atomicLoad(&processor->head));
    int64_t count = min(min(most, room + 1), min(sched.queued, sched.queued / sched.limit + 1));
    Goroutine *first = sched.first;
    for (int64_t i = 0; i < count; i++) {
        Goroutine *goroutine = sched.first;
        sched.first = goroutine->next;
        if (i > 0) pushLocal(processor, goroutine);
    }
    if (!sched.first) sched.last = NULL;
    atomicStore(&sched.queued, sched.queued - count);
    unlock(&sched.lock);
    return first;
}

void moveQueueToShared(Processor *processor) {
    Goroutine *goroutine = atomicSwap(&processor->runNext, NULL);
    if (goroutine) appendShared(goroutine);
    while ((goroutine = popLocal(processor))) appendShared(goroutine);
}

Goroutine *stealQueued(Processor *thief, Processor *victim, uint32_t tail) {
    Goroutine *taken[QUEUE_CAPACITY / 2];
    uint32_t count = grabHalf(victim, tail, taken);
    for (uint32_t i = 1; i < count; i++) pushLocal(thief, taken[i]);
    return count > 0 ? taken[0] : NULL;
}
