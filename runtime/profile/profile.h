// Collecting samples for profiles. Naming their frames and writing them out is left to Go.
#ifndef GOMINIC_PROFILE_H
#define GOMINIC_PROFILE_H

#include "fault/fault.h"
#include "system/observers.h"

#define MOST_SAMPLED_FRAMES 128

// Stand in a stack for what has no address.
enum { FRAME_SYSTEM = 1, FRAME_RECEIVE, FRAME_SEND, FRAME_SELECT };

// Return addresses, the innermost first.
typedef struct {
    int64_t depth;
    uintptr_t pcs[MOST_SAMPLED_FRAMES];
} Trace;

// In an Output, each is followed by its return addresses and then its labels, padded to a word.
typedef struct {
    int64_t depth, labelBytes;
    int64_t values[4];
} SampleHeader;

// A buffer of words. `length` goes on counting when it is full, which tells Go how much is needed.
typedef struct {
    uintptr_t *words;
    int64_t capacity, length;
} Output;

// The sum of the samples that have one stack and one size.
typedef struct Record {
    struct Record *nextInBucket, *nextOfAll;
    int64_t size, depth, values[4];
    uintptr_t pcs[];
} Record;

typedef struct {
    Lock lock;
    Record **buckets, *all;
} Records;

extern const uint8_t indivisibleStart[], scannedDataStart[]; // all the code lies between them

// samples.c

INLINE void addFrame(Trace *trace, uintptr_t pc) {
    if (trace->depth < MOST_SAMPLED_FRAMES) trace->pcs[trace->depth++] = pc;
}

// Follows frame pointers for as long as they lead outwards on the stack, which may be null.
void addCallers(Trace *trace, const Stack *stack, const uintptr_t *fp, bool onlyGo);
void addOwnCallers(Trace *trace);
void addPausedCallers(Trace *trace, const Goroutine *goroutine, bool onlyGo);
void addWaitFrame(Trace *trace, const char *reason); // if it is that of a channel operation

void writeSample(Output *output, const uintptr_t *pcs, int64_t depth, const int64_t values[4],
                 const String *labels);
Record *findRecord(Records *records, const Trace *trace, int64_t size); // the caller has the lock
int64_t copyRecords(Records *records, uintptr_t *words, int64_t capacity);

#endif
