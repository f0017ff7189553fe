// The select statement.
//
// It first looks at the channels without locks, and if some seem ready, locks only the one it
// picks. To block, or to take the default, it must see that none is ready at a single moment, and
// so locks them all, in address order.
#include "sched/channel.h"

ALLOW_LARGE_FRAMES // the lists take at most 14 KB

// A list with an item for each case. Only package reflect makes selects too long for a small stack.
#define MAX_CASES_ON_STACK 256
#define CASE_LIST(Item, count) \
    ((Item *)(likely((count) <= MAX_CASES_ON_STACK) \
                  ? __builtin_alloca((count) * sizeof(Item)) \
                  : mallocgc((count) * sizeof(Item), true, false)))

// `isClosed` is read last: a channel never reopens, so "not ready" was true at the first read.
INLINE bool seemsReady(const SelectCase *option) {
    Channel *channel = option->channel;
    if (!channel) return false;
    bool canProceed;
    if (channel->capacity == 0) {
        canProceed =
            atomicLoad(option->isSend ? &channel->receivers.first : &channel->senders.first);
    } else {
        canProceed = atomicLoad(&channel->count) != (option->isSend ? channel->capacity : 0);
    }
    return canProceed | atomicLoad(&channel->isClosed);
}

// Picks uniformly among the cases that seem ready, or returns -1.
INLINE int64_t pickReady(const SelectCase *cases, int64_t count) {
    int64_t picked = -1, found = 0;
    for (int64_t i = 0; i < count; i++) {
        if (seemsReady(&cases[i])) picked = ++found == 1 || randomBelow(found) == 0 ? i : picked;
    }
    return picked;
}

INLINE Outcome tryCase(const SelectCase *option, Goroutine **partner) {
    return option->isSend ? trySend(option->channel, option->elem, partner)
                          : tryReceive(option->channel, option->elem, partner);
}

// Ends the select, whose goroutine is pinned once and holds no lock.
INLINE Selected finish(const SelectCase *cases, int64_t chosen, bool succeeded,
                       Goroutine *partner) {
    if (partner) ready(partner);
    unpin();
    if (cases[chosen].isSend && !succeeded) panicPlain("send on closed channel");
    return (Selected){chosen, succeeded && !cases[chosen].isSend};
}

// Lists the distinct channels in address order, and returns their number.
static int64_t sortChannels(const SelectCase *cases, int64_t count, Channel **sorted) {
    int64_t length = 0, gap = 1, distinct = 0;
    for (int64_t i = 0; i < count; i++) {
        if (cases[i].channel) sorted[length++] = cases[i].channel;
    }
    while (gap < length / 4) gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3) {
        for (int64_t i = gap; i < length; i++) {
            Channel *channel = sorted[i];
            int64_t at = i;
            for (; at >= gap && sorted[at - gap] > channel; at -= gap)
                sorted[at] = sorted[at - gap];
            sorted[at] = channel;
        }
    }
    for (int64_t i = 0; i < length; i++) {
        if (distinct == 0 || sorted[i] != sorted[distinct - 1]) sorted[distinct++] = sorted[i];
    }
    return distinct;
}

static void unlockAll(Channel **channels, int64_t count) {
    while (count > 0) unlock(&channels[--count]->lock);
}

INLINE WaitQueue *queueOf(const SelectCase *option) {
    return option->isSend ? &option->channel->senders : &option->channel->receivers;
}

static bool areAllOfBubble(Channel **channels, int64_t count) {
    while (count > 0 && channels[count - 1]->isOfBubble) count--;
    return count == 0;
}

// The channels are locked, and none is ready.
static Selected waitForAny(const SelectCase *cases, int64_t count, Channel **locked,
                           int64_t lockedCount) {
    Waiter *waiters = CASE_LIST(Waiter, count), *winner = NULL;
    for (int64_t i = 0; i < count; i++) {
        waiters[i] =
            (Waiter){.goroutine = self.goroutine, .elem = cases[i].elem, .winner = &winner};
        if (cases[i].channel) enqueue(queueOf(&cases[i]), &waiters[i]);
    }
    if (isInBubble() && areAllOfBubble(locked, lockedCount)) noteDurableWait();
    unlockAll(locked, lockedCount);
    park("select");
    for (int64_t i = 0; i < count; i++) {
        if (!cases[i].channel || &waiters[i] == winner) continue;
        lock(&cases[i].channel->lock);
        removeWaiter(queueOf(&cases[i]), &waiters[i]);
        unlock(&cases[i].channel->lock);
    }
    return finish(cases, winner - waiters, winner->succeeded, NULL);
}

static NOINLINE Selected selectWithAllLocks(const SelectCase *cases, int64_t count, bool blocks) {
    Channel **channels = CASE_LIST(Channel *, count);
    int64_t channelCount = sortChannels(cases, count, channels);
    pin();
    for (int64_t i = 0; i < channelCount; i++) lock(&channels[i]->lock);
    // A try fails only after removing stale waiters, so this ends.
    for (int64_t chosen; (chosen = pickReady(cases, count)) >= 0;) {
        Goroutine *partner = NULL;
        Outcome outcome = tryCase(&cases[chosen], &partner);
        if (outcome == WOULD_BLOCK) continue;
        unlockAll(channels, channelCount);
        return finish(cases, chosen, outcome == COMPLETED, partner);
    }
    if (blocks) return waitForAny(cases, count, channels, channelCount);
    unlockAll(channels, channelCount);
    unpin();
    return (Selected){-1, false};
}

Selected selectgo(SelectCase *cases, int64_t count, bool blocks) {
    if (count == 0) {
        if (blocks) parkForever("select (no cases)");
        return (Selected){-1, false};
    }
    int64_t chosen = pickReady(cases, count);
    if (chosen >= 0) {
        Lock *channelLock = &cases[chosen].channel->lock;
        Goroutine *partner = NULL;
        lock(channelLock);
        Outcome outcome = tryCase(&cases[chosen], &partner);
        unlockPinned(channelLock);
        if (outcome != WOULD_BLOCK) return finish(cases, chosen, outcome == COMPLETED, partner);
        unpin();
    } else if (count == 1 && !blocks &&
               !(cases->channel && atomicLoad(&cases->channel->lock.isHeld))) {
        return (Selected){-1, false};
    }
    return selectWithAllLocks(cases, count, blocks);
}
