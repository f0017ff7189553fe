// Leaving the process, after reporting the counts of a program built with -d=countchecks.
#include "fault/fault.h"

static CheckCounter *counters;

void countcheck(CheckCounter *counter) {
    if (atomicAdd(&counter->count, 1) > 1) return;
    do {
        counter->next = atomicLoad(&counters);
    } while (!compareAndSwap(&counters, counter->next, counter));
}

void Exit(int64_t status) {
    for (CheckCounter *counter = atomicSwap(&counters, NULL); counter; counter = counter->next) {
        printlock();
        printstring(counter->site.data, counter->site.length);
        printFormat(" ran %d times\n", counter->count);
        flushOutput();
        printunlock();
    }
    for (;;) systemCall(SYS_EXIT_GROUP, status);
}
