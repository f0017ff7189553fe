// For C code that overwrites a pointer in the heap, or takes one out of a root. While the collector
// marks, it must hear of each such pointer; docs/collector.md says why.
#ifndef GOMINIC_BARRIER_H
#define GOMINIC_BARRIER_H

#include "heap/for_sched.h"

// Needs no pin: it is the sequence that abi.h lays down for compiled code.
INLINE void storePointer(void *slot, const void *pointer) {
    __asm__("1: testb $3f - 1b, isMarking(%%rip)\n"
            "   jne 4f\n"
            "2: mov %2, (%1)\n"
            "3: .subsection 1\n"
            "4: lea -128(%%rsp), %%rsp\n"
            "   push %%rax\n"
            "   mov %1, %%rax\n"
            "   push $1\n"
            "   call writebarrierInC\n"
            "   jmp 2b\n"
            "   .previous"
            : "+m"(*(const void **)slot)
            : "r"(slot), "r"(pointer)
            : "cc");
}

#endif
