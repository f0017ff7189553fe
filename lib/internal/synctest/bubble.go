// Package synctest runs functions in bubbles, for testing/synctest.
//
// The goroutine that calls Run drives the bubble. It wakes whenever all the others are durably
// blocked, and then lets Wait return, or else moves the clock on to the next timer.
package synctest

import (
	"errors"
	"internal/rt"
	"runtime"
	"sync"
	"sync/atomic"
)

const startOf2000 = 946684800e9

type bubble struct {
	now        atomic.Int64
	rootIsGone atomic.Bool
	waiter     atomic.Pointer[chan struct{}] // closed to let Wait return

	mutex   sync.Mutex
	alarms  alarmHeap
	byTimer map[*rt.Timer]*alarm
}

var (
	errAllBlocked = errors.New("deadlock: all goroutines in bubble are blocked")
	errLeftBehind = errors.New("deadlock: main bubble goroutine has exited but blocked goroutines remain")
)

func init() { rt.HasBubbles = true }

// IsInBubble reports whether the caller is in a bubble.
func IsInBubble() bool { return rt.CurrentClock() != nil }

// Run calls f on the first goroutine of a new bubble, and waits for all of them to end.
func Run(f func()) {
	if IsInBubble() {
		panic("synctest.Run called from within a synctest bubble")
	}
	b := &bubble{byTimer: map[*rt.Timer]*alarm{}}
	b.now.Store(startOf2000)
	clock := new(rt.Clock(b))
	rt.EnterBubble(clock)
	defer func() {
		rt.LeaveBubble()
		runtime.KeepAlive(clock)
	}()
	go func() {
		defer b.rootIsGone.Store(true)
		f()
	}()
	for rt.AwaitIdleBubble() > 0 {
		if waiter := b.waiter.Swap(nil); waiter != nil {
			close(*waiter)
		} else if b.rootIsGone.Load() {
			panic(errLeftBehind)
		} else if !b.advance() {
			panic(errAllBlocked)
		}
	}
}

// Wait blocks until every other goroutine of the caller's bubble is durably blocked.
func Wait() {
	b, _ := rt.CurrentClock().(*bubble)
	if b == nil {
		panic("goroutine is not in a bubble")
	}
	idle := make(chan struct{})
	if !b.waiter.CompareAndSwap(nil, &idle) {
		panic("wait already in progress")
	}
	<-idle
}
