// Watches: things to do when an object becomes unreachable. Each is listed in the object's span.
//
// A finalizer brings its object back to life, so what the object refers to counts as a root.
// Weak pointers are cleared before that, and cleanups run only once the object is gone for good.
#include "heap/heap.h"
#include "sched/for_heap.h"

typedef enum { WATCH_WEAK, WATCH_FINALIZER, WATCH_CLEANUP } WatchKind;

typedef struct Watch {
    struct Watch *next;
    uintptr_t address;
    void *payload; // a closure that takes the address, or the pointer-free cell of a weak pointer
    WatchKind kind;
    uint64_t id;
} Watch;

static Lock watchLock;
static Watch *spare, *fired, **firedEnd = &fired;
static int64_t watchCount;
static uint64_t lastId;
static bool hasRunner;

// Finds the link to a watch, or else a link to nothing. An `id` of 0 matches any.
static Watch **findWatch(Span *span, uintptr_t address, WatchKind kind, uint64_t id) {
    static Watch *none;
    if (address > span->highestWatched) return &none; // as for most new objects
    Watch **link = &span->watches;
    for (Watch *watch; (watch = *link); link = &watch->next) {
        if (watch->address == address && watch->kind == kind && (!id || watch->id == id)) break;
    }
    return link;
}

static Watch *addWatch(Span *span, uintptr_t address, WatchKind kind, void *payload) {
    Watch *watch = spare;
    if (watch) spare = watch->next;
    else watch = allocateForever(sizeof(Watch));
    *watch = (Watch){span->watches, address, payload, kind, ++lastId};
    watchCount++;
    span->highestWatched = max(span->highestWatched, address);
    return span->watches = watch;
}

static Watch *unlinkWatch(Watch **link) {
    Watch *watch = *link;
    *link = watch->next;
    watchCount--;
    return watch;
}

static void recycle(Watch *watch) {
    watch->next = spare;
    spare = watch;
}

static void removeWatch(uintptr_t address, WatchKind kind, uint64_t id) {
    lock(&watchLock);
    Span *span = spanOf(address);
    Watch **link = span ? findWatch(span, address, kind, id) : NULL;
    if (link && *link) recycle(unlinkWatch(link));
    unlock(&watchLock);
}

// The start of the heap object that holds the address, or 0. Others are never freed or watched.
uintptr_t objectStart(uintptr_t address) {
    Span *span = spanOf(address);
    return span ? span->start + objectIndex(span, address) * span->objectSize : 0;
}

// Returns false if the object has one already.
bool addFinalizer(uintptr_t object, Closure *finalizer) {
    lock(&watchLock);
    bool isFirst = !*findWatch(spanOf(object), object, WATCH_FINALIZER, 0);
    if (isFirst) addWatch(spanOf(object), object, WATCH_FINALIZER, finalizer);
    unlock(&watchLock);
    return isFirst;
}

void removeFinalizer(uintptr_t object) { removeWatch(object, WATCH_FINALIZER, 0); }

uint64_t addCleanup(uintptr_t address, Closure *cleanup) {
    lock(&watchLock);
    uint64_t id = addWatch(spanOf(address), address, WATCH_CLEANUP, cleanup)->id;
    unlock(&watchLock);
    return id;
}

// The address is inverted, so that holding it does not keep the object alive.
void removeCleanup(uintptr_t invertedAddress, uint64_t id) {
    removeWatch(~invertedAddress, WATCH_CLEANUP, id);
}

// Returns the one cell that holds the address for as long as its object is reachable.
uintptr_t *WeakCell(uintptr_t address) {
    Span *span = spanOf(address);
    if (!span) return NULL;
    lock(&watchLock);
    Watch *watch = *findWatch(span, address, WATCH_WEAK, 0);
    if (!watch) watch = addWatch(span, address, WATCH_WEAK, newnoscan(1));
    uintptr_t *cell = watch->payload;
    *cell = address;
    unlock(&watchLock);
    return cell;
}

void markWatchRoots(void) {
    for (Watch *watch = fired; watch; watch = watch->next)
        markLater(&watch->address, &watch->payload + 1);
    for (int64_t i = 0; i < heap.spanCount && watchCount > 0; i++) {
        Span *span = heap.spans[i];
        for (Watch *watch = span->watches; watch; watch = watch->next) {
            markLater(&watch->payload, &watch->payload + 1);
            if (watch->kind != WATCH_FINALIZER || !span->hasPointers) continue;
            uint8_t *object = (uint8_t *)objectStart(watch->address);
            markLater(object, object + span->objectSize);
        }
    }
}

static void fireWatchesOfKind(Span *span, WatchKind kind) {
    for (Watch **link = &span->watches; *link;) {
        uint8_t *mark = &span->marks[objectIndex(span, (*link)->address)];
        if ((*link)->kind != kind || *mark) {
            link = &(*link)->next;
            continue;
        }
        Watch *watch = unlinkWatch(link);
        if (kind == WATCH_WEAK) {
            *(uintptr_t *)watch->payload = 0;
            recycle(watch);
            continue;
        }
        if (kind == WATCH_FINALIZER) *mark = 1;
        else watch->address = 0;
        watch->next = NULL;
        *firedEnd = watch;
        firedEnd = &watch->next;
    }
}

void fireWatches(void) {
    for (int64_t i = 0; i < heap.spanCount && watchCount > 0; i++) {
        for (WatchKind kind = WATCH_WEAK; kind <= WATCH_CLEANUP; kind++) {
            fireWatchesOfKind(heap.spans[i], kind);
        }
    }
}

// Runs one closure, in a frame of its own so that no pointer to the object lingers.
static NOINLINE bool runNextFired(void) {
    lock(&watchLock);
    hasRunner = fired != NULL;
    if (!fired) {
        unlock(&watchLock);
        return false;
    }
    Watch *watch = fired;
    fired = watch->next;
    if (!fired) firedEnd = &fired;
    Closure *closure = watch->payload;
    uintptr_t address = watch->address;
    recycle(watch);
    unlock(&watchLock);
    callClosure(closure, address);
    return true;
}

static void runAllFired(void) {
    while (runNextFired()) continue;
}

void runFiredWatches(void) {
    static Closure runner = {runAllFired};
    lock(&watchLock);
    bool starts = fired && !hasRunner;
    hasRunner |= starts;
    unlock(&watchLock);
    if (starts) startSystemGoroutine(&runner);
}
