// The contract between compiled code and the runtime: data layouts and entry points.
//
// Symbols. The build prefixes every symbol here with "runtime.", so C's `growslice` is
// `runtime.growslice`, and C reaches the Go functions of lib/runtime by their bare names. A
// function without a body in any package of lib/ calls the runtime's function of that name.
//
// Go's calling convention extends System V's, so either side can call the other when there are at
// most six integer arguments and two integer results.
//   - A value is *flat* when it has at most 8 scalars and no array of two or more elements, leaving
//     out parts of size zero. It travels as those scalars in memory order, blank fields included.
//     Any other argument travels as a pointer to a copy, which the callee may overwrite.
//   - Integer arguments: rdi rsi rdx rcx r8 r9 rax r11. Floats: xmm0-7. Each further scalar takes
//     8 bytes of stack, in order. A method's receiver comes first. r10 holds the Closure.
//   - Integer results: rax rdx rcx rsi rdi r8 r9 r11. Floats: xmm0-7. If a result is not flat or
//     they do not all fit, the caller passes a last, hidden argument: the address of a struct of
//     all the results, which nothing else refers to.
//   - The bits of a register above a narrow value are undefined.
//   - The callee saves rbx, rbp and r12-r15. rsp is 16-byte aligned at a call. Compiled code keeps
//     nothing below rsp, and every function that calls has a frame pointer.
// Foreign functions follow System V alone; see docs/foreign.md.
//
// A nil dereference is a fault below NIL_PAGE; compiled code tests larger offsets first.
#ifndef GOMINIC_ABI_H
#define GOMINIC_ABI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NIL_PAGE 4096
#define MOST_FLAT_SCALARS 8
#define REGISTERS_OF_EACH_KIND 8

// %fs:0 holds the running goroutine's stack limit. A function that calls, or whose frame is above
// SMALL_FRAME, compares rsp with it once its frame is set up. When rsp is lower, it does
//     mov %rbp, %rsp;  push $BYTES_OF_STACK_ARGUMENTS;  push $PROLOGUE;  call morestack
// which runs the function from that prologue on a larger stack and returns to the function's
// caller, or else ends the program. At that prologue, rbp still points to the abandoned frame.
#define SMALL_FRAME 4096

extern bool haspopcnt, hassse41, hasAvx2; // what the processor can do

typedef struct { const uint8_t *data; int64_t length; } String;
typedef struct { void *data; int64_t length, capacity; } Slice;
typedef struct { void *code; } Closure; // captured variables follow

// Type descriptors. Identical types share one, so `==` on the addresses is type identity.

typedef struct Type Type;

// The values of reflect.Kind.
enum {
    KIND_INVALID, KIND_BOOL, KIND_INT, KIND_INT8, KIND_INT16, KIND_INT32, KIND_INT64, KIND_UINT,
    KIND_UINT8, KIND_UINT16, KIND_UINT32, KIND_UINT64, KIND_UINTPTR, KIND_FLOAT32, KIND_FLOAT64,
    KIND_COMPLEX64, KIND_COMPLEX128, KIND_ARRAY, KIND_CHAN, KIND_FUNC, KIND_INTERFACE, KIND_MAP,
    KIND_POINTER, KIND_SLICE, KIND_STRING, KIND_STRUCT, KIND_UNSAFE_POINTER,
};

// One per distinct method name, so addresses compare. `pkgPath` is empty when it is exported.
typedef struct { String name, pkgPath; } MethodName;

// Lists are sorted: exported names first, then by name, then by package path.
typedef struct {
    const MethodName *name;
    const Type *type; // without the receiver
    void *code;       // takes an interface's data word as receiver; null in an interface type
} Method;

typedef struct {
    String name, pkgPath, tag; // `pkgPath` is empty when the name is exported
    const Type *type;
    int64_t offset;
    int64_t embedded;
} Field;

typedef struct { String name, pkgPath; } TypeName;

// The bits for named, plain and direct types are gc's.
enum {
    TYPE_IS_NAMED = 4,
    TYPE_IS_PLAIN_MEMORY = 8, // equal exactly when the bytes are
    TYPE_IS_VARIADIC = 16,
    TYPE_IS_DIRECT = 32,      // one pointer word, stored in an interface's data word itself
    TYPE_HAS_POINTERS = 64,
    TYPE_IS_COMPARABLE = 128,
};

