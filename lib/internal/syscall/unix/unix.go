// Package unix has the system calls that packages from the Go installation use beyond syscall's.
package unix

import (
	"internal/rt"
	"syscall"
	"unsafe"
)

// GetRandomFlag is a flag of getrandom(2).
type GetRandomFlag uintptr

// GetRandom fills p, or the start of it, with random bytes fit for cryptography.
func GetRandom(p []byte, flags GetRandomFlag) (n int, err error) {
	const getrandom = 318
	// The buffer is this call's first argument, and the caller's reference keeps it alive.
	n = rt.Syscall(getrandom, uintptr(unsafe.Pointer(unsafe.SliceData(p))), uintptr(len(p)),
		uintptr(flags), 0, 0, 0)
	if n < 0 {
		return 0, syscall.Errno(-n)
	}
	return n, nil
}

// X_OK asks Eaccess about permission to execute.
const X_OK = 1

// Eaccess is access(2) for the effective user.
func Eaccess(path string, mode uint32) error {
	const currentDirectory, asEffectiveUser = -100, 0x200
	return syscall.Faccessat(currentDirectory, path, mode, asEffectiveUser)
}
