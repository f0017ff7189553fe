// The run-time half of -d=escape/verify.
#include "abi.h"

void checkshared(const uint8_t *used, String memory, String copy) {
    static const char message[] = "shared bytes of a string have changed";
    bool isInside = (uintptr_t)used - (uintptr_t)memory.data < (uintptr_t)memory.length;
    if (isInside && !memequal(memory.data, copy.data, memory.length)) {
        fatalerror((const uint8_t *)message, sizeof message - 1);
    }
}
