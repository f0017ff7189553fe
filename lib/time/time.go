// Package time reads clocks, reckons in the Gregorian calendar without leap seconds, and waits.
package time

import (
	"internal/rt"
	"math/bits"
)

// A Time is an instant, with the Location in which to show it. The zero value is the start of the
// year 1 in UTC. A Time from Now also has a reading of the monotonic clock, which comparisons and
// differences use when both sides have one.
type Time struct {
	// With fine >= 0: seconds since the zero Time, and nanoseconds.
	// With fine < 0: nanoseconds since 1970, and the monotonic reading plus monotonicBias.
	coarse, fine int64
	place        *Location // nil for UTC
}

const (
	billion       = 1_000_000_000
	secondsPerDay = 86400
	secondsTo1970 = 719162 * secondsPerDay
	monotonicBias = -1 << 62
)

// processStart makes monotonic readings count from the start of the program, and never be 0.
var processStart = rt.Nanotime() - 1

// Now returns the local time.
func Now() Time {
	seconds, nanos := rt.Walltime()
	return Time{seconds*billion + nanos, rt.Nanotime() - processStart + monotonicBias, Local}
}

// Unix returns the local Time that is sec seconds and nsec nanoseconds after the start of 1970.
func Unix(sec int64, nsec int64) Time {
	carry, nanos := divide(nsec, billion)
	return Time{sec + carry + secondsTo1970, nanos, Local}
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

func (t Time) isMonotonic() bool { return t.fine < 0 }

// wall drops the monotonic reading.
func (t Time) wall() Time {
	if t.isMonotonic() {
		seconds, nanos := divide(t.coarse, billion)
		return Time{seconds + secondsTo1970, nanos, t.place}
	}
	return t
}

func (t Time) Unix() int64      { return t.wall().coarse - secondsTo1970 }
func (t Time) Nanosecond() int  { return int(t.wall().fine) }
func (t Time) UnixMilli() int64 { return t.Unix()*1e3 + t.wall().fine/1e6 }
func (t Time) UnixMicro() int64 { return t.Unix()*1e6 + t.wall().fine/1e3 }
func (t Time) UnixNano() int64  { return t.Unix()*billion + t.wall().fine }
func (t Time) IsZero() bool     { return t.coarse|t.fine == 0 }

// Compare returns -1, 0 or +1 as t is before, at or after u.
func (t Time) Compare(u Time) int {
	a, b := t.fine, u.fine
	if !t.isMonotonic() || !u.isMonotonic() {
		t, u = t.wall(), u.wall()
		if a, b = t.coarse, u.coarse; a == b {
			a, b = t.fine, u.fine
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
	if t.isMonotonic() {
		coarse, coarseFits := saturatingSum(t.coarse, int64(d))
		if fine, fits := saturatingSum(t.fine, int64(d)); fits && coarseFits && fine < 0 {
			return Time{coarse, fine, t.place}
		}
	}
	t = t.wall()
	carry, nanos := divide(t.fine+int64(d%Second), billion)
	seconds, _ := saturatingSum(t.coarse, int64(d/Second)+carry)
	return Time{seconds, nanos, t.place}
}

// Sub returns t-u, or the nearer limit of Duration if that does not fit.
func (t Time) Sub(u Time) Duration {
	if t.isMonotonic() && u.isMonotonic() {
		return Duration(t.fine - u.fine)
	}
	t, u = t.wall(), u.wall()
	if d := Duration((t.coarse-u.coarse)*billion + t.fine - u.fine); u.Add(d).Equal(t) {
		return d
	}
	if t.Before(u) {
		return mostNegative
	}
	return longest
}

// Since returns the time that has passed since t.
func Since(t Time) Duration {
	if t.isMonotonic() {
		return Duration(rt.Nanotime() - processStart + monotonicBias - t.fine)
	}
	return Now().Sub(t)
}

// Until returns the time that is left until t.
func Until(t Time) Duration { return t.Sub(Now()) }

// excess returns how far t is past a multiple of a positive d since the zero Time.
func (t Time) excess(d Duration) Duration {
	_, seconds := divide(t.coarse, int64(d))
	high, low := bits.Mul64(uint64(seconds), billion)
	return Duration((bits.Rem64(high, low, uint64(d)) + uint64(t.fine)) % uint64(d))
}

// Truncate rounds down to a multiple of d since the zero Time. It drops the monotonic reading.
func (t Time) Truncate(d Duration) Time {
	if t = t.wall(); d <= 0 {
		return t
	}
	return t.Add(-t.excess(d))
}

// Round is Truncate to the nearest multiple, where a half goes up.
func (t Time) Round(d Duration) Time {
	if t = t.wall(); d <= 0 {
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
	t = t.wall()
	if t.place = loc; loc == &universal {
		t.place = nil
	}
	return t
}

func (t Time) UTC() Time   { return t.In(&universal) }
func (t Time) Local() Time { return t.In(Local) }

func (t Time) Location() *Location {
	if t.place == nil {
		return UTC
	}
	return t.place
}

func (t Time) period() period { return t.place.periodAt(t.Unix()) }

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
