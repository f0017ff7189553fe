// Timers, as far as the poller shares them.
#ifndef GOMINIC_TIMER_H
#define GOMINIC_TIMER_H

#include "sched/channel.h"

// A timer with neither `fire` nor `sleeper` is the poller's.
typedef struct {
    Closure *fire;
    Channel *channel;
    int64_t when, period;
    int64_t position; // in the heap, counted from 1; 0 when stopped
    Goroutine *sleeper;
} Timer;

bool StopTimer(Timer *timer);
void startPollerTimer(Timer *timer, int64_t when);
void firePollerTimer(Timer *timer); // in poller.c

#endif
