package os

// Copying inside the kernel. Each shortcut moves what it can and stops quietly where the kernel
// declines, or seems to have reached the end; an ordinary copy then goes on from there, and reports
// the end or the error in the ordinary way.

import (
	"internal/rt"
	"io"
	"syscall"
)

const mostAtOnce = 1 << 30

// fileWithoutWriteTo is a File without the two methods below, which would call themselves through
// io.Copy: a name that two embedded fields have is not promoted. Package net still finds SyscallConn.
// A ReadFrom method elsewhere may look inside by reflection, so the name and the order are gc's.
type fileWithoutWriteTo struct {
	copyMethods
	*File
}

type copyMethods interface {
	io.ReaderFrom
	io.WriterTo
}

// ReadFrom writes the rest of r to f.
func (f *File) ReadFrom(r io.Reader) (n int64, err error) {
	if f == nil {
		return 0, ErrInvalid
	}
	limited, isLimited := r.(*io.LimitedReader)
	if !isLimited {
		limited = &io.LimitedReader{R: r, N: 1<<63 - 1}
	}
	if !f.appends && limited.N > 0 {
		switch source := limited.R.(type) {
		case *File:
			n = f.copyRange(source, limited.N)
		case fileWithoutWriteTo:
			n = f.copyRange(source.File, limited.N)
		default:
			if socket := streamSocketOf(source); socket != nil {
				n, err = f.spliceFrom(socket, limited.N)
			}
		}
		if limited.N -= n; err != nil {
			return n, err
		}
	}
	rest, err := io.Copy(fileWithoutWriteTo{File: f}, r)
	return n + rest, err
}

// WriteTo writes the rest of f to w.
func (f *File) WriteTo(w io.Writer) (n int64, err error) {
	if f == nil {
		return 0, ErrInvalid
	}
	// A TCP connection has its own shortcut.
	if _, hasOwnWay := w.(io.ReaderFrom); !hasOwnWay && f.watch == 0 {
		if socket := streamSocketOf(w); socket != nil {
			n = f.sendTo(socket)
		}
	}
	rest, err := io.Copy(w, fileWithoutWriteTo{File: f})
	return n + rest, err
}

// streamSocketOf returns nil unless conn is one of package net's streams.
func streamSocketOf(conn any) syscall.RawConn {
	stream, ok := conn.(interface {
		syscall.Conn
		CloseRead() error
	})
	if !ok {
		return nil
	}
	raw, err := stream.SyscallConn()
	kind := 0
	if err == nil && rt.Unpack(raw).Type.String == "*net.rawConn" {
		raw.Control(func(fd uintptr) {
			kind, _ = syscall.GetsockoptInt(int(fd), syscall.SOL_SOCKET, syscall.SO_TYPE)
		})
	}
	if kind != syscall.SOCK_STREAM {
		return nil
	}
	return raw
}

func (f *File) copyRange(source *File, limit int64) (n int64) {
	const copyFileRange = 326
	if source == nil || source.watch != 0 || f.watch != 0 || source.begin(reading) != nil {
		return 0
	}
	defer source.end(reading)
	if f.begin(writing) != nil {
		return 0
	}
	defer f.end(writing)
	for n < limit {
		moved, _, errno := syscall.Syscall6(copyFileRange, uintptr(source.number), 0,
			uintptr(f.number), 0, uintptr(min(limit-n, mostAtOnce)), 0)
		if errno != 0 || moved == 0 {
			break
		}
		n += int64(moved)
	}
	return n
}

func (f *File) sendTo(socket syscall.RawConn) (n int64) {
	if f.begin(reading) != nil {
		return 0
	}
	defer f.end(reading)
	socket.Write(func(fd uintptr) (isDone bool) {
		for {
			moved, err := syscall.Sendfile(int(fd), f.number, nil, mostAtOnce)
			if moved <= 0 {
				return err != error(syscall.EAGAIN)
			}
			n += int64(moved)
		}
	})
	return n
}

// spliceFrom goes by way of a pipe. A socket reports an error only once, so this one must pass it on.
func (f *File) spliceFrom(socket syscall.RawConn, limit int64) (n int64, err error) {
	const nonblocking = 2
	var pipe [2]int
	if f.watch != 0 || syscall.Pipe2(pipe[:], syscall.O_CLOEXEC) != nil {
		return 0, nil
	}
	defer syscall.Close(pipe[0])
	defer syscall.Close(pipe[1])
	for n < limit {
		var held int64
		socket.Read(func(fd uintptr) (isDone bool) {
			held, err = syscall.Splice(int(fd), nil, pipe[1], nil, int(min(limit-n, mostAtOnce)), nonblocking)
			return err != error(syscall.EAGAIN)
		})
		if held <= 0 {
			if err == error(syscall.EAGAIN) || err == error(syscall.EINTR) || err == error(syscall.EINVAL) {
				err = nil
			}
			return n, pathError("write", f.name, NewSyscallError("splice", err))
		}
		moved := f.drain(pipe[0], held)
		if n += moved; moved < held {
			rest := make([]byte, held-moved)
			syscall.Read(pipe[0], rest)
			written, err := f.Write(rest)
			return n + int64(written), err
		}
	}
	return n, nil
}

func (f *File) drain(pipe int, held int64) (n int64) {
	if f.begin(writing) != nil {
		return 0
	}
	defer f.end(writing)
	for n < held {
		moved, _ := syscall.Splice(pipe, nil, f.number, nil, int(held-n), 0)
		if moved <= 0 {
			break
		}
		n += moved
	}
	return n
}
