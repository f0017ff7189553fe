// The code of a Type's `operation`. A closure arrives in r10, so that points into the Type.
#include "system/offsets.h"

// func(a, b unsafe.Pointer) bool
function equalByType
    mov %rsi, %rdx
    mov %rdi, %rsi
    lea -TYPE_OPERATION(%r10), %rdi
    jmp typeequal
end equalByType

// func(key unsafe.Pointer, seed uintptr) uintptr
function hashByKeyType
    mov %rsi, %rdx
    mov %rdi, %rsi
    mov TYPE_KEY - TYPE_OPERATION(%r10), %rdi
    jmp HashValue
end hashByKeyType
