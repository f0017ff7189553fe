// Goroutines, and the scheduler that runs them. docs/runtime.md gives the design.
//
// A thread runs Go code only while it holds one of GOMAXPROCS *processors*, each with a queue of
// runnable goroutines. A goroutine that parks switches straight to the next one in that queue; the
// thread's own stack is used only when there is none, and by the collector.
#ifndef GOMINIC_SCHED_H
#define GOMINIC_SCHED_H

#include "sched/for_heap.h"
#include "system/observers.h"

#define MAX_PROCESSORS 256
#define QUEUE_CAPACITY 256

typedef struct Stack {
    uint8_t *bottom, *top;
    struct Stack *next;
    struct Stack *extension; // where calls go on once this one is full
    uint8_t *extendedAt;     // the innermost frame here while they do
    int64_t depth;           // the size of the stacks that this one extends
} Stack;

INLINE bool isOnStack(const Stack *stack, const void *address) {
    return stack && (uint8_t *)address >= stack->bottom && (uint8_t *)address < stack->top;
}

// The stack itself or the extension that holds the address, or null.
INLINE const Stack *partWith(const Stack *stack, const void *address) {
    while (stack && !isOnStack(stack, address)) stack = stack->extension;
    return stack;
}

// Orders the addresses in a stack and its extensions from the outermost on. Is -1 for any other.
INLINE int64_t depthIn(const Stack *stack, const void *address) {
    const Stack *part = partWith(stack, address);
    return part ? part->depth + (part->top - (uint8_t *)address) : -1;
}

struct Goroutine {
    void *sp;       // where its registers are saved; null until the thread that ran it has let go
    void *pausedSp; // the same, while it stays on its thread in a system call or a collection
    DeferFrame *defers;
    Goroutine *next; // in the shared queue, or in a list of spare ones
    Stack *stack;    // null until it first runs
    uintptr_t stackLimit;
    Thread *lockedThread;
    const char *waitReason;

    Closure *entry; // null when the goroutine has ended
    struct Panic *panics;
    struct Coroutine *coroutine; // that resumes when this one ends
    const struct Fault *fault;   // that is becoming a panic
    Goroutine *nextOfAll;
    const String *labels; // for profiles; in the heap, and inherited by new goroutines
    int64_t waitingSince; // while a profiler times its wait
    uint64_t id, parentId;
    uint32_t createdAt;
    uint32_t threadLocks;
    uint32_t scanState; // see `scanGoroutine`
    bool isSystem, panicsOnFault;
    bool isDurablyBlocked;
    struct Bubble *bubble;
} CACHE_ALIGNED;
_Static_assert(offsetof(Goroutine, pausedSp) == GOROUTINE_PAUSED_SP, "offsets.h");
_Static_assert(offsetof(Goroutine, defers) == GOROUTINE_DEFERS, "offsets.h");
_Static_assert(offsetof(Goroutine, stackLimit) == GOROUTINE_STACK_LIMIT, "offsets.h");

// What `sp` and `pausedSp` point to.
typedef struct {
    uintptr_t r15, r14, r13, r12, rbx, rbp, pc;
} SavedRegisters;

// Null while the goroutine runs.
INLINE void *savedRegistersOf(const Goroutine *goroutine) {
    void *paused = atomicLoad(&goroutine->pausedSp);
    return paused ? paused : atomicLoad(&goroutine->sp);
}

typedef enum {
    PROCESSOR_IDLE, // no thread holds it, and its queue is empty
    PROCESSOR_RUNNING,
    PROCESSOR_SYSCALL, // its thread is in the kernel, and anyone may take it away
    PROCESSOR_RESTING, // its thread touches no Go memory before checking for a stop of the world
} ProcessorState;

enum { REQUEST_STOP = 1, REQUEST_YIELD = 2 };

typedef struct {
    void *first;
    int64_t count;
} SpareList;

struct Processor {
    uint32_t head, tail; // of `queue`; only the holder adds, but others steal
    Goroutine *runNext;  // readied by the running goroutine, whose time slice it shares
    uint32_t switches, slices;
    uint32_t requests; // REQUEST bits, set by other threads
    uint32_t id;
    uint64_t state; // a ProcessorState; in a system call, the call's number is above it
    uint64_t systemCalls;
    Thread *thread;

    SpareList spareGoroutines CACHE_ALIGNED, spareStacks;
    uint64_t nextId, idLimit;
    Goroutine *queue[QUEUE_CAPACITY];
} CACHE_ALIGNED;

INLINE ProcessorState stateOf(uint64_t state) { return state & 3; }

typedef struct {
    // Read whenever a goroutine becomes runnable, and so kept apart from what changes often.
    int32_t idleCount;    // of the processors within the limit
    int32_t searching;    // threads that look for work
    int32_t limit;        // GOMAXPROCS
    int32_t highestLimit; // so far; later processors have never been used
    uint32_t isStopping;  // the world

    Lock lock CACHE_ALIGNED;
    Goroutine *first, *last; // the shared queue
    int64_t queued;
    int64_t heldCount; // processors that are not idle
    int64_t inKernel;  // goroutines in system calls whose processor was taken away
    Thread *idleThreads;
} Scheduler;

