// Walking stacks by their frame pointers, and naming the frames from the compiler's tables.
#include "fault/fault.h"

// A long traceback shows this many frames from each end.
#define FRAMES_AT_EACH_END 50
// In the pcs that Go programs see, the bits from here up select one of the frames inlined there.
#define DEPTH_SHIFT 32
// Keeps a frame at a function's first or last instruction apart from a function's entry.
#define AT_FUNCTION_EDGE (1ul << 62)

extern const FuncInfo funcsStart[], funcsEnd[];
extern const uint8_t interruptionsStart[], faultEntriesStart[];

const FuncInfo *findFunction(uintptr_t pc) {
    const FuncInfo *low = funcsStart, *high = funcsEnd;
    while (low < high) {
        const FuncInfo *middle = low + (high - low) / 2;
        if (pc < middle->entry) high = middle;
        else if (pc - middle->entry >= middle->size) low = middle + 1;
        else return middle;
    }
    return NULL;
}

// Sets the walk to the innermost frame at an instruction, and returns false if it is not Go's.
static bool locate(Walk *walk, uintptr_t pc) {
    const FuncInfo *function = findFunction(pc);
    walk->isFrameless = false;
    if (!function || function->siteCount == 0) return false;
    const Site *site = (const Site *)(uintptr_t)function->sites;
    for (uint32_t count = function->siteCount; count > 1; count -= count / 2) {
        if ((site[count / 2].offset & ~SITE_FRAMELESS) <= pc - function->entry) site += count / 2;
    }
    walk->function = function;
    walk->scope = (const Scope *)(uintptr_t)site->scope;
    walk->line = site->line;
    walk->depth = 0;
    walk->isFrameless = site->offset & SITE_FRAMELESS;
    return true;
}

static bool leaveInlinedFrame(Walk *walk) {
    if (!walk->scope->caller) return false;
    walk->line = walk->scope->callerLine;
    walk->scope = (const Scope *)(uintptr_t)walk->scope->caller;
    walk->depth++;
    return true;
}

// Foreign code need not keep a frame pointer, so nothing on the stack is trusted.
static bool leavePhysicalFrame(Walk *walk) {
    Position *at = &walk->position;
    uint32_t frameSize = walk->isFrameless && !walk->scope->caller ? walk->scope->callerLine : 0;
    uintptr_t *returnAddress = walk->isFrameless ? at->sp + frameSize / 8 : at->fp + 1;
    int64_t depth = depthIn(walk->stack, returnAddress);
    if (depth < 8 || depth > depthIn(walk->stack, at->sp)) return false;
    bool keepsCallersFp = walk->isFrameless && frameSize == 0;
    *at = (Position){*returnAddress, returnAddress + 1,
                     keepsCallersFp ? at->fp : (uintptr_t *)returnAddress[-1]};
    return true;
}

bool nextFrame(Walk *walk) {
    if (walk->function && leaveInlinedFrame(walk)) return true;
    if (walk->function && !leavePhysicalFrame(walk)) return false;
    while (!locate(walk, walk->position.pc - 1)) {
        const uint8_t *left = (const uint8_t *)walk->position.pc;
        if (!leavePhysicalFrame(walk)) return false;
        if (left < interruptionsStart || left >= faultEntriesStart) continue;
        // A preempted frame has yet to run the instruction at its pc, and its rsp is higher.
        walk->position.pc++;
        walk->position.sp += RED_ZONE / sizeof(uintptr_t);
    }
    return true;
}

static bool isNamed(const Walk *walk, const char *name) {
    const char *rest = afterPrefix(functionName(walk), name);
    return rest && !*rest;
}

// Skips the wrappers that the compiler made, unless one of them is what panicked.
static bool nextSourceFrame(Walk *walk) {
    bool calleePanics =
        walk->function && (isNamed(walk, "runtime.gopanic") || isNamed(walk, "runtime.sigpanic") ||
                           isNamed(walk, "runtime.panicwrap"));
    while (nextFrame(walk)) {
        if (!walk->scope->isWrapper || calleePanics) return true;
    }
    return false;
}

int64_t collectFrames(Walk walk, int64_t skip, uintptr_t *pcs, int64_t capacity) {
    int64_t count = 0;
    while (count < capacity && nextSourceFrame(&walk)) {
        if (skip-- > 0) continue;
        uintptr_t offset = walk.position.pc - walk.function->entry;
        bool isAtEdge = offset == 1 || offset == walk.function->size;
        pcs[count++] =
            walk.position.pc | walk.depth << DEPTH_SHIFT | (isAtEdge ? AT_FUNCTION_EDGE : 0);
    }
    return count;
}

// A `skip` of 0 starts with the caller.
int64_t collectCallers(int64_t skip, uintptr_t *pcs, int64_t capacity) {
    return collectFrames(startWalk(self.goroutine, CALLER_POSITION()), skip, pcs, capacity);
}

typedef struct {
    const char *function, *file;
    int64_t line;
    uintptr_t entry;
    bool isInlined;
} FrameInfo;

