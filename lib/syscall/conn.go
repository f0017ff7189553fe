package syscall

// A RawConn lends a descriptor to a function. Read and Write call it again, each time the
// descriptor becomes ready, until it reports that it is done.
type RawConn interface {
	Control(f func(fd uintptr)) error
	Read(f func(fd uintptr) (done bool)) error
	Write(f func(fd uintptr) (done bool)) error
}

// A Conn gives access to its descriptor.
type Conn interface {
	SyscallConn() (RawConn, error)
}
