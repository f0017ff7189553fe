// GOMINICDEBUG=gcverify=1: checks each concurrent marking against two with the world stopped, one
// just before it and one just after. An object that both reach and that it missed is an error.
// The second alone would not do: it can find a stale word that points to older garbage.
#include "heap/heap.h"
#include "system/print.h"

#define REACHED_BEFORE 3 // the colour that no collection has

static void markAll(uint8_t colour) {
    startMarking(colour);
    finishMarking();
}

// Returns how many marks had the first colour.
static int64_t recolour(uint8_t from, uint8_t to) {
    int64_t count = 0;
    for (int64_t i = 0; i < heap.spanCount; i++) {
        Span *span = heap.spans[i];
        for (uint8_t *mark = span->marks; mark < span->marks + span->objectCount; mark++) {
            if ((*mark & COLOUR_BITS) == from) *mark ^= from ^ to, count++;
        }
    }
    return count;
}

void markSnapshotToVerify(void) { markAll(REACHED_BEFORE); }

void verifyMarks(void) {
    uint8_t colour = heap.colour, reachedAfter = REACHED_BEFORE - colour;
    Marking figures = marking;
    int64_t suspects = recolour(REACHED_BEFORE, REACHED_BEFORE);
    recolour(reachedAfter, 0); // what the last collection left, and nothing has reached
    markAll(reachedAfter);
    int64_t missed = suspects - recolour(REACHED_BEFORE, REACHED_BEFORE);
    if (missed > 0) {
        printFormat("runtime: %d reachable objects were not marked\n", missed);
        fatal("the collector missed an object");
    }
    recolour(reachedAfter, heap.colour = colour);
    marking = figures;
}
