// Huge pages make a table faster, but make all of it resident if the program writes a little here
// and there. So a very large one starts without them, and gets them once it is seen to fill up.
#include "heap/heap.h"

#define LEAST_SIZE (64 * MB)
#define FIRST_DELAY (200 * MICROSECOND)
#define LAST_DELAY SECOND
#define SAMPLES 16
#define SYS_MINCORE 27

// Under `heap.lock`. A table for which there is no place does without.
static struct {
    Span *span;
    int64_t since, nextReview;
} watched[16];
static int64_t nextReview = NEVER;

static void advise(const Span *span, int advice) {
    systemCall(SYS_MADVISE, span->start, span->pageCount * PAGE_SIZE, advice);
}

void guessDensity(Span *span) {
    if (span->objectSize < LEAST_SIZE) return;
    advise(span, MADV_NOHUGEPAGE);
    int64_t now = Nanotime();
    lock(&heap.lock);
    span->lacksHugePages = true;
    for (int i = 0; i < COUNT_OF(watched); i++) {
        if (watched[i].span) continue;
        watched[i].span = span;
        watched[i].since = now;
        atomicStore(&nextReview, watched[i].nextReview = now + FIRST_DELAY);
        break;
    }
    unlock(&heap.lock);
    wakeMonitorBy(now + FIRST_DELAY);
}

void restoreHugePages(Span *span) {
    advise(span, MADV_HUGEPAGE);
    span->lacksHugePages = false;
    for (int i = 0; i < COUNT_OF(watched); i++) {
        if (watched[i].span == span) watched[i].span = NULL;
    }
}

// Looks at stretches spread over the table, the first and last among them, for one that is a
// quarter full.
static bool seemsDense(const Span *span) {
    uint8_t isResident[HUGE_PAGE / SYSTEM_PAGE];
    int64_t range = span->objectSize - HUGE_PAGE;
    for (int i = 0; i < SAMPLES; i++) {
        uintptr_t start = span->start + (range * i / (SAMPLES - 1) & -SYSTEM_PAGE);
        if (systemCall(SYS_MINCORE, start, HUGE_PAGE, isResident) < 0) return false;
        int64_t count = 0;
        for (int page = 0; page < COUNT_OF(isResident); page++) count += isResident[page] & 1;
        if (count >= COUNT_OF(isResident) / 4) return true;
    }
    return false;
}

int64_t reviewDensities(int64_t now) {
    if (now < atomicLoad(&nextReview)) return atomicLoad(&nextReview);
    lock(&heap.lock);
    int64_t earliest = NEVER;
    for (int i = 0; i < COUNT_OF(watched); i++) {
        if (watched[i].span && now >= watched[i].nextReview) {
            int64_t delay = (now - watched[i].since) / 2;
            watched[i].nextReview = now + delay;
            if (seemsDense(watched[i].span)) restoreHugePages(watched[i].span);
            else if (delay > LAST_DELAY) watched[i].span = NULL;
        }
        if (watched[i].span) earliest = min(earliest, watched[i].nextReview);
    }
    atomicStore(&nextReview, earliest);
    unlock(&heap.lock);
    return earliest;
}
