// The run-time half of -d=escape/verify.
#include "system/base.h"

void checkshared(const uint8_t *used, String memory, String copy) {
    bool isInside = (uintptr_t)used - (uintptr_t)memory.data < (uintptr_t)memory.length;
    if (isInside && !memequal(memory.data, copy.data, memory.length)) {
        fatal("shared bytes of a string have changed");
    }
}
