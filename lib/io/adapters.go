package io

import "sync"

// A LimitedReader ends after N more bytes of R.
type LimitedReader struct {
	R Reader
	N int64
}

// LimitReader returns a *LimitedReader.
func LimitReader(r Reader, n int64) Reader { return &LimitedReader{R: r, N: n} }

func (l *LimitedReader) Read(p []byte) (n int, err error) {
	if l.N <= 0 {
		return 0, EOF
	}
	n, err = l.R.Read(p[:min(int64(len(p)), l.N)])
	l.N -= int64(n)
	return n, err
}

// TeeReader returns a Reader that writes to w whatever it reads from r.
func TeeReader(r Reader, w Writer) Reader { return &tee{r, w} }

type tee struct {
	source Reader
	branch Writer
}

func (t *tee) Read(p []byte) (int, error) {
	n, err := t.source.Read(p)
	if n > 0 {
		if written, err := t.branch.Write(p[:n]); err != nil {
			return written, err
		}
	}
	return n, err
}

// Discard accepts everything and keeps nothing.
var Discard Writer = sink{}

type sink struct{}

var sinkBuffers sync.Pool

func (sink) Write(p []byte) (int, error)       { return len(p), nil }
func (sink) WriteString(s string) (int, error) { return len(s), nil }

func (sink) ReadFrom(r Reader) (total int64, err error) {
	buf, ok := sinkBuffers.Get().(*[8192]byte)
	if !ok {
		buf = new([8192]byte)
	}
	for err == nil {
		var n int
		n, err = r.Read(buf[:])
		total += int64(n)
	}
	sinkBuffers.Put(buf)
	if err == EOF {
		err = nil
	}
	return total, err
}

// NopCloser gives r a Close method that does nothing. It keeps r's WriteTo.
func NopCloser(r Reader) ReadCloser {
	if _, ok := r.(WriterTo); ok {
		return nopCloserWriterTo{r}
	}
	return nopCloser{r}
}

// net/http looks inside these two by reflection, for a first field that is the Reader.
type (
	nopCloser         struct{ Reader }
	nopCloserWriterTo struct{ Reader }
)

func (nopCloser) Close() error         { return nil }
func (nopCloserWriterTo) Close() error { return nil }

func (c nopCloserWriterTo) WriteTo(w Writer) (int64, error) { return c.Reader.(WriterTo).WriteTo(w) }

// MultiReader returns a Reader that reads each of readers to its end in turn.
func MultiReader(readers ...Reader) Reader { return &chain{append([]Reader(nil), readers...)} }

type chain struct{ rest []Reader }

// dropFirst also lets the collector have the finished reader.
func (c *chain) dropFirst() {
	c.rest[0] = &chain{}
	c.rest = c.rest[1:]
}

func (c *chain) Read(p []byte) (int, error) {
	for len(c.rest) > 0 {
		// A chain that is prepended to again and again must not grow ever deeper.
		if inner, ok := c.rest[0].(*chain); ok && len(c.rest) == 1 {
			c.rest = inner.rest
			continue
		}
		n, err := c.rest[0].Read(p)
		if err != EOF {
			return n, err
		}
		c.dropFirst()
		if n > 0 && len(c.rest) > 0 {
			return n, nil
		} else if n > 0 {
			return n, EOF
		}
	}
	return 0, EOF
}

func (c *chain) WriteTo(w Writer) (total int64, err error) {
	buf := make([]byte, copyBufferSize)
	for ; len(c.rest) > 0; c.dropFirst() {
		n, err := CopyBuffer(w, c.rest[0], buf)
		total += n
		if err != nil {
			return total, err
		}
	}
	return total, nil
}

// MultiWriter returns a Writer that writes to each of writers, and stops at the first error.
func MultiWriter(writers ...Writer) Writer {
	all := new(fanOut)
	for _, w := range writers {
		if inner, ok := w.(*fanOut); ok {
			all.targets = append(all.targets, inner.targets...)
		} else {
			all.targets = append(all.targets, w)
		}
	}
	return all
}

type fanOut struct{ targets []Writer }

// complete turns a short write into an error.
func complete(n, size int, err error) error {
	if err == nil && n != size {
		return ErrShortWrite
	}
	return err
}

func (f *fanOut) Write(p []byte) (int, error) {
	for _, w := range f.targets {
		n, err := w.Write(p)
		if err = complete(n, len(p), err); err != nil {
			return n, err
		}
	}
	return len(p), nil
}

func (f *fanOut) WriteString(s string) (n int, err error) {
	var converted []byte
	for _, w := range f.targets {
		if direct, ok := w.(StringWriter); ok {
			n, err = direct.WriteString(s)
		} else {
			if converted == nil {
				converted = []byte(s)
			}
			n, err = w.Write(converted)
		}
		if err = complete(n, len(s), err); err != nil {
			return n, err
		}
	}
	return len(s), nil
}
