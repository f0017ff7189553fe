package io

import "errors"

// A cursor is a position in an underlying stream, for a window that begins at start.
type cursor struct{ start, position int64 }

func (c *cursor) seek(offset int64, whence int) (int64, error) {
	switch whence {
	case SeekStart:
		offset += c.start
	case SeekCurrent:
		offset += c.position
	default:
		return 0, errors.New("Seek: invalid whence")
	}
	if offset < c.start {
		return 0, errors.New("Seek: invalid offset")
	}
	c.position = offset
	return offset - c.start, nil
}

// A SectionReader reads a window of a ReaderAt.
type SectionReader struct {
	source ReaderAt
	cursor
	end, requested int64
}

// NewSectionReader returns a reader of the n bytes of r that start at off.
func NewSectionReader(r ReaderAt, off int64, n int64) *SectionReader {
	const maxOffset = 1<<63 - 1
	end := off + n
	if off > maxOffset-n {
		end = maxOffset
	}
	return &SectionReader{r, cursor{off, off}, end, n}
}

// Size returns the length of the window.
func (s *SectionReader) Size() int64 { return s.end - s.start }

// Outer returns the arguments of NewSectionReader.
func (s *SectionReader) Outer() (r ReaderAt, off int64, n int64) {
	return s.source, s.start, s.requested
}

func (s *SectionReader) Read(p []byte) (n int, err error) {
	if s.position >= s.end {
		return 0, EOF
	}
	n, err = s.source.ReadAt(p[:min(int64(len(p)), s.end-s.position)], s.position)
	s.position += int64(n)
	return n, err
}

func (s *SectionReader) ReadAt(p []byte, off int64) (n int, err error) {
	if off < 0 || off >= s.Size() {
		return 0, EOF
	}
	size := min(int64(len(p)), s.Size()-off)
	n, err = s.source.ReadAt(p[:size], s.start+off)
	if err == nil && size < int64(len(p)) {
		err = EOF
	}
	return n, err
}

func (s *SectionReader) Seek(offset int64, whence int) (int64, error) {
	if whence == SeekEnd {
		return s.seek(s.Size()+offset, SeekStart)
	}
	return s.seek(offset, whence)
}

// An OffsetWriter writes to a WriterAt from some offset on.
type OffsetWriter struct {
	target WriterAt
	cursor
}

func NewOffsetWriter(w WriterAt, off int64) *OffsetWriter {
	return &OffsetWriter{w, cursor{off, off}}
}

func (o *OffsetWriter) Write(p []byte) (n int, err error) {
	n, err = o.target.WriteAt(p, o.position)
	o.position += int64(n)
	return n, err
}

func (o *OffsetWriter) WriteAt(p []byte, off int64) (n int, err error) {
	if off < 0 {
		return 0, errors.New("Seek: invalid offset")
	}
	return o.target.WriteAt(p, o.start+off)
}

func (o *OffsetWriter) Seek(offset int64, whence int) (int64, error) { return o.seek(offset, whence) }
