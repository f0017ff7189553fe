package fmt

// The characters that scanning reads, with one of lookahead. A failure unwinds by panicking,
// because it must also stop a Scanner's method in ScanState.SkipSpace, which returns no error.

import (
	"errors"
	"internal/ucd"
	"io"
	"sync"
	"unicode/utf8"
)

type scanStyle uint8

const (
	byWords  scanStyle = iota // a newline is a space
	byLine                    // a newline ends the input
	byFormat                  // a newline must be matched
)

const (
	endOfInput rune = -1
	unlimited       = 1 << 62
)

type input struct {
	// The source is runes if that is set, or else text followed by what reader gives.
	runes  io.RuneScanner
	text   string
	reader io.Reader
	octets [utf8.UTFMax]byte

	last       rune
	lastSize   int
	isHeldBack bool // last is to be read again
	hasEnded   bool
	style      scanStyle
	width      int // of the current directive
	allowance  int // what is left of width
	token      []byte
}

var idleInputs sync.Pool

func inputFrom(reader io.Reader, text string) *input {
	in, ok := idleInputs.Get().(*input)
	if !ok {
		in = new(input)
	}
	in.runes, _ = reader.(io.RuneScanner)
	in.reader, in.text, in.width, in.allowance = reader, text, unlimited, unlimited
	return in
}

// release returns the lookahead to a source that can take it.
func (in *input) release() {
	if in.isHeldBack && in.runes != nil {
		in.runes.UnreadRune()
	}
	if cap(in.token) <= maxIdleBuffer {
		*in = input{token: in.token[:0]}
		idleInputs.Put(in)
	}
}

type abort struct{ cause error }

func fail(message string) { panic(abort{errors.New(message)}) }

func check(err error) {
	if err != nil {
		panic(abort{err})
	}
}

// abortCause turns the result of recover into an error, and passes on other panics.
func abortCause(recovered any) error {
	if stop, ok := recovered.(abort); ok || recovered == nil {
		return stop.cause
	}
	panic(recovered)
}

// decode reads from a source that has no ReadRune, never taking more bytes than it must.
func (in *input) decode() (rune, int, error) {
	for in.reader != nil && !utf8.FullRuneInString(in.text) {
		have := copy(in.octets[:], in.text)
		if _, err := io.ReadFull(in.reader, in.octets[have:have+1]); err == io.EOF {
			break
		} else if err != nil {
			return 0, 0, err
		}
		if c := in.octets[0]; c < utf8.RuneSelf {
			return rune(c), 1, nil
		}
		in.text = string(in.octets[:have+1])
	}
	if in.text == "" {
		return 0, 0, io.EOF
	}
	r, size := utf8.DecodeRuneInString(in.text)
	in.text = in.text[size:]
	return r, size, nil
}

func (in *input) ReadRune() (r rune, size int, err error) {
	switch {
	case in.hasEnded || in.allowance <= 0:
		return 0, 0, io.EOF
	case in.isHeldBack:
		r, size, in.isHeldBack = in.last, in.lastSize, false
	case in.runes != nil:
		r, size, err = in.runes.ReadRune()
	default:
		r, size, err = in.decode()
	}
	if err != nil {
		in.hasEnded, in.lastSize = err == io.EOF, 0
		return r, size, err
	}
	in.last, in.lastSize = r, size
	in.allowance--
	in.hasEnded = r == '\n' && in.style == byLine
	return r, size, nil
}

func (in *input) back() {
	in.isHeldBack, in.hasEnded = in.lastSize > 0, false
	in.allowance++
}

func (in *input) UnreadRune() error {
	in.back()
	return nil
}

func (in *input) Read([]byte) (int, error) {
	return 0, errors.New("ScanState's Read should not be called. Use ReadRune")
}

func (in *input) Width() (int, bool) {
	if in.width == unlimited {
		return 0, false
	}
	return in.width, true
}

func (in *input) next() rune {
	r, _, err := in.ReadRune()
	if err == nil {
		return r
	}
	if err != io.EOF {
		check(err)
	}
	return endOfInput
}

func (in *input) peek() rune {
	if in.isHeldBack && in.allowance > 0 {
		return in.last
	}
	r := in.next()
	if r != endOfInput {
		in.back()
	}
	return r
}

// needMore fails if the input ends before an item, and needNext if it ends within one.
func (in *input) needMore() {
	if in.peek() == endOfInput {
		check(io.EOF)
	}
}

func (in *input) needNext() rune {
	r := in.next()
	if r == endOfInput {
		check(io.ErrUnexpectedEOF)
	}
	return r
}

func isOneOf(r rune, set string) bool {
	for i := range len(set) {
		if rune(set[i]) == r {
			return true
		}
	}
	return false
}

func (in *input) skipOneOf(set string) bool {
	if !isOneOf(in.peek(), set) {
		return false
	}
	in.next()
	return true
}

// takeOneOf adds the next character to the token if it is in the set.
func (in *input) takeOneOf(set string) bool {
	if !in.skipOneOf(set) {
		return false
	}
	in.token = append(in.token, byte(in.last))
	return true
}

func (in *input) takeWhile(accepts func(rune) bool) {
	for r := in.next(); r != endOfInput; r = in.next() {
		if !accepts(r) {
			in.back()
			return
		}
		in.token = utf8.AppendRune(in.token, r)
	}
}

func isSpace(r rune) bool {
	if r < utf8.RuneSelf {
		return r == ' ' || r >= '\t' && r <= '\r'
	}
	return ucd.IsSpace(r)
}

func isNotSpace(r rune) bool { return !isSpace(r) }

// skipBlanks skips spaces other than newlines.
func (in *input) skipBlanks() {
	for r := in.peek(); r != '\n' && isSpace(r); r = in.peek() {
		in.next()
	}
}

func (in *input) SkipSpace() {
	for r := in.next(); r != endOfInput; r = in.next() {
		if !isSpace(r) {
			in.back()
			return
		}
		if r == '\n' && in.style != byWords {
			fail("unexpected newline")
		}
	}
}

func (in *input) Token(skipSpace bool, f func(rune) bool) (token []byte, err error) {
	defer func() { err = abortCause(recover()) }()
	if skipSpace {
		in.SkipSpace()
	}
	if f == nil {
		f = isNotSpace
	}
	in.token = in.token[:0]
	in.takeWhile(f)
	return in.token, nil
}
