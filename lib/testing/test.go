package testing

// Each test runs on a goroutine of its own. A parallel test pauses until its parent's function
// has returned, and then runs while it holds one of the suite's slots.

import (
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A suite is one pass over a package's tests.
type suite struct {
	filter   *filter
	deadline time.Time
	slots    chan struct{} // holds a token for each test that is running
	ranAny   atomic.Bool
}

var (
	anyTestFailed atomic.Bool
	runningTests  sync.Map // from *T to when it started
)

// T is the state of a test.
type T struct {
	common
	suite *suite
	outer *T
	start time.Time

	isParallel, changesProcess bool
	yielded                    chan bool // tells Run that it may return; false if it must not
	resume                     chan struct{}
	hasParallelChildren        atomic.Bool
	parallelChildren           sync.WaitGroup
	hasChildren                atomic.Bool
}

// runSuite runs body as the root of a tree of tests.
func runSuite(match matchFunc, deadline time.Time, body func(root *T)) (ranAny, ok bool) {
	s := &suite{filter: newFilter("-test.run", options.run, match), deadline: deadline}
	s.slots = make(chan struct{}, max(options.parallel, 1))
	s.slots <- struct{}{}
	root := s.newTest(nil, "")
	go root.execute(body)
	<-root.yielded
	return s.ranAny.Load(), !root.Failed()
}

func (s *suite) newTest(outer *T, name string) *T {
	t := &T{suite: s, outer: outer, yielded: make(chan bool, 2), resume: make(chan struct{})}
	t.name, t.streams = name, options.verbose
	if outer != nil {
		t.parent = &outer.common
	}
	return t
}

// Run runs f as a subtest, until it ends or calls Parallel, and reports whether it has not failed.
func (t *T) Run(name string, f func(t *T)) bool {
	t.refuseInBubble("Run")
	if t.isCleaningUp.Load() {
		panic("testing: t.Run called during t.Cleanup")
	}
	t.hasChildren.Store(true)
	name = t.suite.filter.fullName(&t.common, name)
	if ok, _ := t.suite.filter.admits(name); !ok || options.failFast && anyTestFailed.Load() {
		return true
	}
	child := t.suite.newTest(t, name)
	child.startedBy = stackAbove(1)
	child.announceEvent("RUN")
	go child.execute(f)
	if !<-child.yielded {
		runtime.Goexit()
	}
	handBack(t.name)
	return !child.Failed()
}

func (t *T) startClock() {
	t.start = time.Now()
	if t.outer != nil {
		runningTests.Store(t, t.start)
	}
}

func (t *T) stopClock() {
	t.elapsed += max(time.Since(t.start), 0) // a crash in a bubble sees an earlier clock
	runningTests.Delete(t)
}

func (t *T) execute(f func(*T)) {
	defer func() { t.finish(recover()) }()
	defer func() {
		if !t.hasParallelChildren.Load() {
			t.cleanUp()
		}
	}()
	t.startClock()
	f(t)
	t.hasReturned.Store(true)
}

var errAbandoned = errors.New("test executed panic(nil) or runtime.Goexit")

func (t *T) finish(panicked any) {
	t.stopClock()
	stopsParent := false
	if panicked == nil && !t.hasReturned.Load() {
		if stopsParent = !t.isParallel && t.hasStoppedAncestor(); stopsParent {
			t.Errorf("%v: subtest may have called FailNow on a parent test", errAbandoned)
		} else {
			panicked = errAbandoned
		}
	}
	if panicked != nil {
		t.crash(panicked)
	}
	// Deferred, because a cleanup may end the goroutine.
	defer t.conclude(stopsParent)
	if t.hasParallelChildren.Load() {
		<-t.suite.slots
		close(t.resume)
		t.parallelChildren.Wait()
		t.suite.slots <- struct{}{}
		t.startClock()
		defer t.stopClock()
		t.cleanUp()
	}
}

func (t *T) hasStoppedAncestor() bool {
	for outer := t.outer; outer != nil; outer = outer.outer {
		if outer.hasReturned.Load() {
			return true
		}
	}
	return false
}

// crash prints the logs of the test and its parents, which would otherwise be lost, and panics.
func (t *T) crash(cause any) {
	t.Fail()
	for test := t; test.outer != nil; test = test.outer {
		if test != t {
			test.stopClock()
		}
		test.outer.finishLine()
		test.report()
		test.outer.cleanUpAfterCrash()
	}
	panic(cause)
}

// A second panic must not hide the first, or the logs.
func (t *T) cleanUpAfterCrash() {
	defer func() {
		if cause := recover(); cause != nil {
			t.write(fmt.Appendf(nil, "cleanup panicked with %v\n", cause))
		}
	}()
	t.cleanUp()
}

func (t *T) conclude(stopsParent bool) {
	if cause := recover(); cause != nil {
		t.crash(cause)
	}
	if t.outer != nil {
		t.report()
		if !t.hasChildren.Load() {
			t.suite.ranAny.Store(true)
		}
	}
	t.isOver.Store(true)
	if t.isParallel {
		<-t.suite.slots
		t.outer.parallelChildren.Done()
	}
	t.yielded <- !stopsParent
}

func (t *T) report() {
	t.finishLine()
	switch {
	case t.Failed():
		anyTestFailed.Store(true)
		t.passUp(verdictLine("FAIL", t.name, t.elapsed))
	case t.streams && t.Skipped():
		t.passUp(verdictLine("SKIP", t.name, t.elapsed))
	case t.streams:
		t.passUp(verdictLine("PASS", t.name, t.elapsed))
	}
}

const parallelConflict = "testing: test using t.Setenv, t.Chdir, or cryptotest.SetGlobalRandom " +
	"can not use t.Parallel"

// Parallel pauses the test, to run it later along with its parallel siblings.
func (t *T) Parallel() {
	t.refuseInBubble("Parallel")
	if t.isParallel {
		panic("testing: t.Parallel called multiple times")
	}
	if t.changesProcess {
		panic(parallelConflict)
	}
	t.isParallel = true
	t.stopClock()
	t.outer.hasParallelChildren.Store(true)
	t.outer.parallelChildren.Add(1)
	t.announceEvent("PAUSE")
	t.yielded <- true
	<-t.outer.resume
	t.suite.slots <- struct{}{}
	t.announceEvent("CONT")
	t.startClock()
}

func (t *T) claimProcess() {
	for test := t; test != nil; test = test.outer {
		if test.isParallel {
			panic(parallelConflict)
		}
	}
	t.changesProcess = true
}

// checkParallel is how testing/cryptotest claims the process.
func checkParallel(t *T) { t.claimProcess() }

// Setenv sets an environment variable until the test ends. A parallel test may not.
func (t *T) Setenv(key, value string) {
	t.claimProcess()
	t.common.Setenv(key, value)
}

// Chdir changes the working directory until the test ends. A parallel test may not.
func (t *T) Chdir(dir string) {
	t.claimProcess()
	t.common.Chdir(dir)
}

// Deadline returns when -timeout will end the tests, if it is set.
func (t *T) Deadline() (deadline time.Time, ok bool) {
	t.refuseInBubble("Deadline")
	return t.suite.deadline, !t.suite.deadline.IsZero()
}
