package testing

// What tests print. Without -v a test's lines collect in its log, which joins its parent's log,
// indented, if the test fails. With -v only the verdicts take that route, and for -json nothing does.

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"
)

const indent = "    "

var console struct {
	sync.Mutex
	out     io.Writer // standard output, as it was before any test could replace it
	speaker string    // the test whose lines are being printed
}

// announce prints text that names its own test.
func announce(speaker, text string) {
	console.Lock()
	defer console.Unlock()
	if console.out == nil {
		console.out = os.Stdout
	}
	console.speaker = speaker
	io.WriteString(console.out, text)
}

// marked sets a line apart from what tests print, if a tool is reading.
func marked(line string) string {
	if options.marksLines {
		return "\x16" + line
	}
	return line
}

// handBack tells a tool that the output now belongs to another test, or to none.
func handBack(speaker string) {
	if options.marksLines {
		announce(speaker, marked("=== NAME  "+speaker+"\n"))
	}
}

// say prints a test's lines, naming the test first if another has printed since.
func say(speaker string, lines []byte) {
	console.Lock()
	defer console.Unlock()
	if console.speaker != speaker && (console.speaker != "" || options.marksLines) {
		io.WriteString(console.out, marked("=== NAME  "+speaker+"\n"))
	}
	console.speaker = speaker
	console.out.Write(lines)
}

func (c *common) announceEvent(event string) {
	if c.streams {
		announce(c.name, marked(fmt.Sprintf("=== %-5s %s\n", event, c.name)))
	}
}

func giveUp(format string, operands ...any) {
	fmt.Fprintf(os.Stderr, format+"\n", operands...)
	os.Exit(1)
}

func indented(lines []byte) []byte {
	var text []byte
	for line := range bytes.Lines(lines) {
		text = append(append(text, indent...), line...)
	}
	return text
}

// listener returns c, or the nearest of its parents that is still running.
func (c *common) listener() *common {
	for c != nil && (c.isOver.Load() || c.isInBubble) {
		c = c.parent
	}
	return c
}

func (c *common) write(text []byte) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.unfinished = append(c.unfinished, text...)
	end := bytes.LastIndexByte(c.unfinished, '\n') + 1
	lines := indented(c.unfinished[:end])
	c.unfinished = c.unfinished[end:]
	if !c.streams {
		c.log = append(c.log, lines...)
	} else if end > 0 {
		say(c.name, lines)
	}
}

func (c *common) finishLine() {
	c.mutex.Lock()
	isPending := len(c.unfinished) > 0
	c.mutex.Unlock()
	if isPending {
		c.write([]byte{'\n'})
	}
}

// record logs a message for the caller's caller.
func (c *common) record(message string) {
	message = strings.TrimSuffix(message, "\n")
	to := c.listener()
	if to == nil {
		panic("Log in goroutine after " + c.name + " has completed: " + message)
	}
	message = c.locate(stackAbove(2)) + ": " + strings.ReplaceAll(message, "\n", "\n"+indent) + "\n"
	to.finishLine()
	to.write([]byte(message))
}

type logWriter struct{ test *common }

func (w logWriter) Write(text []byte) (int, error) {
	to := w.test.listener()
	if to == nil {
		panic("Write called after " + w.test.name + " has completed")
	}
	to.write(text)
	return len(text), nil
}

// Output returns a writer to the test's log, which adds no file and line.
func (c *common) Output() io.Writer {
	if c.listener() == nil {
		panic("Output called after " + c.name + " has completed")
	}
	return logWriter{c}
}

// Attr prints, under -v, a property of the test for other tools to read.
func (c *common) Attr(key, value string) {
	switch {
	case strings.ContainsFunc(key, unicode.IsSpace):
		c.Errorf("disallowed whitespace in attribute key %q", key)
	case strings.ContainsAny(value, "\r\n"):
		c.Errorf("disallowed newline in attribute value %q", value)
	case c.streams:
		announce(c.name, marked("=== ATTR  "+c.name+" "+key+" "+value+"\n"))
	}
}

// passUp hands a heading and the test's log to its parent, or prints them if it has no other.
func (c *common) passUp(heading string) {
	c.mutex.Lock()
	text := append([]byte(heading), c.log...)
	c.log = nil
	c.mutex.Unlock()
	if c.parent.parent == nil || options.marksLines {
		announce(c.name, string(text))
		return
	}
	c.parent.mutex.Lock()
	defer c.parent.mutex.Unlock()
	c.parent.log = append(c.parent.log, indented(text)...)
}

func verdictLine(verdict, name string, elapsed time.Duration) string {
	return marked(fmt.Sprintf("--- %s: %s (%.2fs)\n", verdict, name, elapsed.Seconds()))
}

// stackAbove returns the stack, less the given number of frames from its caller on.
func stackAbove(skipped int) []uintptr {
	var space [64]uintptr
	return append([]uintptr(nil), space[:runtime.Callers(skipped+2, space[:])]...)
}

// Helper makes logs name the caller of the function that calls it, rather than that function.
func (c *common) Helper() {
	var site [1]uintptr
	runtime.Callers(2, site[:])
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.helpers == nil {
		c.helpers = map[uintptr]bool{}
	}
	c.helpers[site[0]] = true
}

func (c *common) isHelper(function string) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for site := range c.helpers {
		if frame, _ := runtime.CallersFrames([]uintptr{site}).Next(); frame.Function == function {
			return true
		}
	}
	return false
}

// locate returns the file and line of the first frame that is not a helper's. The stack of a
// subtest or a cleanup continues with the one that started or registered it.
func (c *common) locate(stack []uintptr) string {
	found := runtime.Frame{File: "???", Line: 1}
	for frames := runtime.CallersFrames(stack); ; {
		frame, _ := frames.Next()
		name, isOwn := strings.CutPrefix(frame.Function, "testing.")
		switch {
		case isOwn && strings.HasPrefix(name, "(*common).runCleanups"):
			frames = runtime.CallersFrames(c.cleaningFor)
		case isOwn && (name == "(*T).execute" || name == "(*T).executeInBubble") && c.parent.parent != nil:
			frames, c = runtime.CallersFrames(c.startedBy), c.parent
		case frame.Function == "":
			return position(found)
		case isOwn || strings.HasPrefix(name, "runtime.") || strings.HasPrefix(name, "reflect."):
		case c.isHelper(frame.Function):
			found = frame
		case loopsOfHelpersAreHelpers && c.isHelper(functionAround(frame.Function)):
			for found = frame; found.Function != "" && found.Function != functionAround(frame.Function); {
				found, _ = frames.Next()
			}
		default:
			return position(frame)
		}
	}
}

// functionAround takes the name of a loop's body, such as pkg.f-range1, to that of its function.
func functionAround(name string) string {
	start := strings.LastIndexByte(name, '/') + 1
	own, _, _ := strings.Cut(name[start:], "-range")
	return name[:start+len(own)]
}

func position(frame runtime.Frame) string {
	if !options.fullPath {
		frame.File = path.Base(frame.File)
	}
	return frame.File + ":" + strconv.Itoa(frame.Line)
}
