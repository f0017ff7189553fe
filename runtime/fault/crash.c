// Ending the program with a message and tracebacks, in gc's words and with its exit status.
#include "fault/fault.h"

#define CRASH_STATUS 2

static Thread *crashingThread;
static const char *tracebackLevel; // overrides GOTRACEBACK

// In lib/runtime.
void describePanicValue(Eface *value); // replaces an error or a Stringer by its text
void printPanicValue(const Type *type, void *data);

void SetTracebackLevel(const char *level) { atomicStore(&tracebackLevel, level); }

static bool isLevel(const char *name) {
    const char *level = tracebackLevel ? tracebackLevel : environmentValue("GOTRACEBACK");
    return afterPrefix(level, name);
}

void waitIfCrashing(void) {
    while (atomicLoad(&crashingThread)) sleepThread(SECOND);
}

void beginCrash(void) {
    pin();
    self.stackLimit = 0;
    if (atomicLoad(&crashingThread) == self.address) {
        printFormat("\nfatal error: fault while reporting an error\n");
        flushOutput();
        Exit(CRASH_STATUS);
    }
    printlock();
    atomicStore(&crashingThread, self.address);
    captureOutput(NULL);
    copyOutputToCrashFile();
}

void endCrash(Position position, bool showsAll) {
    if (!isLevel("none") && !isLevel("0")) {
        if (self.goroutine) {
            printFormat("\n");
            printCurrentGoroutine(position);
        }
        if (showsAll || isLevel("all") || isLevel("system") || isLevel("crash") || isLevel("1") ||
            isLevel("2")) {
            printOtherGoroutines();
        }
    }
    flushOutput();
    if (isLevel("crash")) dieFromSignal(SIGABRT);
    Exit(CRASH_STATUS);
}

// On the thread's own stack, the goroutine's frames start where it paused.
static NORETURN void endWithError(const char *message, int64_t length, Position position) {
    printFormat("fatal error: ");
    printstring((const uint8_t *)message, length);
    printFormat("\n");
    SavedRegisters *paused = self.goroutine ? self.goroutine->pausedSp : NULL;
    if (paused) position = positionOf(paused);
    endCrash(position, !self.goroutine);
}

void fatalerror(const uint8_t *message, int64_t length) {
    beginCrash();
    endWithError((const char *)message, length, CALLER_POSITION());
}

void reportFatalError(const char *message) {
    beginCrash();
    endWithError(message, textLength(message), CALLER_POSITION());
}

void reportStackOverflow(uintptr_t *frame, int64_t limit) {
    beginCrash();
    printFormat("runtime: goroutine stack exceeds %d-byte limit\nfatal error: stack overflow\n",
                limit);
    endCrash((Position){frame[1], frame + 2, (uintptr_t *)frame[0]}, false);
}

void reportDeadlock(void) {
    fatal(countGoroutines() > 0 ? "all goroutines are asleep - deadlock!"
                                : "no goroutines (main called runtime.Goexit) - deadlock!");
}

// Turns the list round, so that the oldest comes first, and merges a panic that repeats the value
// of the one before it. Leaves out any Goexit.
static Panic *oldestFirst(Panic *newest) {
    Panic *oldest = NULL;
    for (Panic *panic = newest, *previous; panic; panic = previous) {
        previous = panic->previous;
        if (panic->isGoexit) continue;
        panic->isRepeated = oldest && oldest->value.type == panic->value.type &&
                            oldest->value.data == panic->value.data;
        panic->previous = panic->isRepeated ? oldest->previous : oldest;
        oldest = panic;
    }
    return oldest;
}

void crashWithPanics(Panic *newest, Position position) {
    self.goroutine->panics = NULL;
    const Fault *fault = NULL;
    Panic *oldest = oldestFirst(newest);
    for (Panic *panic = oldest; panic; panic = panic->previous) {
        describePanicValue(&panic->value);
        if (panic->fault) fault = panic->fault;
    }
    beginCrash();
    for (Panic *panic = oldest; panic; panic = panic->previous) {
        printFormat(panic == oldest ? "panic: " : "\tpanic: ");
        printPanicValue(panic->value.type, panic->value.data);
        if (panic->isRecovered)
            printFormat(panic->isRepeated ? " [recovered, repanicked]" : " [recovered]");
        printFormat("\n");
    }
    if (fault) printFault(fault);
    endCrash(position, false);
}
