// Deferred calls, and the three things that run them: a return, a panic and Goexit.
#include "fault/fault.h"

_Static_assert(offsetof(DeferFrame, sp) == DEFERS_SP, "offsets.h");
_Static_assert(offsetof(DeferFrame, pc) == DEFERS_PC, "offsets.h");
_Static_assert(offsetof(DeferFrame, outer) == DEFERS_OUTER, "offsets.h");
_Static_assert(offsetof(DeferFrame, pending) == DEFERS_PENDING, "offsets.h");
_Static_assert(offsetof(DeferFrame, innermost) == DEFERS_INNERMOST, "offsets.h");

NORETURN void returnAgain(DeferFrame *frame);
NORETURN void exitGoroutine(void);

INLINE void runNextDeferred(DeferFrame *frame) {
    Defer *call = frame->pending;
    frame->pending = call->next;
    callClosure(call->function, 0);
}

void deferreturn(DeferFrame *frame) {
    while (frame->pending) runNextDeferred(frame);
    self.goroutine->defers = frame->outer;
}

// Drops the panics that began inside the function, and resumes it. A Goexit cannot be dropped.
static NORETURN void resumeAfterRecovery(Goroutine *goroutine, DeferFrame *frame) {
    int64_t depth = depthIn(goroutine->stack, frame->sp);
    for (Panic *panic; (panic = goroutine->panics) && depthIn(goroutine->stack, panic) > depth;) {
        goroutine->panics = panic->previous;
        if (panic->isGoexit) exitGoroutine();
    }
    setStackLimitFor(frame->sp);
    returnAgain(frame);
}

// Returns if nothing recovers.
static void unwind(Panic *panic) {
    Goroutine *goroutine = self.goroutine;
    panic->previous = goroutine->panics;
    goroutine->panics = panic;
    for (DeferFrame *frame; (frame = goroutine->defers); goroutine->defers = frame->outer) {
        while (frame->pending) {
            runNextDeferred(frame);
            if (panic->isRecovered) resumeAfterRecovery(goroutine, frame);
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

// Starts again after each panic that one of its deferred calls recovers.
void exitGoroutine(void) {
    if (isStackFull()) callOnLargerStack(NULL, NULL, 0, 0, exitGoroutine);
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
