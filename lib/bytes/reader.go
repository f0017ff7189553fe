package bytes

import (
	"internal/text"
	"io"
)

// A Reader reads from a slice. It is an io.ReadSeeker, ReaderAt, WriterTo, ByteScanner and
// RuneScanner, and has the methods Len, Size and Reset.
type Reader struct{ reader }

type reader = text.Reader[[]byte]

func NewReader(b []byte) *Reader {
	r := new(Reader)
	r.Reset(b)
	return r
}

func (r *Reader) WriteTo(w io.Writer) (n int64, err error) {
	write := func(b []byte) (int, error) { return w.Write(b) }
	return text.Drain(&r.reader, write, "bytes.Reader.WriteTo: invalid Write count")
}
