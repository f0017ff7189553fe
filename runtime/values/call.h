// The registers of a call whose signature is known only at run time, for call.S and package
// reflect.
#ifndef GOMINIC_CALL_H
#define GOMINIC_CALL_H

#define FLOATS 64
#define STACK 128
#define STACK_WORDS 136
#define REGISTERS_SIZE 160

#ifndef __ASSEMBLER__
#include "abi.h"

typedef struct {
    uintptr_t ints[REGISTERS_OF_EACH_KIND];
    uint64_t floats[REGISTERS_OF_EACH_KIND];
    void *stack;
    int64_t stackWords;
    void *unused;
} Registers;
_Static_assert(offsetof(Registers, floats) == FLOATS && offsetof(Registers, stack) == STACK, "");
_Static_assert(offsetof(Registers, stackWords) == STACK_WORDS, "");
_Static_assert(sizeof(Registers) <= REGISTERS_SIZE, "");
#endif

#endif
