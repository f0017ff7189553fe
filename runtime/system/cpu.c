// What the processors can do, and how many of them the process may use.
#include "bytes/vector.h"
#include "system/system.h"

bool haspopcnt, hassse41;
bool hasFma; // for lib/math

// For `preemptionEntry`: the XSAVE components that hold vector registers, or 0 without XSAVE.
uint32_t vectorStateMask;
uint64_t vectorStateSize = 512;

typedef struct {
    uint32_t eax, ebx, ecx, edx;
} CpuidResult;

static CpuidResult cpuid(uint32_t leaf) {
    CpuidResult r;
    __asm__("cpuid" : "=a"(r.eax), "=b"(r.ebx), "=c"(r.ecx), "=d"(r.edx) : "a"(leaf), "c"(0));
    return r;
}

// Whether the last of cpu.all=... and cpu.FEATURE=... in $GODEBUG says "off".
static bool isTurnedOff(const char *featureAndSign) {
    const char *list = environmentValue("GODEBUG");
    bool isOff = false;
    for (const char *item = list; *item; item++) {
        const char *name = item == list || item[-1] == ',' ? afterPrefix(item, "cpu.") : NULL;
        const char *value = name ? afterPrefix(name, "all=") : NULL;
        if (name && !value) value = afterPrefix(name, featureAndSign);
        if (value) isOff = afterPrefix(value, "off");
    }
    return isOff;
}

void detectCpuFeatures(void) {
    enum { SSE41 = 1 << 19, POPCNT = 1 << 23, OSXSAVE = 1 << 27, ERMS = 1 << 9 };
    enum { HAS_AVX2 = 1 << 5, FMA = 1 << 12 };
    enum { SSE_AND_AVX_STATE = 0x06, UP_TO_AVX512_STATE = 0xe7, UP_TO_AVX512_SIZE = 2688 };
    uint32_t basicFeatures = cpuid(1).ecx;
    haspopcnt = (basicFeatures & POPCNT) && !isTurnedOff("popcnt=");
    hassse41 = (basicFeatures & SSE41) && !isTurnedOff("sse41=");
    if (!(basicFeatures & OSXSAVE)) return;
    uint32_t enabled, high;
    __asm__("xgetbv" : "=a"(enabled), "=d"(high) : "c"(0));
    vectorStateMask = enabled & UP_TO_AVX512_STATE;
    vectorStateSize = UP_TO_AVX512_SIZE;
    if (debugSetting("GOMINICDEBUG", "baseline")) return;
    uint32_t features = cpuid(7).ebx; // the leaf exists, since XSAVE's own is 13
    hasAvx2 = (features & HAS_AVX2) && (enabled & SSE_AND_AVX_STATE) == SSE_AND_AVX_STATE &&
              !isTurnedOff("avx2=");
    hasFma = hasAvx2 && (basicFeatures & FMA) && !isTurnedOff("fma=");
    hasFastStringMoves = (features & ERMS) && !isTurnedOff("erms=");
}

// Needs hasFma.
__attribute__((target("fma"))) double fusedInstruction(double x, double y, double z) {
    return __builtin_fma(x, y, z);
}

int64_t countUsableCpus(void) {
    CpuSet set;
    int64_t size = systemCall(SYS_SCHED_GETAFFINITY, 0, sizeof set, &set), count = 0;
    for (int64_t i = 0; i < size; i++) {
        for (unsigned bits = set.bits[i]; bits; bits &= bits - 1) count++;
    }
    return max(count, 1);
}

bool keepOffOwnCpu(int32_t threadId, CpuSet *saved) {
    enum { PR_GET_SECCOMP = 21 };
    if (systemCall(SYS_PRCTL, PR_GET_SECCOMP) > 0) return false; // a filter might kill us for it
    uint32_t cpu;
    int64_t size = systemCall(SYS_SCHED_GETAFFINITY, threadId, sizeof *saved, saved);
    if (size < 0 || systemCall(SYS_GETCPU, &cpu) < 0 || cpu >= 8 * size) return false;
    uint8_t *byte = &saved->bits[cpu / 8], allowed = *byte;
    *byte &= ~(1 << cpu % 8);
    bool isKeptOff = systemCall(SYS_SCHED_SETAFFINITY, threadId, size, saved) == 0;
    *byte = allowed;
    return isKeptOff;
}

void restoreCpus(const CpuSet *saved) {
    systemCall(SYS_SCHED_SETAFFINITY, 0, sizeof *saved, saved);
}
