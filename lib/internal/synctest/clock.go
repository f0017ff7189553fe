package synctest

import (
	"container/heap"
	"internal/rt"
	"math"
	"slices"
)

// An alarm is a timer that is running.
type alarm struct {
	timer        *rt.Timer
	when, period int64
	order        uint64 // random, so that no test comes to rely on how ties are settled
	position     int
}

type alarmHeap []*alarm

func (h alarmHeap) Len() int { return len(h) }

// At one instant, timers that send come first: whoever wakes then must find their values there.
func (h alarmHeap) Less(i, j int) bool {
	a, b := h[i], h[j]
	if a.when != b.when {
		return a.when < b.when
	}
	if sends := a.timer.Chan != nil; sends != (b.timer.Chan != nil) {
		return sends
	}
	return a.order < b.order
}

func (h alarmHeap) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].position, h[j].position = i, j
}

func (h *alarmHeap) Push(added any) {
	added.(*alarm).position = len(*h)
	*h = append(*h, added.(*alarm))
}

func (h *alarmHeap) Pop() any {
	last := len(*h) - 1
	removed := (*h)[last]
	*h = slices.Delete(*h, last, last+1)
	return removed
}

func later(instant, delay int64) int64 { return instant + min(delay, math.MaxInt64-instant) }

func (b *bubble) Now() int64 { return b.now.Load() }

func (b *bubble) Sleep(nanoseconds int64) {
	over := make(chan struct{})
	b.Start(&rt.Timer{Fire: func(int64) { close(over) }}, nanoseconds, 0)
	<-over
}

func (b *bubble) Start(t *rt.Timer, delay, period int64) bool {
	b.requireInside("reset")
	b.mutex.Lock()
	defer b.mutex.Unlock()
	wasPending := b.cancel(t)
	if delay <= 0 {
		t.Fire(0)
		return wasPending
	}
	b.byTimer[t] = &alarm{timer: t, when: later(b.Now(), delay), period: period, order: rt.Random()}
	heap.Push(&b.alarms, b.byTimer[t])
	return wasPending
}

func (b *bubble) Stop(t *rt.Timer) bool {
	b.requireInside("stop")
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.cancel(t)
}

func (b *bubble) requireInside(operation string) {
	if rt.CurrentClock() != rt.Clock(b) {
		rt.Fatal(operation + " of synctest timer from outside bubble")
	}
}

func (b *bubble) cancel(t *rt.Timer) bool {
	running := b.byTimer[t]
	if running != nil {
		heap.Remove(&b.alarms, running.position)
		delete(b.byTimer, t)
	}
	// The scheduler takes back a value that has not been received.
	return rt.StopTimer(t) || running != nil
}

// advance moves the clock to the next timer that can have an effect, if there is one, and fires all
// that are due by then.
func (b *bubble) advance() bool {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	var unheard []*alarm
	for len(b.alarms) > 0 && rt.IsTimerChannelFull(b.alarms[0].timer) {
		unheard = append(unheard, heap.Pop(&b.alarms).(*alarm))
	}
	if len(b.alarms) == 0 {
		return false
	}
	now := b.alarms[0].when
	b.now.Store(now)
	for _, ticker := range unheard {
		heap.Push(&b.alarms, ticker)
	}
	for len(b.alarms) > 0 && b.alarms[0].when <= now {
		due := heap.Pop(&b.alarms).(*alarm)
		late := now - due.when
		if due.period > 0 && now < math.MaxInt64 {
			due.when = later(now-late%due.period, due.period)
			heap.Push(&b.alarms, due)
		} else {
			delete(b.byTimer, due.timer)
		}
		due.timer.Fire(late)
	}
	return true
}
