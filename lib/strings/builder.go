package strings

import (
	"internal/text"
	"unicode/utf8"
)

// A Builder builds a string without copying it at the end. The zero value is empty. It must not be
// copied once it has been written to.
type Builder struct {
	home *Builder // where the Builder was first written
	buf  []byte
}

// claim stops two copies from appending to the same memory.
func (b *Builder) claim() {
	if b.home != b {
		if b.home != nil {
			panic("strings: illegal use of non-zero Builder copied by value")
		}
		b.home = b
	}
}

func (b *Builder) String() string { return freeze(b.buf) }
func (b *Builder) Len() int       { return len(b.buf) }
func (b *Builder) Cap() int       { return cap(b.buf) }
func (b *Builder) Reset()         { *b = Builder{} }

// Grow makes room for n more bytes.
func (b *Builder) Grow(n int) {
	b.claim()
	if n < 0 {
		panic("strings.Builder.Grow: negative count")
	}
	if n > cap(b.buf)-len(b.buf) {
		b.buf = append(text.Allocate(2*cap(b.buf) + n)[:0], b.buf...)
	}
}

func (b *Builder) Write(p []byte) (int, error) {
	b.claim()
	b.buf = append(b.buf, p...)
	return len(p), nil
}

func (b *Builder) WriteString(s string) (int, error) {
	b.claim()
	b.buf = append(b.buf, s...)
	return len(s), nil
}

func (b *Builder) WriteByte(c byte) error {
	b.claim()
	b.buf = append(b.buf, c)
	return nil
}

func (b *Builder) WriteRune(r rune) (int, error) {
	b.claim()
	before := len(b.buf)
	b.buf = utf8.AppendRune(b.buf, r)
	return len(b.buf) - before, nil
}
