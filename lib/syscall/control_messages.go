package syscall

import "unsafe"

// A SocketControlMessage is one item of the oob argument of Sendmsg and Recvmsg.
type SocketControlMessage struct {
	Header Cmsghdr
	Data   []byte
}

func roundUp(n, powerOfTwo int) int { return (n + powerOfTwo - 1) &^ (powerOfTwo - 1) }

// bytesOf returns a copy.
func bytesOf[T any](value T) []byte {
	return append([]byte(nil), unsafe.Slice((*byte)(unsafe.Pointer(&value)), unsafe.Sizeof(value))...)
}

// decodeFirst reads a value from the start of b. Bytes that are missing read as zeros.
func decodeFirst[T any](b []byte) (value T) {
	copy(unsafe.Slice((*byte)(unsafe.Pointer(&value)), unsafe.Sizeof(value)), b)
	return value
}

// CmsgLen returns the Len of a message with that much data.
func CmsgLen(datalen int) int { return SizeofCmsghdr + datalen }

// CmsgSpace is CmsgLen with the padding that follows.
func CmsgSpace(datalen int) int { return CmsgLen(roundUp(datalen, 8)) }

// ParseSocketControlMessage splits b into messages, which share its memory.
func ParseSocketControlMessage(b []byte) ([]SocketControlMessage, error) {
	var messages []SocketControlMessage
	for len(b) >= SizeofCmsghdr {
		header := decodeFirst[Cmsghdr](b)
		if header.Len < SizeofCmsghdr || header.Len > uint64(len(b)) {
			return nil, EINVAL
		}
		messages = append(messages, SocketControlMessage{header, b[SizeofCmsghdr:header.Len]})
		b = b[min(roundUp(int(header.Len), 8), len(b)):]
	}
	return messages, nil
}

func encodeControlMessage(kind int32, data []byte) []byte {
	message := make([]byte, CmsgSpace(len(data)))
	copy(message, bytesOf(Cmsghdr{uint64(CmsgLen(len(data))), SOL_SOCKET, kind}))
	copy(message[SizeofCmsghdr:], data)
	return message
}

func (m *SocketControlMessage) is(kind int32) bool {
	return m.Header.Level == SOL_SOCKET && m.Header.Type == kind
}

// UnixRights makes a message that passes descriptors to another process.
func UnixRights(fds ...int) []byte {
	var data []byte
	for _, fd := range fds {
		data = append(data, bytesOf(int32(fd))...)
	}
	return encodeControlMessage(SCM_RIGHTS, data)
}

// ParseUnixRights undoes UnixRights.
func ParseUnixRights(m *SocketControlMessage) ([]int, error) {
	if !m.is(SCM_RIGHTS) {
		return nil, EINVAL
	}
	fds := make([]int, len(m.Data)/4)
	for i := range fds {
		fds[i] = int(decodeFirst[int32](m.Data[4*i:]))
	}
	return fds, nil
}

// UnixCredentials makes a message that says who the sender is.
func UnixCredentials(ucred *Ucred) []byte {
	return encodeControlMessage(SCM_CREDENTIALS, bytesOf(*ucred))
}

// ParseUnixCredentials undoes UnixCredentials. The receiving socket needs SO_PASSCRED.
func ParseUnixCredentials(m *SocketControlMessage) (*Ucred, error) {
	if !m.is(SCM_CREDENTIALS) || len(m.Data) < SizeofUcred {
		return nil, EINVAL
	}
	return new(decodeFirst[Ucred](m.Data)), nil
}
