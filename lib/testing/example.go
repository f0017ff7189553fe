package testing

import (
	"io"
	"os"
	"slices"
	"strings"
	"time"
)

// InternalExample is an example as the generated main function lists it.
type InternalExample struct {
	Name      string
	F         func()
	Output    string
	Unordered bool
}

// RunExamples runs examples and reports whether each printed what it should.
func RunExamples(matchString func(pat, str string) (bool, error), examples []InternalExample) (ok bool) {
	_, ok = runExamples(matchString, examples)
	return ok
}

func runExamples(match matchFunc, examples []InternalExample) (ranAny, ok bool) {
	filter, ok := newFilter("-test.run", options.run, match), true
	for _, example := range examples {
		if isWanted, _ := filter.admits(example.Name); isWanted {
			ranAny, ok = true, example.run() && ok
			handBack("")
		}
	}
	return ranAny, ok
}

// captureStdout diverts os.Stdout until the function it returns is called.
func captureStdout() (finish func() string) {
	reader, writer, err := os.Pipe()
	if err != nil {
		giveUp("%v", err)
	}
	captured := make(chan string)
	go func() {
		text, _ := io.ReadAll(reader)
		reader.Close()
		captured <- string(text)
	}()
	original := os.Stdout
	os.Stdout = writer
	return func() string {
		os.Stdout = original
		writer.Close()
		return <-captured
	}
}

func (e InternalExample) run() (ok bool) {
	if options.verbose {
		announce(e.Name, marked("=== RUN   "+e.Name+"\n"))
	}
	finishCapture, start, hasReturned := captureStdout(), time.Now(), false
	defer func() {
		complaint := e.judge(finishCapture())
		if ok = complaint == "" && hasReturned; !ok {
			announce(e.Name, verdictLine("FAIL", e.Name, time.Since(start))+complaint)
		} else if options.verbose {
			announce(e.Name, verdictLine("PASS", e.Name, time.Since(start)))
		}
		if cause := recover(); cause != nil {
			panic(cause)
		} else if !hasReturned {
			panic(errAbandoned)
		}
	}()
	e.F()
	hasReturned = true
	return true
}

func (e InternalExample) judge(printed string) (complaint string) {
	got, want := strings.TrimSpace(printed), strings.TrimSpace(e.Output)
	switch {
	case !e.Unordered && got != want:
		return "got:\n" + got + "\nwant:\n" + want + "\n"
	case e.Unordered && !slices.Equal(sortedLines(got), sortedLines(want)):
		return "got:\n" + printed + "\nwant (unordered):\n" + e.Output + "\n"
	}
	return ""
}

func sortedLines(text string) []string { return slices.Sorted(strings.SplitSeq(text, "\n")) }
