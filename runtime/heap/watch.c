// Watches: things to do when an object becomes unreachable. Each is listed in the object's span.
//
// A finalizer brings its object back to life, so what the object refers to counts as a root.
// Weak pointers are cleared before that, and cleanups run only once the object is gone for good.
#include "heap/heap.h"

typedef enum { WATCH_WEAK, WATCH_FINALIZER, WATCH_CLEANUP } WatchKind;

typedef struct Watch {
    struct Watch *next;
    uintptr_t address;
    void *payload; // a closure that takes the address, or the pointer-free cell of a weak pointer
    WatchKind kind;
    uint64_t id;
} Watch;

// All under `heap.lock`.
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
    lock(&heap.lock);
    Span *span = spanOf(address);
    Watch **link = span ? findWatch(span, address, kind, id) : NULL;
    if (link && *link) recycle(unlinkWatch(link));
    unlock(&heap.lock);
}

// The start of the heap object that holds the address, or 0. Others are never freed or watched.
uintptr_t objectStart(uintptr_t address) {
    Span *span = spanOf(address);
    return span ? span->start + objectIndex(span, address) * span->objectSize : 0;
}

// Returns false if the object has one already.
bool addFinalizer(uintptr_t object, Closure *finalizer) {
    lock(&heap.lock);
    bool isFirst = !*findWatch(spanOf(object), object, WATCH_FINALIZER, 0);
    if (isFirst) addWatch(spanOf(object), object, WATCH_FINALIZER, finalizer);
    unlock(&heap.lock);
    return isFirst;
}

void removeFinalizer(uintptr_t object) { removeWatch(object, WATCH_FINALIZER, 0); }

uint64_t addCleanup(uintptr_t address, Closure *cleanup) {
    lock(&heap.lock);
    uint64_t id = addWatch(spanOf(address), address, WATCH_CLEANUP, cleanup)->id;
    unlock(&heap.lock);
    return id;
}

// The address is inverted, so that holding it does not keep the object alive.
void removeCleanup(uintptr_t invertedAddress, uint64_t id) {
    removeWatch(~invertedAddress, WATCH_CLEANUP, id);
}

// Takes `newCell` for the address's cell if it has none. Returns NULL if both are missing.
static uintptr_t *fillWeakCell(Span *span, uintptr_t address, void *newCell) {
    lock(&heap.lock);
    Watch *watch = *findWatch(span, address, WATCH_WEAK, 0);
    if (!watch && newCell) watch = addWatch(span, address, WATCH_WEAK, newCell);
    uintptr_t *cell = watch ? watch->payload : NULL;
    if (cell) *cell = address;
    unlock(&heap.lock);
    return cell;
}

// Returns the one cell that holds the address for as long as its object is reachable.
uintptr_t *WeakCell(uintptr_t address) {
    Span *span = spanOf(address);
    if (!span) return NULL;
    uintptr_t *cell = fillWeakCell(span, address, NULL);
    return cell ? cell : fillWeakCell(span, address, newnoscan(1));
}

// The marker has no other way to learn that the object is reachable again.
uintptr_t ReadWeakCell(const uintptr_t *cell) {
    pin();
    uintptr_t address = atomicLoad(cell);
    markPointer((void *)address);
    if (atomicLoad(&heap.phase) == PHASE_SWEEPING) {
        lock(&heap.lock);
        address = *cell;
        if (isHeapGarbage((void *)address)) address = 0;
        unlock(&heap.lock);
    }
    unpin();
    return address;
}

static int64_t spansToSearch; // counts down
static bool areFiredMarked;

void startMarkingWatches(void) {
    spansToSearch = watchCount > 0 ? heap.spanCount : 0;
    areFiredMarked = false;
}

static void markWatch(const Watch *watch) {
    markWords((const uintptr_t *)&watch->payload, (const uintptr_t *)&watch->payload + 1);
}

bool markSomeWatches(void) {
    lock(&heap.lock);
    for (Watch *watch = fired; watch && !areFiredMarked; watch = watch->next) {
        markWords(&watch->address, &watch->address + 1);
        markWatch(watch);
    }
    areFiredMarked = true;
    bool hadAny = spansToSearch > 0;
    for (int64_t work = 0; spansToSearch > 0 && work < 256; work++) {
        Span *span = heap.spans[--spansToSearch];
        for (Watch *watch = span->watches; watch; watch = watch->next, work++) {
            markWatch(watch);
            if (watch->kind == WATCH_FINALIZER) markReferents(watch->address);
        }
    }
    unlock(&heap.lock);
    return hadAny;
}

static void fireWatchesOfKind(Span *span, WatchKind kind) {
    for (Watch **link = &span->watches; *link;) {
        uint8_t *mark = &span->marks[objectIndex(span, (*link)->address)];
        if ((*link)->kind != kind || (*mark & COLOUR_BITS) == heap.colour) {
            link = &(*link)->next;
            continue;
        }
        Watch *watch = unlinkWatch(link);
        if (kind == WATCH_WEAK) {
            *(uintptr_t *)watch->payload = 0;
            recycle(watch);
            continue;
        }
        if (kind == WATCH_FINALIZER) *mark = (*mark & ~COLOUR_BITS) | heap.colour;
        else watch->address = 0;
        watch->next = NULL;
        *firedEnd = watch;
        firedEnd = &watch->next;
    }
}

void fireWatches(Span *span) {
    for (WatchKind kind = WATCH_WEAK; kind <= WATCH_CLEANUP; kind++) fireWatchesOfKind(span, kind);
}

// Runs one closure, in a frame of its own so that no pointer to the object lingers.
static NOINLINE bool runNextFired(void) {
    lock(&heap.lock);
    hasRunner = fired != NULL;
    if (!fired) {
        unlock(&heap.lock);
        return false;
    }
    Watch *watch = fired;
    fired = watch->next;
    if (!fired) firedEnd = &fired;
    Closure *closure = watch->payload;
    uintptr_t address = watch->address;
    markPointer(closure);
    markPointer((void *)address);
    recycle(watch);
    unlock(&heap.lock);
    callClosure(closure, address);
    return true;
}

static void runAllFired(void) {
    while (runNextFired()) continue;
}

void runFiredWatches(void) {
    static Closure runner = {runAllFired};
    lock(&heap.lock);
    bool starts = fired && !hasRunner;
    hasRunner |= starts;
    unlock(&heap.lock);
    if (starts) startSystemGoroutine(&runner);
}
