package rt

// Bubbles are the groups of goroutines of testing/synctest; see runtime/sched/bubble.c.

// HasBubbles is set before the first bubble is made, so that other programs never ask.
var HasBubbles bool

// A Clock is a bubble's own time. Its timers are Timers that the scheduler does not know of.
type Clock interface {
	// Now returns the nanoseconds since 1970.
	Now() int64
	Sleep(nanoseconds int64)
	// Start and Stop are as StartTimer and StopTimer.
	Start(t *Timer, delay, period int64) bool
	Stop(t *Timer) bool
}

// CurrentClock returns the clock of the caller's bubble, or nil outside any.
func CurrentClock() Clock {
	if HasBubbles {
		if clock := bubbleClock(); clock != nil {
			return *clock
		}
	}
	return nil
}

func bubbleClock() *Clock

// EnterBubble makes a bubble with the caller as its driver. The caller keeps clock alive.
func EnterBubble(clock *Clock)

// AwaitIdleBubble blocks the driver until all others in the bubble are durably blocked, and
// returns their number.
func AwaitIdleBubble() int

// LeaveBubble takes the driver out again.
func LeaveBubble()

// IsTimerChannelFull reports whether t has a channel, with a value that nobody has taken.
func IsTimerChannelFull(t *Timer) bool { return t.Chan != nil && *(*int)(t.Chan) > 0 }
