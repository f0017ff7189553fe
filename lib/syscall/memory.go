package syscall

import (
	"internal/rt"
	"sync"
	"unsafe"
)

// Getpagesize returns the size of a page of memory.
func Getpagesize() int { return 4096 }

// mappings holds the length of each mapping by its address, so that Munmap cannot be made to take
// away memory that has since been given to something else.
var mappings struct {
	sync.Mutex
	lengths map[uintptr]int
}

// Mmap maps a file, or fresh memory with MAP_ANON. The collector does not look inside it.
func Mmap(fd int, offset int64, length, prot, flags int) (data []byte, err error) {
	if length <= 0 {
		return nil, EINVAL
	}
	address, err := mmap(0, uintptr(length), prot, flags, fd, offset)
	if err != nil {
		return nil, err
	}
	mappings.Lock()
	defer mappings.Unlock()
	if mappings.lengths == nil {
		mappings.lengths = map[uintptr]int{}
	}
	mappings.lengths[address] = length
	return unsafe.Slice((*byte)(unsafe.Add(nil, address)), length), nil
}

// Munmap undoes Mmap, and must be given the whole of what that returned.
func Munmap(b []byte) error {
	mappings.Lock()
	defer mappings.Unlock()
	if len(b) == 0 || mappings.lengths[uintptr(start(b))] != len(b) {
		return EINVAL
	}
	err := callOnRange(SYS_MUNMAP, b, 0)
	if err == nil {
		delete(mappings.lengths, uintptr(start(b)))
	}
	return err
}

func Mlockall(flags int) error           { return failure(call(SYS_MLOCKALL, flags, 0, 0)) }
func Munlockall() error                  { return failure(call(SYS_MUNLOCKALL, 0, 0, 0)) }
func Mprotect(b []byte, prot int) error  { return callOnRange(SYS_MPROTECT, b, prot) }
func Madvise(b []byte, advice int) error { return callOnRange(SYS_MADVISE, b, advice) }
func Mlock(b []byte) error               { return callOnRange(SYS_MLOCK, b, 0) }
func Munlock(b []byte) error             { return callOnRange(SYS_MUNLOCK, b, 0) }

func callOnRange(number uintptr, b []byte, a3 int) error {
	return failure(rt.Syscall(number, uintptr(start(b)), uintptr(len(b)), uintptr(a3), 0, 0, 0))
}
