package runtime

import (
	"internal/rt"
	"runtime"
)

func nanotime() int64  { return rt.Nanotime() }
func nanotime1() int64 { return rt.Nanotime() }

// The length of a tick is not specified.
func cputicks() int64 { return rt.Nanotime() }

func walltime() (seconds int64, nanoseconds int32) {
	seconds, nanos := rt.Walltime()
	return seconds, int32(nanos)
}

func procPin() int { return rt.Pin() }
func procUnpin()   { rt.Unpin() }

// These only let time pass, or others run.

func procyield(cycles uint32) { rt.SpinBriefly() }
func goyield()                { runtime.Gosched() }

func osyield() {
	const schedYield = 24
	rt.RawSyscall(schedYield, 0, 0, 0, 0, 0, 0)
}

func semacquire(count *uint32) { rt.Semacquire(count, false, rt.WaitSemaphore) }
func semrelease(count *uint32) { rt.Semrelease(count) }

func throw(message string) { rt.Fatal(message) }
func fatal(message string) { rt.Fatal(message) }
