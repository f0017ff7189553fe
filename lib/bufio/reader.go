// Package bufio adds buffering to an io.Reader or io.Writer, and splits input into tokens.
package bufio

import (
	"errors"
	"internal/rt"
	"io"
	"unicode/utf8"
)

var (
	ErrBufferFull        = errors.New("bufio: buffer full")
	ErrNegativeCount     = errors.New("bufio: negative count")
	ErrInvalidUnreadByte = errors.New("bufio: invalid use of UnreadByte")
	ErrInvalidUnreadRune = errors.New("bufio: invalid use of UnreadRune")
)

const (
	usualSize = 4096
	patience  = 100 // how many reads in a row may return nothing before io.ErrNoProgress
)

// A Reader buffers a source. Slices that it returns without copying are good until the next read.
type Reader struct {
	held    []byte // what was read from the source; its capacity is the whole buffer
	next    int    // held[next:] is unread
	source  io.Reader
	pending error // reported once held has run out
	// What can be unread: the last byte plus one, and the size of the last rune. 0 is nothing.
	undoByte uint16
	undoRune uint8
}

func NewReader(rd io.Reader) *Reader { return NewReaderSize(rd, usualSize) }

// NewReaderSize returns a Reader with a buffer of at least size bytes, which may be rd itself.
func NewReaderSize(rd io.Reader, size int) *Reader {
	if b, ok := rd.(*Reader); ok && b.Size() >= size {
		return b
	}
	return &Reader{held: make([]byte, 0, max(size, 16)), source: rd}
}

// Reset drops all state and reads from r, unless that is b itself.
func (b *Reader) Reset(r io.Reader) {
	if r == io.Reader(b) {
		return
	}
	*b = Reader{held: b.held[:0], source: r}
	if b.held == nil {
		b.held = make([]byte, 0, usualSize)
	}
}

func (b *Reader) Size() int      { return cap(b.held) }
func (b *Reader) Buffered() int  { return len(b.held) - b.next }
func (b *Reader) unread() []byte { return b.held[b.next:] }
func (b *Reader) forget()        { b.undoByte, b.undoRune = 0, 0 }

func (b *Reader) remember(read []byte) {
	if len(read) > 0 {
		b.undoByte, b.undoRune = uint16(read[len(read)-1])+1, 0
	}
}

func (b *Reader) take(n int) []byte {
	taken := b.held[b.next : b.next+n]
	b.next += n
	b.remember(taken)
	return taken
}

func (b *Reader) takeError() (err error) {
	err, b.pending = b.pending, nil
	return err
}

func (b *Reader) readOnce(p []byte) (n int) {
	if n, b.pending = b.source.Read(p); n < 0 {
		panic(errors.New("bufio: reader returned negative count from Read"))
	}
	return n
}

// refill gets more data or an error. It reports false if there is an error already, or no room.
func (b *Reader) refill() bool {
	if b.pending != nil || b.Buffered() == b.Size() {
		return false
	}
	kept := b.Buffered()
	b.held, b.next = append(b.held[:0], b.unread()...), 0
	for range patience {
		n := b.readOnce(b.held[kept:cap(b.held)])
		if b.held = b.held[:kept+n]; n > 0 || b.pending != nil {
			return true
		}
	}
	b.pending = io.ErrNoProgress
	return true
}

// await reports whether n bytes could be buffered.
func (b *Reader) await(n int) bool {
	for b.Buffered() < n {
		if !b.refill() {
			return false
		}
	}
	return true
}

// shortage explains why refill failed.
func (b *Reader) shortage() error {
	if b.pending == nil {
		return ErrBufferFull
	}
	return b.takeError()
}

// Peek returns the next n bytes without reading them, or fewer and the reason.
func (b *Reader) Peek(n int) ([]byte, error) {
	if n < 0 {
		return nil, ErrNegativeCount
	}
	b.forget()
	if b.await(n) {
		return b.unread()[:n], nil
	}
	if n > b.Size() {
		return b.unread(), ErrBufferFull
	}
	return b.unread(), b.shortage()
}

// Discard skips n bytes, or fewer and returns the reason.
func (b *Reader) Discard(n int) (discarded int, err error) {
	if n < 0 {
		return 0, ErrNegativeCount
	}
	for discarded < n {
		b.forget()
		if !b.await(1) {
			return discarded, b.shortage()
		}
		step := min(n-discarded, b.Buffered())
		b.next, discarded = b.next+step, discarded+step
	}
	return n, nil
}

// Read reads from the source at most once.
func (b *Reader) Read(p []byte) (n int, err error) {
	if b.Buffered() == 0 {
		if len(p) == 0 || b.pending != nil {
			return 0, b.takeError()
		}
		if len(p) >= b.Size() {
			n = b.readOnce(p)
			b.remember(p[:n])
			return n, b.takeError()
		}
		b.held, b.next = b.held[:0], 0
		if n = b.readOnce(b.held[:cap(b.held)]); n == 0 {
			return 0, b.takeError()
		}
		b.held = b.held[:n]
	}
	return copy(p, b.take(min(len(p), b.Buffered()))), nil
}

