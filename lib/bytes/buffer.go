package bytes

import (
	"errors"
	"io"
	"unicode/utf8"
)

// MinRead is the least room that Buffer.ReadFrom offers to a Read.
const MinRead = 512

// ErrTooLarge is the panic of a Buffer that cannot grow.
var ErrTooLarge = errors.New("bytes.Buffer: too large")

// A Buffer is a queue of bytes that grows as needed. The zero value is empty. Slices that its
// methods return are good until it is next changed.
type Buffer struct {
	data     []byte
	consumed int  // data[consumed:] is unread
	undo     int8 // what can be unread: nothing, oneByte, or a rune of this size
}

const oneByte = -1

// NewBuffer returns a Buffer that owns buf and starts with its contents.
func NewBuffer(buf []byte) *Buffer     { return &Buffer{data: buf} }
func NewBufferString(s string) *Buffer { return &Buffer{data: []byte(s)} }

func (b *Buffer) Bytes() []byte  { return b.data[b.consumed:] }
func (b *Buffer) Len() int       { return len(b.data) - b.consumed }
func (b *Buffer) Cap() int       { return cap(b.data) }
func (b *Buffer) Available() int { return cap(b.data) - len(b.data) }
func (b *Buffer) Reset()         { b.data, b.consumed, b.undo = b.data[:0], 0, 0 }

// AvailableBuffer returns an empty slice of the free room, to append to and pass to Write.
func (b *Buffer) AvailableBuffer() []byte { return b.data[len(b.data):] }

// String returns the unread bytes, or "<nil>" for a nil Buffer.
func (b *Buffer) String() string {
	if b == nil {
		return "<nil>"
	}
	return string(b.Bytes())
}

// Truncate keeps the first n unread bytes.
func (b *Buffer) Truncate(n int) {
	b.undo = 0
	if n == 0 {
		b.Reset()
	} else if uint(n) <= uint(b.Len()) {
		b.data = b.data[:b.consumed+n]
	} else {
		panic("bytes.Buffer: truncation out of range")
	}
}

// Grow makes room for n more bytes.
func (b *Buffer) Grow(n int) {
	if n < 0 {
		panic("bytes.Buffer.Grow: negative count")
	}
	if b.Len() == 0 && b.consumed > 0 {
		b.Reset()
	}
	if n <= b.Available() {
		return
	}
	const firstCapacity, maxAllocation = 64, 1 << 48
	unread, room := b.Bytes(), b.data
	switch {
	case n > maxAllocation-len(unread):
		panic(ErrTooLarge)
	case b.data == nil && n <= firstCapacity:
		room = make([]byte, 0, firstCapacity)
	case len(unread)+n > cap(room)/2: // moving down would not free enough to pay for itself
		room = append([]byte(nil), make([]byte, max(len(unread)+n, 2*cap(unread)))...)
	}
	b.data, b.consumed = append(room[:0], unread...), 0
}

// extend adds n bytes, and returns them for the caller to fill.
func (b *Buffer) extend(n int) []byte {
	b.undo = 0
	if n > b.Available() {
		b.Grow(n)
	}
	end := len(b.data)
	b.data = b.data[:end+n]
	return b.data[end:]
}

func (b *Buffer) Write(p []byte) (n int, err error)       { return copy(b.extend(len(p)), p), nil }
func (b *Buffer) WriteString(s string) (n int, err error) { return copy(b.extend(len(s)), s), nil }

func (b *Buffer) WriteByte(c byte) error {
	b.extend(1)[0] = c
	return nil
}

func (b *Buffer) WriteRune(r rune) (n int, err error) {
	if uint32(r) < utf8.RuneSelf {
		return 1, b.WriteByte(byte(r))
	}
	n = utf8.EncodeRune(b.extend(utf8.UTFMax), r)
	b.data = b.data[:len(b.data)-utf8.UTFMax+n]
	return n, nil
}

// ReadFrom appends the rest of r.
func (b *Buffer) ReadFrom(r io.Reader) (n int64, err error) {
	b.undo = 0
	for err == nil {
		b.Grow(MinRead)
		var got int
		end := len(b.data)
		if got, err = r.Read(b.data[end:cap(b.data)]); got < 0 {
			panic(errors.New("bytes.Buffer: reader returned negative count from Read"))
		}
		b.data, n = b.data[:end+got], n+int64(got)
	}
	if err == io.EOF {
		err = nil
	}
	return n, err
}

// WriteTo empties the Buffer into w.
func (b *Buffer) WriteTo(w io.Writer) (n int64, err error) {
	b.undo = 0
	size, taken := b.Len(), 0
	if size > 0 {
		if taken, err = w.Write(b.Bytes()); taken > size {
			panic("bytes.Buffer.WriteTo: invalid Write count")
		}
	}
	b.consumed += taken
	if err == nil && taken != size {
		err = io.ErrShortWrite
	}
	if err == nil {
		b.Reset()
	}
	return int64(taken), err
}

// Peek returns the next n bytes without reading them, or all there are and io.EOF.
func (b *Buffer) Peek(n int) ([]byte, error) {
	if n > b.Len() {
		return b.Bytes(), io.EOF
	}
	return b.Bytes()[:n], nil
}

// Next reads up to n bytes without copying them.
func (b *Buffer) Next(n int) []byte {
	b.undo = 0
	next := b.Bytes()[:min(n, b.Len())]
	b.consumed += len(next)
	b.undo = int8(oneByte * min(len(next), 1))
	return next
}

// exhausted reports whether all has been read, and if so reclaims the room.
func (b *Buffer) exhausted() bool {
	if b.consumed < len(b.data) {
		return false
	}
	b.Reset()
	return true
}

func (b *Buffer) Read(p []byte) (n int, err error) {
	if b.exhausted() && len(p) > 0 {
		return 0, io.EOF
	}
	return copy(p, b.Next(len(p))), nil
}

func (b *Buffer) ReadByte() (byte, error) {
	if b.exhausted() {
		return 0, io.EOF
	}
	c := b.data[b.consumed]
	b.consumed, b.undo = b.consumed+1, oneByte
	return c, nil
}

func (b *Buffer) ReadRune() (r rune, size int, err error) {
	if b.exhausted() {
		return 0, 0, io.EOF
	}
	r, size = utf8.DecodeRune(b.Bytes())
	b.consumed, b.undo = b.consumed+size, int8(size)
	return r, size, nil
}

func (b *Buffer) unread(size int) error {
	if b.undo = 0; size <= b.consumed {
		b.consumed -= size
	}
	return nil
}

func (b *Buffer) UnreadByte() error {
	if b.undo == 0 {
		return errors.New("bytes.Buffer: UnreadByte: previous operation was not a successful read")
	}
	return b.unread(1)
}

func (b *Buffer) UnreadRune() error {
	if b.undo <= 0 {
		return errors.New("bytes.Buffer: UnreadRune: previous operation was not a successful ReadRune")
	}
	return b.unread(int(b.undo))
}

func (b *Buffer) through(delim byte) (line []byte, err error) {
	size := IndexByte(b.Bytes(), delim) + 1
	if size == 0 {
		size, err = b.Len(), io.EOF
	}
	line, b.undo = b.Next(size), oneByte
	return line, err
}

// ReadBytes reads up to and including delim, or everything and io.EOF if there is none.
func (b *Buffer) ReadBytes(delim byte) (line []byte, err error) {
	line, err = b.through(delim)
	return append([]byte(nil), line...), err
}

// ReadString is ReadBytes for a string.
func (b *Buffer) ReadString(delim byte) (line string, err error) {
	bytes, err := b.through(delim)
	return string(bytes), err
}
