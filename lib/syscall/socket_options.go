package syscall

import (
	"internal/rt"
	"unsafe"
)

// Libraries reach these two by go:linkname.

func getsockopt(fd, level, name int, value unsafe.Pointer, size *uint32) error {
	return failure(rt.Syscall(SYS_GETSOCKOPT, uintptr(fd), uintptr(level), uintptr(name),
		uintptr(value), uintptr(unsafe.Pointer(size)), 0))
}

func setsockopt(fd, level, name int, value unsafe.Pointer, size uintptr) error {
	return failure(rt.Syscall(SYS_SETSOCKOPT, uintptr(fd), uintptr(level), uintptr(name),
		uintptr(value), size, 0))
}

func getOption[T any](fd, level, name int, value *T) (*T, error) {
	size := uint32(unsafe.Sizeof(*value))
	return value, getsockopt(fd, level, name, unsafe.Pointer(value), &size)
}

func setOption[T any](fd, level, name int, value *T) error {
	return setsockopt(fd, level, name, unsafe.Pointer(value), unsafe.Sizeof(*value))
}

func GetsockoptInt(fd, level, opt int) (value int, err error) {
	small, err := getOption(fd, level, opt, new(int32))
	return int(*small), err
}

func GetsockoptInet4Addr(fd, level, opt int) (value [4]byte, err error) {
	_, err = getOption(fd, level, opt, &value)
	return value, err
}

func GetsockoptICMPv6Filter(fd, level, opt int) (*ICMPv6Filter, error) {
	return getOption(fd, level, opt, new(ICMPv6Filter))
}

func GetsockoptIPMreq(fd, level, opt int) (*IPMreq, error) {
	return getOption(fd, level, opt, new(IPMreq))
}

func GetsockoptIPMreqn(fd, level, opt int) (*IPMreqn, error) {
	return getOption(fd, level, opt, new(IPMreqn))
}

func GetsockoptIPv6MTUInfo(fd, level, opt int) (*IPv6MTUInfo, error) {
	return getOption(fd, level, opt, new(IPv6MTUInfo))
}

func GetsockoptIPv6Mreq(fd, level, opt int) (*IPv6Mreq, error) {
	return getOption(fd, level, opt, new(IPv6Mreq))
}

func GetsockoptUcred(fd, level, opt int) (*Ucred, error) {
	return getOption(fd, level, opt, new(Ucred))
}

func SetsockoptICMPv6Filter(fd, level, opt int, value *ICMPv6Filter) error {
	return setOption(fd, level, opt, value)
}

func SetsockoptIPMreq(fd, level, opt int, value *IPMreq) error {
	return setOption(fd, level, opt, value)
}

func SetsockoptIPMreqn(fd, level, opt int, value *IPMreqn) error {
	return setOption(fd, level, opt, value)
}

func SetsockoptIPv6Mreq(fd, level, opt int, value *IPv6Mreq) error {
	return setOption(fd, level, opt, value)
}

func SetsockoptLinger(fd, level, opt int, value *Linger) error {
	return setOption(fd, level, opt, value)
}

func SetsockoptTimeval(fd, level, opt int, value *Timeval) error {
	return setOption(fd, level, opt, value)
}

func SetsockoptByte(fd, level, opt int, value byte) error { return setOption(fd, level, opt, &value) }
func SetsockoptInt(fd, level, opt, value int) error {
	return setOption(fd, level, opt, new(int32(value)))
}

func SetsockoptInet4Addr(fd, level, opt int, value [4]byte) error {
	return setOption(fd, level, opt, &value)
}

func SetsockoptString(fd, level, opt int, s string) error {
	return setsockopt(fd, level, opt, unsafe.Pointer(unsafe.StringData(s)), uintptr(len(s)))
}

// BindToDevice limits a socket to one network interface.
func BindToDevice(fd int, device string) error {
	return SetsockoptString(fd, SOL_SOCKET, SO_BINDTODEVICE, device)
}
