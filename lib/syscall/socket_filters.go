package syscall

import (
	"internal/rt"
	"unsafe"
)

// SockFilter is an instruction of a classic BPF program.
type SockFilter struct {
	Code   uint16
	Jt, Jf uint8
	K      uint32
}

// SockFprog is a classic BPF program.
type SockFprog struct {
	Len       uint16
	Pad_cgo_0 [6]byte
	Filter    *SockFilter
}

func LsfStmt(code, k int) *SockFilter { return LsfJump(code, k, 0, 0) }

func LsfJump(code, k, jt, jf int) *SockFilter {
	return &SockFilter{uint16(code), uint8(jt), uint8(jf), uint32(k)}
}

// LsfSocket opens a raw socket for the packets of one protocol on one interface.
func LsfSocket(ifindex, proto int) (int, error) {
	fd, err := Socket(AF_PACKET, SOCK_RAW, proto)
	if err != nil {
		return 0, err
	}
	if err := Bind(fd, &SockaddrLinklayer{Protocol: swapBytes(uint16(proto)), Ifindex: ifindex}); err != nil {
		Close(fd)
		return 0, err
	}
	return fd, nil
}

// SetLsfPromisc turns an interface's promiscuous mode on or off.
func SetLsfPromisc(name string, m bool) error {
	fd, err := Socket(AF_INET, SOCK_DGRAM|SOCK_CLOEXEC, 0)
	if err != nil {
		return err
	}
	defer Close(fd)
	var request struct {
		name  [IFNAMSIZ]byte
		flags uint16
		_     [22]byte
	}
	copy(request.name[:], name)
	if err := failure(ioctl(fd, SIOCGIFFLAGS, unsafe.Pointer(&request))); err != nil {
		return err
	}
	request.flags &^= IFF_PROMISC
	if m {
		request.flags |= IFF_PROMISC
	}
	return failure(ioctl(fd, SIOCSIFFLAGS, unsafe.Pointer(&request)))
}

func ioctl(fd int, request uintptr, argument unsafe.Pointer) int {
	return rt.Syscall(SYS_IOCTL, uintptr(fd), request, uintptr(argument), 0, 0, 0)
}

// AttachLsf gives a socket a filter.
func AttachLsf(fd int, i []SockFilter) error {
	return setOption(fd, SOL_SOCKET, SO_ATTACH_FILTER, &SockFprog{Len: uint16(len(i)), Filter: &i[0]})
}

// DetachLsf takes the filter away.
func DetachLsf(fd int) error { return SetsockoptInt(fd, SOL_SOCKET, SO_DETACH_FILTER, 0) }
