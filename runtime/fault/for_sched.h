// All that the scheduler calls in this folder.
#ifndef GOMINIC_FAULT_FOR_SCHED_H
#define GOMINIC_FAULT_FOR_SCHED_H

#include "system/base.h"

// `frame` is the rbp of the function that does not fit.
NORETURN void reportStackOverflow(uintptr_t *frame, int64_t limit);
NORETURN void reportDeadlock(void);

#endif
