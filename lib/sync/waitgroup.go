package sync

import (
	"internal/rt"
	"sync/atomic"
)

// WaitGroup waits for a number of tasks to end.
type WaitGroup struct {
	state      atomic.Int64 // tasks times oneTask, plus waiters
	wakeups    uint32
	isOfBubble atomic.Bool // its tasks were added in a bubble of testing/synctest
}

const oneTask = 1 << 32

// Add changes the number of tasks. At zero, all waiters go on.
func (wg *WaitGroup) Add(delta int) {
	if rt.HasBubbles && delta > 0 {
		wg.isOfBubble.Store(rt.CurrentClock() != nil)
	}
	if state := wg.state.Add(int64(delta) * oneTask); state < oneTask && state != 0 {
		wg.finish(state)
	}
}

func (wg *WaitGroup) finish(waiters int64) {
	if waiters < 0 {
		panic("sync: negative WaitGroup counter")
	}
	if !wg.state.CompareAndSwap(waiters, 0) {
		panic("sync: WaitGroup misuse: Add called concurrently with Wait")
	}
	for range waiters {
		rt.Semrelease(&wg.wakeups)
	}
}

// Done ends one task.
func (wg *WaitGroup) Done() { wg.Add(-1) }

// Go runs f as a task in a new goroutine.
func (wg *WaitGroup) Go(f func()) {
	wg.Add(1)
	go func() {
		defer func() {
			// A waiter that went on could end the program before the panic is printed.
			if value := recover(); value != nil {
				panic(value)
			}
			wg.Done()
		}()
		f()
	}()
}

// Wait blocks until there are no tasks.
func (wg *WaitGroup) Wait() {
	for state := wg.state.Load(); state >= oneTask; state = wg.state.Load() {
		if wg.state.CompareAndSwap(state, state+1) {
			reason := rt.WaitGroup
			if wg.isOfBubble.Load() {
				reason = rt.WaitGroupDurably
			}
			rt.Semacquire(&wg.wakeups, false, reason)
			if wg.state.Load() != 0 {
				panic("sync: WaitGroup is reused before previous Wait has returned")
			}
			return
		}
	}
}
