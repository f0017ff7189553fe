// Signals: preemption, faults that become panics, and those that package os/signal asks for.
// Handlers run on the thread's signal stack, with every signal blocked.
#include "fault/fault.h"

#define RED_ZONE 128 // below rsp, which C code may use without moving it
#define SIGNAL_DEFAULT ((void *)0)
#define SIGNAL_IGNORE ((void *)1)
enum { SA_SIGINFO = 4, SA_RESTORER = 0x4000000, SA_ONSTACK = 0x8000000, SA_RESTART = 0x10000000 };
enum { SI_KERNEL = 0x80 };

typedef struct {
    void *handler;
    uint64_t flags;
    void (*restorer)(void);
    uint64_t mask;
} SignalAction;
typedef struct {
    int32_t number, error, code;
    uintptr_t address;
} SignalInfo;
typedef struct {
    uint64_t header[5];
    uintptr_t r8To15[8], rdi, rsi, rbp, rbx, rdx, rax, rcx, rsp, rip;
} Interrupted;

extern const uint8_t indivisibleStart[], indivisibleEnd[];
void preemptionEntry(void), faultEntry(void), returnFromSignal(void);
NORETURN void sigpanic(bool isDivision, uintptr_t address); // in lib/runtime

#define BIT(signal) (1ul << ((signal)-1))
#define FAULTS \
    (BIT(SIGILL) | BIT(SIGTRAP) | BIT(SIGBUS) | BIT(SIGFPE) | BIT(SIGSEGV) | BIT(SIGSTKFLT) | \
     BIT(SIGSYS))
#define DUMPING (FAULTS | BIT(SIGQUIT) | BIT(SIGABRT))
// The kernel would end the process, but a Go program takes no notice.
#define HARMLESS \
    (BIT(SIGUSR1) | BIT(SIGUSR2) | BIT(SIGPIPE) | BIT(SIGALRM) | BIT(SIGXCPU) | BIT(SIGXFSZ) | \
     BIT(SIGVTALRM) | BIT(SIGPROF) | BIT(SIGIO) | BIT(SIGPWR))
#define NEEDED (BIT(SIGURG) | BIT(SIGBUS) | BIT(SIGFPE) | BIT(SIGSEGV))
#define ALWAYS_HANDLED (DUMPING | HARMLESS | NEEDED)

static uint64_t wanted, ignored, pending;
static uint64_t changed, ignoredAtStart; // among those that are not always handled
static uint32_t deliveries;

static const char *const descriptions[] = {
    [SIGQUIT] = "SIGQUIT: quit",
    [SIGILL] = "SIGILL: illegal instruction",
    [SIGTRAP] = "SIGTRAP: trace trap",
    [SIGABRT] = "SIGABRT: abort",
    [SIGBUS] = "SIGBUS: bus error",
    [SIGFPE] = "SIGFPE: floating-point exception",
    [SIGSEGV] = "SIGSEGV: segmentation violation",
    [SIGSTKFLT] = "SIGSTKFLT: stack fault",
    [SIGSYS] = "SIGSYS: bad system call",
};

// Returns the previous handler.
static void *setHandler(int signal, void *handler) {
    SignalAction old = {0}, action = {handler, SA_SIGINFO | SA_RESTORER | SA_ONSTACK | SA_RESTART,
                                      returnFromSignal, UINT64_MAX};
    systemCall(SYS_RT_SIGACTION, signal, &action, &old, sizeof action.mask);
    return old.handler;
}

static void unblock(uint64_t signals) {
    systemCall(SYS_RT_SIGPROCMASK, SIG_UNBLOCK, &signals, NULL, sizeof signals);
}

void dieFromSignal(int signal) {
    pin();
    setHandler(signal, SIGNAL_DEFAULT);
    unblock(BIT(signal));
    systemCall(SYS_TGKILL, systemCall(SYS_GETPID), self.id, signal);
    Exit(2);
}

static void injectCall(Interrupted *context, void (*function)(void), uintptr_t returnAddress) {
    context->rsp -= sizeof returnAddress;
    *(uintptr_t *)context->rsp = returnAddress;
    context->rip = (uintptr_t)function;
}

// Whether `pc` may lie within an allocation that compiled code makes in line; see abi.h.
static bool usesThreadState(const uint8_t *pc) {
    enum { FS_PREFIX = 0x64, SHORT_JE = 0x74, TWO_BYTE_OPCODE = 0x0f, NEAR_JE = 0x84 };
    if (pc[0] == SHORT_JE) return pc[2] == FS_PREFIX;
    if (pc[0] == TWO_BYTE_OPCODE && pc[1] == NEAR_JE) return pc[6] == FS_PREFIX;
    return pc[0] == FS_PREFIX;
}

static void preemptIfAsked(Interrupted *context) {
    const uint8_t *pc = (const uint8_t *)context->rip;
    if (self.pins > 0 || (pc >= indivisibleStart && pc < indivisibleEnd)) return;
    if (!atomicLoad(&self.processor->requests) || usesThreadState(pc)) return;
    // A large frame that has yet to be checked can reach into another stack.
    if (context->rsp + 2 * SMALL_FRAME < self.stackLimit) return;
    pin();
    context->rsp -= RED_ZONE;
    injectCall(context, preemptionEntry, context->rip);
}

void printFault(const Fault *fault) {
    printFormat("[signal %s code=%x addr=%x pc=%x]\n", descriptions[fault->signal], fault->code,
                fault->address, fault->pc);
}

