// Services of the operating system and the processor.
#ifndef GOMINIC_SYSTEM_H
#define GOMINIC_SYSTEM_H

#include "system/linux.h"

// The heap lies where integers, text and floats are unlikely to point. The goroutines' stacks
// follow it, so that one comparison tells the collector whether a word may point to either.
#define HEAP_START 0x1bc000000000ul
#define HEAP_MAX_SIZE (1L << 40)
#define STACKS_START (HEAP_START + HEAP_MAX_SIZE)
#define STACKS_LIMIT 0x700000000000ul

// memory.c: memory outside the collected heap. All of it starts as zeros.

void *tryMapMemory(uintptr_t address, int64_t size, int flags); // null on failure
void *mapMemory(int64_t size);
void releaseMemory(void *start, int64_t size); // keeps the addresses, and makes them zeros again
void *allocateForever(int64_t size);           // aligned to 16, or to 64 if that divides `size`
// Doubles the room of a list that starts as null with a capacity of 0, and returns its new place.
void *growList(void *items, int64_t *capacity, int64_t itemSize);
NORETURN void outOfMemory(int64_t size);
extern int64_t bytesAllocatedForever;

// clock.c

void findClock(const uint8_t *vdso);
int64_t Nanotime(void);
Timespec Walltime(void);
void sleepThread(int64_t nanoseconds);
void spinUntil(int64_t deadline);
// Sleeps while *word is `expected`, for at most `timeout`, which may be NEVER. May return early.
void futexWait(uint32_t *word, uint32_t expected, int64_t timeout);
void futexWake(uint32_t *word);

// cpu.c

void detectCpuFeatures(void);
int64_t countUsableCpus(void);
typedef struct {
    uint8_t bits[1024];
} CpuSet;
// Keeps another thread off the caller's CPU. If it returns true, that thread must `restoreCpus`.
bool keepOffOwnCpu(int32_t threadId, CpuSet *saved);
void restoreCpus(const CpuSet *saved);

// cgroup.c

// The processors' worth of time that the process's group and those above it allow, rounded up, or
// INT64_MAX. `process` is its directory in /proc. One thread at a time may call it.
int64_t cpuQuota(const char *process);

// environment.c

void rememberProcessStrings(char **arguments, char **environment);
const char *environmentValue(const char *name); // empty when not set
// Reads decimal digits and moves *text past them. Returns -1 when there are none.
int64_t parseNumber(const char **text);
int64_t debugSetting(const char *variable, const char *name); // N of "name=N,...", or 0
bool isSettingOff(const char *name);                          // GODEBUG has "name=0"

#endif