extern Scheduler sched;
extern Processor processors[MAX_PROCESSORS];
extern Goroutine *allGoroutines;

// switch.S

// Saves the registers at *save, waits until *load is set, clears it, and resumes there.
void switchStacks(void **save, void **load);
// Calls `function` with the goroutine's registers saved at `pausedSp`, on `stackTop` if not null.
void callWithRegistersSaved(void (*function)(void *), void *argument, void *stackTop);
// For C code that recurses: once `isStackFull`, it goes on by calling itself through this.
uint64_t callOnLargerStack(const void *a, const void *b, uint64_t c, uint64_t d, void *function);
INLINE bool isStackFull(void) {
    uintptr_t sp;
    __asm__("mov %%rsp, %0" : "=r"(sp));
    return unlikely(sp < self.stackLimit);
}
NORETURN void restartStack(void *stackTop, void (*function)(void));

// queue.c

void pushLocal(Processor *processor, Goroutine *goroutine);
Goroutine *popLocal(Processor *processor);
void pushShared(Goroutine *goroutine);
Goroutine *popShared(Processor *processor, int64_t most); // any others go to the processor's queue
void appendShared(Goroutine *goroutine);                  // the caller holds sched.lock
void moveQueueToShared(Processor *processor);             // the caller holds sched.lock
// Takes half of the goroutines that were queued before the victim's tail was `tail`.
Goroutine *stealQueued(Processor *thief, Processor *victim, uint32_t tail);

INLINE bool hasLocalWork(Processor *processor) {
    return atomicLoad(&processor->runNext) ||
           atomicLoad(&processor->head) != atomicLoad(&processor->tail);
}

// processor.c

void initializeProcessors(void);
void setProcessors(int64_t limit);
bool tryAcquireProcessor(void);             // the caller holds sched.lock
void retireProcessor(Processor *processor); // makes it idle; the caller holds sched.lock
void listAsIdle(void);                      // the caller holds sched.lock
void releaseProcessor(void);
void giveProcessorTo(Thread *thread);
void awaitProcessor(void);
void startSearcher(void);
bool tryTakeFromSystemCall(Processor *processor, uint64_t state);
bool isAnyoneRunnable(void);

// Call after making a goroutine runnable, with a full fence in between.
INLINE void wakeSearcherIfNeeded(void) {
    if (atomicLoad(&sched.idleCount) > 0 && atomicLoad(&sched.searching) == 0) startSearcher();
}

// limit.c

int64_t initialProcessorLimit(void);
void reviewProcessorLimit(int64_t now); // for the monitor

// search.c

Goroutine *searchForWork(void); // may return null, with or without the processor
void stopSearching(void);

// scheduler.c. Except where said, the caller has pinned itself exactly once.

NORETURN void runScheduler(Closure *main);
void schedule(void);
void ready(Goroutine *goroutine); // the caller may be pinned any number of times but none
void park(const char *reason);    // until `ready`, which may already have been called
void parkAndRun(const char *reason, Goroutine *next);
Goroutine *nextToRun(void); // null when the thread must go to its scheduler
void switchTo(Goroutine *next, void **save);
void handleRequests(void);

// goroutine.c

// Comes before anything that may lead to Go code on another goroutine; see `company` in abi.h.
void expectCompany(void);
Goroutine *newGoroutine(Closure *entry, void *createdAt);
void scanGoroutine(Goroutine *goroutine); // must precede its running, while `isMarking`
void prepareFirstRun(Goroutine *goroutine);
NORETURN void endGoroutine(void);
int64_t countGoroutines(void);

// bubble.c. The caller is pinned.

INLINE bool isInBubble(void) { return unlikely(self.goroutine && self.goroutine->bubble); }
void joinBubble(Goroutine *created); // the caller's
void quitBubble(void);
void noteDurableWait(void); // before parking, while nobody can yet wake the caller
void endDurableWait(Goroutine *goroutine);

// stack.c

Stack *allocateStack(void);
void freeStack(Stack *stack);
uintptr_t limitOfStack(const Stack *stack);
void setStackLimitFor(const void *sp); // of the current goroutine

// frames.c

int64_t scanStack(const Goroutine *goroutine); // returns the bytes that it looked at

// world.c

extern Thread *worldStopper; // once it has stopped
void restWhileStopped(void *unused);
void requestOf(Processor *processor, uint32_t request);

// poller.c

typedef struct {
    int64_t waiters;  // goroutines, until they run again
    Thread *listener; // is not on the list of idle threads; changes under sched.lock
} CACHE_ALIGNED Poller;
extern Poller poller;

INLINE bool isPollerUnattended(void) {
    return atomicLoad(&poller.waiters) > 0 && !atomicLoad(&poller.listener);
}

Goroutine *pollForWork(void);     // without waiting; any others go to the processor's queue
void listenForWork(void);         // ends with a processor, or on the list of idle threads
void attendToPoller(int64_t now); // for the monitor

// monitor.c

void noteProcessorBusy(void);

// timer.c

extern Lock timerLock; // held while the world is stopped, since timers run Go code
int64_t nextTimerDeadline(void);
void fireTimers(int64_t now);
bool canTimersWakeAnyone(void);

#endif
