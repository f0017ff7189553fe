// The goroutine profile, labels, and counts of goroutines and threads.
#include "profile/profile.h"

void SetLabels(const String *labels) { atomicStore(&self.goroutine->labels, labels); }

static void sampleGoroutines(void *output) {
    while (!tryStopWorld()) continue;
    for (Goroutine *goroutine = allGoroutines; goroutine; goroutine = goroutine->nextOfAll) {
        if (!goroutine->entry || goroutine->isSystem) continue;
        Trace trace;
        trace.depth = 0;
        const char *reason = atomicLoad(&goroutine->waitReason);
        if (reason) addWaitFrame(&trace, reason);
        if (goroutine->stack) addPausedCallers(&trace, goroutine, true);
        else addFrame(&trace, (uintptr_t)goroutine->entry->code + 1);
        writeSample(output, trace.pcs, trace.depth, (int64_t[4]){1}, goroutine->labels);
    }
    restartWorld();
}

int64_t CopyGoroutineSamples(uintptr_t *words, int64_t capacity) {
    Output output = {words, capacity, 0};
    runPaused(sampleGoroutines, &output);
    return output.length;
}

typedef struct {
    int64_t running, runnable, waiting, inKernel, threads;
} Census;

// The world goes on meanwhile, so the counts need not be those of one moment.
void TakeCensus(Census *census) {
    *census = (Census){0};
    for (Goroutine *each = atomicLoad(&allGoroutines); each; each = each->nextOfAll) {
        if (!atomicLoad(&each->entry) || each->isSystem) continue;
        const char *reason = atomicLoad(&each->waitReason);
        if (reason) ++*(afterPrefix(reason, "syscall") ? &census->inKernel : &census->waiting);
        else if (atomicLoad(&each->sp) || !atomicLoad(&each->stack)) census->runnable++;
        else census->running++;
    }
    for (Thread *thread = atomicLoad(&allThreads); thread; thread = thread->nextOfAll)
        census->threads += atomicLoad(&thread->id) != 0;
}
