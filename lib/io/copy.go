package io

import "errors"

const copyBufferSize = 32 << 10

// WriteString writes s to w, through w's own WriteString if it has one.
func WriteString(w Writer, s string) (n int, err error) {
	if direct, ok := w.(StringWriter); ok {
		return direct.WriteString(s)
	}
	return w.Write([]byte(s))
}

// ReadAtLeast reads into buf until it holds min bytes. A stream that ends after some of them
// gives ErrUnexpectedEOF.
func ReadAtLeast(r Reader, buf []byte, min int) (n int, err error) {
	if min > len(buf) {
		return 0, ErrShortBuffer
	}
	for n < min {
		got, err := r.Read(buf[n:])
		n += got
		if err != nil && n < min {
			if err == EOF && n > 0 {
				err = ErrUnexpectedEOF
			}
			return n, err
		}
	}
	return n, nil
}

// ReadFull is ReadAtLeast for all of buf.
func ReadFull(r Reader, buf []byte) (n int, err error) { return ReadAtLeast(r, buf, len(buf)) }

// ReadAll returns the rest of r. Reaching its end is not an error.
func ReadAll(r Reader) ([]byte, error) {
	data := make([]byte, 0, 512)
	for {
		n, err := r.Read(data[len(data):cap(data)])
		data = data[:len(data)+n]
		if err == EOF {
			return data, nil
		}
		if err != nil {
			return data, err
		}
		if len(data) == cap(data) {
			larger := make([]byte, 2*len(data))
			data = larger[:copy(larger, data)]
		}
	}
}

// Copy writes the rest of src to dst, through WriteTo or ReadFrom where they exist.
func Copy(dst Writer, src Reader) (written int64, err error) { return CopyBuffer(dst, src, nil) }

// CopyN copies n bytes, and returns EOF if src has fewer.
func CopyN(dst Writer, src Reader, n int64) (written int64, err error) {
	written, err = Copy(dst, &LimitedReader{src, n})
	if written == n {
		err = nil
	} else if written < n && err == nil {
		err = EOF
	}
	return written, err
}

// CopyBuffer is Copy through buf. A nil buf is allocated, and an empty one panics.
func CopyBuffer(dst Writer, src Reader, buf []byte) (written int64, err error) {
	if buf != nil && len(buf) == 0 {
		panic("empty buffer in CopyBuffer")
	}
	if source, ok := src.(WriterTo); ok {
		return source.WriteTo(dst)
	}
	if sink, ok := dst.(ReaderFrom); ok {
		return sink.ReadFrom(src)
	}
	if buf == nil {
		size := int64(copyBufferSize)
		if limited, ok := src.(*LimitedReader); ok {
			size = max(1, min(size, limited.N))
		}
		buf = make([]byte, size)
	}
	for err == nil {
		var n int
		if n, err = src.Read(buf); n > 0 {
			taken, err := writeChecked(dst, buf[:n])
			written += int64(taken)
			if err != nil {
				return written, err
			}
		}
	}
	if err == EOF {
		err = nil
	}
	return written, err
}

// writeChecked turns a wrong count from w into an error.
func writeChecked(w Writer, p []byte) (int, error) {
	n, err := w.Write(p)
	if n < 0 || n > len(p) {
		if err == nil {
			err = errors.New("invalid write result")
		}
		return 0, err
	}
	if n < len(p) && err == nil {
		err = ErrShortWrite
	}
	return n, err
}
