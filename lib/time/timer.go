package time

import "internal/rt"

// Sleep pauses the goroutine for at least d.
func Sleep(d Duration) {
	if clock := rt.CurrentClock(); clock != nil {
		clock.Sleep(int64(d))
	} else if d > 0 {
		rt.Sleep(int64(d))
	}
}

// An alarm runs on the scheduler's clock, unless it was made in a bubble of testing/synctest.
type alarm struct {
	rt.Timer
	clock rt.Clock
}

func (a *alarm) start(delay, period Duration) bool {
	if a.clock != nil {
		return a.clock.Start(&a.Timer, int64(delay), int64(period))
	}
	return rt.StartTimer(&a.Timer, int64(delay), int64(period))
}

func (a *alarm) stop() bool {
	if a.clock != nil {
		return a.clock.Stop(&a.Timer)
	}
	return rt.StopTimer(&a.Timer)
}

// A Timer is one future event. After Stop or Reset, C delivers no stale value.
type Timer struct {
	C     <-chan Time
	alarm alarm
}

// A Ticker sends the time on C at intervals, and drops ticks for a slow receiver.
type Ticker struct {
	C     <-chan Time
	alarm alarm
}

// makeTimerChannel makes a channel of capacity 1 that keeps t alive.
func makeTimerChannel(elem *rt.Type, t *rt.Timer) chan Time

// connect makes the alarm send the time at which it was due.
func (a *alarm) connect() <-chan Time {
	c := makeTimerChannel(rt.Unpack((chan Time)(nil)).Type.Elem, &a.Timer)
	if a.clock = rt.CurrentClock(); a.clock != nil || !hasPlainChannels() {
		a.Chan = rt.Unpack(c).Data
	}
	a.Fire = func(late int64) {
		select {
		case c <- Now().Add(-Duration(late)):
		default:
		}
	}
	return c
}

// NewTimer returns a Timer that sends the time on C after d.
func NewTimer(d Duration) *Timer {
	t := new(Timer)
	t.C = t.alarm.connect()
	t.Reset(d)
	return t
}

// After is NewTimer(d).C.
func After(d Duration) <-chan Time { return NewTimer(d).C }

// AfterFunc returns a Timer that runs f in a new goroutine after d.
func AfterFunc(d Duration, f func()) *Timer {
	t := new(Timer)
	t.alarm.Fire, t.alarm.clock = func(int64) { go f() }, rt.CurrentClock()
	t.Reset(d)
	return t
}

// Stop cancels the event, and reports whether it was still to come.
func (t *Timer) Stop() bool {
	if t.alarm.Fire == nil {
		panic("time: Stop called on uninitialized Timer")
	}
	return t.alarm.stop()
}

// Reset is Stop, after which the event is due in d.
func (t *Timer) Reset(d Duration) bool {
	if t.alarm.Fire == nil {
		panic("time: Reset called on uninitialized Timer")
	}
	return t.alarm.start(max(d, 0), 0)
}

// NewTicker panics unless d is positive.
func NewTicker(d Duration) *Ticker {
	if d <= 0 {
		panic("non-positive interval for NewTicker")
	}
	t := new(Ticker)
	t.C = t.alarm.connect()
	t.Reset(d)
	return t
}

// Tick is NewTicker(d).C, or nil unless d is positive.
func Tick(d Duration) <-chan Time {
	if d <= 0 {
		return nil
	}
	return NewTicker(d).C
}

// Stop ends the ticks. It does not close C.
func (t *Ticker) Stop() { t.alarm.stop() }

// Reset starts over with the period d, which must be positive.
func (t *Ticker) Reset(d Duration) {
	if d <= 0 {
		panic("non-positive interval for Ticker.Reset")
	}
	if t.alarm.Fire == nil {
		panic("time: Reset called on uninitialized Ticker")
	}
	t.alarm.start(d, d)
}
