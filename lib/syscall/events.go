package syscall

import (
	"internal/rt"
	"unsafe"
)

type (
	EpollEvent struct {
		Events  uint32
		Fd, Pad int32
	}
	FdSet        struct{ Bits [16]int64 }
	InotifyEvent struct {
		Wd                int32
		Mask, Cookie, Len uint32
		Name              [0]uint8
	}
)

// Each function below is the system call of the same name.

func EpollCreate(size int) (fd int, err error)  { return outcome(call(SYS_EPOLL_CREATE, size, 0, 0)) }
func EpollCreate1(flag int) (fd int, err error) { return outcome(call(SYS_EPOLL_CREATE1, flag, 0, 0)) }

func EpollCtl(epfd, op, fd int, event *EpollEvent) error {
	return failure(rt.Syscall(SYS_EPOLL_CTL, uintptr(epfd), uintptr(op), uintptr(fd),
		uintptr(unsafe.Pointer(event)), 0, 0))
}

func EpollWait(epfd int, events []EpollEvent, msec int) (n int, err error) {
	into := unsafe.Pointer(unsafe.SliceData(events))
	return outcome(rt.SyscallInto(SYS_EPOLL_WAIT, epfd, into, len(events), msec))
}

func Select(nfd int, r, w, e *FdSet, timeout *Timeval) (n int, err error) {
	return outcome(rt.Syscall(SYS_SELECT, uintptr(nfd), uintptr(unsafe.Pointer(r)),
		uintptr(unsafe.Pointer(w)), uintptr(unsafe.Pointer(e)), uintptr(unsafe.Pointer(timeout)), 0))
}

func InotifyInit() (fd int, err error) { return InotifyInit1(0) }

func InotifyInit1(flags int) (fd int, err error) {
	return outcome(call(SYS_INOTIFY_INIT1, flags, 0, 0))
}

func InotifyAddWatch(fd int, pathname string, mask uint32) (watchdesc int, err error) {
	return outcome(callAt(SYS_INOTIFY_ADD_WATCH, fd, pathname, uintptr(mask), 0, 0))
}

func InotifyRmWatch(fd int, watchdesc uint32) (success int, err error) {
	return outcome(call(SYS_INOTIFY_RM_WATCH, fd, int(watchdesc), 0))
}

func Pause() error { return failure(call(SYS_PAUSE, 0, 0, 0)) }
