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

type (
	Time_t  int64
	Utimbuf struct{ Actime, Modtime int64 }
	Tms     struct{ Utime, Stime, Cutime, Cstime int64 }
	Timex   struct {
		Modes                                  uint32
		Pad_cgo_0                              [4]byte
		Offset, Freq, Maxerror, Esterror       int64
		Status                                 int32
		Pad_cgo_1                              [4]byte
		Constant, Precision, Tolerance         int64
		Time                                   Timeval
		Tick, Ppsfreq, Jitter                  int64
		Shift                                  int32
		Pad_cgo_2                              [4]byte
		Stabil, Jitcnt, Calcnt, Errcnt, Stbcnt int64
		Tai                                    int32
		Pad_cgo_3                              [44]byte
	}
)

// Each function below is the system call of the same name.

func Time(t *Time_t) (tt Time_t, err error) {
	seconds, _ := rt.Walltime()
	if t != nil {
		*t = Time_t(seconds)
	}
	return Time_t(seconds), nil
}

func Settimeofday(tv *Timeval) error {
	return failure(callWith(SYS_SETTIMEOFDAY, unsafe.Pointer(tv), 0))
}

func Adjtimex(buf *Timex) (state int, err error) {
	return outcome(callWith(SYS_ADJTIMEX, unsafe.Pointer(buf), 0))
}

func Times(tms *Tms) (ticks uintptr, err error) {
	count, err := outcome(callWith(SYS_TIMES, unsafe.Pointer(tms), 0))
	return uintptr(count), err
}
