package syscall

import (
	"internal/rt"
	"unsafe"
)

// Getpagesize returns the size of a page of memory.
func Getpagesize() int { return 4096 }

// Mmap maps a file, or fresh memory with MAP_ANON. The collector does not look inside it.
func Mmap(fd int, offset int64, length, prot, flags int) (data []byte, err error) {
	if length <= 0 {
		return nil, EINVAL
	}
	address, err := outcome(rt.Syscall(SYS_MMAP, 0, uintptr(length), uintptr(prot), uintptr(flags),
		uintptr(fd), uintptr(offset)))
	if err != nil {
		return nil, err
	}
	return unsafe.Slice((*byte)(unsafe.Add(nil, address)), length), nil
}

// Munmap undoes Mmap, and must be given the whole of what that returned.
func Munmap(b []byte) error {
	if len(b) == 0 || len(b) != cap(b) {
		return EINVAL
	}
	return callOnRange(SYS_MUNMAP, b, 0)
}

func Mprotect(b []byte, prot int) error  { return callOnRange(SYS_MPROTECT, b, prot) }
func Madvise(b []byte, advice int) error { return callOnRange(SYS_MADVISE, b, advice) }
func Mlock(b []byte) error               { return callOnRange(SYS_MLOCK, b, 0) }
func Munlock(b []byte) error             { return callOnRange(SYS_MUNLOCK, b, 0) }

func callOnRange(number uintptr, b []byte, a3 int) error {
	return failure(rt.Syscall(number, uintptr(start(b)), uintptr(len(b)), uintptr(a3), 0, 0, 0))
}
