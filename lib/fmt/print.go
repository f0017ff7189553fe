// Package fmt formats and scans text, with the verbs that Go documents.
//
// Printing walks type descriptors directly, so it needs neither package reflect nor allocation.
//
// No printing function writes to an operand or keeps any part of one after it returns. The only
// code that sees an operand is the Format, GoString, Error or String method of the operand or of a
// value inside it, and the error that Errorf makes for %w. Escape analysis relies on this.
package fmt

import (
	"internal/mirror"
	"internal/rt"
	"io"
	"os"
	"strconv"
	"sync"
	"unicode/utf8"
)

// Stringer gives the text of a value for %v, %s, %q, %x and %X.
type Stringer interface {
	String() string
}

// GoStringer gives the text of a value for %#v.
type GoStringer interface {
	GoString() string
}

// Formatter takes over the formatting of a value for every verb but %T and %p.
type Formatter interface {
	Format(f State, verb rune)
}

// State is what a Formatter writes to, along with the options of the directive being formatted.
type State interface {
	Write(b []byte) (n int, err error)
	Width() (wid int, ok bool)
	Precision() (prec int, ok bool)
	Flag(c int) bool
}

// FormatString rebuilds the directive, such as "%+8.2f", that state and verb stand for.
func FormatString(state State, verb rune) string {
	text := append(make([]byte, 0, 24), '%')
	for _, flag := range []byte(" +-#0") {
		if state.Flag(int(flag)) {
			text = append(text, flag)
		}
	}
	if width, ok := state.Width(); ok {
		text = strconv.AppendInt(text, int64(width), 10)
	}
	if precision, ok := state.Precision(); ok {
		text = strconv.AppendInt(append(text, '.'), int64(precision), 10)
	}
	return string(utf8.AppendRune(text, verb))
}

// A printer collects the output of one call.
type printer struct {
	out []byte
	options
	skipsMethods bool // while describing a misused verb
	showsPanic   bool // while printing what a method panicked with
	allowsWrap   bool // in Errorf
	wrapped      []int
}

var idlePrinters sync.Pool

// Larger buffers are dropped, so that one huge message does not pin its memory.
const maxIdleBuffer = 64 << 10

func newPrinter() *printer {
	if p, ok := idlePrinters.Get().(*printer); ok {
		return p
	}
	return &printer{out: make([]byte, 0, 128)}
}

func (p *printer) release() {
	if cap(p.out) <= maxIdleBuffer {
		p.out, p.options = p.out[:0], options{}
		idlePrinters.Put(p)
	}
}

func (p *printer) finishWriting(w io.Writer) (int, error) {
	n, err := w.Write(p.out)
	p.release()
	return n, err
}

func (p *printer) finishString() string {
	s := string(p.out)
	p.release()
	return s
}

func (p *printer) finishAppending(b []byte) []byte {
	b = append(b, p.out...)
	p.release()
	return b
}

func (p *printer) put(s string)   { p.out = append(p.out, s...) }
func (p *printer) putByte(c byte) { p.out = append(p.out, c) }

func (p *printer) Write(b []byte) (int, error) {
	p.out = append(p.out, b...)
	return len(b), nil
}

func (p *printer) WriteString(s string) (int, error) {
	p.put(s)
	return len(s), nil
}

func joined(operands []any) *printer {
	p := newPrinter()
	needsSpace := false
	for i := range operands {
		t := mirror.TypeOf(operands[i])
		isString := t != nil && t.Kind == rt.String
		if needsSpace && !isString {
			p.putByte(' ')
		}
		p.operand(&operands[i], 'v')
		needsSpace = !isString
	}
	return p
}

func line(operands []any) *printer {
	p := newPrinter()
	for i := range operands {
		if i > 0 {
			p.putByte(' ')
		}
		p.operand(&operands[i], 'v')
	}
	p.putByte('\n')
	return p
}

func formatted(format string, operands []any) *printer {
	p := newPrinter()
	p.format(format, operands)
	return p
}

// Print writes its operands to standard output, with a space between two that are not strings.
func Print(a ...any) (n int, err error) { return joined(a).finishWriting(os.Stdout) }

// Println writes its operands to standard output, separated by spaces and ended by a newline.
func Println(a ...any) (n int, err error) { return line(a).finishWriting(os.Stdout) }

// Printf writes its operands to standard output as the format directs.
func Printf(format string, a ...any) (n int, err error) {
	return formatted(format, a).finishWriting(os.Stdout)
}

// Fprint is Print to w.
func Fprint(w io.Writer, a ...any) (n int, err error) { return joined(a).finishWriting(w) }

// Fprintln is Println to w.
func Fprintln(w io.Writer, a ...any) (n int, err error) { return line(a).finishWriting(w) }

// Fprintf is Printf to w.
func Fprintf(w io.Writer, format string, a ...any) (n int, err error) {
	return formatted(format, a).finishWriting(w)
}

// Sprint returns what Print would write.
func Sprint(a ...any) string { return joined(a).finishString() }

// Sprintln returns what Println would write.
func Sprintln(a ...any) string { return line(a).finishString() }

// Sprintf returns what Printf would write.
func Sprintf(format string, a ...any) string { return formatted(format, a).finishString() }

// Append appends what Print would write to b.
func Append(b []byte, a ...any) []byte { return joined(a).finishAppending(b) }

// Appendln appends what Println would write to b.
func Appendln(b []byte, a ...any) []byte { return line(a).finishAppending(b) }

// Appendf appends what Printf would write to b.
func Appendf(b []byte, format string, a ...any) []byte {
	return formatted(format, a).finishAppending(b)
}
