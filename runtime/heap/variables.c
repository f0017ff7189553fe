// The program's variables as roots. Writes to them have barriers, so they are scanned like the
// heap.
#include "heap/heap.h"

#define PIECE_WORDS 128
#define STEP_WORDS 2048

extern const uint8_t scannedDataStart[], scannedDataEnd[], scannedBssStart[], scannedBssEnd[];
extern const MixedVariable mixedStart[], mixedEnd[];

// What is still to be scanned.
static struct {
    Lock lock;
    const MixedVariable *variable;
    int64_t word;
} next;

int64_t startMarkingVariables(void) {
    static int64_t mixedBytes;
    if (mixedBytes == 0) {
        for (const MixedVariable *each = mixedStart; each < mixedEnd; each++)
            mixedBytes += each->size;
    }
    next.variable = mixedStart;
    markLater(scannedDataStart, scannedDataEnd);
    markLater(scannedBssStart, scannedBssEnd);
    return (scannedDataEnd - scannedDataStart) + (scannedBssEnd - scannedBssStart) + mixedBytes;
}

bool markSomeVariables(void) {
    uintptr_t found[PIECE_WORDS];
    int64_t work = 0;
    lock(&next.lock);
    while (next.variable < mixedEnd && work < STEP_WORDS) {
        const MixedVariable *variable = next.variable;
        const uintptr_t *word = variable->start + next.word;
        int64_t left = variable->size / 8 - next.word, count = min(left, PIECE_WORDS);
        markWords(found,
                  gatherByLayout(variable->start, variable->layout, word, word + count, found));
        next.variable += count == left;
        next.word = count == left ? 0 : next.word + count;
        work += count;
    }
    unlock(&next.lock);
    return work > 0;
}
