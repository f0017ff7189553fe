// Bubbles, for testing/synctest: groups of goroutines that can tell when all of them are *durably*
// blocked, that is, in a way that only one of them can end. Their clocks are in
// lib/internal/synctest.
//
// Whoever wakes a member is a busy member, and counts it as busy first. So once the count of busy
// members is zero it stays zero, until the driver, who is then made ready, wakes someone.
#include "sched/sched.h"

// It is never freed, since the goroutines of a deadlock go on pointing to it.
typedef struct Bubble {
    void *clock;
    Goroutine *driver;
    int32_t members, busy; // the driver counts only in the second
} Bubble;

void EnterBubble(void *clock) {
    Bubble *bubble = allocateForever(sizeof(Bubble));
    *bubble = (Bubble){clock, self.goroutine, 0, 1};
    self.goroutine->bubble = bubble;
}

void LeaveBubble(void) { self.goroutine->bubble = NULL; }

void *bubbleClock(void) { return isInBubble() ? self.goroutine->bubble->clock : NULL; }

static void noteIdle(Bubble *bubble) {
    if (atomicAdd(&bubble->busy, -1) == 0) ready(bubble->driver);
}

int64_t AwaitIdleBubble(void) {
    Bubble *bubble = self.goroutine->bubble;
    pin();
    if (atomicAdd(&bubble->busy, -1) > 0) park("synctest.Run");
    unpin();
    atomicAdd(&bubble->busy, 1);
    return atomicLoad(&bubble->members);
}

void joinBubble(Goroutine *created) {
    created->bubble = self.goroutine->bubble;
    created->isDurablyBlocked = true; // until it is first made ready
    atomicAdd(&created->bubble->members, 1);
}

void quitBubble(void) {
    Bubble *bubble = self.goroutine->bubble;
    self.goroutine->bubble = NULL;
    atomicAdd(&bubble->members, -1);
    noteIdle(bubble);
}

void noteDurableWait(void) {
    self.goroutine->isDurablyBlocked = true;
    noteIdle(self.goroutine->bubble);
}

void endDurableWait(Goroutine *goroutine) {
    if (!self.goroutine || self.goroutine->bubble != goroutine->bubble)
        fatal("wakeup of synctest goroutine from outside bubble");
    goroutine->isDurablyBlocked = false;
    atomicAdd(&goroutine->bubble->busy, 1);
}
