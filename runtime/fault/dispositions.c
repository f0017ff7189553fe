// Which signals are caught, ignored and blocked, as the documentation of os/signal lays down.
#include "fault/signal.h"

#define SIGNAL_DEFAULT ((void *)0)
#define SIGNAL_IGNORE ((void *)1)
enum { SA_SIGINFO = 4, SA_RESTORER = 0x4000000, SA_ONSTACK = 0x8000000, SA_RESTART = 0x10000000 };
enum { SIGCANCEL = 32, SIGSETXID = 33 };

// The program can neither have these nor ignore them.
#define RESERVED (BIT(SIGKILL) | BIT(SIGSTOP) | BIT(SIGPROF) | BIT(SIGCANCEL) | BIT(SIGSETXID))
// The runtime keeps its handler for these, even while the program ignores them.
#define NEEDED (FAULTS | BIT(SIGURG))
// These stay as the parent left them, until the program asks.
#define JOB_CONTROL (BIT(SIGTSTP) | BIT(SIGTTIN) | BIT(SIGTTOU) | BIT(SIGCONT))
// By default the kernel drops these, which interrupts nobody.
#define DROPPED (BIT(SIGCHLD) | BIT(SIGWINCH))
#define NEVER_BLOCKED (DUMPING | ENDING | NEEDED | RESERVED | BIT(SIGCHLD))

typedef struct {
    void *handler;
    uint64_t flags;
    void (*restorer)(void);
    uint64_t mask;
} SignalAction;

void returnFromSignal(void);

static uint64_t caught;         // has the runtime's handler
static uint64_t ignoredAtStart; // and is ignored again whenever the program does not want it
static uint64_t wanted, ignored, pending;
static uint32_t deliveries, handlersAtWork;

static void setHandler(int signal, void *handler) {
    SignalAction action = {handler, SA_SIGINFO | SA_RESTORER | SA_ONSTACK | SA_RESTART,
                           returnFromSignal, UINT64_MAX};
    systemCall(SYS_RT_SIGACTION, signal, &action, NULL, sizeof action.mask);
}

static bool doesKernelIgnore(int signal) {
    SignalAction current = {0};
    systemCall(SYS_RT_SIGACTION, signal, NULL, &current, sizeof current.mask);
    return current.handler == SIGNAL_IGNORE;
}

static void changeMask(int how, uint64_t signals, uint64_t *old) {
    systemCall(SYS_RT_SIGPROCMASK, how, &signals, old, sizeof signals);
}

static void *handlerFor(uint64_t bit) {
    if (bit & (wanted | NEEDED)) return handleSignal;
    if (bit & (ignored | ignoredAtStart)) return SIGNAL_IGNORE;
    return bit & (JOB_CONTROL | DROPPED) ? SIGNAL_DEFAULT : handleSignal;
}

static void updateHandler(int signal) {
    void *handler = handlerFor(BIT(signal));
    if (handler == handleSignal) atomicOr(&caught, BIT(signal));
    setHandler(signal, handler);
    if (handler != handleSignal) atomicStore(&caught, caught & ~BIT(signal));
}

void installSignalHandlers(void) {
    for (int signal = 1; signal < SIGNAL_LIMIT; signal++) {
        uint64_t bit = BIT(signal);
        if (bit & (JOB_CONTROL | BIT(SIGHUP) | BIT(SIGINT)) && doesKernelIgnore(signal))
            ignoredAtStart |= bit;
        if (!(bit & (JOB_CONTROL | BIT(SIGKILL) | BIT(SIGSTOP)))) updateHandler(signal);
    }
    changeMask(SIG_UNBLOCK, NEVER_BLOCKED, &blockedSignals);
    blockedSignals &= ~NEVER_BLOCKED;
}

void removeSignalHandlers(void) {
    for (int signal = 1; signal < SIGNAL_LIMIT; signal++) {
        if (BIT(signal) & atomicLoad(&caught))
            setHandler(signal, BIT(signal) & ignored & ~FAULTS ? SIGNAL_IGNORE : SIGNAL_DEFAULT);
    }
}

