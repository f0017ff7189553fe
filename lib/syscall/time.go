package syscall

import (
	"internal/rt"
	"unsafe"
)

// Timespec is a time in seconds and nanoseconds.
type Timespec struct{ Sec, Nsec int64 }

// Timeval is a time in seconds and microseconds.
type Timeval struct{ Sec, Usec int64 }

func (ts *Timespec) Unix() (sec, nsec int64) { return ts.Sec, ts.Nsec }
func (tv *Timeval) Unix() (sec, nsec int64)  { return tv.Sec, tv.Usec * 1e3 }
func (ts *Timespec) Nano() int64             { return ts.Sec*1e9 + ts.Nsec }
func (tv *Timeval) Nano() int64              { return tv.Sec*1e9 + tv.Usec*1e3 }
func TimespecToNsec(ts Timespec) int64       { return ts.Nano() }
func TimevalToNsec(tv Timeval) int64         { return tv.Nano() }

// NsecToTimespec splits nanoseconds so that Nsec is not negative.
func NsecToTimespec(nsec int64) Timespec {
	fraction := (nsec%1e9 + 1e9) % 1e9
	return Timespec{(nsec - fraction) / 1e9, fraction}
}

// NsecToTimeval rounds up to a microsecond.
func NsecToTimeval(nsec int64) Timeval {
	ts := NsecToTimespec(nsec + 999)
	return Timeval{ts.Sec, ts.Nsec / 1e3}
}

// Gettimeofday reads the wall clock.
func Gettimeofday(tv *Timeval) error {
	seconds, nanoseconds := rt.Walltime()
	*tv = Timeval{seconds, nanoseconds / 1e3}
	return nil
}

// Nanosleep blocks the thread.
func Nanosleep(time, leftover *Timespec) error {
	return failure(callWith(SYS_NANOSLEEP, unsafe.Pointer(time), int(uintptr(unsafe.Pointer(leftover)))))
}