func (b *Reader) ReadByte() (byte, error) {
	if uint(b.next) >= uint(len(b.held)) && !b.await(1) {
		b.undoRune = 0
		return 0, b.shortage()
	}
	c := b.held[b.next]
	b.next++
	b.undoByte, b.undoRune = uint16(c)+1, 0
	return c, nil
}

// UnreadByte gives back the last byte, if the last operation was a read.
func (b *Reader) UnreadByte() error {
	if b.undoByte == 0 || b.next == 0 && len(b.held) > 0 {
		return ErrInvalidUnreadByte
	}
	if b.next == 0 {
		b.held, b.next = b.held[:1], 1
	}
	b.next--
	b.held[b.next] = byte(b.undoByte - 1)
	b.forget()
	return nil
}

func (b *Reader) ReadRune() (r rune, size int, err error) {
	if at := b.next; uint(at) < uint(len(b.held)) && b.held[at] < utf8.RuneSelf {
		c := b.held[at]
		b.next, b.undoByte, b.undoRune = at+1, uint16(c)+1, 1
		return rune(c), 1, nil
	}
	return b.readLongRune()
}

func (b *Reader) readLongRune() (r rune, size int, err error) {
	for b.Buffered() < utf8.UTFMax && !utf8.FullRune(b.unread()) && b.refill() {
	}
	if r, size = utf8.DecodeRune(b.unread()); size == 0 {
		b.undoRune = 0
		return 0, 0, b.shortage()
	}
	b.take(size)
	b.undoRune = uint8(size)
	return r, size, nil
}

// UnreadRune gives back the last rune, if the last operation was ReadRune.
func (b *Reader) UnreadRune() error {
	if b.undoRune == 0 || b.next < int(b.undoRune) {
		return ErrInvalidUnreadRune
	}
	b.next -= int(b.undoRune)
	b.forget()
	return nil
}

// ReadSlice reads up to and including delim without copying. If it finds none it returns what it
// has, with the source's error or ErrBufferFull.
func (b *Reader) ReadSlice(delim byte) (line []byte, err error) {
	for searched := 0; ; {
		if at := rt.IndexByte(b.unread()[searched:], delim); at >= 0 {
			return b.take(searched + at + 1), nil
		}
		if searched = b.Buffered(); !b.refill() {
			return b.take(searched), b.shortage()
		}
	}
}

// ReadLine returns a line without its ending. One that is longer than the buffer comes in parts,
// of which all but the last have isPrefix.
func (b *Reader) ReadLine() (line []byte, isPrefix bool, err error) {
	line, err = b.ReadSlice('\n')
	switch {
	case err == ErrBufferFull:
		part := withoutReturn(line) // its newline may come next
		b.next -= len(line) - len(part)
		return part, true, nil
	case len(line) == 0:
		return nil, false, err
	case line[len(line)-1] == '\n':
		line = withoutReturn(line[:len(line)-1])
	}
	return line, false, nil
}

func withoutReturn(line []byte) []byte {
	if len(line) > 0 && line[len(line)-1] == '\r' {
		return line[:len(line)-1]
	}
	return line
}

// readLong is ReadSlice without a limit. It reports whether the line is in new memory.
func (b *Reader) readLong(delim byte) (line []byte, isCopy bool, err error) {
	line, err = b.ReadSlice(delim)
	if err != ErrBufferFull {
		return line, false, err
	}
	whole := append(make([]byte, 0, 2*len(line)), line...)
	for err == ErrBufferFull {
		line, err = b.ReadSlice(delim)
		whole = append(whole, line...)
	}
	return whole, true, err
}

// ReadBytes reads up to and including delim. It returns an error exactly when there is none.
func (b *Reader) ReadBytes(delim byte) ([]byte, error) {
	line, isCopy, err := b.readLong(delim)
	if !isCopy {
		line = append(make([]byte, 0, len(line)), line...)
	}
	return line, err
}

// ReadString is ReadBytes for a string.
func (b *Reader) ReadString(delim byte) (string, error) {
	line, _, err := b.readLong(delim)
	return string(line), err
}

// WriteTo writes the rest of the input to w, past the buffer where either side allows that.
func (b *Reader) WriteTo(w io.Writer) (n int64, err error) {
	b.forget()
	if n, err = b.drain(w); err != nil {
		return n, err
	}
	_, sourceCopies := b.source.(io.WriterTo)
	if _, sinkCopies := w.(io.ReaderFrom); sourceCopies || sinkCopies {
		rest, err := io.Copy(w, b.source)
		return n + rest, err
	}
	for b.await(1) {
		written, err := b.drain(w)
		if n += written; err != nil {
			return n, err
		}
	}
	if err = b.takeError(); err == io.EOF {
		err = nil
	}
	return n, err
}

func (b *Reader) drain(w io.Writer) (int64, error) {
	if b.Buffered() == 0 {
		return 0, nil
	}
	n, err := w.Write(b.unread())
	if n < 0 {
		panic(errors.New("bufio: writer returned negative count from Write"))
	}
	b.next += n
	return int64(n), err
}
