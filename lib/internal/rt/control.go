package rt

import "unsafe"

// Collect runs a collection, and then gives all free memory back to the kernel if asked.
func Collect(releasesAll bool) {
	clearDeadStack()
	collect(releasesAll)
}

func clearDeadStack()
func collect(releasesAll bool)

// WeakCell returns the one word that holds p for as long as p's object is reachable, and nil
// afterwards. It returns nil if p does not point into the heap.
func WeakCell(p unsafe.Pointer) *unsafe.Pointer

// ReadWeakCell is the only way to read such a word.
func ReadWeakCell(cell *unsafe.Pointer) unsafe.Pointer

// Each Swap function changes a setting of package runtime/debug, and returns its old value.

func SwapGCPercent(percent int) int
func SwapMemoryLimit(bytes int64) int64 // only reads, if bytes is negative
func SwapMaxStack(bytes int) int
func SwapMaxThreads(count int) int
func SwapPanicOnFault(panics bool) bool
func SwapCrashFile(fd int) int // -1 for none

// SetTracebackLevel overrides GOTRACEBACK with NUL-terminated text that the caller keeps alive.
func SetTracebackLevel(level *byte)

// MarkAsSystemGoroutine hides the calling goroutine from tracebacks and NumGoroutine.
func MarkAsSystemGoroutine()

// Disposition says what a signal does.
type Disposition int32

//runtime:constants fault/dispositions.c
const (
	SignalAsAtStart Disposition = iota
	SignalDelivered             // to TakeSignals
	SignalIgnored
)

// MaxSignal is the highest signal number.
const MaxSignal = 64

// SetDisposition must not be called by two goroutines at once.
func SetDisposition(signal int, disposition Disposition)

// IsSignalIgnored reports whether the signal is ignored now.
func IsSignalIgnored(signal int) bool

// AwaitSignal blocks until TakeSignals has something to return.
func AwaitSignal()

// TakeSignals returns the signals that have arrived since the last call, with signal n as bit n-1.
func TakeSignals() uint64
