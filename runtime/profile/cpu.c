// The CPU profile: SIGPROF takes a sample, and a goroutine empties the buffer now and then.
//
// The kernel looks at a timer of the whole process once a tick, so on many cores it drops most of
// the signals. That timer therefore serves only to find busy threads: each gets a timer of its own
// at its first sample.
#include "fault/signal.h"
#include "profile/profile.h"

#define BUFFER_WORDS (1 << 19)
#define MOST_TIMERS 1024
// How far from rsp the return address of a C function without a frame pointer can be, in words,
// and how long such a function can be, in bytes.
#define LEAF_FRAME_WORDS 12
#define LEAF_CODE_SIZE 4096

enum {
    SYS_SETITIMER = 38,
    SYS_TIMER_CREATE = 222,
    SYS_TIMER_SETTIME = 223,
    SYS_TIMER_DELETE = 226
};
enum { ITIMER_PROF = 2, CLOCK_THREAD_CPUTIME = 3, SIGEV_THREAD_ID = 4, SI_TIMER = -2 };

// A sample's values. Only Go reads the tables that say whether a Go function has a frame at some
// instruction. If it has none, the word at rsp is a return address that the stack lacks.
enum { TICKS, WORD_AT_SP };

typedef struct {
    int32_t number, error, code, padding, timer, overruns;
} TimerInfo;

// The handler takes the lock too, so all others block the signal first.
static Lock bufferLock;
static Output buffer;
static int64_t hertz, lostTicks, timerCount;
static struct { int32_t thread, id; } timers[MOST_TIMERS];

// Where the call before a return address leads, or 0 if there is no direct call.
static uintptr_t targetOfCall(uintptr_t returnAddress) {
    enum { CALL = 0xe8, CALL_SIZE = 5 };
    const uint8_t *end = (const uint8_t *)returnAddress;
    if (end < indivisibleStart + CALL_SIZE || end >= scannedDataStart || end[-CALL_SIZE] != CALL)
        return 0;
    const uint8_t *target = end + ((const int32_t *)end)[-1];
    return target >= indivisibleStart && target < scannedDataStart ? (uintptr_t)target : 0;
}

static bool holdsFrame(const Stack *stack, const uintptr_t *fp, const uintptr_t *sp) {
    return depthIn(stack, fp) >= 16 && depthIn(stack, fp) <= depthIn(stack, sp);
}

// C functions that call nothing keep no frame pointer, and may use rbp for something else. No table
// describes them, so this looks near rsp for a call that leads to just before pc. Returns the frame
// pointer to go on from. A wrong guess spoils one sample.
static const uintptr_t *leaveForeignLeaf(Trace *trace, const Stack *stack, uintptr_t pc,
                                         const uintptr_t *sp, const uintptr_t *fp) {
    enum { PUSH_RBP = 0x55 };
    const uintptr_t *outer = holdsFrame(stack, fp, sp) ? fp : NULL;
    uintptr_t framed = outer ? targetOfCall(fp[1]) : 0;
    for (const uintptr_t *at = sp; at < sp + LEAF_FRAME_WORDS && at != fp; at++) {
        if (depthIn(stack, at) < 8) break;
        uintptr_t target = targetOfCall(*at);
        bool isNearest = pc - target < LEAF_CODE_SIZE && pc - target < pc - framed;
        bool jumpedHere =
            target && at == sp && *(const uint8_t *)target != PUSH_RBP && !findFunction(target);
        if (isNearest || jumpedHere) {
            addFrame(trace, *at);
            break;
        }
        if (!outer && holdsFrame(stack, (const uintptr_t *)*at, at)) outer = (const uintptr_t *)*at;
    }
    return outer;
}

// Returns WORD_AT_SP, or 0 if the stack is known to be whole.
static uintptr_t traceInterrupted(Trace *trace, const Interrupted *context) {
    enum { PUSH_RBP = 0x55, RET = 0xc3, MOV_RSP_RBP = 0xe58948 };
    const uintptr_t *sp = (const uintptr_t *)context->rsp, *fp = (const uintptr_t *)context->rbp;
    const Goroutine *goroutine = self.goroutine;
    const Stack *stack = goroutine ? goroutine->stack : NULL;
    uintptr_t pc = context->rip;
    if (pc == (uintptr_t)preemptionEntry) { // both signals were pending, and the other came first
        pc = *sp;
        sp += 1 + RED_ZONE / sizeof *sp;
    }
    const uint8_t *code = (const uint8_t *)pc;
    uintptr_t wordAtSp = 0;
    addFrame(trace, pc + 1);
    if (!stack || depthIn(stack, sp) < 16) {
        if (stack && goroutine->pausedSp) addPausedCallers(trace, goroutine, false);
        else addFrame(trace, FRAME_SYSTEM);
        return 0;
    }
    if (!findFunction(pc)) fp = leaveForeignLeaf(trace, stack, pc, sp, fp);
    else if (*code == PUSH_RBP || *code == RET) addFrame(trace, sp[0]);
    else if ((*(const uint32_t *)code & 0xffffff) == MOV_RSP_RBP) addFrame(trace, sp[1]);
    else wordAtSp = *sp;
    addCallers(trace, stack, fp, false);
    return wordAtSp;
}

