package rt

import "unsafe"

// Nanotime reads the monotonic clock.
func Nanotime() int64

// Walltime reads the time since 1970.
func Walltime() (seconds, nanoseconds int64)

// Sleep parks the goroutine.
func Sleep(nanoseconds int64)

// Timer calls Fire at a given time. It must not be copied once it has been started.
//
//runtime:layout sched/timer.c Timer Chan=channel
type Timer struct {
	// Fire runs inside the scheduler, and is told how many nanoseconds late it is. It may allocate,
	// start a goroutine or send in a select with a default. It must not block, defer, panic or use timers.
	Fire func(late int64)
	// Chan is nil, or the word of the channel of capacity 1 on which Fire sends. That channel then
	// shows a len and cap of 0, and StartTimer and StopTimer take back a value not yet received.
	// The scheduler does not keep such a timer alive, so the channel must.
	Chan unsafe.Pointer

	when, period int64
	position     int
	sleeper      unsafe.Pointer
}

// StartTimer sets t to fire after delay, and then every period if that is positive.
// It first stops t, and returns what StopTimer would.
func StartTimer(t *Timer, delay, period int64) bool

// StopTimer reports whether t was still to fire, or its value still to be received.
func StopTimer(t *Timer) bool
