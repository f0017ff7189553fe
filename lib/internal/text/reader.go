package text

import (
	"errors"
	"io"
	"unicode/utf8"
)

// Reader is the body of strings.Reader and bytes.Reader.
type Reader[T string | []byte] struct {
	data     T
	position int // may lie past the end
	runeSize int // of the rune just read, or 0 after any other operation
}

// describe names a method and the data as messages do.
func describe[T string | []byte](method string) (prefix, noun string) {
	var zero T
	if _, isString := any(zero).(string); isString {
		return "strings.Reader." + method + ": ", "string"
	}
	return "bytes.Reader." + method + ": ", "slice"
}

func misuse[T string | []byte](method, problem string) error {
	prefix, _ := describe[T](method)
	return errors.New(prefix + problem)
}

func atBeginning[T string | []byte](method string) error {
	prefix, noun := describe[T](method)
	return errors.New(prefix + "at beginning of " + noun)
}

// Reset starts over on new data.
func (r *Reader[T]) Reset(data T) { *r = Reader[T]{data: data} }

// Len returns the number of unread bytes.
func (r *Reader[T]) Len() int { return max(len(r.data)-r.position, 0) }

// Size returns the length of all the data.
func (r *Reader[T]) Size() int64 { return int64(len(r.data)) }

func (r *Reader[T]) Read(b []byte) (n int, err error) {
	if r.position >= len(r.data) {
		return 0, io.EOF
	}
	n = copy(b, r.data[r.position:])
	r.position, r.runeSize = r.position+n, 0
	return n, nil
}

func (r *Reader[T]) ReadAt(b []byte, off int64) (n int, err error) {
	if off < 0 {
		return 0, misuse[T]("ReadAt", "negative offset")
	}
	if off >= r.Size() {
		return 0, io.EOF
	}
	if n = copy(b, r.data[off:]); n < len(b) {
		return n, io.EOF
	}
	return n, nil
}

func (r *Reader[T]) ReadByte() (byte, error) {
	r.runeSize = 0
	if at := r.position; uint(at) < uint(len(r.data)) {
		r.position++
		return r.data[at], nil
	}
	return 0, io.EOF
}

func (r *Reader[T]) UnreadByte() error {
	if r.position == 0 {
		return atBeginning[T]("UnreadByte")
	}
	r.position, r.runeSize = r.position-1, 0
	return nil
}

func (r *Reader[T]) ReadRune() (ch rune, size int, err error) {
	if r.position >= len(r.data) {
		r.runeSize = 0
		return 0, 0, io.EOF
	}
	rest := r.data[r.position:]
	if ch, size = rune(rest[0]), 1; ch >= utf8.RuneSelf {
		ch, size = utf8.DecodeRuneInString(string(rest[:min(len(rest), utf8.UTFMax)]))
	}
	r.position, r.runeSize = r.position+size, size
	return ch, size, nil
}

func (r *Reader[T]) UnreadRune() error {
	if r.position == 0 {
		return atBeginning[T]("UnreadRune")
	}
	if r.runeSize == 0 {
		return misuse[T]("UnreadRune", "previous operation was not ReadRune")
	}
	r.position, r.runeSize = r.position-r.runeSize, 0
	return nil
}

func (r *Reader[T]) Seek(offset int64, whence int) (int64, error) {
	r.runeSize = 0
	if uint(whence) > io.SeekEnd {
		return 0, misuse[T]("Seek", "invalid whence")
	}
	origins := [...]int{io.SeekCurrent: r.position, io.SeekEnd: len(r.data)}
	if offset += int64(origins[whence]); offset < 0 {
		return 0, misuse[T]("Seek", "negative position")
	}
	r.position = int(offset)
	return offset, nil
}

// Drain passes the unread data to write, and panics with complaint if that claims to take more.
func Drain[T string | []byte](r *Reader[T], write func(T) (int, error), complaint string) (int64, error) {
	r.runeSize = 0
	size := r.Len()
	if size == 0 {
		return 0, nil
	}
	n, err := write(r.data[r.position:])
	if n > size {
		panic(complaint)
	}
	r.position += n
	if n != size && err == nil {
		err = io.ErrShortWrite
	}
	return int64(n), err
}
