package syscall

// What golang.org/x/sys/unix, internal/syscall/unix and others reach by go:linkname or from
// assembly. The names and signatures are gc's. So are those of getsockopt, setsockopt and
// prlimit, which are in other files.

import (
	"internal/rt"
	"unsafe"
)

//go:linkname randomWithoutKernel runtime.vgetrandom
func randomWithoutKernel([]byte, uint32) (n int, isSupported bool) { return 0, false }

//go:linkname rawFcntl runtime.fcntl
func rawFcntl(fd, command, argument int32) (result, errno int32) {
	r1, _, err := Syscall(SYS_FCNTL, uintptr(fd), uintptr(command), uintptr(argument))
	return int32(r1), int32(err)
}

func gettimeofday(tv *Timeval) Errno {
	Gettimeofday(tv)
	return 0
}

func utimensat(dirfd int, path string, times *[2]Timespec, flags int) error {
	return failure(callAt(SYS_UTIMENSAT, dirfd, path, uintptr(unsafe.Pointer(times)), uintptr(flags), 0))
}

func mmap(address, length uintptr, prot, flags, fd int, offset int64) (uintptr, error) {
	start, err := outcome(rt.Syscall(SYS_MMAP, address, length, uintptr(prot), uintptr(flags),
		uintptr(fd), uintptr(offset)))
	return uintptr(start), err
}

// The rest move datagrams without allocating an address.

func recvfromInet4(fd int, p []byte, flags int, from *SockaddrInet4) (n int, err error) {
	a := roomForAddress()
	n, err = a.receive(fd, p, flags)
	*from = a.inet4()
	return n, err
}

func recvfromInet6(fd int, p []byte, flags int, from *SockaddrInet6) (n int, err error) {
	a := roomForAddress()
	n, err = a.receive(fd, p, flags)
	*from = a.inet6()
	return n, err
}

func recvmsgInet4(fd int, p, oob []byte, flags int, from *SockaddrInet4) (n, oobn, recvflags int, err error) {
	a := roomForAddress()
	n, oobn, recvflags, err = a.exchange(SYS_RECVMSG, fd, p, oob, flags)
	*from = a.inet4()
	return n, oobn, recvflags, err
}

func recvmsgInet6(fd int, p, oob []byte, flags int, from *SockaddrInet6) (n, oobn, recvflags int, err error) {
	a := roomForAddress()
	n, oobn, recvflags, err = a.exchange(SYS_RECVMSG, fd, p, oob, flags)
	*from = a.inet6()
	return n, oobn, recvflags, err
}

func sendtoInet4(fd int, p []byte, flags int, to *SockaddrInet4) error {
	return sendTo(fd, p, flags, to)
}
func sendtoInet6(fd int, p []byte, flags int, to *SockaddrInet6) error {
	return sendTo(fd, p, flags, to)
}

func sendmsgNInet4(fd int, p, oob []byte, to *SockaddrInet4, flags int) (int, error) {
	if to == nil {
		return sendMessageTo(fd, p, oob, nil, flags)
	}
	return sendMessageTo(fd, p, oob, to, flags)
}

func sendmsgNInet6(fd int, p, oob []byte, to *SockaddrInet6, flags int) (int, error) {
	if to == nil {
		return sendMessageTo(fd, p, oob, nil, flags)
	}
	return sendMessageTo(fd, p, oob, to, flags)
}
