package syscall

import (
	"internal/rt"
	"unsafe"
)

// SocketDisableIPv6 makes Socket refuse IPv6, for tests.
var SocketDisableIPv6 bool

// Each exported function below is the system call of the same name.

func Socket(domain, typ, proto int) (fd int, err error) {
	if domain == AF_INET6 && SocketDisableIPv6 {
		return -1, EAFNOSUPPORT
	}
	return outcome(call(SYS_SOCKET, domain, typ, proto))
}

func Socketpair(domain, typ, proto int) (fd [2]int, err error) {
	var ends [2]int32
	err = failure(rt.Syscall(SYS_SOCKETPAIR, uintptr(domain), uintptr(typ), uintptr(proto),
		uintptr(unsafe.Pointer(&ends)), 0, 0))
	return [2]int{int(ends[0]), int(ends[1])}, err
}

func Listen(s, backlog int) error                     { return failure(call(SYS_LISTEN, s, backlog, 0)) }
func Shutdown(fd, how int) error                      { return failure(call(SYS_SHUTDOWN, fd, how, 0)) }
func Bind(fd int, sa Sockaddr) error                  { return giveAddress(SYS_BIND, fd, sa) }
func Connect(fd int, sa Sockaddr) error               { return giveAddress(SYS_CONNECT, fd, sa) }
func Getsockname(fd int) (sa Sockaddr, err error)     { return askAddress(SYS_GETSOCKNAME, fd) }
func Getpeername(fd int) (sa Sockaddr, err error)     { return askAddress(SYS_GETPEERNAME, fd) }
func Accept(fd int) (nfd int, sa Sockaddr, err error) { return Accept4(fd, 0) }

func giveAddress(number uintptr, fd int, sa Sockaddr) error {
	var a address
	if err := a.encode(bare(sa)); err != nil {
		return err
	}
	return failure(rt.Syscall(number, uintptr(fd), uintptr(a.place()), uintptr(a.size), 0, 0, 0))
}

func askAddress(number uintptr, fd int) (Sockaddr, error) {
	a := roomForAddress()
	if err := failure(rt.Syscall(number, uintptr(fd), uintptr(a.place()), uintptr(a.placeOfSize()), 0, 0, 0)); err != nil {
		return nil, err
	}
	return a.decode()
}

func Accept4(fd, flags int) (nfd int, sa Sockaddr, err error) {
	a := roomForAddress()
	nfd, err = outcome(rt.Syscall(SYS_ACCEPT4, uintptr(fd), uintptr(a.place()), uintptr(a.placeOfSize()), uintptr(flags), 0, 0))
	if err != nil {
		return nfd, nil, err
	}
	if sa, err = a.decode(); err != nil {
		Close(nfd)
		return 0, nil, err
	}
	return nfd, sa, nil
}

func Sendto(fd int, p []byte, flags int, to Sockaddr) error { return sendTo(fd, p, flags, bare(to)) }

func sendTo(fd int, p []byte, flags int, to Sockaddr) error {
	var a address
	if err := a.encode(to); err != nil {
		return err
	}
	return failure(rt.Syscall(SYS_SENDTO, uintptr(fd), uintptr(start(p)), uintptr(len(p)),
		uintptr(flags), uintptr(a.place()), uintptr(a.size)))
}

func Recvfrom(fd int, p []byte, flags int) (n int, from Sockaddr, err error) {
	a := roomForAddress()
	n, err = a.receive(fd, p, flags)
	from, err = a.decodeSender(err)
	return n, from, err
}

func (a *address) receive(fd int, p []byte, flags int) (int, error) {
	return outcome(rt.Syscall(SYS_RECVFROM, uintptr(fd), uintptr(start(p)), uintptr(len(p)),
		uintptr(flags), uintptr(a.place()), uintptr(a.placeOfSize())))
}

func Sendmsg(fd int, p, oob []byte, to Sockaddr, flags int) error {
	_, err := SendmsgN(fd, p, oob, to, flags)
	return err
}

// SendmsgN is Sendmsg, and returns how much of p was sent.
func SendmsgN(fd int, p, oob []byte, to Sockaddr, flags int) (n int, err error) {
	return sendMessageTo(fd, p, oob, bare(to), flags)
}

func sendMessageTo(fd int, p, oob []byte, to Sockaddr, flags int) (int, error) {
	var a address
	if err := a.encode(to); err != nil {
		return 0, err
	}
	n, _, _, err := a.exchange(SYS_SENDMSG, fd, p, oob, flags)
	return max(min(n, len(p)), 0), err
}

func Recvmsg(fd int, p, oob []byte, flags int) (n, oobn, recvflags int, from Sockaddr, err error) {
	a := roomForAddress()
	n, oobn, recvflags, err = a.exchange(SYS_RECVMSG, fd, p, oob, flags)
	from, err = a.decodeSender(err)
	return n, oobn, recvflags, from, err
}

// exchange sends or receives a message. On a stream, control messages travel only with data, so
// one byte stands in if there is none.
func (a *address) exchange(
	number uintptr, fd int, p, oob []byte, flags int,
) (n, oobn, resultFlags int, err error) {
	if len(p) == 0 && len(oob) > 0 {
		kind, err := GetsockoptInt(fd, SOL_SOCKET, SO_TYPE)
		if err != nil {
			return 0, 0, 0, err
		} else if kind != SOCK_DGRAM {
			p = make([]byte, 1)
		}
	}
	header := Msghdr{
		Name: (*byte)(a.place()), Namelen: a.size,
		Iov: &Iovec{unsafe.SliceData(p), uint64(len(p))}, Iovlen: 1,
		Control: unsafe.SliceData(oob), Controllen: uint64(len(oob)),
	}
	n, err = outcome(rt.SyscallInto(number, fd, unsafe.Pointer(&header), flags, 0))
	if err != nil {
		return n, 0, 0, err
	}
	return n, int(header.Controllen), int(header.Flags), nil
}
