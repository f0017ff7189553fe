// Deferred calls, and the three things that run them: a return, a panic and Goexit.
#include "fault/fault.h"

typedef struct DeferredCall {
    struct DeferredCall *next;
    Closure *function;
} DeferredCall;

typedef struct DeferState {
    uintptr_t registers[6];
    void *sp, *pc;
    struct DeferState *outer;
    DeferredCall *pending;
} DeferState;
_Static_assert(offsetof(DeferState, outer) == DEFERS_OUTER, "offsets.h");
_Static_assert(offsetof(DeferState, pending) == DEFERS_PENDING, "offsets.h");
_Static_assert(sizeof(DeferState) <= sizeof(DeferFrame) && sizeof(DeferredCall) <= sizeof(Defer),
               "abi.h");

NORETURN void returnAgain(DeferState *state);
NORETURN void exitGoroutine(void);

void deferproc(DeferFrame *frame, Closure *function, Defer *space) {
    DeferState *state = (DeferState *)frame;
    DeferredCall *call = likely(space) ? (void *)space : newscan(sizeof(DeferredCall) / 8);
    call->next = state->pending;
    call->function = function;
    state->pending = call;
}

INLINE void runNextDeferred(DeferState *state) {
    DeferredCall *call = state->pending;
    state->pending = call->next;
    callClosure(call->function, 0);
}

void deferreturn(DeferFrame *frame) {
    DeferState *state = (DeferState *)frame;
    while (state->pending) runNextDeferred(state);
    self.goroutine->defers = state->outer;
}

// Drops the panics that began inside the function, and resumes it. A Goexit cannot be dropped.
static NORETURN void resumeAfterRecovery(Goroutine *goroutine, DeferState *state) {
    int64_t depth = depthIn(goroutine->stack, state->sp);
    for (Panic *panic; (panic = goroutine->panics) && depthIn(goroutine->stack, panic) > depth;) {
        goroutine->panics = panic->previous;
        if (panic->isGoexit) exitGoroutine();
    }
    setStackLimitFor(state->sp);
    returnAgain(state);
}

// Returns if nothing recovers.
static void unwind(Panic *panic) {
    Goroutine *goroutine = self.goroutine;
    panic->previous = goroutine->panics;
    goroutine->panics = panic;
    for (DeferState *state; (state = goroutine->defers); goroutine->defers = state->outer) {
        while (state->pending) {
            runNextDeferred(state);
            if (panic->isRecovered) resumeAfterRecovery(goroutine, state);
        }
    }
}

NORETURN void startPanic(const Type *type, void *data) {
    if (self.pins > 0) fatal("panic where the scheduler cannot switch");
    Panic panic = {.value = {type, data}, .fault = self.goroutine->fault};
    self.goroutine->fault = NULL;
    unwind(&panic);
    crashWithPanics(&panic, CALLER_POSITION());
}

void exitGoroutine(void) {
    Panic goexit = {.isGoexit = true};
    unwind(&goexit);
    endGoroutine();
}

// The frames between a function made by package reflect and the code it stands for do not count.
static bool isTransparent(const Walk *walk) {
    const char *name = functionName(walk);
    return walk->scope->isWrapper || afterPrefix(name, "internal/rt.") ||
           (afterPrefix(name, "reflect.") && !afterPrefix(name, "reflect.Value.Call"));
}

static NOINLINE bool isCalledByPanic(const Panic *panic, Position position) {
    Walk walk = startWalk(self.goroutine, position);
    int64_t frames = 0, panicDepth = depthIn(walk.stack, panic);
    while (frames < 2 && nextFrame(&walk) && depthIn(walk.stack, walk.position.sp) > panicDepth) {
        frames += !isTransparent(&walk);
    }
    return frames == 1;
}

Eface gorecover(void) {
    Panic *panic = self.goroutine->panics;
    if (!panic || panic->isRecovered || panic->isGoexit ||
        !isCalledByPanic(panic, CALLER_POSITION())) {
        return (Eface){NULL, NULL};
    }
    panic->isRecovered = true;
    return panic->value;
}

bool allowsNilPanic(void) { return debugSetting("GODEBUG", "panicnil"); }
