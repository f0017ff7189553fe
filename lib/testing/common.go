// Package testing runs the tests, benchmarks, examples and fuzz seeds of a package.
package testing

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// TB is what T, B and F have in common.
type TB interface {
	ArtifactDir() string
	Attr(key, value string)
	Chdir(dir string)
	Cleanup(func())
	Context() context.Context
	Error(args ...any)
	Errorf(format string, args ...any)
	Fail()
	FailNow()
	Failed() bool
	Fatal(args ...any)
	Fatalf(format string, args ...any)
	Helper()
	Log(args ...any)
	Logf(format string, args ...any)
	Name() string
	Output() io.Writer
	Setenv(key, value string)
	Skip(args ...any)
	SkipNow()
	Skipf(format string, args ...any)
	Skipped() bool
	TempDir() string

	state() *common
}

// common is a node in the tree of tests. The root has no name and runs no function of its own.
// The zero value works on its own, since some tests of helpers make a T with new.
type common struct {
	name       string
	parent     *common
	streams    bool      // its log is printed as it comes
	isInBubble bool      // it stands in for its parent, whose log it shares
	startedBy  []uintptr // the stack of the call of Run

	failed, skipped atomic.Bool
	hasReturned     atomic.Bool // or has called FailNow or SkipNow
	isOver          atomic.Bool
	isCleaningUp    atomic.Bool
	elapsed         time.Duration

	mutex       sync.Mutex
	log         []byte
	unfinished  []byte // the start of a line written to Output
	helpers     map[uintptr]bool
	cleanups    []cleanup
	cleaningFor []uintptr // the stack that registered the running cleanup
	ctx         context.Context
	cancel      context.CancelFunc
	directories directories
}

type cleanup struct {
	run          func()
	registeredBy []uintptr
}

func (c *common) state() *common { return c }

// Name returns the test's name, after those of its parents.
func (c *common) Name() string { return c.name }

// Failed reports whether the test or one of its subtests has failed.
func (c *common) Failed() bool { return c.failed.Load() }

// Skipped reports whether the test was skipped.
func (c *common) Skipped() bool { return c.skipped.Load() }

// Fail marks the test as failed, and lets it go on.
func (c *common) Fail() {
	for test := c; test != nil; test = test.parent {
		test.failed.Store(true)
	}
	if c.isOver.Load() {
		panic("Fail in goroutine after " + c.name + " has completed")
	}
}

// FailNow marks the test as failed and ends its goroutine, which must be the caller's.
func (c *common) FailNow() {
	c.Fail()
	c.stop()
}

// SkipNow marks the test as skipped and ends its goroutine, which must be the caller's.
func (c *common) SkipNow() {
	c.skipped.Store(true)
	c.stop()
}

func (c *common) stop() {
	c.hasReturned.Store(true)
	runtime.Goexit()
}

// Log records its operands as fmt.Println formats them. They are shown on failure or under -v.
func (c *common) Log(args ...any) { c.record(fmt.Sprintln(args...)) }

// Logf is Log with a format.
func (c *common) Logf(format string, args ...any) { c.record(fmt.Sprintf(format, args...)) }

// Error is Log and then Fail.
func (c *common) Error(args ...any) {
	c.record(fmt.Sprintln(args...))
	c.Fail()
}

// Errorf is Logf and then Fail.
func (c *common) Errorf(format string, args ...any) {
	c.record(fmt.Sprintf(format, args...))
	c.Fail()
}

// Fatal is Log and then FailNow.
func (c *common) Fatal(args ...any) {
	c.record(fmt.Sprintln(args...))
	c.FailNow()
}

// Fatalf is Logf and then FailNow.
func (c *common) Fatalf(format string, args ...any) {
	c.record(fmt.Sprintf(format, args...))
	c.FailNow()
}

// Skip is Log and then SkipNow.
func (c *common) Skip(args ...any) {
	c.record(fmt.Sprintln(args...))
	c.SkipNow()
}

// Skipf is Logf and then SkipNow.
func (c *common) Skipf(format string, args ...any) {
	c.record(fmt.Sprintf(format, args...))
	c.SkipNow()
}

// Context returns a context that is canceled just before the cleanups run.
func (c *common) Context() context.Context {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.ctx == nil {
		c.ctx, c.cancel = context.WithCancel(context.Background())
	}
	return c.ctx
}

// Cleanup has f called when the test and its subtests have ended. The latest is called first.
func (c *common) Cleanup(f func()) {
	registeredBy := stackAbove(1)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.cleanups = append(c.cleanups, cleanup{f, registeredBy})
}

func (c *common) cleanUp() {
	c.Context()
	c.cancel()
	c.isCleaningUp.Store(true)
	defer c.isCleaningUp.Store(false)
	c.runCleanups()
}

// runCleanups reaches every cleanup, even if one panics or ends the goroutine.
func (c *common) runCleanups() {
	defer func() {
		if next := c.takeCleanup(); next != nil {
			defer c.runCleanups()
			next()
		}
	}()
	for next := c.takeCleanup(); next != nil; next = c.takeCleanup() {
		next()
	}
}

func (c *common) takeCleanup() func() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var last cleanup
	if count := len(c.cleanups); count > 0 {
		last, c.cleanups = c.cleanups[count-1], c.cleanups[:count-1]
	}
	c.cleaningFor = last.registeredBy
	return last.run
}
