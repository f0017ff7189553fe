package log

// The standard logger, which writes to standard error. Each function does what the method of the
// same name does.

import (
	"fmt"
	"io"
	"log/internal"
	"os"
)

var standard = New(os.Stderr, "", LstdFlags)

func init() {
	internal.DefaultOutput = func(pc uintptr, data []byte) error {
		return standard.emit(origin{pc: pc}, func(line []byte) []byte { return append(line, data...) })
	}
}

// Default returns the standard logger.
func Default() *Logger { return standard }

func Flags() int              { return standard.Flags() }
func SetFlags(flag int)       { standard.SetFlags(flag) }
func Prefix() string          { return standard.Prefix() }
func SetPrefix(prefix string) { standard.SetPrefix(prefix) }
func Writer() io.Writer       { return standard.Writer() }
func SetOutput(w io.Writer)   { standard.SetOutput(w) }

func Output(calldepth int, s string) error { return standard.Output(calldepth+1, s) }

func Print(v ...any) {
	standard.emit(fromCaller, func(line []byte) []byte { return fmt.Append(line, v...) })
}

func Printf(format string, v ...any) {
	standard.emit(fromCaller, func(line []byte) []byte { return fmt.Appendf(line, format, v...) })
}

func Println(v ...any) {
	standard.emit(fromCaller, func(line []byte) []byte { return fmt.Appendln(line, v...) })
}

func Fatal(v ...any)                 { exitAfter(standard.logged(fmt.Sprint(v...))) }
func Fatalf(format string, v ...any) { exitAfter(standard.logged(fmt.Sprintf(format, v...))) }
func Fatalln(v ...any)               { exitAfter(standard.logged(fmt.Sprintln(v...))) }
func Panic(v ...any)                 { panic(standard.logged(fmt.Sprint(v...))) }
func Panicf(format string, v ...any) { panic(standard.logged(fmt.Sprintf(format, v...))) }
func Panicln(v ...any)               { panic(standard.logged(fmt.Sprintln(v...))) }
