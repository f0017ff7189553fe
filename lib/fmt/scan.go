package fmt

import (
	"io"
	"os"
	"unicode/utf8"
)

// Scanner is implemented by pointers to values that read themselves.
type Scanner interface {
	Scan(state ScanState, verb rune) error
}

// ScanState is the input that a Scanner reads from.
type ScanState interface {
	// ReadRune gives io.EOF past the directive's width, and after the newline that ends a Scanln.
	ReadRune() (r rune, size int, err error)
	// UnreadRune takes back the last ReadRune.
	UnreadRune() error
	// SkipSpace skips spaces, and newlines where the calling function treats them as spaces.
	SkipSpace()
	// Token reads the characters that satisfy f, or if f is nil, those up to a space. The result is
	// good until the next call.
	Token(skipSpace bool, f func(rune) bool) (token []byte, err error)
	// Width returns the directive's width, if it has one.
	Width() (wid int, ok bool)
	// Read always fails. It lets a ScanState be passed to Fscan.
	Read(buf []byte) (n int, err error)
}

// Scan reads values separated by spaces or newlines from standard input, and counts them.
func Scan(a ...any) (n int, err error) { return Fscan(os.Stdin, a...) }

// Scanln is like Scan, but the values must make up one line.
func Scanln(a ...any) (n int, err error) { return Fscanln(os.Stdin, a...) }

// Scanf reads values from standard input as the format directs, and counts them.
func Scanf(format string, a ...any) (n int, err error) { return Fscanf(os.Stdin, format, a...) }

// Fscan is Scan from r.
func Fscan(r io.Reader, a ...any) (n int, err error) { return inputFrom(r, "").scan(byWords, "", a) }

// Fscanln is Scanln from r.
func Fscanln(r io.Reader, a ...any) (n int, err error) {
	return inputFrom(r, "").scan(byLine, "", a)
}

// Fscanf is Scanf from r.
func Fscanf(r io.Reader, format string, a ...any) (n int, err error) {
	return inputFrom(r, "").scan(byFormat, format, a)
}

// Sscan is Scan from a string.
func Sscan(str string, a ...any) (n int, err error) { return inputFrom(nil, str).scan(byWords, "", a) }

// Sscanln is Scanln from a string.
func Sscanln(str string, a ...any) (n int, err error) {
	return inputFrom(nil, str).scan(byLine, "", a)
}

// Sscanf is Scanf from a string.
func Sscanf(str string, format string, a ...any) (n int, err error) {
	return inputFrom(nil, str).scan(byFormat, format, a)
}

func (in *input) scan(style scanStyle, format string, targets []any) (n int, err error) {
	in.style = style
	defer func() {
		err = abortCause(recover())
		in.release()
	}()
	if style == byFormat {
		in.followFormat(format, targets, &n)
		return n, nil
	}
	for ; n < len(targets); n++ {
		in.store(targets[n], 'v')
	}
	if style == byLine {
		in.finishLine("expected newline")
	}
	return n, nil
}

// finishLine reads spaces and then a newline or the end of the input.
func (in *input) finishLine(complaint string) {
	in.skipBlanks()
	if r := in.next(); r != '\n' && r != endOfInput {
		fail(complaint)
	}
}

// followFormat keeps *stored up to date, so that the count survives a failure.
func (in *input) followFormat(format string, targets []any, stored *int) {
	for format != "" {
		// Text that fails to match but starts with "%%" gets a second try, as a directive.
		if rest, ok := in.matchText(format); ok && len(rest) < len(format) {
			format = rest
		} else if format[0] == '%' {
			format = in.followDirective(format[1:], targets, stored)
		} else {
			fail("input does not match format")
		}
	}
	if *stored < len(targets) {
		fail("too many operands")
	}
}

// matchText matches format up to its first directive, and returns the rest.
func (in *input) matchText(format string) (rest string, ok bool) {
	for format != "" {
		r, size := utf8.DecodeRuneInString(format)
		switch {
		case isSpace(r):
			format = in.matchSpaces(format)
			continue
		case format == "%":
			fail("missing verb: % at end of format string")
		case r == '%' && format[1] != '%':
			return format, true
		case r == '%':
			size++
		}
		if in.needNext() != r {
			in.back()
			return "", false
		}
		format = format[size:]
	}
	return "", true
}

// matchSpaces matches the run of spaces and newlines that starts format, and returns the rest.
func (in *input) matchSpaces(format string) string {
	sawNewline, endsInBlank := false, false
	for format != "" {
		r, size := utf8.DecodeRuneInString(format)
		if !isSpace(r) {
			break
		}
		format = format[size:]
		if endsInBlank = r != '\n'; !endsInBlank {
			sawNewline = true
			in.finishLine("newline in format does not match input")
		}
	}
	if !sawNewline {
		if r := in.peek(); r == '\n' {
			in.next()
			fail("newline in input does not match format")
		} else if r != endOfInput && !isSpace(r) {
			in.next()
			fail("expected space in input to match format")
		}
	}
	if endsInBlank {
		in.skipBlanks()
	}
	return format
}

func (in *input) followDirective(format string, targets []any, stored *int) string {
	// The last byte is never part of the width, so there is always a verb.
	width, rest, hasWidth := readCount(format[:len(format)-1])
	rest = format[len(format)-1-len(rest):]
	verb, size := utf8.DecodeRuneInString(rest)
	if verb != 'c' {
		in.SkipSpace()
	}
	if verb == '%' {
		in.needMore()
		if !in.skipOneOf("%") {
			fail("missing literal %")
		}
		return rest[size:]
	}
	if *stored == len(targets) {
		fail("too few operands for format '%" + rest + "'")
	}
	if hasWidth {
		in.width, in.allowance = width, width
	}
	in.store(targets[*stored], verb)
	*stored++
	in.width, in.allowance = unlimited, unlimited
	return rest[size:]
}