NORETURN void panicOnFault(int64_t signal, int64_t code, uintptr_t address, uintptr_t pc) {
    Fault fault = {signal, code, address, pc};
    self.goroutine->fault = &fault;
    sigpanic(signal == SIGFPE, address);
}

static bool canPanic(const Fault *fault) {
    if (self.pins > 0 || !(BIT(fault->signal) & NEEDED)) return false;
    bool isNilAccess = fault->address < NIL_PAGE && fault->code != SI_KERNEL;
    return fault->signal == SIGFPE || isNilAccess || self.goroutine->panicsOnFault;
}

static void startPanicFor(const Fault *fault, Interrupted *context) {
    context->rdi = fault->signal;
    context->rsi = fault->code;
    context->rdx = fault->address;
    context->rcx = fault->pc;
    // A C function without a frame, like memmove, is skipped: its caller seems to have faulted.
    if (!findFunction(fault->pc) && findFunction(*(uintptr_t *)context->rsp - 1))
        context->rip = (uintptr_t)faultEntry;
    else injectCall(context, faultEntry, fault->pc + 1);
}

static NORETURN void crashOnSignal(const Fault *fault, bool isOwnFault,
                                   const Interrupted *context) {
    beginCrash();
    if (isOwnFault && (fault->signal == SIGSEGV || fault->signal == SIGBUS)) {
        printFormat("unexpected fault address %x\nfatal error: fault\n", fault->address);
        printFault(fault);
    } else {
        printFormat("%s\nPC=%x sigcode=%d\n", descriptions[fault->signal], fault->pc, fault->code);
    }
    endCrash((Position){context->rip + 1, (uintptr_t *)context->rsp, (uintptr_t *)context->rbp},
             !isOwnFault);
}

static void handleSignal(int signal, const SignalInfo *info, Interrupted *context) {
    Fault fault = {signal, info->code, info->address, context->rip};
    if ((BIT(signal) & FAULTS) && info->code > 0) { // from the processor, not from `kill`
        if (!canPanic(&fault)) crashOnSignal(&fault, true, context);
        startPanicFor(&fault, context);
        return;
    }
    if (signal == SIGURG) preemptIfAsked(context);
    if (BIT(signal) & atomicLoad(&wanted)) {
        atomicOr(&pending, BIT(signal));
        atomicAdd(&deliveries, 1);
        futexWake(&deliveries);
    } else if (BIT(signal) & DUMPING & ~atomicLoad(&ignored)) {
        crashOnSignal(&fault, false, context);
    }
}

void installSignalHandlers(void) {
    for (int signal = 1; signal < SIGNAL_LIMIT; signal++) {
        if (BIT(signal) & ALWAYS_HANDLED) setHandler(signal, handleSignal);
    }
    unblock(NEEDED);
}

void removeSignalHandlers(void) {
    for (int signal = 1; signal < SIGNAL_LIMIT; signal++) {
        if (BIT(signal) & (ALWAYS_HANDLED | wanted) & ~ignored) setHandler(signal, SIGNAL_DEFAULT);
    }
}

void BrokenPipe(void) {
    if (!((atomicLoad(&wanted) | atomicLoad(&ignored)) & BIT(SIGPIPE))) dieFromSignal(SIGPIPE);
}

bool SwapPanicOnFault(bool panics) { return atomicSwap(&self.goroutine->panicsOnFault, panics); }

void raiseBreakpoint(void) { __asm__ volatile("int3"); }

// The rest serves package os/signal, which makes one call at a time.

typedef enum { SIGNAL_AS_AT_START, SIGNAL_DELIVERED, SIGNAL_IGNORED } Disposition;

void SetDisposition(int64_t signal, Disposition disposition) {
    uint64_t bit = BIT(signal);
    atomicStore(&wanted, disposition == SIGNAL_DELIVERED ? wanted | bit : wanted & ~bit);
    atomicStore(&ignored, disposition == SIGNAL_IGNORED ? ignored | bit : ignored & ~bit);
    bool isAsAtStart = disposition == SIGNAL_AS_AT_START;
    if (bit & NEEDED || (isAsAtStart && !(bit & changed))) return;
    void *handler = disposition == SIGNAL_IGNORED ? SIGNAL_IGNORE : handleSignal;
    if (isAsAtStart && !(bit & ALWAYS_HANDLED))
        handler = bit & ignoredAtStart ? SIGNAL_IGNORE : SIGNAL_DEFAULT;
    if (setHandler(signal, handler) == SIGNAL_IGNORE && !(bit & changed)) ignoredAtStart |= bit;
    changed |= bit;
}

bool IsSignalIgnored(int64_t signal) {
    SignalAction current = {0};
    systemCall(SYS_RT_SIGACTION, signal, NULL, &current, sizeof current.mask);
    return current.handler == SIGNAL_IGNORE || (atomicLoad(&ignored) & BIT(signal));
}

uint64_t TakeSignals(void) { return atomicSwap(&pending, 0); }

int64_t SyscallInto(int64_t number, int64_t a1, int64_t a2, int64_t a3, int64_t a4);

void AwaitSignal(void) {
    for (uint32_t seen; seen = atomicLoad(&deliveries), !atomicLoad(&pending);) {
        SyscallInto(SYS_FUTEX, (intptr_t)&deliveries, FUTEX_WAIT_PRIVATE, seen, 0);
    }
}
