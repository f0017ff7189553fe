// Small helpers that every file of the runtime uses.
#ifndef GOMINIC_BASE_H
#define GOMINIC_BASE_H

#include "abi.h"

#define INLINE static inline __attribute__((always_inline))
#define NOINLINE __attribute__((noinline))
#define NORETURN __attribute__((noreturn))
#define CACHE_ALIGNED __attribute__((aligned(64)))
// The build refuses a frame above 4 KB, since C code runs in the reserve below a goroutine's stack
// limit. A file with a larger one says this, and why the frame fits.
#define ALLOW_LARGE_FRAMES \
    _Pragma("GCC diagnostic ignored \"-Wframe-larger-than=\"") \
        _Pragma("GCC diagnostic ignored \"-Walloca\"")
#define likely(condition) __builtin_expect(!!(condition), 1)
#define unlikely(condition) __builtin_expect(!!(condition), 0)
#define COUNT_OF(array) ((int64_t)(sizeof(array) / sizeof((array)[0])))

#define KB (1L << 10)
#define MB (1L << 20)
#define GB (1L << 30)
#define SYSTEM_PAGE 4096
#define MICROSECOND 1000L
#define MILLISECOND 1000000L
#define SECOND 1000000000L
#define NEVER INT64_MAX

// `atomicStore` only releases; the read-modify-write forms are also full fences.
#define atomicLoad(place) __atomic_load_n(place, __ATOMIC_ACQUIRE)
#define atomicStore(place, value) __atomic_store_n(place, value, __ATOMIC_RELEASE)
#define atomicSwap(place, value) __atomic_exchange_n(place, value, __ATOMIC_SEQ_CST)
#define atomicAdd(place, value) __atomic_add_fetch(place, value, __ATOMIC_SEQ_CST)
#define atomicOr(place, value) __atomic_or_fetch(place, value, __ATOMIC_SEQ_CST)
#define compareAndSwap(place, old, new) __sync_bool_compare_and_swap(place, old, new)
#define fullFence() __atomic_thread_fence(__ATOMIC_SEQ_CST)
#define compilerFence() __atomic_signal_fence(__ATOMIC_SEQ_CST)

// Calls a Go function value that returns nothing, with at most one word as argument.
INLINE void callClosure(Closure *closure, uintptr_t argument) {
    __builtin_call_with_static_chain(((void (*)(uintptr_t))closure->code)(argument), closure);
}

INLINE int64_t min(int64_t a, int64_t b) { return a < b ? a : b; }
INLINE int64_t max(int64_t a, int64_t b) { return a > b ? a : b; }
INLINE int64_t alignUp(int64_t value, int64_t powerOfTwo) {
    return (value + powerOfTwo - 1) & -powerOfTwo;
}
INLINE int64_t saturatingAdd(int64_t a, int64_t b) {
    int64_t sum;
    return __builtin_add_overflow(a, b, &sum) ? INT64_MAX : sum;
}

// Mixes the bits of two words: both halves of their product, folded together.
INLINE uint64_t foldedProduct(uint64_t a, uint64_t b) {
    __uint128_t product = (__uint128_t)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}
#define GOLDEN_RATIO 0x9e3779b97f4a7c15ul

int64_t textLength(const char *text);
// What follows `prefix` in `text`, or null when `text` does not start with it.
const char *afterPrefix(const char *text, const char *prefix);

// Ends the program with "fatal error: ", the message and a traceback.
NORETURN void fatal(const char *message);
extern void (*fatalErrorReporter)(const char *message); // does that work; set at start-up

#endif
