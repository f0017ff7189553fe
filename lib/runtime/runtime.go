// Package runtime controls goroutines and the collector, and describes the call stack.
//
// Its unexported functions share a namespace with the C runtime: those without a body are C's,
// and C and compiled code call some of the others by name.
package runtime

import "internal/rt"

// The target. Compiler is "gc" because programs test it to select the behaviour that gominic has.
const (
	Compiler        = "gc"
	GOOS     string = "linux"
	GOARCH   string = "amd64"
)

// Version returns the release of Go that the program was built as.
func Version() string { return rt.GoVersion() }

// GOROOT returns the environment variable of that name, as it was at the start, or else the
// installation that the build used.
func GOROOT() string {
	for _, entry := range rt.Environ() {
		if len(entry) > len("GOROOT=") && entry[:len("GOROOT=")] == "GOROOT=" {
			return entry[len("GOROOT="):]
		}
	}
	return rt.Goroot()
}

// NumCPU returns how many processors the process could use when it started.
func NumCPU() int { return countCpus() }

// NumCgoCall returns 0: there is no cgo.
func NumCgoCall() int64 { return 0 }

// NumGoroutine counts the goroutines that exist.
func NumGoroutine() int { return countGoroutines() }

// GOMAXPROCS sets how many goroutines can run at once, if n is positive, and returns the old limit.
func GOMAXPROCS(n int) int {
	old := rt.Processors()
	if n > 0 {
		chooseProcessorLimit(n)
	}
	return old
}

// SetDefaultGOMAXPROCS sets GOMAXPROCS from the processors and the CPU quota now available,
// and has it follow their changes again.
func SetDefaultGOMAXPROCS() { chooseProcessorLimit(0) }

// Gosched lets other goroutines run.
func Gosched() { yieldProcessor() }

// Goexit runs the goroutine's deferred calls and ends it.
func Goexit() { exitGoroutine() }

// LockOSThread reserves the current thread for the goroutine, until as many calls of UnlockOSThread.
func LockOSThread() { lockThread() }

// UnlockOSThread undoes one LockOSThread.
func UnlockOSThread() { unlockThread() }

// Breakpoint executes a trap for a debugger.
func Breakpoint() { raiseBreakpoint() }

// KeepAlive keeps its argument reachable up to this point. The compiler implements it.
//
//go:noescape
func KeepAlive(x any)

// The outermost frames have gc's names, since programs that walk their stack expect them.

func goexit(entry func()) { entry() }
func main()               { runProgram() }

func runProgram()
func countCpus() int
func countGoroutines() int
func chooseProcessorLimit(limit int) // 0 for the default
func yieldProcessor()
func exitGoroutine()
func lockThread()
func unlockThread()
func raiseBreakpoint()
