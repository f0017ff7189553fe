// Package time reads clocks, reckons in the Gregorian calendar without leap seconds, and waits.
package time

import (
	"internal/rt"
	"math/bits"
	_ "unsafe"
)

// A Time is an instant, with the Location in which to show it. The zero value is the start of the
// year 1 in UTC. A Time from Now also has a reading of the monotonic clock, which comparisons and
// differences use when both sides have one.
type Time struct {
	// The names and the encoding are gc's, because fmt prints them and libraries read them.
	// The low 30 bits of wall are the nanoseconds. With monotonicBit, the 33 bits above those are
	// the seconds since 1885, and ext is the monotonic reading. Without it, those bits are zero, and
	// ext is the seconds since the zero Time.
	wall uint64
	ext  int64
	loc  *Location // nil for UTC
}

const (
	billion       = 1_000_000_000
	secondsPerDay = 86400
	secondsTo1970 = 719162 * secondsPerDay
	secondsTo1885 = 688117 * secondsPerDay

	monotonicBit = 1 << 63
	nanosWidth   = 30
	secondsWidth = 33
)

// processStart makes monotonic readings count from the start of the program, and never be 0.
//
//go:linkname processStart runtime.startTime
var processStart int64

// timeAt makes a Time from seconds since the zero Time, and nanoseconds below a billion.
func timeAt(seconds, nanos int64, loc *Location) Time { return Time{uint64(nanos), seconds, loc} }

// withReading adds a monotonic reading to a Time without one, if its year leaves room.
func (t Time) withReading(reading int64) Time {
	if since1885 := uint64(t.ext - secondsTo1885); since1885 < 1<<secondsWidth {
		return Time{monotonicBit | since1885<<nanosWidth | t.wall, reading, t.loc}
	}
	return t
}

func (t Time) withoutReading() Time { return timeAt(t.seconds(), t.nanos(), t.loc) }

func (t Time) isMonotonic() bool { return t.wall >= monotonicBit }

// seconds counts from the zero Time.
func (t Time) seconds() int64 {
	if t.isMonotonic() {
		return secondsTo1885 + int64((t.wall-monotonicBit)>>nanosWidth)
	}
	return t.ext
}

func (t Time) nanos() int64 { return int64(t.wall % (1 << nanosWidth)) }

// Now returns the local time.
func Now() Time {
	if clock := rt.CurrentClock(); clock != nil {
		return Unix(0, clock.Now())
	}
	seconds, nanos := rt.Walltime()
	return timeAt(seconds+secondsTo1970, nanos, Local).withReading(rt.Nanotime() - processStart)
}

// Unix returns the local Time that is sec seconds and nsec nanoseconds after the start of 1970.
func Unix(sec int64, nsec int64) Time {
	carry, nanos := divide(nsec, billion)
	return timeAt(sec+carry+secondsTo1970, nanos, Local)
}

func UnixMilli(msec int64) Time { return Unix(msec/1e3, msec%1e3*1e6) }
func UnixMicro(usec int64) Time { return Unix(usec/1e6, usec%1e6*1e3) }

// divide rounds down, so that the remainder is never negative.
func divide(n, by int64) (quotient, remainder int64) {
	quotient, remainder = n/by, n%by
	if remainder < 0 {
		return quotient - 1, remainder + by
	}
	return quotient, remainder
}

func (t Time) Unix() int64      { return t.seconds() - secondsTo1970 }
func (t Time) Nanosecond() int  { return int(t.nanos()) }
func (t Time) UnixMilli() int64 { return t.Unix()*1e3 + t.nanos()/1e6 }
func (t Time) UnixMicro() int64 { return t.Unix()*1e6 + t.nanos()/1e3 }
func (t Time) UnixNano() int64  { return t.Unix()*billion + t.nanos() }
func (t Time) IsZero() bool     { return t.wall == 0 && t.ext == 0 }

// Compare returns -1, 0 or +1 as t is before, at or after u.
func (t Time) Compare(u Time) int {
	a, b := t.ext, u.ext
	if !t.isMonotonic() || !u.isMonotonic() {
		if a, b = t.seconds(), u.seconds(); a == b {
			a, b = t.nanos(), u.nanos()
		}
	}
	if a < b {
		return -1
	} else if a > b {
		return +1
	}
	return 0
}

