// Package synctest tests concurrent code in a bubble: a group of goroutines with a clock of their
// own, which moves only when all of them are durably blocked. That is, when each sleeps, or waits
// on a sync.Cond, or on channels or a sync.WaitGroup of the bubble.
package synctest

import (
	"internal/synctest"
	"testing"
)

// Test runs f in a new bubble, and waits for all its goroutines to end. It panics on a deadlock.
// The cleanups and context of f's T belong to the bubble, and that T has no Run, Parallel or Deadline.
func Test(t *testing.T, f func(*testing.T)) {
	if !runInBubble(t, synctest.Run, f) {
		t.FailNow()
	}
}

// Wait blocks until every other goroutine of the caller's bubble is durably blocked.
func Wait() { synctest.Wait() }

//go:linkname runInBubble testing.runInBubble
func runInBubble(t *testing.T, run func(func()), f func(*testing.T)) bool
