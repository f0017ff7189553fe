package syscall

// The kernel's layouts for netlink; see rtnetlink(7).
type (
	NlMsghdr struct {
		Len         uint32
		Type, Flags uint16
		Seq, Pid    uint32
	}
	NlMsgerr struct {
		Error int32
		Msg   NlMsghdr
	}
	NlAttr    struct{ Len, Type uint16 }
	RtAttr    struct{ Len, Type uint16 }
	RtGenmsg  struct{ Family uint8 }
	IfInfomsg struct {
		Family, X__ifi_pad uint8
		Type               uint16
		Index              int32
		Flags, Change      uint32
	}
	IfAddrmsg struct {
		Family, Prefixlen, Flags, Scope uint8
		Index                           uint32
	}
	RtMsg struct {
		Family, Dst_len, Src_len, Tos, Table, Protocol, Scope, Type uint8
		Flags                                                       uint32
	}
	RtNexthop struct {
		Len         uint16
		Flags, Hops uint8
		Ifindex     int32
	}
)

type (
	NetlinkRouteRequest struct {
		Header NlMsghdr
		Data   RtGenmsg
	}
	NetlinkMessage struct {
		Header NlMsghdr
		Data   []byte
	}
	NetlinkRouteAttr struct {
		Attr  RtAttr
		Value []byte
	}
)

// NetlinkRIB returns the kernel's whole answer to a request such as RTM_GETLINK.
func NetlinkRIB(proto, family int) ([]byte, error) {
	fd, err := Socket(AF_NETLINK, SOCK_RAW|SOCK_CLOEXEC, NETLINK_ROUTE)
	if err != nil {
		return nil, err
	}
	defer Close(fd)
	const sequence, size = 1, SizeofNlMsghdr + SizeofRtGenmsg
	request := NetlinkRouteRequest{
		NlMsghdr{Len: size, Type: uint16(proto), Flags: NLM_F_REQUEST | NLM_F_DUMP, Seq: sequence},
		RtGenmsg{uint8(family)},
	}
	if err := Sendto(fd, bytesOf(request)[:size], 0, new(SockaddrNetlink)); err != nil {
		return nil, err
	}
	var answer []byte
	for buffer := make([]byte, 32<<10); ; {
		n, sender, err := Recvfrom(fd, buffer, 0)
		if err != nil {
			return nil, err
		} else if sender, ok := sender.(*SockaddrNetlink); !ok || sender.Pid != 0 {
			continue // not from the kernel
		}
		messages, err := ParseNetlinkMessage(buffer[:n])
		if err != nil || len(messages) == 0 {
			return nil, EINVAL
		}
		answer = append(answer, buffer[:n]...)
		for _, message := range messages {
			if message.Header.Seq != sequence || message.Header.Type == NLMSG_ERROR {
				return nil, EINVAL
			} else if message.Header.Type == NLMSG_DONE {
				return answer, nil
			}
		}
	}
}

// ParseNetlinkMessage splits b into messages, which share its memory.
func ParseNetlinkMessage(b []byte) ([]NetlinkMessage, error) {
	var messages []NetlinkMessage
	for len(b) >= SizeofNlMsghdr {
		header := decodeFirst[NlMsghdr](b)
		padded := roundUp(int(header.Len), NLMSG_ALIGNTO)
		if header.Len < SizeofNlMsghdr || padded > len(b) {
			return nil, EINVAL
		}
		messages = append(messages, NetlinkMessage{header, b[SizeofNlMsghdr:header.Len]})
		b = b[padded:]
	}
	return messages, nil
}

// ParseNetlinkRouteAttr returns the attributes of a message about a link, an address or a route.
func ParseNetlinkRouteAttr(m *NetlinkMessage) ([]NetlinkRouteAttr, error) {
	var b []byte
	switch m.Header.Type {
	case RTM_NEWLINK, RTM_DELLINK:
		b = m.Data[SizeofIfInfomsg:]
	case RTM_NEWADDR, RTM_DELADDR:
		b = m.Data[SizeofIfAddrmsg:]
	case RTM_NEWROUTE, RTM_DELROUTE:
		b = m.Data[SizeofRtMsg:]
	default:
		return nil, EINVAL
	}
	var attributes []NetlinkRouteAttr
	for len(b) >= SizeofRtAttr {
		header := decodeFirst[RtAttr](b)
		if header.Len < SizeofRtAttr || int(header.Len) > len(b) {
			return nil, EINVAL
		}
		attributes = append(attributes, NetlinkRouteAttr{header, b[SizeofRtAttr:header.Len]})
		b = b[min(roundUp(int(header.Len), RTA_ALIGNTO), len(b)):]
	}
	return attributes, nil
}
