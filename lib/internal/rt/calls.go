package rt

import "unsafe"

// Registers holds a call's arguments, and afterwards its results, placed as runtime/abi.h says.
// Any word of Ints or Stack may be a pointer, so the collector must be told that all are.
// Results are written with no barrier.
//
//runtime:layout values/call.h Registers
type Registers struct {
	Ints       [8]unsafe.Pointer // in the order of assignment, for arguments and for results
	Floats     [8]uint64         // a float32 is in the low half
	Stack      unsafe.Pointer
	StackWords int
	_          unsafe.Pointer
}

// CallCode calls code with the arguments in r, and stores the results in r.
// For a function value, closure is its one word and code is the word that it points to.
func CallCode(code, closure unsafe.Pointer, r *Registers)

type trampoline struct {
	code    uintptr
	handler func(*Registers)
}

// MakeTrampoline returns the word of a function value, of any signature, that hands its arguments
// to handler and returns what handler leaves in r. r.Stack points to the caller's stack arguments,
// r.StackWords is not set, and r is good only until handler returns.
// For recover, frames of package reflect count as wrappers.
func MakeTrampoline(handler func(r *Registers)) unsafe.Pointer {
	return unsafe.Pointer(&trampoline{TrampolineCode(), handler})
}

// TrampolineCode is the code address that all trampolines share.
func TrampolineCode() uintptr