bool DescribePC(uintptr_t pc, FrameInfo *info) {
    Walk walk = {0};
    if (!locate(&walk, (uint32_t)pc)) return false;
    if (pc == walk.function->entry) { // names the function, whatever was inlined at its start
        const Site *declaration = (const Site *)(uintptr_t)walk.function->sites;
        walk.scope = (const Scope *)(uintptr_t)declaration->scope;
        walk.line = declaration->line;
    }
    for (uint64_t depth = (pc & ~AT_FUNCTION_EDGE) >> DEPTH_SHIFT; depth > 0; depth--) {
        if (!leaveInlinedFrame(&walk)) return false;
    }
    *info = (FrameInfo){functionName(&walk), (const char *)(uintptr_t)walk.scope->file, walk.line,
                        walk.function->entry, walk.scope->caller != 0};
    return true;
}

// The library's inner workings are hidden, except for a panic that is running deferred calls.
static bool nextShownFrame(Walk *walk, bool isFirst) {
    while (nextSourceFrame(walk)) {
        const char *inRuntime = afterPrefix(functionName(walk), "runtime.");
        if (!inRuntime || (*inRuntime >= 'A' && *inRuntime <= 'Z')) return true;
        if (!isFirst && isNamed(walk, "runtime.gopanic")) return true;
    }
    return false;
}

static void printLocation(const Walk *walk) {
    printFormat("\t%s:%d", (uintptr_t)walk->scope->file, walk->line);
    if (!walk->scope->caller) printFormat(" +%x", walk->position.pc - walk->function->entry);
    printFormat("\n");
}

static void printFrames(Walk walk) {
    int64_t count = 0;
    for (Walk counting = walk; nextShownFrame(&counting, count == 0);) count++;
    for (int64_t i = 0; i < count && nextShownFrame(&walk, i == 0); i++) {
        if (i >= FRAMES_AT_EACH_END && i < count - FRAMES_AT_EACH_END) {
            if (i == FRAMES_AT_EACH_END)
                printFormat("...%d frames elided...\n", count - 2 * FRAMES_AT_EACH_END);
            continue;
        }
        const char *name = isNamed(&walk, "runtime.gopanic") ? "panic" : functionName(&walk);
        printFormat("%s(%s)\n", name, walk.scope->caller ? "..." : "");
        printLocation(&walk);
    }
}

static void printGoroutine(const Goroutine *goroutine, const char *state, Position position) {
    printFormat("goroutine %d [%s%s]:\n", goroutine->id, state,
                goroutine->lockedThread ? ", locked to thread" : "");
    Walk walk = startWalk(goroutine, position);
    if (walk.stack && position.pc) printFrames(walk);
    else if (walk.stack) printFormat("\tgoroutine running on other thread; stack unavailable\n");
    walk.position.pc = goroutine->createdAt;
    if (!locate(&walk, walk.position.pc - 1)) return;
    printFormat("created by %s", functionName(&walk));
    if (goroutine->parentId) printFormat(" in goroutine %d", goroutine->parentId);
    printFormat("\n");
    printLocation(&walk);
}

void printCurrentGoroutine(Position position) {
    printGoroutine(self.goroutine, "running", position);
}

static void printOtherGoroutine(const Goroutine *goroutine) {
    SavedRegisters *saved = savedRegistersOf(goroutine);
    Position position = saved ? positionOf(saved) : (Position){0};
    const char *reason = atomicLoad(&goroutine->waitReason);
    printFormat("\n");
    printGoroutine(goroutine,
                   reason                       ? reason
                   : saved || !goroutine->stack ? "runnable"
                                                : "running",
                   position);
}

// The list has the newest first, and the main goroutine should lead.
void printOtherGoroutines(void) {
    Goroutine **list = NULL;
    int64_t count = 0, capacity = 0;
    for (Goroutine *goroutine = atomicLoad(&allGoroutines); goroutine;
         goroutine = goroutine->nextOfAll) {
        if (goroutine == self.goroutine || !goroutine->entry || goroutine->isSystem) continue;
        if (count == capacity) list = growList(list, &capacity, sizeof(Goroutine *));
        list[count++] = goroutine;
    }
    while (count > 0) printOtherGoroutine(list[--count]);
    if (list) systemCall(SYS_MUNMAP, list, capacity * sizeof(Goroutine *));
}

typedef struct {
    Slice buffer;
    bool showsAll;
    Position position;
} StackRequest;

static void formatOnSystemStack(void *argument) {
    StackRequest *request = argument;
    while (request->showsAll && !tryStopWorld()) continue;
    printlock();
    captureOutput(&request->buffer);
    printCurrentGoroutine(request->position);
    if (request->showsAll) printOtherGoroutines();
    captureOutput(NULL);
    printunlock();
    if (request->showsAll) restartWorld();
}

// Starts at the caller's caller.
int64_t formatStacks(uint8_t *buffer, int64_t capacity, bool showsAll) {
    Walk walk = startWalk(self.goroutine, CALLER_POSITION());
    if (nextFrame(&walk)) leavePhysicalFrame(&walk);
    StackRequest request = {{buffer, 0, capacity}, showsAll, walk.position};
    runPaused(formatOnSystemStack, &request);
    return request.buffer.length;
}
