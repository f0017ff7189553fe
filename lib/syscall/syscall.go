// Package syscall gives access to Linux's system calls on amd64.
package syscall

import (
	"errors"
	"internal/oserror"
	"internal/rt"
	"unsafe"
)

// The descriptors of the standard streams.
var (
	Stdin  = 0
	Stdout = 1
	Stderr = 2
)

// Errno is an error number from the kernel. Zero means success.
type Errno uintptr

func (e Errno) Error() string { return describe(errnoTexts[:], int(e), "errno ") }

// Is matches the portable errors of io/fs and errors.ErrUnsupported.
func (e Errno) Is(target error) bool {
	switch e {
	case EACCES, EPERM:
		return target == oserror.ErrPermission
	case EEXIST, ENOTEMPTY:
		return target == oserror.ErrExist
	case ENOENT:
		return target == oserror.ErrNotExist
	case ENOSYS, ENOTSUP:
		return target == errors.ErrUnsupported
	}
	return false
}

// Timeout reports whether the call ran out of time, or would have had to wait.
func (e Errno) Timeout() bool { return e == EAGAIN || e == ETIMEDOUT }

// Temporary reports whether trying again may succeed.
func (e Errno) Temporary() bool { return e.Timeout() || e == EINTR || e == EMFILE || e == ENFILE }

// Signal is a signal's number. It implements os.Signal.
type Signal int

// Signal marks the type as an os.Signal.
func (s Signal) Signal() {}

func (s Signal) String() string { return describe(signalTexts[:], int(s), "signal ") }

// describe looks a number up, and spells it out after prefix when it has no text.
func describe(texts []string, number int, prefix string) string {
	if number < 0 {
		return prefix + "-" + decimal(uint(-number))
	}
	if number < len(texts) && texts[number] != "" {
		return texts[number]
	}
	return prefix + decimal(uint(number))
}

func decimal(n uint) string {
	last := string(rune('0' + n%10))
	if n < 10 {
		return last
	}
	return decimal(n/10) + last
}

// Syscall makes a system call that may block. r2 is always zero.
func Syscall(trap, a1, a2, a3 uintptr) (r1, r2 uintptr, err Errno) {
	return Syscall6(trap, a1, a2, a3, 0, 0, 0)
}

// Syscall6 is Syscall with six arguments.
func Syscall6(trap, a1, a2, a3, a4, a5, a6 uintptr) (r1, r2 uintptr, err Errno) {
	return split(rt.Syscall(trap, a1, a2, a3, a4, a5, a6))
}

// RawSyscall makes a system call that does not block.
func RawSyscall(trap, a1, a2, a3 uintptr) (r1, r2 uintptr, err Errno) {
	return RawSyscall6(trap, a1, a2, a3, 0, 0, 0)
}

// RawSyscall6 is RawSyscall with six arguments.
func RawSyscall6(trap, a1, a2, a3, a4, a5, a6 uintptr) (r1, r2 uintptr, err Errno) {
	return split(rt.RawSyscall(trap, a1, a2, a3, a4, a5, a6))
}

func isFailure(result int) bool { return result < 0 && result > -4096 }

func split(result int) (r1, r2 uintptr, err Errno) {
	if isFailure(result) {
		return ^uintptr(0), 0, Errno(-result)
	}
	return uintptr(result), 0, 0
}

// outcome turns the kernel's result into a value, which is -1 on failure, and an error.
func outcome(result int) (int, error) {
	if isFailure(result) {
		return -1, Errno(-result)
	}
	return result, nil
}

func failure(result int) error {
	_, err := outcome(result)
	return err
}

// call makes a system call whose arguments are all numbers.
func call(number uintptr, a1, a2, a3 int) int {
	return rt.Syscall(number, uintptr(a1), uintptr(a2), uintptr(a3), 0, 0, 0)
}

// ByteSliceFromString copies s and adds a NUL. It fails with EINVAL if s has one already.
func ByteSliceFromString(s string) ([]byte, error) {
	if rt.IndexByteString(s, 0) >= 0 {
		return nil, EINVAL
	}
	terminated := make([]byte, len(s)+1)
	copy(terminated, s)
	return terminated, nil
}

// BytePtrFromString is ByteSliceFromString, giving the address of the first byte.
func BytePtrFromString(s string) (*byte, error) {
	terminated, err := ByteSliceFromString(s)
	return unsafe.SliceData(terminated), err
}

// StringByteSlice, StringBytePtr and StringSlicePtr are the older forms, which panic on a NUL.

func StringByteSlice(s string) []byte      { return withoutNUL(ByteSliceFromString(s)) }
func StringBytePtr(s string) *byte         { return withoutNUL(BytePtrFromString(s)) }
func StringSlicePtr(list []string) []*byte { return withoutNUL(SlicePtrFromStrings(list)) }

func withoutNUL[T any](value T, err error) T {
	if err != nil {
		panic("syscall: string with NUL passed to StringByteSlice")
	}
	return value
}

// SlicePtrFromStrings applies BytePtrFromString to each string, and ends the list with nil.
func SlicePtrFromStrings(list []string) (pointers []*byte, err error) {
	pointers = make([]*byte, len(list)+1)
	for i, s := range list {
		if pointers[i], err = BytePtrFromString(s); err != nil {
			return nil, err
		}
	}
	return pointers, nil
}
