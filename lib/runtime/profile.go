package runtime

import (
	"internal/rt"
	"unsafe"
)

// MemProfileRate is the mean number of bytes allocated between two samples of the heap profile:
// 1 samples every object, and 0 none. Set it once, early. A program that cannot read the profile
// takes no samples.
var MemProfileRate int = 512 * 1024

// StackRecord holds the innermost frames of a stack, in the form that Callers gives.
type StackRecord struct {
	Stack0 [32]uintptr // up to the first zero
}

// Stack returns the part of Stack0 that is in use.
func (r *StackRecord) Stack() []uintptr { return untilZero(&r.Stack0) }

// MemProfileRecord describes the sampled objects of one size that one stack has allocated.
type MemProfileRecord struct {
	AllocBytes, FreeBytes     int64
	AllocObjects, FreeObjects int64
	Stack0                    [32]uintptr // up to the first zero
}

// InUseBytes returns the size of the objects that have not been freed.
func (r *MemProfileRecord) InUseBytes() int64 { return r.AllocBytes - r.FreeBytes }

// InUseObjects returns their number.
func (r *MemProfileRecord) InUseObjects() int64 { return r.AllocObjects - r.FreeObjects }

// Stack returns the part of Stack0 that is in use.
func (r *MemProfileRecord) Stack() []uintptr { return untilZero(&r.Stack0) }

// BlockProfileRecord describes the waits that are charged to one stack.
type BlockProfileRecord struct {
	Count  int64
	Cycles int64 // nanoseconds
	StackRecord
}

func untilZero(pcs *[32]uintptr) []uintptr {
	length := 0
	for length < len(pcs) && pcs[length] != 0 {
		length++
	}
	return pcs[:length]
}

func framesOf(sample rt.Sample) (pcs [32]uintptr) {
	length := 0
	for i := 0; i < len(sample.Stack) && length < len(pcs); i++ {
		length += rt.FramesAt(sample.Stack[i], &pcs[length], len(pcs)-length)
	}
	return pcs
}

// Each function that reads a profile returns the number of its records. It fills p, and returns
// true, only if they all fit.

// MemProfile reads the heap profile as of the last collection. It leaves out the records whose
// objects have all been freed, unless inuseZero is set.
func MemProfile(p []MemProfileRecord, inuseZero bool) (n int, ok bool) {
	samples := rt.HeapSamples()
	for _, sample := range samples {
		if inuseZero || sample.Values[rt.Allocated] != sample.Values[rt.Freed] {
			samples[n] = sample
			n++
		}
	}
	for i := 0; i < n && n <= len(p); i++ {
		values := samples[i].Values
		size, allocated, freed := values[rt.ObjectSize], values[rt.Allocated], values[rt.Freed]
		p[i] = MemProfileRecord{allocated * size, freed * size, allocated, freed, framesOf(samples[i])}
	}
	return n, n <= len(p)
}

// BlockProfile reads where goroutines have waited for channels and for package sync.
func BlockProfile(p []BlockProfileRecord) (n int, ok bool) {
	return copyWaits(p, rt.ReadSamples(rt.CopyBlockSamples))
}

// MutexProfile reads where goroutines have released locks that others waited for.
func MutexProfile(p []BlockProfileRecord) (n int, ok bool) {
	return copyWaits(p, rt.ReadSamples(rt.CopyMutexSamples))
}

func copyWaits(p []BlockProfileRecord, samples []rt.Sample) (n int, ok bool) {
	n = len(samples)
	for i := 0; i < n && n <= len(p); i++ {
		values := samples[i].Values
		p[i] = BlockProfileRecord{values[rt.Events], values[rt.Nanoseconds], StackRecord{framesOf(samples[i])}}
	}
	return n, n <= len(p)
}

// GoroutineProfile reads the stack of each goroutine.
func GoroutineProfile(p []StackRecord) (n int, ok bool) {
	if n = NumGoroutine(); n > len(p) {
		return n, false
	}
	samples := rt.ReadSamples(rt.CopyGoroutineSamples)
	n = len(samples)
	for i := 0; i < n && n <= len(p); i++ {
		p[i].Stack0 = framesOf(samples[i])
	}
	return n, n <= len(p)
}

// ThreadCreateProfile has a record for each thread. The scheduler starts them, so none has a stack.
func ThreadCreateProfile(p []StackRecord) (n int, ok bool) {
	var census rt.Census
	rt.TakeCensus(&census)
	if n = census.Threads; n <= len(p) {
		clear(p[:n])
	}
	return n, n <= len(p)
}

// SetBlockProfileRate samples one wait for about every rate nanoseconds of waiting: 1 samples all,
// and 0 or less none.
func SetBlockProfileRate(rate int) { rt.SetBlockRate(rate) }

// SetMutexProfileFraction samples one in rate waits for a lock, or none for 0, and returns the
// previous setting. A negative rate changes nothing.
func SetMutexProfileFraction(rate int) int { return rt.SwapMutexFraction(rate) }

// SetCPUProfileRate starts sampling hz times for each second of processor time, or stops if hz is
// not positive. Called before pprof.StartCPUProfile, it chooses that profile's rate.
func SetCPUProfileRate(hz int) {
	if rt.SwapCPURate(max(hz, 0)) != 0 && hz > 0 {
		println("runtime: cannot set cpu profile rate until previous profile has finished.")
	}
}

// CPUProfile panics.
//
// Deprecated: use package runtime/pprof.
func CPUProfile() []byte { panic("CPUProfile no longer available") }

// StartTrace always fails: gominic has no execution tracer.
func StartTrace() error { return plainError("tracing is unavailable: gominic has no execution tracer") }

// StopTrace has nothing to stop.
func StopTrace() {}

// ReadTrace returns nil, as it does whenever tracing is off.
func ReadTrace() []byte { return nil }

// SetCgoTraceback only checks the version: without cgo, its functions would never be called.
func SetCgoTraceback(version int, traceback, context, symbolizer unsafe.Pointer) {
	if version != 0 {
		panic("unsupported version")
	}
}