// Libraries read gc's descriptors, so the fields up to `items` lie where gc has the same facts.
struct Type {
    int64_t size;
    int64_t pointerBytes; // the size of the prefix that can hold pointers
    uint32_t hash;
    uint8_t flags, align, fieldAlign;
    uint8_t kind;               // a reflect.Kind
    const Closure *equal;       // `operation` if the type is comparable; only libraries call it
    const uint8_t *pointerMask; // null
    Closure operation;          // equalByType, or for a map hashByKeyType
    const Type *key, *elem;     // `key` repeats `elem` unless the type is a map
    int64_t length;         // of an array; a channel's reflect.ChanDir; a function's parameters
    // A struct's Fields; a function's parameter, then result, Type pointers; a map's `operation`.
    const void *items;
    int64_t itemCount;
    String string;          // as reflect.Type.String gives it
    const TypeName *name;   // null unless the type is named or predeclared
    const Type *pointerTo;  // set at least when the pointer type has methods
    const Method *methods;  // the method set, also of an interface type
    int64_t methodCount;
    uint64_t pointerWords; // a bit for each, in a type of up to MOST_MASKED_WORDS; and IS_MIXED
};
#define MOST_MASKED_WORDS 63
// The type has both pointers and other words, besides the lengths of strings and slices.
#define IS_MIXED (1ul << MOST_MASKED_WORDS)

// Where the pointers lie in a row of mixed values.
typedef struct {
    uint64_t pointers; // a bit for each of a value's `words`, or if that is 0, its Type
    uint32_t words;
    uint32_t skipped; // words without pointers before the first value
} Layout;
typedef struct { const uintptr_t *start; int64_t size; Layout layout; } MixedVariable;
// The same for all objects of up to 256 bytes with one size class and mask.
typedef struct { uint64_t sizeClass, pointers, unused[2]; } Shape;

// One per type and list of interface methods, so addresses compare.
typedef struct {
    const Type *interface, *type;
    uint64_t hash; // the type's
    void *code[];  // in the order of the interface's methods
} Itab;

typedef struct { const Type *type; void *data; } Eface;
typedef struct { const Itab *itab; void *data; } Iface;

// Traceback tables. The executable lies below 2 GB, so an address takes 32 bits.

typedef struct {
    uint32_t function, file; // NUL-terminated names
    uint32_t caller;         // the Scope that this one was inlined into, or 0
    uint32_t callerLine;     // without a caller: the frame size of a frameless Site
    uint32_t isWrapper;
} Scope;

// Describes the code from `offset` to the next Site. Exact at calls and at accesses that can fault.
// A function's first Site is its declaration.
typedef struct {
    uint32_t offset; // from the function's entry, possibly with SITE_FRAMELESS
    uint32_t line;
    uint32_t scope;
} Site;
// rbp is no frame pointer, and the return address lies the frame size above rsp. That size is 0 in
// compiled code, where rbp is still the caller's. Translated assembly may have a frame all the same,
// and the first of its frames keeps the Go caller's rbp just below the return address.
#define SITE_FRAMELESS 0x80000000u

typedef struct { uint32_t entry, size, sites, siteCount; } FuncInfo;

// What the collector must know of a frame during a call. A call without a CallSite keeps all of it.

// Spill slots, or one object. The first have a bit for each word, as has an object of up to
// MOST_WORDS_APART words; a larger object has one bit. One in the annex, which is reached only
// through pointers, has none.
typedef struct { uint32_t wordsDown, words; } FrameArea; // starts `wordsDown` below rbp
#define AREA_OF_SPILLS 0x80000000u // in `words`
#define AREA_IN_ANNEX 0x40000000u
#define MOST_WORDS_APART 32

typedef struct {
    uint32_t savedRegisters;   // how many lie below rbp
    uint32_t wordsToArguments; // from rbp down to the end of the outgoing arguments
    uint32_t wordsToAnnexBottom; // to rsp once the function has taken its annex, or 0
    uint32_t areaCount;
    FrameArea areas[]; // in address order
} FrameLayout;

// After that of a call of `deferenter` comes another at pc + 1, with what a recovery needs.
typedef struct {
    uint32_t pc, layout; // the return address, and a FrameLayout
    uint32_t live;       // the address of the areas' bits, or if odd, the bits themselves above that
} CallSite;

