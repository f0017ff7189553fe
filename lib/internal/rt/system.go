package rt

import "unsafe"

// System calls return the kernel's result: a value in [-4095, -1] is a negated errno.

// Syscall makes a system call that may block. Other goroutines go on running.
func Syscall(number, a1, a2, a3, a4, a5, a6 uintptr) int

// RawSyscall makes a system call that returns at once.
func RawSyscall(number, a1, a2, a3, a4, a5, a6 uintptr) int

// SyscallInto is Syscall for calls like read, whose second argument is memory to fill.
//
//go:noescape
func SyscallInto(number uintptr, fd int, data unsafe.Pointer, a3, a4 int) int

// SyscallFrom is Syscall for calls like write, whose second argument is memory to read.
//
//go:noescape
//go:readonly data
func SyscallFrom(number uintptr, fd int, data unsafe.Pointer, a3, a4 int) int

// Args returns a new slice of the command-line arguments.
func Args() []string { return processStrings(false) }

// Environ returns a new slice of the environment that the process started with.
func Environ() []string { return processStrings(true) }

func processStrings(environment bool) []string {
	count := 0
	for processString(environment, count) != nil {
		count++
	}
	list := make([]string, count)
	for i := range list {
		list[i] = CString(processString(environment, i))
	}
	return list
}

func processString(environment bool, index int) *byte

// AuxiliaryVector returns the kernel's pairs of a tag and a value, less the last one.
func AuxiliaryVector() (pairs []uintptr) {
	at := 0
	for processWord(true, at) != 0 {
		at++
	}
	for at++; processWord(true, at) != 0; at += 2 {
		pairs = append(pairs, processWord(true, at), processWord(true, at+1))
	}
	return pairs
}

// The vector follows the nil that ends the environment.
//
//go:linkname processWord runtime.processString
func processWord(ofEnvironment bool, index int) uintptr

// CString views NUL-terminated bytes, which must never change, as a string.
func CString(text *byte) string {
	length := 0
	for *(*byte)(unsafe.Add(unsafe.Pointer(text), length)) != 0 {
		length++
	}
	return unsafe.String(text, length)
}

// Exit ends the process.
func Exit(status int)

// TestsAreRunning makes os.Exit(0) panic, since it would pass for the success of every test.
var TestsAreRunning bool

// BrokenPipe ends the process by SIGPIPE, unless the program handles or ignores that signal.
// Package os calls it when a write to descriptor 1 or 2 fails with EPIPE.
func BrokenPipe()

// Fatal ends the process with "fatal error: ", the message and a traceback.
func Fatal(message string) { fatalerror(unsafe.StringData(message), len(message)) }

func fatalerror(message *byte, length int)

// Random returns fast random bits, seeded anew in each run. They are not for cryptography.
func Random() uint64
