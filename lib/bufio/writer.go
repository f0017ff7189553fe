package bufio

import (
	"io"
	"unicode/utf8"
)

// A Writer buffers output until Flush. After an error it takes nothing more.
type Writer struct {
	held   []byte // not yet written; its capacity is the whole buffer
	failed error
	sink   io.Writer
}

// A ReadWriter joins a Reader and a Writer.
type ReadWriter struct {
	*Reader
	*Writer
}

func NewReadWriter(r *Reader, w *Writer) *ReadWriter { return &ReadWriter{r, w} }

func NewWriter(w io.Writer) *Writer { return NewWriterSize(w, usualSize) }

// NewWriterSize returns a Writer with a buffer of at least size bytes, which may be w itself.
func NewWriterSize(w io.Writer, size int) *Writer {
	if b, ok := w.(*Writer); ok && b.Size() >= size {
		return b
	}
	if size <= 0 {
		size = usualSize
	}
	return &Writer{held: make([]byte, 0, size), sink: w}
}

// Reset drops what is buffered and any error, and writes to w, unless that is b itself.
func (b *Writer) Reset(w io.Writer) {
	if w == io.Writer(b) {
		return
	}
	*b = Writer{held: b.held[:0], sink: w}
	if b.held == nil {
		b.held = make([]byte, 0, usualSize)
	}
}

func (b *Writer) Size() int      { return cap(b.held) }
func (b *Writer) Buffered() int  { return len(b.held) }
func (b *Writer) Available() int { return cap(b.held) - len(b.held) }

// AvailableBuffer returns an empty slice of the free room, to append to and pass to Write.
func (b *Writer) AvailableBuffer() []byte { return b.held[len(b.held):] }

// Flush writes what is buffered.
func (b *Writer) Flush() error {
	if b.failed != nil || len(b.held) == 0 {
		return b.failed
	}
	n, err := b.sink.Write(b.held)
	if err == nil && n < len(b.held) {
		err = io.ErrShortWrite
	}
	b.held, b.failed = append(b.held[:0], b.held[max(0, min(n, len(b.held))):]...), err
	return err
}

func (b *Writer) accepts(n int) bool { return n <= b.Available() && b.failed == nil }

func (b *Writer) Write(p []byte) (nn int, err error) {
	if b.accepts(len(p)) {
		b.held = append(b.held, p...)
		return len(p), nil
	}
	return spill(b, p, func(p []byte) (int, error) { return b.sink.Write(p) })
}

func (b *Writer) WriteString(s string) (int, error) {
	if b.accepts(len(s)) {
		b.held = append(b.held, s...)
		return len(s), nil
	}
	return b.spillString(s)
}

func (b *Writer) spillString(s string) (int, error) {
	if direct, ok := b.sink.(io.StringWriter); ok {
		return spill(b, s, direct.WriteString)
	}
	return spill(b, s, nil)
}

// spill writes data that does not fit. Whenever the buffer is empty it uses direct, if not nil.
func spill[T string | []byte](b *Writer, data T, direct func(T) (int, error)) (done int, err error) {
	for b.failed == nil {
		rest := data[done:]
		if len(b.held) == 0 && len(rest) > b.Size() && direct != nil {
			var n int
			n, b.failed = direct(rest)
			done += n
			continue
		}
		part := rest[:min(len(rest), b.Available())]
		b.held = append(b.held, part...)
		if done += len(part); done == len(data) {
			break
		}
		b.Flush()
	}
	return done, b.failed
}

func (b *Writer) WriteByte(c byte) error {
	if !b.accepts(1) && b.Flush() != nil {
		return b.failed
	}
	b.held = append(b.held, c)
	return nil
}

// WriteRune keeps a rune in one piece, if the buffer can hold it.
func (b *Writer) WriteRune(r rune) (size int, err error) {
	if uint32(r) < utf8.RuneSelf {
		if err := b.WriteByte(byte(r)); err != nil {
			return 0, err
		}
		return 1, nil
	}
	if !b.accepts(utf8.UTFMax) && (b.Flush() != nil || b.Size() < utf8.UTFMax) {
		return b.WriteString(string(r))
	}
	before := len(b.held)
	b.held = utf8.AppendRune(b.held, r)
	return len(b.held) - before, nil
}

// ReadFrom writes the rest of r. Once the buffer is empty, a sink with ReadFrom takes over.
func (b *Writer) ReadFrom(r io.Reader) (n int64, err error) {
	direct, _ := b.sink.(io.ReaderFrom)
	for idle := 0; err == nil; {
		if !b.accepts(1) && b.Flush() != nil {
			return n, b.failed
		}
		if direct != nil && len(b.held) == 0 {
			var rest int64
			rest, b.failed = direct.ReadFrom(r)
			return n + rest, b.failed
		}
		var got int
		got, err = r.Read(b.held[len(b.held):cap(b.held)])
		b.held, n = b.held[:len(b.held)+got], n+int64(got)
		if idle++; got > 0 {
			idle = 0
		} else if idle == patience && err == nil {
			err = io.ErrNoProgress
		}
	}
	if err != io.EOF {
		return n, err
	}
	if b.Available() == 0 {
		return n, b.Flush()
	}
	return n, nil
}
