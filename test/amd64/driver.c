// Calls each function of `cases` with a fresh buffer, and prints its result and the buffer's hash.
#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t (*function)(uint8_t *, uint64_t, uint64_t);
    uint64_t first, second;
} Case;

extern const Case cases[];
_Alignas(8) uint8_t buffer[1024];
unsigned char isMarking __asm__("runtime.isMarking");
void writeBarrier(void) __asm__("runtime.writebarrier");
void writeBarrier(void) { __builtin_trap(); }
bool hasPopcnt __asm__("runtime.haspopcnt");
bool hasSse41 __asm__("runtime.hassse41");
static jmp_buf recovery;

#define RUNTIME(result, name, ...)                         \
    result name(__VA_ARGS__) __asm__("runtime." #name); \
    result name(__VA_ARGS__)

RUNTIME(void, memclr, void *to, size_t size) { memset(to, 0, size); }
RUNTIME(bool, memequal, void *a, void *b, size_t size) { return memcmp(a, b, size) == 0; }
RUNTIME(void, morestack, void) { abort(); }
RUNTIME(void, panicbounds, uint64_t x, uint64_t y, uint64_t kind) {
    printf("bounds %lu %lu %lu", x, y, kind);
    longjmp(recovery, 1);
}

void failed(void) {
    printf("check");
    longjmp(recovery, 1);
}

// `clobber` overwrites all that a callee may, and faults unless the stack is aligned.
__asm__(".globl runtime.memmove, clobber\n"
        "runtime.memmove: jmp memmove\n"
        "clobber: movaps 8(%rsp), %xmm0\n"
        ".irp r, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11\n movq $-77, %\\r\n .endr\n"
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15\n"
        "movq %rax, %xmm\\n\n .endr\n"
        "ret\n");

int main(void) {
    for (const Case *volatile next = cases; next->function; next++) {
        for (size_t at = 0; at < sizeof buffer; at++) buffer[at] = at % 48 < 24 ? at * 37 : 0;
        hasSse41 = hasPopcnt = !hasPopcnt;
        if (!setjmp(recovery)) printf("%lu", next->function(buffer, next->first, next->second));
        uint32_t hash = 0;
        for (size_t at = 0; at < sizeof buffer; at++) hash = hash * 31 + buffer[at];
        printf(" %u\n", hash);
        fflush(stdout);
    }
}
