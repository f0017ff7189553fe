// Package sync is for gc's package sync what internal/private/runtime is for its runtime.
package sync

import "internal/rt"

func runtime_Semacquire(count *uint32) { rt.Semacquire(count, false, rt.WaitSemaphore) }

func runtime_SemacquireMutex(count *uint32, first bool, skippedFrames int) {
	rt.Semacquire(count, first, rt.WaitMutex)
}

// A waiter always gets the unit directly, which is what handoff asks for.
func runtime_Semrelease(count *uint32, handoff bool, skippedFrames int) { rt.Semrelease(count) }

func runtime_canSpin(spins int) bool { return spins < 4 && rt.Processors() > 1 }
func runtime_doSpin()                { rt.SpinBriefly() }

func runtime_procPin() int { return rt.Pin() }
func runtime_procUnpin()   { rt.Unpin() }

func throw(message string) { rt.Fatal(message) }
func fatal(message string) { rt.Fatal(message) }
