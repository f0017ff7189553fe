// Panics, signals, tracebacks and fatal errors.
#ifndef GOMINIC_FAULT_H
#define GOMINIC_FAULT_H

#include "fault/for_sched.h"
#include "sched/sched.h"
#include "system/print.h"

#define RED_ZONE 128 // below rsp, which C and assembly may use without moving it

typedef struct Fault {
    int64_t signal, code;
    uintptr_t address, pc;
} Fault;

// A panic or a Goexit in progress. It lives in the frame that runs the deferred calls.
typedef struct Panic {
    struct Panic *previous;
    Eface value;
    const Fault *fault; // that caused it, if any
    bool isRecovered, isGoexit, isRepeated;
} Panic;

// traceback.c

// A place on a stack: a return address, with the rsp and rbp that the code there has.
typedef struct {
    uintptr_t pc, *sp, *fp;
} Position;

// A walk over a goroutine's Go frames, inlined ones included, from the inside out.
typedef struct {
    Position position;
    const Stack *stack;
    const FuncInfo *function; // null before the first frame
    const Scope *scope;
    int64_t line;
    int64_t depth; // of inlining, from 0 for the innermost frame at this position
    bool isFrameless;
} Walk;

// The position of the caller of the function in which this is expanded.
#define CALLER_POSITION() \
    ((Position){(uintptr_t)__builtin_return_address(0), \
                (uintptr_t *)__builtin_frame_address(0) + 2, \
                *(uintptr_t **)__builtin_frame_address(0)})

INLINE Position positionOf(SavedRegisters *saved) {
    return (Position){saved->pc, (uintptr_t *)(saved + 1), (uintptr_t *)saved->rbp};
}

INLINE Walk startWalk(const Goroutine *goroutine, Position position) {
    return (Walk){.position = position, .stack = goroutine->stack};
}

INLINE const char *functionName(const Walk *walk) {
    return (const char *)(uintptr_t)walk->scope->function;
}

bool nextFrame(Walk *walk);
int64_t collectFrames(Walk walk, int64_t skip, uintptr_t *pcs, int64_t capacity);
const FuncInfo *findFunction(uintptr_t pc);
void printCurrentGoroutine(Position position);
void printOtherGoroutines(void);

// crash.c

void beginCrash(void); // only one thread ever returns from this
NORETURN void endCrash(Position position, bool showsAll);
NORETURN void crashWithPanics(Panic *panics, Position position);
NORETURN void reportFatalError(const char *message);
void printFault(const Fault *fault);
void waitIfCrashing(void);

// exit.c

NORETURN void Exit(int64_t status);

// dispositions.c

void installSignalHandlers(void);
void removeSignalHandlers(void); // in a child process that still shares the memory
NORETURN void dieFromSignal(int signal);

#endif