// Sections of compiled code. Each name may be followed by a dot and any suffix.
//   .text.compiled   functions, which a signal may preempt anywhere
//   .text.busy, .text.seldom   the same, kept together by how often they run
//   .text.go         bridges to assembly, likewise, which Go calls but which have no frame pointer
//   .text.abi0       translated assembly, likewise    .text.indivisible   never preempted
//   .gominic.funcs   one FuncInfo for each, in address order
//   .gominic.calls   CallSites, in address order
//   .gominic.types   every Type, back to back         .gominic.itabs   every Itab, back to back
//   .gominic.inits   each package's initializer, as a code address; link order is running order
//   .gominic.optional  the same, run first, but linked only if something refers to it
//   .data.scan, .bss.scan   variables of pointers alone          .data, .bss, .rodata   the rest
//   .gominic.mixed   a MixedVariable for each of the rest that has pointers
//   .gominic.shapes  every Shape, once
// The runtime runs the initializers and then `main.main`.

// Memory. A `space` argument is null, or room in the caller's frame for a result that does not
// escape; it is not cleared.

extern uint64_t zerobase;
extern const uint64_t staticuint64s[256]; // boxes for small integers
#define ZERO_VALUE_SIZE 1024
extern const uint8_t zeroVal[ZERO_VALUE_SIZE];

// In an object that has pointers but no Layout or Shape, any word may be one.
void *mallocgc(int64_t size, bool hasPointers, bool needsZero);
void *newmixed(int64_t size, Layout layout); // cleared
void *newobject(const Type *type);           // likewise
#define SLICE_SPACE 256
void *mallocgcinto(int64_t size, bool hasPointers, bool needsZero, void *space);
// Cleared objects of 1 to MOST_FAST_WORDS words; the fast path for `new`.
#define MOST_FAST_WORDS 256
void *newscan(int64_t words);
void *newnoscan(int64_t words);
// Up to 256 bytes, compiled code can take a cleared object itself, from a *run* at %fs:RUN. With c
// twice the size class, plus one if the object has pointers, RUN is THREAD_RUNS + c*RUN_STRIDE. For
// a mixed object it is the address of its Shape, less SHAPE_BIAS.
//     mov %fs:RUN, R;  cmp %fs:RUN+8, R;  je slow;  add $CLASS_SIZE, %fs:RUN
//     slow:  push $DEAD;  push $RUN;  call mallocgcrefill;  pop R
// No signal preempts an instruction that uses %fs, or a `je` right before one. `mallocgcrefill`
// keeps every register but the flags, the upper halves of the ymm registers, and those in DEAD: a
// bit for each integer register by its number, and then one for all the xmm registers.
void *newfromrun(uint64_t run); // the same as a call
#define INLINE_CLASS_SIZES \
    0, 8, 16, 24, 32, 48, 64, 80, 96, 112, 128, 144, 160, 176, 192, 208, 224, 240, 256
#define THREAD_RUNS 64
#define RUN_STRIDE 32
#define EXECUTABLE_START 0x400000
#define SHAPE_BIAS (EXECUTABLE_START - 0x3000)
void *makeslice(const Type *elem, int64_t length, int64_t capacity);
void *makeslicecopy(const Type *elem, int64_t length, int64_t fromLength, const void *from);
typedef struct { void *data; int64_t capacity; } Grown;
// Copies the `newLength - added` old elements. The caller writes the added ones.
Grown growslice(void *data, int64_t newLength, int64_t capacity, int64_t added, const Type *elem);
void *memmove(void *to, const void *from, size_t size); // returns at once when to == from
void memclr(void *to, size_t size);
// The same two, for memory that may hold pointers.
void movepointers(void *to, const void *from, size_t size);
void clearpointers(void *to, size_t size);
// Stores that may overwrite a pointer outside the stack follow a write barrier:
//     1:  testb $3f-1b, isMarking(%rip);  jne slow;  2:  STORES;  3:
//     slow:  push %rax;  lea FIRST_WORD, %rax;  push $MASK;  call writebarrier;  jmp 2b
// MASK has a bit for each of up to BARRIER_WORDS words. `writebarrier` pops both, and keeps every
// register as `mallocgcrefill` does. From the call or the test to label 3, no signal preempts.
extern uint8_t isMarking; // 0 or 255
#define BARRIER_WORDS 31
bool memequal(const void *a, const void *b, size_t size);

