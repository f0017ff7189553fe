// The life of a goroutine. It gets a stack only when it first runs, and if possible the one that
// another has just finished with, so a burst of short goroutines needs few stacks.
#include "heap/for_sched.h"
#include "sched/spare.h"

#define ID_BATCH 16

typedef struct Coroutine {
    Goroutine *parked;
} Coroutine;

Goroutine *allGoroutines;
static SharedSpares spares;

void goexit(Closure *entry); // in lib/runtime: the outermost frame, which calls `entry`

static uint64_t newId(Processor *processor) {
    static uint64_t lastId;
    if (!processor) return atomicAdd(&lastId, 1);
    if (processor->nextId == processor->idLimit) {
        processor->idLimit = atomicAdd(&lastId, ID_BATCH) + 1;
        processor->nextId = processor->idLimit - ID_BATCH;
    }
    return processor->nextId++;
}

// The caller is pinned.
Goroutine *newGoroutine(Closure *entry, void *createdAt) {
    Processor *processor = self.processor;
    SpareList *own = processor ? &processor->spareGoroutines : NULL;
    Goroutine *goroutine = takeSpare(own, &spares, offsetof(Goroutine, next));
    if (!goroutine) {
        goroutine = allocateForever(sizeof(Goroutine));
        do {
            goroutine->nextOfAll = atomicLoad(&allGoroutines);
        } while (!compareAndSwap(&allGoroutines, goroutine->nextOfAll, goroutine));
    }
    if (unlikely(isMarking)) scanGoroutine(goroutine); // while it has nothing to scan
    goroutine->id = newId(processor);
    goroutine->parentId = self.goroutine ? self.goroutine->id : 0;
    goroutine->labels = self.goroutine ? self.goroutine->labels : NULL;
    goroutine->createdAt = (uintptr_t)createdAt;
    goroutine->isSystem = goroutine->panicsOnFault = false;
    goroutine->entry = entry;
    if (isInBubble() && createdAt) joinBubble(goroutine);
    return goroutine;
}

struct Company company;

void expectCompany(void) {
    if (!company.exists) company.exists = true;
}

void newproc(Closure *function) {
    expectCompany();
    if (unlikely(!function)) fatal("go of nil func value");
    pin();
    startMonitor();
    ready(newGoroutine(function, __builtin_return_address(0)));
    unpin();
}

void startSystemGoroutine(Closure *entry) {
    pin();
    startMonitor();
    Goroutine *goroutine = newGoroutine(entry, NULL);
    goroutine->isSystem = true;
    goroutine->labels = NULL;
    ready(goroutine);
    unpin();
}

void MarkAsSystemGoroutine(void) {
    pin();
    self.goroutine->isSystem = true;
    if (isInBubble()) quitBubble();
    unpin();
}

// Ends the current goroutine. Returns only if the next to run is a new one, which then has taken
// over the stack and is the current goroutine.
static void passStackOn(void) {
    Goroutine *ended = self.goroutine, *next = NULL;
    Stack *stack = ended->stack;
    ended->entry = NULL; // first, so that whoever resumes no longer counts it
    if (unlikely(ended->lockedThread || ended->coroutine)) {
        if (ended->coroutine) next = ended->coroutine->parked;
        ended->lockedThread = NULL;
        ended->threadLocks = 0;
        ended->coroutine = NULL;
        self.lockedGoroutine = NULL;
        if (next) ready(next);
    }
    if (unlikely(ended->bubble)) quitBubble();
    ended->stack = NULL;
    ended->labels = NULL;
    keepSpare(&self.processor->spareGoroutines, &spares, ended, offsetof(Goroutine, next));
    next = nextToRun();
    if (next && !next->stack) {
        if (unlikely(isMarking)) scanGoroutine(next);
        next->stack = stack;
        self.stackLimit = next->stackLimit = limitOfStack(stack);
        self.goroutine = next;
        return;
    }
    freeStack(stack);
    void *discarded;
    switchTo(next, &discarded);
}

// The outermost function of every goroutine's stack. It is entered pinned.
static NORETURN void runGoroutines(void) {
    for (;;) {
        Closure *entry = self.goroutine->entry;
        unpin();
        goexit(entry);
        pin();
        passStackOn();
    }
}

void endGoroutine(void) {
    pin();
    self.goroutine->panics = NULL;
    passStackOn();
    restartStack(self.goroutine->stack->top, runGoroutines);
}

void prepareFirstRun(Goroutine *goroutine) {
    Stack *stack = goroutine->stack = allocateStack();
    goroutine->stackLimit = limitOfStack(stack);
    uintptr_t *returnAddress = (uintptr_t *)stack->top - 1;
    *returnAddress = 0;
    SavedRegisters *registers = (SavedRegisters *)returnAddress - 1;
    *registers = (SavedRegisters){.pc = (uintptr_t)runGoroutines};
    goroutine->sp = registers;
}

// A stack is scanned once in each marking, as it was when that started: by a marker, or else by
// the thread that is about to run it. `scanState` is `scanned` afterwards, and one less meanwhile.
static uint32_t scanned;
static Goroutine *nextToScan;

void scanGoroutine(Goroutine *goroutine) {
    for (int64_t attempt = 0;; backOff(attempt++)) {
        uint32_t state = atomicLoad(&goroutine->scanState);
        if (state == scanned) return;
        if (state != scanned - 1 && compareAndSwap(&goroutine->scanState, state, scanned - 1))
            break;
    }
    if (atomicLoad(&goroutine->entry)) {
        if (!goroutine->stack || goroutine->coroutine)
            markWords((uintptr_t *)&goroutine->entry, (uintptr_t *)(&goroutine->coroutine + 1));
        markWords((uintptr_t *)&goroutine->labels, (uintptr_t *)&goroutine->labels + 1);
        if (goroutine->stack) noteRootsScanned(scanStack(goroutine));
    }
    atomicStore(&goroutine->scanState, scanned);
}

void startMarkingGoroutines(void) {
    scanned += 2;
    atomicStore(&nextToScan, atomicLoad(&allGoroutines));
}

bool markSomeGoroutines(void) {
    enum { BATCH = 16 };
    for (int count = 0; count < BATCH;) {
        Goroutine *goroutine = atomicLoad(&nextToScan);
        if (!goroutine) return count > 0;
        if (!compareAndSwap(&nextToScan, goroutine, goroutine->nextOfAll)) continue;
        scanGoroutine(goroutine);
        count++;
    }
    return true;
}

int64_t countGoroutines(void) {
    int64_t count = 0;
    for (Goroutine *goroutine = atomicLoad(&allGoroutines); goroutine;
         goroutine = goroutine->nextOfAll) {
        count += atomicLoad(&goroutine->entry) && !goroutine->isSystem;
    }
    return count;
}

void NewCoroutine(Coroutine *coroutine, Closure *body) {
    expectCompany();
    pin();
    coroutine->parked = newGoroutine(body, __builtin_return_address(0));
    coroutine->parked->coroutine = coroutine;
    unpin();
}

void SwitchCoroutine(Coroutine *coroutine) {
    pin();
    Goroutine *next = coroutine->parked;
    coroutine->parked = self.goroutine;
    if (unlikely(next->isDurablyBlocked)) endDurableWait(next);
    if (isInBubble()) noteDurableWait();
    parkAndRun("coroutine", next);
    unpin();
}