// Returns false if the thread had a timer already. If it cannot get one, that of the process
// serves.
static bool timeThisThread(void) {
    int32_t thread = systemCall(SYS_GETTID), id;
    for (int64_t i = 0; i < timerCount; i++) {
        if (timers[i].thread == thread) return false;
    }
    struct {
        int64_t value;
        int32_t signal, how, thread, unused[11];
    } event = {0, SIGPROF, SIGEV_THREAD_ID, thread, {0}};
    if (timerCount == MOST_TIMERS ||
        systemCall(SYS_TIMER_CREATE, CLOCK_THREAD_CPUTIME, &event, &id) < 0)
        return true;
    timers[timerCount].thread = thread;
    timers[timerCount++].id = id;
    Timespec period = {1 / hertz, SECOND / hertz % SECOND}, schedule[] = {period, period};
    systemCall(SYS_TIMER_SETTIME, id, 0, schedule, NULL);
    return true;
}

static void takeSample(const void *signalInfo, const void *context) {
    const TimerInfo *info = signalInfo;
    bool isOwnTimer = info->code == SI_TIMER;
    lock(&bufferLock);
    if (hertz && (isOwnTimer || timeThisThread())) {
        Trace trace;
        trace.depth = 0;
        int64_t values[4] = {[TICKS] = isOwnTimer ? 1 + info->overruns : 1};
        values[WORD_AT_SP] = traceInterrupted(&trace, context);
        int64_t length = buffer.length;
        writeSample(&buffer, trace.pcs, trace.depth, values,
                    self.goroutine ? self.goroutine->labels : NULL);
        if (buffer.length > buffer.capacity) {
            buffer.length = length;
            lostTicks += values[TICKS];
        }
    }
    unlock(&bufferLock);
}

static uint64_t lockBuffer(void) {
    uint64_t all = UINT64_MAX, mask;
    pin();
    systemCall(SYS_RT_SIGPROCMASK, SIG_SETMASK, &all, &mask, sizeof mask);
    lock(&bufferLock);
    return mask;
}

static void unlockBuffer(uint64_t mask) {
    unlock(&bufferLock);
    systemCall(SYS_RT_SIGPROCMASK, SIG_SETMASK, &mask, NULL, sizeof mask);
    unpin();
}

// Starts sampling, or stops it if `wanted` is 0. Sampling that is under way keeps its rate. Returns
// the rate before the call.
int64_t SwapCPURate(int64_t wanted) {
    uint64_t mask = lockBuffer();
    int64_t old = hertz;
    if (!old != !wanted) {
        hertz = min(wanted, SECOND / MICROSECOND);
        if (!buffer.words) buffer = (Output){mapMemory(BUFFER_WORDS * 8), BUFFER_WORDS, 0};
        if (wanted) buffer.length = lostTicks = 0;
        atomicStore(&observers.tick, takeSample);
        while (timerCount > 0) systemCall(SYS_TIMER_DELETE, timers[--timerCount].id);
        int64_t period = wanted ? SECOND / MICROSECOND / hertz : 0, million = 1000000;
        int64_t schedule[] = {period / million, period % million, period / million,
                              period % million};
        systemCall(SYS_SETITIMER, ITIMER_PROF, schedule, NULL);
    }
    unlockBuffer(mask);
    return old;
}

// Empties the buffer if its samples fit. The ticks that found it full come as a sample without a
// stack.
int64_t TakeCPUSamples(uintptr_t *words, int64_t capacity) {
    uint64_t mask = lockBuffer();
    Output output = {words, capacity, buffer.length};
    if (lostTicks) writeSample(&output, NULL, 0, (int64_t[4]){[TICKS] = lostTicks}, NULL);
    if (output.length <= capacity) {
        memmove(words, buffer.words, buffer.length * sizeof *words);
        buffer.length = lostTicks = 0;
    }
    unlockBuffer(mask);
    return output.length;
}
