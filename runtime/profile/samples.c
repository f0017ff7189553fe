// Taking a stack as a sample, summing samples, and copying them out.
#include "profile/profile.h"

#define BUCKET_BITS 14

void addCallers(Trace *trace, const Stack *stack, const uintptr_t *fp, bool onlyGo) {
    for (int64_t inner = INT64_MAX; stack && trace->depth < MOST_SAMPLED_FRAMES;) {
        int64_t depth = depthIn(stack, fp);
        if (depth < 16 || depth >= inner || (uintptr_t)fp % 8 != 0) return;
        if (!onlyGo || findFunction(fp[1] - 1)) addFrame(trace, fp[1]);
        inner = depth;
        fp = (const uintptr_t *)*fp;
    }
}

void addOwnCallers(Trace *trace) {
    if (self.goroutine) addCallers(trace, self.goroutine->stack, __builtin_frame_address(0), true);
    if (trace->depth == 0) addFrame(trace, FRAME_SYSTEM);
}

void addPausedCallers(Trace *trace, const Goroutine *goroutine, bool onlyGo) {
    const SavedRegisters *saved = savedRegistersOf(goroutine);
    if (!saved) return;
    if (!onlyGo || findFunction(saved->pc - 1)) addFrame(trace, saved->pc);
    addCallers(trace, goroutine->stack, (const uintptr_t *)saved->rbp, onlyGo);
}

void addWaitFrame(Trace *trace, const char *reason) {
    if (afterPrefix(reason, "chan receive")) addFrame(trace, FRAME_RECEIVE);
    else if (afterPrefix(reason, "chan send")) addFrame(trace, FRAME_SEND);
    else if (afterPrefix(reason, "select")) addFrame(trace, FRAME_SELECT);
}

void writeSample(Output *output, const uintptr_t *pcs, int64_t depth, const int64_t values[4],
                 const String *labels) {
    int64_t labelBytes = labels ? labels->length : 0;
    SampleHeader *header = (SampleHeader *)(output->words + output->length);
    output->length += sizeof *header / 8 + depth + alignUp(labelBytes, 8) / 8;
    if (output->length > output->capacity) return;
    *header = (SampleHeader){depth, labelBytes, {values[0], values[1], values[2], values[3]}};
    uintptr_t *stack = (uintptr_t *)(header + 1);
    memmove(stack, pcs, depth * sizeof *pcs);
    if (labels) memmove(stack + depth, labels->data, labelBytes);
}

Record *findRecord(Records *records, const Trace *trace, int64_t size) {
    if (!records->buckets) records->buckets = allocateForever(sizeof(Record *) << BUCKET_BITS);
    uint64_t hash = size, bytes = trace->depth * sizeof(uintptr_t);
    for (int64_t i = 0; i < trace->depth; i++)
        hash = foldedProduct(hash ^ trace->pcs[i], GOLDEN_RATIO);
    Record **bucket = &records->buckets[hash * GOLDEN_RATIO >> (64 - BUCKET_BITS)];
    for (Record *record = *bucket; record; record = record->nextInBucket) {
        if (record->size == size && record->depth == trace->depth &&
            memequal(record->pcs, trace->pcs, bytes))
            return record;
    }
    Record *record = allocateForever(sizeof(Record) + bytes);
    *record = (Record){*bucket, records->all, size, trace->depth, {0}};
    memmove(record->pcs, trace->pcs, bytes);
    return *bucket = records->all = record;
}

int64_t copyRecords(Records *records, uintptr_t *words, int64_t capacity) {
    Output output = {words, capacity, 0};
    lock(&records->lock);
    for (const Record *record = records->all; record; record = record->nextOfAll)
        writeSample(&output, record->pcs, record->depth, record->values, NULL);
    unlock(&records->lock);
    return output.length;
}

// Gives the frames at one return address as runtime.Callers would: none for C or for a wrapper.
int64_t FramesAt(uintptr_t pc, uintptr_t *pcs, int64_t capacity) {
    static const Stack none;
    return collectFrames((Walk){.position = {.pc = pc}, .stack = &none}, 0, pcs, capacity);
}
