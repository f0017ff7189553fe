// Write barriers. Each thread logs the pointers that it overwrites while the collector marks, and
// marks them a batch at a time.
#include "bytes/vector.h"
#include "heap/heap.h"

// A pinned goroutine holds up any stop of the world, so long ranges are written in pieces.
#define PIECE (32 * KB)

uint8_t isMarking CACHE_ALIGNED;

// barrier.S reads these too. A running goroutine's stack has been scanned, and the nil page must
// fault at the store itself.
typedef struct {
    uintptr_t start, size;
} Addresses;
const Addresses guardedWords = {EXECUTABLE_START, STACKS_START - EXECUTABLE_START};
const Addresses loggedPointers = {HEAP_START, STACKS_LIMIT - HEAP_START};

INLINE bool isAmong(Addresses addresses, uintptr_t address) {
    return address - addresses.start < addresses.size;
}

static void flushLog(Thread *thread) {
    markWords(thread->overwritten, thread->overwritten + thread->overwrittenCount);
    thread->overwrittenCount = 0;
}

void flushOwnLog(void) { flushLog(self.address); }

void flushAllLogs(void) {
    for (Thread *thread = atomicLoad(&allThreads); thread; thread = thread->nextOfAll) {
        if (thread->overwrittenCount) flushLog(thread);
    }
}

static void logWords(const uintptr_t *word, const uintptr_t *end) {
    Thread *thread = self.address;
    while (word < end) {
        int64_t count = thread->overwrittenCount;
        for (; word < end && count < FULL_LOG; word++)
            count += isAmong(loggedPointers, thread->overwritten[count] = *word);
        thread->overwrittenCount = count;
        if (count == FULL_LOG) flushLog(thread);
    }
}

void markPointer(const void *pointer) {
    if (isMarking) logWords((const uintptr_t *)&pointer, (const uintptr_t *)&pointer + 1);
}

void logOverwrite(const void *start, size_t size) {
    uintptr_t at = (uintptr_t)start;
    if (isAmong(guardedWords, at))
        logWords((const uintptr_t *)alignUp(at, 8), (const uintptr_t *)((at + size) & -8));
}

// Writes zeros if `from` is null.
INLINE void writePiece(void *to, const void *from, size_t size) {
    pin();
    if (unlikely(isMarking)) logOverwrite(to, size);
    if (from) moveBytes(to, from, size);
    else if (size <= 32) moveShort(to, zeroVal, size);
    else memclr(to, size);
    unpin();
}

static NOINLINE void writeInPieces(uint8_t *to, const uint8_t *from, size_t size) {
    bool goesBackwards = from && (size_t)(to - from) < size;
    for (size_t done = 0; done < size; done += PIECE) {
        size_t length = min(size - done, PIECE), at = goesBackwards ? size - done - length : done;
        writePiece(to + at, from ? from + at : NULL, length);
        if (self.pins == 0) pollPreemption();
    }
}

// Only `unsafe` makes an address in the nil page, and its fault must find the goroutine unpinned.
void movepointers(void *to, const void *from, size_t size) {
    if (unlikely(to == from)) return;
    if (unlikely((uintptr_t)to < NIL_PAGE || (uintptr_t)from < NIL_PAGE)) memmove(to, from, size);
    else if (likely(size <= PIECE)) writePiece(to, from, size);
    else writeInPieces(to, from, size);
}

void clearpointers(void *to, size_t size) {
    if (unlikely((uintptr_t)to < NIL_PAGE)) memclr(to, size);
    else if (likely(size <= PIECE)) writePiece(to, NULL, size);
    else writeInPieces(to, NULL, size);
}

void writebarrier(void), writebarrierInC(void);

// The target of the 32-bit displacement at `at`, in an instruction that ends at `end`.
INLINE const void *targetOf(const uint8_t *at, const uint8_t *end) {
    return end + (int32_t)AT(Bytes4, at);
}

// Other code may look like these instructions, which merely delays a preemption.
bool isWithinBarrier(const uint8_t *pc) {
    enum { CALL = 0xe8, CALL_SIZE = 5, TEST_BYTE_AT_RIP = 0x05f6, TEST_SIZE = 7 };
    extern const uint8_t indivisibleStart[], textEnd[];
    if (pc < indivisibleStart + CALL_SIZE || pc >= textEnd) return false;
    const void *callee = pc[-CALL_SIZE] == CALL ? targetOf(pc - 4, pc) : NULL;
    if (callee == writebarrier || callee == writebarrierInC) return true;
    for (const uint8_t *test = pc - TEST_SIZE; test > pc - 256 && test >= indivisibleStart;
         test--) {
        if (AT(Bytes2, test) == TEST_BYTE_AT_RIP &&
            targetOf(test + 2, test + TEST_SIZE) == &isMarking)
            return pc < test + test[TEST_SIZE - 1];
    }
    return false;
}