// Strings. Slices made from them have their capacity rounded up as under gc.

#define STRING_SPACE 32 // bytes, or runes for stringtoslicerune
// Gives -1, 0 or 1.
int64_t cmpstring(const uint8_t *a, int64_t aLength, const uint8_t *b, int64_t bLength);
// May return one of the parts itself when the others are empty, unless `mustCopy` or that
// part lies on a stack.
String concatstrings(uint8_t *space, const String *parts, int64_t count, bool mustCopy);
// The same on the heap. `buffer` starts out zero, and describes the latest result: if the first
// part is that one, the others go behind it while there is room.
String growstring(Slice *buffer, const String *parts, int64_t count, bool mustCopy);
const uint8_t *slicebytetostring(uint8_t *space, const uint8_t *data, int64_t length);
// string(b) for a `b` that is dead afterwards: copies only from a stack or a mostly unused buffer.
const uint8_t *takebytes(const uint8_t *data, int64_t length, int64_t capacity);
Grown stringtoslicebyte(uint8_t *space, const uint8_t *data, int64_t length);
Grown concatbytes(uint8_t *space, const String *parts, int64_t length, int64_t count);
String slicerunetostring(uint8_t *space, const int32_t *runes, int64_t length);
void stringtoslicerune(Slice *result, int32_t *space, const uint8_t *data, int64_t length);
String intstring(uint8_t *space, int64_t rune);
typedef struct { int64_t rune, next; } DecodedRune;
DecodedRune decoderune(const uint8_t *data, int64_t length, int64_t at);
int64_t countrunes(const uint8_t *data, int64_t length);

// Interfaces and equality. These panic on a dynamic type that is not comparable.

bool typeequal(const Type *type, const void *a, const void *b);
bool efaceeq(const Type *type, void *a, void *b); // data words; `type` may be null
bool ifaceeq(const Itab *itab, void *a, void *b);
// Null when `type` is null or lacks a method. `cache` is a zeroed word for this call site, or null.
// It gets the first answer, which compiled code tries before it calls: an Itab for that type, whose
// `hash` is LACKS_A_METHOD if the answer was no.
#define LACKS_A_METHOD UINT64_MAX
const Itab *getitab(const Type *interface, const Type *type, const Itab **cache);

// Maps. A map value points to a header whose first word is its length. Lookups return the
// element's address or null; assignments return its address, cleared if the key is new. The fast
// forms are for plain-memory keys of 4 and 8 bytes, and for strings.

typedef struct Map Map;
#define MAP_SPACE 336 // the header, and a first table if its slots are small
typedef struct { void *key, *elem; uint64_t state[10]; } MapIterator; // `key` is null at the end
Map *makemap(const Type *type, int64_t hint, void *space);
void *mapaccess(const Type *type, Map *map, const void *key);
void *mapaccess_fast32(const Type *type, Map *map, uint32_t key);
void *mapaccess_fast64(const Type *type, Map *map, uint64_t key);
void *mapaccess_faststr(const Type *type, Map *map, const uint8_t *key, int64_t length);
void *mapassign(const Type *type, Map *map, const void *key);
void *mapassign_fast32(const Type *type, Map *map, uint32_t key);
void *mapassign_fast64(const Type *type, Map *map, uint64_t key);
void *mapassign_faststr(const Type *type, Map *map, const uint8_t *key, int64_t length);
void mapdelete(const Type *type, Map *map, const void *key);
void mapdelete_fast32(const Type *type, Map *map, uint32_t key);
void mapdelete_fast64(const Type *type, Map *map, uint64_t key);
void mapdelete_faststr(const Type *type, Map *map, const uint8_t *key, int64_t length);
void mapclear(const Type *type, Map *map);
void mapiterinit(const Type *type, Map *map, MapIterator *iterator); // finds the first entry
void mapiternext(MapIterator *iterator);

// Goroutines and channels. A null `elem` discards the received value.

// False until Go code that may take a lock can run on a second goroutine. Only the first sets it,
// so while it is false, package sync needs no atomic instructions. It has a cache line to itself.
extern struct Company { bool exists; } __attribute__((aligned(64))) company;

