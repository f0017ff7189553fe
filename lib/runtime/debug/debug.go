// Package debug adjusts the runtime, and reports on it.
package debug

import (
	"internal/rt"
	"os"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// Stack returns the goroutine's traceback.
//
//go:noinline
func Stack() []byte {
	for size := 4096; ; size *= 4 {
		text := make([]byte, size)
		if length := runtime.Stack(text, false); length < size {
			return text[:length]
		}
	}
}

// PrintStack writes Stack to standard error.
func PrintStack() { os.Stderr.Write(Stack()) }

// FreeOSMemory runs a collection and gives all free memory back to the kernel.
func FreeOSMemory() { rt.Collect(true) }

// Each of the next five returns the previous setting.

// SetGCPercent sets how much the heap grows between collections. A negative value turns them off.
func SetGCPercent(percent int) int { return rt.SwapGCPercent(percent) }

// SetMemoryLimit makes collections more frequent near a heap of limit bytes, if that is not negative.
func SetMemoryLimit(limit int64) int64 { return rt.SwapMemoryLimit(limit) }

// SetMaxStack limits the stack of this goroutine and of those that start later.
func SetMaxStack(bytes int) int { return rt.SwapMaxStack(bytes) }

// SetMaxThreads sets how many threads the program can use before it is ended.
func SetMaxThreads(threads int) int { return rt.SwapMaxThreads(threads) }

// SetPanicOnFault makes this goroutine panic, rather than crash, on a bad address that is not nil.
func SetPanicOnFault(enabled bool) bool { return rt.SwapPanicOnFault(enabled) }

var tracebackLevel *byte

// SetTraceback overrides GOTRACEBACK, unless it asks for less than the default.
func SetTraceback(level string) {
	text, err := syscall.BytePtrFromString(level)
	if err == nil && level != "none" && level != "0" {
		tracebackLevel = text
		rt.SetTracebackLevel(text)
	}
}

// CrashOptions has no options yet.
type CrashOptions struct{}

// SetCrashOutput sends a copy of the report of a crash to f, or nowhere if f is nil.
func SetCrashOutput(f *os.File, opts CrashOptions) error {
	fd := -1
	if f != nil {
		copied, _, errno := syscall.Syscall(syscall.SYS_FCNTL, f.Fd(), syscall.F_DUPFD_CLOEXEC, 0)
		runtime.KeepAlive(f)
		if errno != 0 {
			return errno
		}
		fd = int(copied)
	}
	if old := rt.SwapCrashFile(fd); old >= 0 {
		return syscall.Close(old)
	}
	return nil
}

// GCStats describes the collections so far.
type GCStats struct {
	LastGC         time.Time
	NumGC          int64
	PauseTotal     time.Duration
	Pause          []time.Duration // the latest first
	PauseEnd       []time.Time
	PauseQuantiles []time.Duration // filled to the length it is given, from the shortest to the longest
}

// ReadGCStats fills stats.
func ReadGCStats(stats *GCStats) {
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	stats.LastGC, stats.NumGC = time.Unix(0, int64(m.LastGC)), int64(m.NumGC)
	stats.PauseTotal = time.Duration(m.PauseTotalNs)
	stats.Pause, stats.PauseEnd = stats.Pause[:0], stats.PauseEnd[:0]
	for age := range min(m.NumGC, uint32(len(m.PauseNs))) {
		slot := uint8(m.NumGC - 1 - age)
		stats.Pause = append(stats.Pause, time.Duration(m.PauseNs[slot]))
		stats.PauseEnd = append(stats.PauseEnd, time.Unix(0, int64(m.PauseEnd[slot])))
	}
	sorted, quantiles := slices.Clone(stats.Pause), stats.PauseQuantiles
	slices.Sort(sorted)
	clear(quantiles)
	for i := 0; i < len(quantiles) && len(sorted) > 0; i++ {
		rank := len(sorted) - 1
		if i < len(quantiles)-1 {
			rank = len(sorted) * i / (len(quantiles) - 1)
		}
		quantiles[i] = sorted[rank]
	}
}
