// Package coverage serves programs that are built with `go build -cover`. gominic measures coverage
// only in tests, so each function fails as it does under gc for a program built without that flag.
package coverage

import (
	"errors"
	"io"
)

func notBuiltForCoverage() error {
	return errors.New("error: no meta-data available (binary not built with -cover?)")
}

func lacksAtomicCounters(function string) error {
	return errors.New(function + " invoked for program built with -covermode=<invalid> (please use -covermode=atomic)")
}

func WriteMetaDir(dir string) error     { return notBuiltForCoverage() }
func WriteMeta(w io.Writer) error       { return notBuiltForCoverage() }
func WriteCountersDir(dir string) error { return lacksAtomicCounters("WriteCountersDir") }
func WriteCounters(w io.Writer) error   { return lacksAtomicCounters("WriteCounters") }
func ClearCounters() error              { return errors.New("program not built with -cover") }
