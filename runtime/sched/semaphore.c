// Goroutines that wait on an address, for package sync. A hash table holds a queue for each
// address. The queues of one bucket form a tree, in which further bits of the hash choose the way.
#include "sched/sched.h"

// Each step down a tree reads another goroutine's stack, so there are many. Few pages are touched.
#define BUCKET_BITS 16

// Lives on the waiting goroutine's stack.
typedef struct Sleeper {
    uint32_t *address;
    Goroutine *goroutine;
    uint32_t ticket;
    struct Sleeper *next;            // on the same address
    struct Sleeper *last, *below[2]; // kept only in the first of a queue
} Sleeper;

typedef struct {
    Lock lock;
    Sleeper *queues;
} Bucket;
static Bucket buckets[1 << BUCKET_BITS];

enum {
    WAIT_SEMAPHORE,
    WAIT_MUTEX,
    WAIT_READ_LOCK,
    WAIT_WRITE_LOCK,
    WAIT_GROUP,
    WAIT_GROUP_DURABLY
};
static const char *const waitReasons[] = {
    "semacquire",        "sync.Mutex.Lock",     "sync.RWMutex.RLock",
    "sync.RWMutex.Lock", "sync.WaitGroup.Wait", "sync.WaitGroup.Wait (durable)",
};

static Bucket *lockBucket(uint32_t *address) {
    Bucket *bucket = &buckets[(uintptr_t)address * GOLDEN_RATIO >> (64 - BUCKET_BITS)];
    lock(&bucket->lock);
    return bucket;
}

static Sleeper **findQueue(Bucket *bucket, uint32_t *address) {
    Sleeper **link = &bucket->queues;
    uint64_t way = (uintptr_t)address * GOLDEN_RATIO << BUCKET_BITS;
    for (; *link && (*link)->address != address; way <<= 1) link = &(*link)->below[way >> 63];
    return link;
}

static void replaceInTree(Sleeper **link, Sleeper *heir) {
    heir->below[0] = (*link)->below[0];
    heir->below[1] = (*link)->below[1];
    *link = heir;
}

// Any leaf below a queue can take its place, since the way to it leads through there.
static void removeFromTree(Sleeper **link) {
    Sleeper **toLeaf = link, *leaf;
    while (leaf = *toLeaf, leaf->below[0] || leaf->below[1]) toLeaf = &leaf->below[!leaf->below[0]];
    *toLeaf = NULL;
    if (toLeaf != link) replaceInTree(link, leaf);
}

// Queues the goroutine, unlocks the bucket, and parks.
static void sleepIn(Bucket *bucket, uint32_t *address, uint32_t ticket, bool goesFirst,
                    const char *reason) {
    Sleeper **link = findQueue(bucket, address), *first = *link;
    Sleeper sleeper = {address, self.goroutine, ticket, NULL, &sleeper, {NULL, NULL}};
    if (first && !goesFirst) {
        first->last = first->last->next = &sleeper;
    } else if (first) {
        sleeper.next = first, sleeper.last = first->last;
        replaceInTree(link, &sleeper);
    } else {
        *link = &sleeper;
    }
    pin();
    unlock(&bucket->lock);
    park(reason);
    unpin();
}

// Removes the sleeper after `previous`, or the first if that is null.
static Goroutine *removeSleeper(Sleeper **link, Sleeper *previous) {
    Sleeper *first = *link, *removed = previous ? previous->next : first;
    if (previous) {
        previous->next = removed->next;
        if (first->last == removed) first->last = previous;
    } else if (first->next) {
        first->next->last = first->last;
        replaceInTree(link, first->next);
    } else {
        removeFromTree(link);
    }
    return removed->goroutine;
}

static void unlockAndWake(Bucket *bucket, Goroutine *woken) {
    pin();
    unlock(&bucket->lock);
    if (unlikely(observers.release) && woken) observers.release(woken);
    if (woken) ready(woken);
    unpin();
}

// The count is read and written only under the bucket's lock.
void Semacquire(uint32_t *count, bool goesFirst, int64_t reason) {
    Bucket *bucket = lockBucket(count);
    if (*count == 0) {
        if (reason == WAIT_GROUP_DURABLY && isInBubble()) noteDurableWait();
        sleepIn(bucket, count, 0, goesFirst, waitReasons[reason]);
        return;
    }
    --*count;
    unlock(&bucket->lock);
}

void Semrelease(uint32_t *count) {
    Bucket *bucket = lockBucket(count);
    Sleeper **link = findQueue(bucket, count);
    if (!*link) ++*count;
    unlockAndWake(bucket, *link ? removeSleeper(link, NULL) : NULL);
}

void AwaitTicket(uint32_t *served, uint32_t ticket) {
    Bucket *bucket = lockBucket(served);
    if ((int32_t)(*served - ticket) > 0) {
        unlock(&bucket->lock);
        return;
    }
    if (isInBubble()) noteDurableWait();
    sleepIn(bucket, served, ticket, false, "sync.Cond.Wait");
}

// A ticket's holder that is not in the queue yet will see that it has been served.
void ServeTickets(uint32_t *served, uint32_t *issued, bool all) {
    uint32_t end = atomicLoad(issued);
    for (bool continues = true; continues;) {
        Bucket *bucket = lockBucket(served);
        Goroutine *woken = NULL;
        uint32_t ticket = *served;
        if ((int32_t)(end - ticket) > 0) {
            atomicStore(served, ticket + 1);
            Sleeper **link = findQueue(bucket, served), *previous = NULL, *sleeper = *link;
            for (; sleeper && sleeper->ticket != ticket; sleeper = sleeper->next)
                previous = sleeper;
            if (sleeper) woken = removeSleeper(link, previous);
        }
        continues = all && (int32_t)(end - ticket) > 1;
        unlockAndWake(bucket, woken);
    }
}
