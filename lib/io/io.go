// Package io defines the interfaces of byte streams, and the helpers that work on any of them.
package io

import "errors"

// The origins of a Seek.
const (
	SeekStart = iota
	SeekCurrent
	SeekEnd
)

var (
	EOF              = errors.New("EOF")
	ErrUnexpectedEOF = errors.New("unexpected EOF")
	ErrShortWrite    = errors.New("short write")
	ErrShortBuffer   = errors.New("short buffer")
	ErrNoProgress    = errors.New("multiple Read calls return no data or error")
	ErrClosedPipe    = errors.New("io: read/write on closed pipe")
)

// A Reader fills up to len(p) bytes of p. It may return data together with an error, and returns
// EOF at the end of the stream.
type Reader interface {
	Read(p []byte) (n int, err error)
}

// A Writer takes all of p, or returns an error. It neither changes nor keeps p.
type Writer interface {
	Write(p []byte) (n int, err error)
}

type Closer interface {
	Close() error
}

// A Seeker moves its position, and returns the new one as a distance from the start.
type Seeker interface {
	Seek(offset int64, whence int) (int64, error)
}

// A ReaderAt fills all of p from a position, or returns an error.
type ReaderAt interface {
	ReadAt(p []byte, off int64) (n int, err error)
}

type WriterAt interface {
	WriteAt(p []byte, off int64) (n int, err error)
}

// A ReaderFrom reads r to its end, which is not an error.
type ReaderFrom interface {
	ReadFrom(r Reader) (n int64, err error)
}

type WriterTo interface {
	WriteTo(w Writer) (n int64, err error)
}

type ByteReader interface {
	ReadByte() (byte, error)
}

type ByteWriter interface {
	WriteByte(c byte) error
}

type RuneReader interface {
	ReadRune() (r rune, size int, err error)
}

type StringWriter interface {
	WriteString(s string) (n int, err error)
}

type ByteScanner interface {
	ByteReader
	UnreadByte() error
}

type RuneScanner interface {
	RuneReader
	UnreadRune() error
}

type ReadWriter interface {
	Reader
	Writer
}

type ReadCloser interface {
	Reader
	Closer
}

type WriteCloser interface {
	Writer
	Closer
}

type ReadSeeker interface {
	Reader
	Seeker
}

type WriteSeeker interface {
	Writer
	Seeker
}

type ReadWriteCloser interface {
	ReadWriter
	Closer
}

type ReadWriteSeeker interface {
	ReadWriter
	Seeker
}

type ReadSeekCloser interface {
	ReadSeeker
	Closer
}
