// Package time is for gc's package time what internal/private/runtime is for its runtime.
package time

import (
	"internal/rt"
	"time"
)

func now() (seconds int64, nanoseconds int32, monotonic int64) {
	seconds, nanos := rt.Walltime()
	return seconds, int32(nanos), rt.Nanotime()
}

func runtimeNano() int64 { return rt.Nanotime() }

// An absolute time counts the seconds that local clocks have shown since a very early year.
const absoluteAt1970 = 9223372028715321600

// Time is here for its private methods.
type Time time.Time

func (t Time) abs() uint64 {
	_, offset := time.Time(t).Zone()
	return uint64(time.Time(t).Unix()+int64(offset)) + absoluteAt1970
}

func shownAt(absolute uint64) time.Time { return time.Unix(int64(absolute-absoluteAt1970), 0).UTC() }

func absClock(absolute uint64) (hour, minute, second int) { return shownAt(absolute).Clock() }

// The days of the year count from 0. Unless full, the month and its day are 0.
func absDate(absolute uint64, full bool) (year int, month time.Month, day, yearDay int) {
	shown := shownAt(absolute)
	if full {
		_, month, day = shown.Date()
	}
	return shown.Year(), month, day, shown.YearDay() - 1
}
