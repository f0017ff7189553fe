// Package log writes messages one to a line, each after a header such as the date and time.
package log

import (
	"fmt"
	"io"
	"os"
	"path"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
	"time"
)

// The parts of a line's header.
const (
	Ldate         = 1 << iota // 2009/01/23
	Ltime                     // 01:23:23
	Lmicroseconds             // 01:23:23.123123
	Llongfile                 // /a/b/d.go:23
	Lshortfile                // d.go:23, in place of Llongfile
	LUTC                      // rather than local time
	Lmsgprefix                // the prefix follows the header rather than leading it
	LstdFlags     = Ldate | Ltime
)

// A Logger writes each message with one call of Write. Goroutines may share it.
type Logger struct {
	// The settings are atomic, so that a slow writer does not hold up the formatting of messages.
	prefix   atomic.Value
	flags    atomic.Int64
	discards atomic.Bool

	writing sync.Mutex
	out     io.Writer
}

// New returns a logger with the given destination, prefix and header.
func New(out io.Writer, prefix string, flag int) *Logger {
	l := &Logger{}
	l.SetFlags(flag)
	l.SetPrefix(prefix)
	l.SetOutput(out)
	return l
}

// Flags returns the parts of the header.
func (l *Logger) Flags() int { return int(l.flags.Load()) }

// SetFlags chooses the parts of the header.
func (l *Logger) SetFlags(flag int) { l.flags.Store(int64(flag)) }

// Prefix returns the text that starts each line.
func (l *Logger) Prefix() string {
	prefix, _ := l.prefix.Load().(string)
	return prefix
}

// SetPrefix sets the text that starts each line.
func (l *Logger) SetPrefix(prefix string) { l.prefix.Store(prefix) }

// Writer returns the destination.
func (l *Logger) Writer() io.Writer {
	l.writing.Lock()
	defer l.writing.Unlock()
	return l.out
}

// SetOutput sets the destination.
func (l *Logger) SetOutput(w io.Writer) {
	l.writing.Lock()
	defer l.writing.Unlock()
	l.out = w
	l.discards.Store(w == io.Discard)
}

// An origin is where a message comes from: the code at pc, or else a number of frames above the
// function that calls emit.
type origin struct {
	pc    uintptr
	depth int
}

var fromCaller = origin{depth: 1}

var idleLines sync.Pool

// emit writes a header followed by what appendText adds.
func (l *Logger) emit(from origin, appendText func([]byte) []byte) error {
	if l.discards.Load() {
		return nil
	}
	space, ok := idleLines.Get().(*[]byte)
	if !ok {
		space = new([]byte)
	}
	line := appendText(l.appendHeader((*space)[:0], from))
	if len(line) == 0 || line[len(line)-1] != '\n' {
		line = append(line, '\n')
	}
	l.writing.Lock()
	defer l.writing.Unlock()
	_, err := l.out.Write(line)
	if cap(line) <= 64<<10 {
		*space = line
		idleLines.Put(space)
	}
	return err
}

func (l *Logger) appendHeader(line []byte, from origin) []byte {
	flags, prefix := l.Flags(), l.Prefix()
	if flags&Lmsgprefix == 0 {
		line, prefix = append(line, prefix...), ""
	}
	if flags&(Ldate|Ltime|Lmicroseconds) != 0 {
		line = appendTime(line, flags)
	}
	if flags&(Llongfile|Lshortfile) != 0 {
		file, number := from.locate()
		if flags&Lshortfile != 0 {
			file = path.Base(file)
		}
		line = append(append(line, file...), ':')
		line = append(strconv.AppendInt(line, int64(number), 10), ": "...)
	}
	return append(line, prefix...)
}

func (from origin) locate() (file string, line int) {
	if from.pc != 0 {
		frame, _ := runtime.CallersFrames([]uintptr{from.pc}).Next()
		file, line = frame.File, frame.Line
	} else {
		const ownFrames = 3 // locate, appendHeader and emit
		_, file, line, _ = runtime.Caller(ownFrames + from.depth)
	}
	if file == "" {
		return "???", 0
	}
	return file, line
}

func appendTime(line []byte, flags int) []byte {
	now := time.Now()
	if flags&LUTC != 0 {
		now = now.UTC()
	}
	if flags&Ldate != 0 {
		year, month, day := now.Date()
		line = appendPairs(appendPair(line, year/100), '/', year%100, int(month), day)
	}
	if flags&(Ltime|Lmicroseconds) != 0 {
		hour, minute, second := now.Clock()
		line = appendPairs(line, ':', hour, minute, second)
	}
	if flags&Lmicroseconds != 0 {
		// The leading 1 keeps the zeros, and is then overwritten by the point.
		point := len(line) - 1
		line = append(strconv.AppendInt(line[:point], int64(1e6+now.Nanosecond()/1e3), 10), ' ')
		line[point] = '.'
	}
	return line
}

func appendPair(line []byte, n int) []byte { return append(line, '0'+byte(n/10), '0'+byte(n%10)) }

func appendPairs(line []byte, separator byte, numbers ...int) []byte {
	for _, n := range numbers {
		line = append(appendPair(line, n), separator)
	}
	line[len(line)-1] = ' '
	return line
}

func literally(s string) func([]byte) []byte {
	return func(line []byte) []byte { return append(line, s...) }
}

// Output logs s. A calldepth of 1 attributes it to the caller of Output.
func (l *Logger) Output(calldepth int, s string) error {
	return l.emit(origin{depth: calldepth}, literally(s))
}

// Print logs its operands as fmt.Print formats them.
func (l *Logger) Print(v ...any) {
	l.emit(fromCaller, func(line []byte) []byte { return fmt.Append(line, v...) })
}

// Printf logs its operands as fmt.Printf formats them.
func (l *Logger) Printf(format string, v ...any) {
	l.emit(fromCaller, func(line []byte) []byte { return fmt.Appendf(line, format, v...) })
}

// Println logs its operands as fmt.Println formats them.
func (l *Logger) Println(v ...any) {
	l.emit(fromCaller, func(line []byte) []byte { return fmt.Appendln(line, v...) })
}

// logged logs s for the caller's caller, and returns it.
func (l *Logger) logged(s string) string {
	l.emit(origin{depth: 2}, literally(s))
	return s
}

func exitAfter(string) { os.Exit(1) }

// Fatal is Print followed by os.Exit(1).
func (l *Logger) Fatal(v ...any) { exitAfter(l.logged(fmt.Sprint(v...))) }

// Fatalf is Printf followed by os.Exit(1).
func (l *Logger) Fatalf(format string, v ...any) { exitAfter(l.logged(fmt.Sprintf(format, v...))) }

// Fatalln is Println followed by os.Exit(1).
func (l *Logger) Fatalln(v ...any) { exitAfter(l.logged(fmt.Sprintln(v...))) }

// Panic is Print followed by a panic with the message.
func (l *Logger) Panic(v ...any) { panic(l.logged(fmt.Sprint(v...))) }

// Panicf is Printf followed by a panic with the message.
func (l *Logger) Panicf(format string, v ...any) { panic(l.logged(fmt.Sprintf(format, v...))) }

// Panicln is Println followed by a panic with the message.
func (l *Logger) Panicln(v ...any) { panic(l.logged(fmt.Sprintln(v...))) }
