// The signal handler: preemption, faults that become panics, and signals that end the program.
// It runs on the thread's signal stack, with every signal blocked.
#include "fault/signal.h"
#include "heap/heap.h"

enum { SI_KERNEL = 0x80 };

extern const uint8_t indivisibleStart[], indivisibleEnd[];
void faultEntry(void);
NORETURN void sigpanic(bool isDivision, uintptr_t address); // in lib/runtime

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
    if (!atomicLoad(&self.processor->requests) || usesThreadState(pc) || isWithinBarrier(pc))
        return;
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
    if (self.pins > 0 || !(BIT(fault->signal) & (BIT(SIGBUS) | BIT(SIGFPE) | BIT(SIGSEGV))))
        return false;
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

// The next page need not be mapped.
static void printInstruction(uintptr_t pc) {
    printFormat("instruction bytes:");
    for (uintptr_t at = pc; at < pc + 16 && at / SYSTEM_PAGE == pc / SYSTEM_PAGE; at++) {
        printFormat(" %x", (uintptr_t) * (const uint8_t *)at);
    }
    printFormat("\n");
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
    if (isOwnFault && fault->signal == SIGILL) printInstruction(fault->pc);
    endCrash((Position){context->rip + 1, (uintptr_t *)context->rsp, (uintptr_t *)context->rbp},
             !isOwnFault);
}

void handleSignal(int signal, const SignalInfo *info, Interrupted *context) {
    Fault fault = {signal, info->code, info->address, context->rip};
    if ((BIT(signal) & FAULTS) && info->code > 0) { // from the processor, not from `kill`
        if (!canPanic(&fault)) crashOnSignal(&fault, true, context);
        startPanicFor(&fault, context);
        return;
    }
    if (signal == SIGPROF && observers.tick) observers.tick(info, context);
    if (signal == SIGURG) preemptIfAsked(context);
    if (offerSignal(signal)) return;
    if (BIT(signal) & DUMPING) crashOnSignal(&fault, false, context);
    if (BIT(signal) & ENDING) dieFromSignal(signal);
}

bool SwapPanicOnFault(bool panics) { return atomicSwap(&self.goroutine->panicsOnFault, panics); }

void raiseBreakpoint(void) { __asm__ volatile("int3"); }