// The kernel spares the first process of a container, which then exits instead.
void dieFromSignal(int signal) {
    pin();
    setHandler(signal, SIGNAL_DEFAULT);
    changeMask(SIG_UNBLOCK, BIT(signal), NULL);
    systemCall(SYS_TGKILL, systemCall(SYS_GETPID), self.id, signal);
    for (;;) systemCall(SYS_EXIT_GROUP, 2);
}

bool offerSignal(int signal) {
    atomicAdd(&handlersAtWork, 1);
    bool isWanted = BIT(signal) & atomicLoad(&wanted);
    if (isWanted) {
        atomicOr(&pending, BIT(signal));
        atomicAdd(&deliveries, 1);
        futexWake(&deliveries);
    }
    bool isIgnored = BIT(signal) & (atomicLoad(&ignored) | ignoredAtStart);
    atomicAdd(&handlersAtWork, -1);
    return isWanted || isIgnored;
}

void BrokenPipe(void) {
    if (!((atomicLoad(&wanted) | atomicLoad(&ignored)) & BIT(SIGPIPE))) dieFromSignal(SIGPIPE);
}

// A signal that was blocked at the start stays so in every thread but this one, which lets it
// through for as long as the program wants it.
static uint32_t maskRequests, maskAnswers;

static void receiveBlockedSignals(void) {
    for (;;) {
        uint32_t requests = atomicLoad(&maskRequests);
        changeMask(SIG_SETMASK, blockedSignals & ~atomicLoad(&wanted), NULL);
        atomicStore(&maskAnswers, requests);
        futexWait(&maskRequests, requests, NEVER);
    }
}

static void updateMask(void) {
    uint32_t requests = atomicAdd(&maskRequests, 1);
    if (requests == 1) startThread(newThread(), receiveBlockedSignals);
    futexWake(&maskRequests);
    for (int64_t attempt = 0; atomicLoad(&maskAnswers) != requests; attempt++) backOff(attempt);
}

// The rest serves package os/signal, which makes one call at a time.

typedef enum { SIGNAL_AS_AT_START, SIGNAL_DELIVERED, SIGNAL_IGNORED } Disposition;

// Once it returns, a signal that was delivered under the old disposition is pending.
void SetDisposition(int64_t signal, Disposition disposition) {
    uint64_t bit = BIT(signal);
    // As under gc, only asking for a signal undoes ignoring it.
    if (bit & RESERVED || (disposition == SIGNAL_AS_AT_START && !(bit & wanted))) return;
    // In this order, a handler never finds it neither wanted nor ignored on the way between them.
    if (disposition == SIGNAL_IGNORED) atomicOr(&ignored, bit);
    atomicSwap(&wanted, disposition == SIGNAL_DELIVERED ? wanted | bit : wanted & ~bit);
    for (int64_t attempt = 0; atomicLoad(&handlersAtWork) > 0; attempt++) backOff(attempt);
    if (disposition != SIGNAL_IGNORED) atomicStore(&ignored, ignored & ~bit);
    updateHandler(signal);
    if (bit & blockedSignals) updateMask();
}

bool IsSignalIgnored(int64_t signal) {
    return BIT(signal) & (atomicLoad(&ignored) | ignoredAtStart) & ~atomicLoad(&wanted);
}

uint64_t TakeSignals(void) { return atomicSwap(&pending, 0); }

int64_t SyscallInto(int64_t number, int64_t a1, int64_t a2, int64_t a3, int64_t a4);

void AwaitSignal(void) {
    for (uint32_t seen; seen = atomicLoad(&deliveries), !atomicLoad(&pending);) {
        SyscallInto(SYS_FUTEX, (intptr_t)&deliveries, FUTEX_WAIT_PRIVATE, seen, 0);
    }
}
