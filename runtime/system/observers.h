// Where the profilers watch the rest of the runtime. Each pointer is null until a profiler sets it,
// so a program that does not profile links none of them.
#ifndef GOMINIC_OBSERVERS_H
#define GOMINIC_OBSERVERS_H

#include "system/thread.h"

// All but `tick` are called pinned.
typedef struct {
    // A thread takes `count` free objects of `size` bytes, and hands out the first before it
    // unpins. The result says how many of them it may keep, at least one. `isSampledNext`
    // lasts from one filling of a run to the next, and is null for a large object.
    int64_t (*run)(uintptr_t first, int64_t size, int64_t count, bool *isSampledNext);
    void (*marked)(void); // the world is stopped, and `isHeapGarbage` is final but for finalizers
    bool (*park)(const char *reason);  // returns true if it has parked the goroutine itself
    void (*release)(Goroutine *woken); // by a semaphore, and not yet ready
    void (*tick)(const void *info, const void *context); // in the handler of SIGPROF
} Observers;

extern Observers observers;

#endif
