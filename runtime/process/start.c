// Start-up: prepares each part of the runtime, and starts the main goroutine.
#include "fault/fault.h"
#include "heap/heap.h"
#include "sched/sched.h"
#include "values/hash.h"

enum { AT_NULL = 0, AT_RANDOM = 25, AT_SYSINFO_EHDR = 33 };

extern void (*const initsStart[])(void), (*const initsEnd[])(void);
typedef void Constructor(int argumentCount, char **arguments, char **environment);
extern Constructor *const constructorsStart[], *const constructorsEnd[];
void clearDeadStack(void);
void mainOfProgram(void);          // main.main
void goMain(void) __asm__("main"); // in lib/runtime

static uintptr_t auxiliaryValue(char **environment, uintptr_t tag) {
    while (*environment) environment++;
    for (uintptr_t *entry = (uintptr_t *)(environment + 1); entry[0] != AT_NULL; entry += 2) {
        if (entry[0] == tag) return entry[1];
    }
    return 0;
}

// Otherwise the first file that the program opens would receive its output.
static void openClosedStandardStreams(void) {
    enum { POLLNVAL = 0x20, O_RDWR = 2 };
    struct {
        int32_t file;
        int16_t wanted, events;
    } streams[] = {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}};
    systemCall(SYS_POLL, streams, COUNT_OF(streams), 0);
    for (int i = 0; i < COUNT_OF(streams); i++) {
        if (streams[i].events & POLLNVAL) systemCall(SYS_OPEN, "/dev/null", O_RDWR);
    }
}

static int64_t *initialStack;

// `stack` is what the kernel laid out: the number of arguments, then three lists.
void startProcess(int64_t *stack) {
    char **arguments = (char **)(stack + 1), **environment = arguments + stack[0] + 1;
    const uint64_t *entropy = (const uint64_t *)auxiliaryValue(environment, AT_RANDOM);
    initialStack = stack;
    fatalErrorReporter = reportFatalError;
    adoptFirstThread(entropy[0] ^ entropy[1]);
    rememberProcessStrings(arguments, environment);
    findClock((const uint8_t *)auxiliaryValue(environment, AT_SYSINFO_EHDR));
    openClosedStandardStreams();
    detectCpuFeatures();
    seedHashes();
    initializeHeap();
    installSignalHandlers();
    static Closure mainClosure = {goMain};
    runScheduler(&mainClosure);
}

// Those of foreign code, which get what the C library would pass them.
static void runConstructors(void) {
    char **arguments = (char **)(initialStack + 1);
    for (Constructor *const *each = constructorsStart; each < constructorsEnd; each++) {
        (*each)(initialStack[0], arguments, arguments + initialStack[0] + 1);
    }
}

void runProgram(void) {
    runConstructors();
    for (void (*const *initializer)(void) = initsStart; initializer < initsEnd; initializer++) {
        (*initializer)();
    }
    clearDeadStack();
    mainOfProgram();
    waitIfCrashing();
    Exit(0);
}
