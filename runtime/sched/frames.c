// Scanning a goroutine's stack.
//
// In a compiled frame that waits for a call, the CallSite says which words will be read again. An
// object in such a frame also counts, as a whole, once a word that counts points into it. All else
// is scanned conservatively: frames of C and assembly, one that a signal interrupted, and saved
// registers, which compiled code clears before a call if they hold dead pointers.
//
// The walk follows frame pointers only through code that is known to keep them. From any other code
// outwards, every word counts.
#include "heap/for_sched.h"
#include "sched/sched.h"

#define BATCH 128

extern const CallSite callsStart[], callsEnd[];
extern const uint8_t framedStart[], goTextStart[], compiledEnd[];
extern const uint8_t interruptionsStart[], interruptionsEnd[], faultEntriesStart[];

typedef struct {
    const uintptr_t *start, *end;
    int64_t depth; // of `start`; falls along the list
    bool isReached;
} FrameObject;

// Each thread keeps its lists from scan to scan.
typedef struct Scan {
    const Stack *stack;
    int64_t words;
    FrameObject *objects;
    int64_t objectCount, objectCapacity;
    int64_t *depths; // of addresses in this stack that are still to be looked up
    int64_t depthCount, depthCapacity;
    uintptr_t found[BATCH];
    int64_t foundCount;
} Scan;

static void flush(Scan *scan) {
    markWords(scan->found, scan->found + scan->foundCount);
    scan->foundCount = 0;
}

INLINE void scanWord(Scan *scan, uintptr_t word) {
    if (word - HEAP_START >= STACKS_LIMIT - HEAP_START) return;
    int64_t depth = word >= STACKS_START ? depthIn(scan->stack, (void *)word) : -1;
    if (depth < 0) {
        if (word < STACKS_START) scan->found[scan->foundCount++] = word;
        if (scan->foundCount == BATCH) flush(scan);
        return;
    }
    if (scan->depthCount == scan->depthCapacity)
        scan->depths = growList(scan->depths, &scan->depthCapacity, sizeof(int64_t));
    scan->depths[scan->depthCount++] = depth;
}

static void scanRange(Scan *scan, const void *start, const void *end) {
    const uintptr_t *word = start;
    for (; word < (const uintptr_t *)end; word++) scanWord(scan, *word);
    scan->words += word - (const uintptr_t *)start;
}

static const CallSite *findCall(uintptr_t pc) {
    const CallSite *call = callsStart;
    int64_t count = callsEnd - callsStart;
    for (; count > 1; count -= count / 2) call += call[count / 2].pc <= pc ? count / 2 : 0;
    return count > 0 && call->pc == pc ? call : NULL;
}

static void addObject(Scan *scan, const uintptr_t *start, int64_t words) {
    if (scan->objectCount == scan->objectCapacity)
        scan->objects = growList(scan->objects, &scan->objectCapacity, sizeof(FrameObject));
    scan->objects[scan->objectCount++] =
        (FrameObject){start, start + words, depthIn(scan->stack, start), false};
}

// Scans from `from` up to the registers that the function has saved, and returns where those start.
static const void *scanFrame(Scan *scan, const void *from, const uintptr_t *sp, const uintptr_t *fp,
                             const CallSite *call) {
    const FrameLayout *layout = (const FrameLayout *)(uintptr_t)call->layout;
    bool hasAnnex = layout->wordsToAnnexBottom && sp <= fp - layout->wordsToAnnexBottom;
    scanRange(scan, from, fp - (hasAnnex ? layout->areas[0].wordsDown : layout->wordsToArguments));
    uint32_t inlined = call->live >> 1, bit = 0;
    const uint32_t *live = call->live & 1 ? &inlined : (const uint32_t *)(uintptr_t)call->live;
    for (const FrameArea *area = layout->areas; area < layout->areas + layout->areaCount; area++) {
        const uintptr_t *start = fp - area->wordsDown;
        int64_t words = area->words & ~(AREA_OF_SPILLS | AREA_IN_ANNEX), liveWords = 0;
        if (area->words & AREA_IN_ANNEX) {
            if (hasAnnex) addObject(scan, start, words);
            continue;
        }
        int64_t step = area->words & AREA_OF_SPILLS || words <= MOST_WORDS_APART ? 1 : words;
        for (int64_t at = 0; at < words; at += step, bit++) {
            if (!(live[bit / 32] >> bit % 32 & 1)) continue;
            scanRange(scan, start + at, start + at + step);
            liveWords += step;
        }
        if (liveWords < words && !(area->words & AREA_OF_SPILLS)) addObject(scan, start, words);
    }
    return fp - layout->savedRegisters;
}