typedef struct Channel Channel;
typedef struct { Channel *channel; void *elem; int64_t isSend; } SelectCase;
typedef struct { int64_t chosen, received; } Selected; // `chosen` is -1 for the default
void newproc(Closure *function);
Channel *makechan(const Type *elem, int64_t capacity);
void chansend(Channel *channel, const void *elem);
bool chanrecv(Channel *channel, void *elem);
void closechan(Channel *channel);
int64_t chanlen(Channel *channel);
int64_t chancap(Channel *channel);
Selected selectgo(SelectCase *cases, int64_t count, bool blocks);

// Defer. A function that defers starts with `deferenter`, which returns false, and returns again
// with true, like setjmp, when a panic is recovered. Either way it ends with `deferreturn`, which
// runs what is pending and leaves the frame. A deferred call is a closure without arguments.
// Its second return keeps no register but rbp, so a caller that may recover must save them all.

typedef struct Defer { struct Defer *next; Closure *function; } Defer;
// Compiled code pushes on `pending` itself, and may pop from it. The body of a range over a
// function defers into the frame of the function around it.
typedef struct DeferFrame {
    void *fp, *sp, *pc;
    struct DeferFrame *outer;
    Defer *pending;
    struct DeferFrame **innermost; // with nothing pending, to leave is to store `outer` here
} DeferFrame;
bool deferenter(DeferFrame *frame);
void deferreturn(DeferFrame *frame);
// Recovers only if exactly one Go frame that is not a wrapper, inlined frames included, lies
// between here and the panic that is running deferred calls.
Eface gorecover(void);

// Panics. None of these returns. Most are written in Go, in lib/runtime.

enum BoundsKind {     // x and y are
    BOUNDS_INDEX,     // s[x], len y
    BOUNDS_SLICE_LEN, // s[:x], len y
    BOUNDS_SLICE_CAP, // s[:x], cap y
    BOUNDS_SLICE_LOW, // s[x:y]
    BOUNDS_SLICE3_LEN,  // s[::x], len y
    BOUNDS_SLICE3_CAP,  // s[::x], cap y
    BOUNDS_SLICE3_HIGH, // s[:x:y]
    BOUNDS_SLICE3_LOW,  // s[x:y:]
    BOUNDS_CONVERT,     // [x]T(s), len y
    BOUNDS_UNSIGNED = 16, // added when x has an unsigned type
};
void gopanic(const Type *type, void *data);
void panicbounds(int64_t x, int64_t y, int64_t kind);
void panicdivide(void);
void panicshift(void);
void panicmem(void);
void panicmakeslicelen(void);
void panicmakeslicecap(void);
void panicunsafeslicelen(void);
void panicunsafeslicenilptr(void);
void panicunsafestringlen(void);
void panicunsafestringnilptr(void);
// A failed x.(want), where x has the static type `interface` and holds `have`, which may be null.
void panicdottype(const Type *have, const Type *want, const Type *interface);
// A value method was called through a nil pointer.
void panicwrap(const Type *receiver, const uint8_t *method, int64_t length);
enum RangeState { RANGE_DONE, RANGE_READY, RANGE_PANIC, RANGE_EXHAUSTED, RANGE_MISSING_PANIC };
void panicrangestate(int64_t state);
// Ends the program with "fatal error: " and the message; for the compiler's self-checking modes.
void fatalerror(const uint8_t *message, int64_t length);
// Ends the program if `used` points into `memory`, and that differs from `copy`.
void checkshared(const uint8_t *used, String memory, String copy);

// For -d=countchecks: adds one to the count. At exit, each counter that ran is printed.
typedef struct CheckCounter {
    String site;
    uint64_t count;
    struct CheckCounter *next;
} CheckCounter;
void countcheck(CheckCounter *counter);

// print and println, which hold the lock around their output.

void printlock(void);
void printunlock(void);
void printbool(bool value);
void printint(int64_t value);
void printuint(uint64_t value);
void printfloat32(float value);
void printfloat64(double value);
void printcomplex64(float real, float imaginary);
void printcomplex128(double real, double imaginary);
void printstring(const uint8_t *data, int64_t length);
void printpointer(const void *pointer);
void printslice(const void *data, int64_t length, int64_t capacity);
void printiface(const void *typeWord, const void *data);

typedef struct { double real, imaginary; } Complex;
void complex128div(Complex *result, double a, double b, double c, double d); // (a+bi) / (c+di)

#endif
