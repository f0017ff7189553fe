package strings

import (
	"internal/text"
	"io"
)

// A Reader reads from a string. It is an io.ReadSeeker, ReaderAt, WriterTo, ByteScanner and
// RuneScanner, and has the methods Len, Size and Reset.
type Reader struct{ reader }

type reader = text.Reader[string]

func NewReader(s string) *Reader {
	r := new(Reader)
	r.Reset(s)
	return r
}

func (r *Reader) WriteTo(w io.Writer) (n int64, err error) {
	write := func(s string) (int, error) { return io.WriteString(w, s) }
	return text.Drain(&r.reader, write, "strings.Reader.WriteTo: invalid WriteString count")
}