INLINE bool isBetween(uintptr_t pc, const uint8_t *start, const uint8_t *end) {
    return pc >= (uintptr_t)start && pc < (uintptr_t)end;
}

// A frame that has faulted goes on only if it recovers, and then as from `deferenter`.
static const CallSite *recoveryOf(const Goroutine *goroutine, const uintptr_t *fp) {
    const DeferFrame *frame = goroutine->defers;
    return frame && frame->fp == fp ? findCall((uintptr_t)frame->pc + 1) : NULL;
}

static void scanFrames(Scan *scan, const Goroutine *goroutine, const SavedRegisters *saved) {
    const Stack *part = partWith(scan->stack, saved);
    const void *from = saved;
    const uintptr_t *fp = (const uintptr_t *)saved->rbp;
    const uintptr_t *sp = (const uintptr_t *)(saved + 1);
    const CallSite *call = NULL;
    for (uintptr_t pc = saved->pc, calleePc = 0;; calleePc = pc, pc = fp[1], fp = (void *)fp[0]) {
        // The runtime has frame pointers wherever it calls, and compiled code everywhere.
        bool isInterrupted = isBetween(calleePc, interruptionsStart, interruptionsEnd);
        if (isInterrupted ? !isBetween(pc, goTextStart, compiledEnd)
                          : !isBetween(pc, framedStart, compiledEnd))
            break;
        if (!isOnStack(part, fp)) {
            const Stack *outer = partWith(scan->stack, fp);
            if (!outer || outer->extension != part) break;
            scanRange(scan, from, part->top);
            part = outer;
            from = part->extendedAt;
        }
        if ((const void *)fp < from) break;
        if (isInterrupted)
            call = calleePc >= (uintptr_t)faultEntriesStart ? recoveryOf(goroutine, fp) : NULL;
        else if (!call || call->pc != pc) call = findCall(pc);
        if (call) from = scanFrame(scan, from, sp, fp, call);
        sp = fp + 2;
    }
    scanRange(scan, from, part->top);
    for (const Stack *outer = scan->stack; outer != part; outer = outer->extension) {
        scanRange(scan, outer->extendedAt, outer->top);
    }
}

static void scanObjectAt(Scan *scan, int64_t depth) {
    FrameObject *object = scan->objects;
    for (int64_t count = scan->objectCount; count > 1; count -= count / 2) {
        object += object[count / 2].depth >= depth ? count / 2 : 0;
    }
    uint64_t offset = object->depth - depth;
    if (object->isReached || offset >= 8ul * (object->end - object->start)) return;
    object->isReached = true;
    scanRange(scan, object->start, object->end);
}

int64_t scanStack(const Goroutine *goroutine) {
    if (!self.scan) self.scan = allocateForever(sizeof(Scan));
    Scan *scan = self.scan;
    scan->stack = goroutine->stack;
    scan->words = scan->objectCount = scan->depthCount = 0;
    scanFrames(scan, goroutine, savedRegistersOf(goroutine));
    while (scan->objectCount > 0 && scan->depthCount > 0) {
        scanObjectAt(scan, scan->depths[--scan->depthCount]);
    }
    flush(scan);
    for (const FrameObject *object = scan->objects; object < scan->objects + scan->objectCount;
         object++) {
        if (!object->isReached) addDormantObject(object->start, object->end);
    }
    return 8 * scan->words;
}