func (t Time) Before(u Time) bool { return t.Compare(u) < 0 }
func (t Time) After(u Time) bool  { return t.Compare(u) > 0 }
func (t Time) Equal(u Time) bool  { return t.Compare(u) == 0 }

// saturatingSum returns a+b, or the nearer limit if that overflows, and whether it is exact.
func saturatingSum(a, b int64) (int64, bool) {
	if sum := a + b; (sum < a) == (b < 0) {
		return sum, true
	}
	if b < 0 {
		return -int64(longest), false
	}
	return int64(longest), false
}

// Add returns t+d.
func (t Time) Add(d Duration) Time {
	carry, nanos := divide(t.nanos()+int64(d%Second), billion)
	seconds, _ := saturatingSum(t.seconds(), int64(d/Second)+carry)
	sum := timeAt(seconds, nanos, t.loc)
	if reading, fits := saturatingSum(t.ext, int64(d)); fits && t.isMonotonic() {
		return sum.withReading(reading)
	}
	return sum
}

// Sub returns t-u, or the nearer limit of Duration if that does not fit.
func (t Time) Sub(u Time) Duration {
	if t.isMonotonic() && u.isMonotonic() {
		return betweenReadings(u.ext, t.ext)
	}
	t, u = t.withoutReading(), u.withoutReading()
	if d := Duration((t.ext-u.ext)*billion + t.nanos() - u.nanos()); u.Add(d).Equal(t) {
		return d
	}
	if t.Before(u) {
		return mostNegative
	}
	return longest
}

func betweenReadings(from, to int64) Duration {
	switch d := Duration(to - from); {
	case (d < 0) == (to < from):
		return d
	case to < from:
		return mostNegative
	}
	return longest
}

// Since returns the time that has passed since t.
func Since(t Time) Duration {
	if t.isMonotonic() && rt.CurrentClock() == nil {
		return betweenReadings(t.ext, rt.Nanotime()-processStart)
	}
	return Now().Sub(t)
}

// Until returns the time that is left until t.
func Until(t Time) Duration { return t.Sub(Now()) }

// excess returns how far t is past a multiple of a positive d since the zero Time.
func (t Time) excess(d Duration) Duration {
	_, seconds := divide(t.seconds(), int64(d))
	high, low := bits.Mul64(uint64(seconds), billion)
	return Duration((bits.Rem64(high, low, uint64(d)) + uint64(t.nanos())) % uint64(d))
}

// Truncate rounds down to a multiple of d since the zero Time. It drops the monotonic reading.
func (t Time) Truncate(d Duration) Time {
	if t = t.withoutReading(); d <= 0 {
		return t
	}
	return t.Add(-t.excess(d))
}

// Round is Truncate to the nearest multiple, where a half goes up.
func (t Time) Round(d Duration) Time {
	if t = t.withoutReading(); d <= 0 {
		return t
	}
	if excess := t.excess(d); excess >= d-excess {
		return t.Add(d - excess)
	}
	return t.Truncate(d)
}

// In returns the same instant for display in loc.
func (t Time) In(loc *Location) Time {
	if loc == nil {
		panic("time: missing Location in call to Time.In")
	}
	t = t.withoutReading()
	if t.loc = loc; loc == &universal {
		t.loc = nil
	}
	return t
}

func (t Time) UTC() Time   { return t.In(&universal) }
func (t Time) Local() Time { return t.In(Local) }

func (t Time) Location() *Location {
	if t.loc == nil {
		return UTC
	}
	return t.loc
}

func (t Time) period() period { return t.loc.periodAt(t.Unix()) }

// Zone returns the abbreviation of the zone in effect, and its offset in seconds east of UTC.
func (t Time) Zone() (name string, offset int) {
	p := t.period()
	return p.abbreviation, p.offset
}

// IsDST reports whether daylight saving time is in effect.
func (t Time) IsDST() bool { return t.period().isSummer }

// ZoneBounds returns when the zone in effect begins and ends. A zero Time means no bound.
func (t Time) ZoneBounds() (start, end Time) {
	p := t.period()
	if p.start != dawn {
		start = Unix(p.start, 0).In(t.Location())
	}
	if p.end != doom {
		end = Unix(p.end, 0).In(t.Location())
	}
	return start, end
}
