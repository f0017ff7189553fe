// What the signal handler and the code that installs it share. Signal n is bit n-1 of a set.
#ifndef GOMINIC_SIGNAL_H
#define GOMINIC_SIGNAL_H

#include "fault/fault.h"

#define BIT(signal) (1ul << ((signal)-1))
// The processor or the kernel raises these for an instruction.
#define FAULTS \
    (BIT(SIGILL) | BIT(SIGTRAP) | BIT(SIGBUS) | BIT(SIGFPE) | BIT(SIGSEGV) | BIT(SIGSTKFLT) | \
     BIT(SIGSYS))
// Unless the program asks for them, these end it with tracebacks, and those without.
#define DUMPING (FAULTS | BIT(SIGQUIT) | BIT(SIGABRT))
#define ENDING (BIT(SIGHUP) | BIT(SIGINT) | BIT(SIGTERM))

typedef struct {
    int32_t number, error, code;
    uintptr_t address;
} SignalInfo;

typedef struct {
    uint64_t header[5];
    uintptr_t r8To15[8], rdi, rsi, rbp, rbx, rdx, rax, rcx, rsp, rip;
} Interrupted;

// A preempted goroutine seems to have called this, from below the bytes under rsp that C code may
// use without moving it.
void preemptionEntry(void);
#define RED_ZONE 128

void handleSignal(int signal, const SignalInfo *info, Interrupted *context);
// Returns false if the program neither wants nor ignores the signal.
bool offerSignal(int signal);

#endif
