package syscall

import (
	"internal/rt"
	"unsafe"
)

// A Sockaddr is a pointer to one of the five kinds of address below, or embeds one.
type Sockaddr interface{ itself() Sockaddr }

type (
	SockaddrInet4 struct {
		Port int
		Addr [4]byte
	}
	SockaddrInet6 struct {
		Port   int
		ZoneId uint32
		Addr   [16]byte
	}
	// SockaddrUnix names a file, or with a leading @ an abstract socket.
	SockaddrUnix      struct{ Name string }
	SockaddrLinklayer struct {
		Protocol       uint16
		Ifindex        int
		Hatype         uint16
		Pkttype, Halen uint8
		Addr           [8]byte
	}
	SockaddrNetlink struct {
		Family, Pad uint16
		Pid, Groups uint32
	}
)

func (sa *SockaddrInet4) itself() Sockaddr     { return sa }
func (sa *SockaddrInet6) itself() Sockaddr     { return sa }
func (sa *SockaddrUnix) itself() Sockaddr      { return sa }
func (sa *SockaddrLinklayer) itself() Sockaddr { return sa }
func (sa *SockaddrNetlink) itself() Sockaddr   { return sa }

// An address is in the kernel's form. Its size is 0 when there is none.
type address struct {
	size uint32
	raw  RawSockaddrAny
}

func roomForAddress() address { return address{size: SizeofSockaddrAny} }

func get[Raw any](a *address) Raw { return *(*Raw)(unsafe.Pointer(&a.raw)) }

func put[Raw any](a *address, raw Raw) {
	*(*Raw)(unsafe.Pointer(&a.raw)) = raw
	a.size = uint32(unsafe.Sizeof(raw))
}

func swapBytes(n uint16) uint16 { return n<<8 | n>>8 }

func (a *address) place() unsafe.Pointer {
	if a.size == 0 {
		return nil
	}
	return unsafe.Pointer(&a.raw)
}

func (a *address) placeOfSize() unsafe.Pointer { return unsafe.Pointer(&a.size) }

// bare unwraps an address that is embedded in a struct.
func bare(sa Sockaddr) Sockaddr {
	if sa == nil {
		return nil
	}
	return sa.itself()
}

// encode takes a bare address. It calls no method of it, which would move both to the heap.
func (a *address) encode(from Sockaddr) error {
	isValid := true
	switch from := from.(type) {
	case *SockaddrInet4:
		isValid = uint(from.Port) < 1<<16
		put(a, RawSockaddrInet4{Family: AF_INET, Port: swapBytes(uint16(from.Port)), Addr: from.Addr})
	case *SockaddrInet6:
		isValid = uint(from.Port) < 1<<16
		put(a, RawSockaddrInet6{AF_INET6, swapBytes(uint16(from.Port)), 0, from.Addr, from.ZoneId})
	case *SockaddrUnix:
		isValid = a.encodePath(from.Name)
	case *SockaddrLinklayer:
		isValid = uint(from.Ifindex) < 1<<31
		put(a, RawSockaddrLinklayer{AF_PACKET, from.Protocol, int32(from.Ifindex), from.Hatype,
			from.Pkttype, from.Halen, from.Addr})
	case *SockaddrNetlink:
		put(a, RawSockaddrNetlink{AF_NETLINK, from.Pad, from.Pid, from.Groups})
	}
	if !isValid {
		return EINVAL
	}
	return nil
}

type pathAddress struct {
	family uint16
	path   [len(RawSockaddrUnix{}.Path)]byte
}

// encodePath counts the NUL after a file's name. An abstract name starts with one instead, and an
// empty one asks the kernel to choose.
func (a *address) encodePath(name string) (fits bool) {
	raw := pathAddress{family: AF_UNIX}
	copy(raw.path[:], name)
	size := len(name)
	if size > 0 && (name[0] == '@' || name[0] == 0) {
		raw.path[0] = 0
	} else if size > 0 {
		size++
	}
	put(a, raw)
	a.size = uint32(unsafe.Offsetof(raw.path)) + uint32(size)
	return size <= len(raw.path)
}

func (a *address) inet4() SockaddrInet4 {
	raw := get[RawSockaddrInet4](a)
	return SockaddrInet4{int(swapBytes(raw.Port)), raw.Addr}
}

func (a *address) inet6() SockaddrInet6 {
	raw := get[RawSockaddrInet6](a)
	return SockaddrInet6{int(swapBytes(raw.Port)), raw.Scope_id, raw.Addr}
}

func (a *address) decode() (Sockaddr, error) {
	switch a.raw.Addr.Family {
	case AF_INET:
		return new(a.inet4()), nil
	case AF_INET6:
		return new(a.inet6()), nil
	case AF_UNIX:
		raw := get[pathAddress](a)
		name := raw.path[:]
		if name[0] == 0 {
			name[0] = '@'
		}
		if end := rt.IndexByte(name, 0); end >= 0 {
			name = name[:end]
		}
		return &SockaddrUnix{string(name)}, nil
	case AF_PACKET:
		raw := get[RawSockaddrLinklayer](a)
		return &SockaddrLinklayer{raw.Protocol, int(raw.Ifindex), raw.Hatype, raw.Pkttype, raw.Halen,
			raw.Addr}, nil
	case AF_NETLINK:
		return new(SockaddrNetlink(get[RawSockaddrNetlink](a))), nil
	}
	return nil, EAFNOSUPPORT
}

// decodeSender gives nil where the kernel names no sender, as on a connected stream.
func (a *address) decodeSender(err error) (Sockaddr, error) {
	if err != nil || a.raw.Addr.Family == AF_UNSPEC {
		return nil, err
	}
	return a.decode()
}
