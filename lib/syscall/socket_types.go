package syscall

// The kernel's layouts for sockets. Ports and addresses in them are big-endian.

type (
	RawSockaddr struct {
		Family uint16
		Data   [14]int8
	}
	RawSockaddrAny struct {
		Addr RawSockaddr
		Pad  [96]int8
	}
	RawSockaddrInet4 struct {
		Family, Port uint16
		Addr         [4]byte
		Zero         [8]uint8
	}
	RawSockaddrInet6 struct {
		Family, Port uint16
		Flowinfo     uint32
		Addr         [16]byte
		Scope_id     uint32
	}
	RawSockaddrUnix struct {
		Family uint16
		Path   [108]int8
	}
	RawSockaddrLinklayer struct {
		Family, Protocol uint16
		Ifindex          int32
		Hatype           uint16
		Pkttype, Halen   uint8
		Addr             [8]uint8
	}
	RawSockaddrNetlink struct {
		Family, Pad uint16
		Pid, Groups uint32
	}
)

// The values of options and of control messages.
type (
	Linger struct{ Onoff, Linger int32 }
	Ucred  struct {
		Pid      int32
		Uid, Gid uint32
	}
	IPMreq  struct{ Multiaddr, Interface [4]byte }
	IPMreqn struct {
		Multiaddr, Address [4]byte
		Ifindex            int32
	}
	IPv6Mreq struct {
		Multiaddr [16]byte
		Interface uint32
	}
	IPv6MTUInfo struct {
		Addr RawSockaddrInet6
		Mtu  uint32
	}
	ICMPv6Filter struct{ Data [8]uint32 }
	Inet4Pktinfo struct {
		Ifindex        int32
		Spec_dst, Addr [4]byte
	}
	Inet6Pktinfo struct {
		Addr    [16]byte
		Ifindex uint32
	}
	TCPInfo struct {
		State, Ca_state, Retransmits, Probes, Backoff, Options       uint8
		Pad_cgo_0                                                    [2]byte
		Rto, Ato, Snd_mss, Rcv_mss                                   uint32
		Unacked, Sacked, Lost, Retrans, Fackets                      uint32
		Last_data_sent, Last_ack_sent, Last_data_recv, Last_ack_recv uint32
		Pmtu, Rcv_ssthresh, Rtt, Rttvar, Snd_ssthresh, Snd_cwnd      uint32
		Advmss, Reordering, Rcv_rtt, Rcv_space, Total_retrans        uint32
	}
)

// What sendmsg and recvmsg take.
type (
	Iovec struct {
		Base *byte
		Len  uint64
	}
	Msghdr struct {
		Name       *byte
		Namelen    uint32
		Pad_cgo_0  [4]byte
		Iov        *Iovec
		Iovlen     uint64
		Control    *byte
		Controllen uint64
		Flags      int32
		Pad_cgo_1  [4]byte
	}
	Cmsghdr struct {
		Len         uint64
		Level, Type int32
	}
)

func (iov *Iovec) SetLen(length int)            { iov.Len = uint64(length) }
func (msghdr *Msghdr) SetControllen(length int) { msghdr.Controllen = uint64(length) }
func (cmsg *Cmsghdr) SetLen(length int)         { cmsg.Len = uint64(length) }
