package testing

// Measuring one benchmark.

import (
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode"
)

// B is the state of a benchmark.
type B struct {
	N int

	// While Loop runs, the iterations left before it next looks at the clock.
	loopsLeft int
	usesLoop  bool
	loopEnded bool

	common
	body        func(*B)
	series      *series
	hasChildren bool
	result      BenchmarkResult

	isTiming       bool
	since          time.Time
	allocatedSince usage
	allocated      usage
	bytes          int64
	extra          map[string]float64
	showsAllocs    bool
	parallelism    int
}

// StartTimer resumes the measurement. It is running when the benchmark starts.
func (b *B) StartTimer() {
	if !b.isTiming {
		b.allocatedSince, b.since, b.isTiming = allocatedSoFar(), time.Now(), true
	}
}

// StopTimer pauses the measurement.
func (b *B) StopTimer() {
	if b.isTiming {
		b.elapsed, b.isTiming = b.Elapsed(), false
		now := allocatedSoFar()
		b.allocated.objects += now.objects - b.allocatedSince.objects
		b.allocated.bytes += now.bytes - b.allocatedSince.bytes
	}
}

// ResetTimer forgets what has been measured and reported so far.
func (b *B) ResetTimer() {
	wasTiming := b.isTiming
	b.extra = make(map[string]float64, 16) // so that ReportMetric is not charged for it
	b.isTiming, b.elapsed, b.allocated = false, 0, usage{}
	if wasTiming {
		b.StartTimer()
	}
}

// Elapsed returns the time measured so far.
func (b *B) Elapsed() time.Duration {
	if b.isTiming {
		return b.elapsed + time.Since(b.since)
	}
	return b.elapsed
}

// SetBytes says how many bytes an iteration processes, for the MB/s column.
func (b *B) SetBytes(n int64) { b.bytes = n }

// ReportAllocs is -benchmem for this benchmark alone.
func (b *B) ReportAllocs() { b.showsAllocs = true }

// ReportMetric adds a column to the result, or replaces the one with that unit.
func (b *B) ReportMetric(n float64, unit string) {
	if unit == "" {
		panic("metric unit must not be empty")
	}
	if strings.ContainsFunc(unit, unicode.IsSpace) {
		panic("metric unit must not contain whitespace")
	}
	b.extra[unit] = n
}

const maxIterations = 1e9

// nextCount returns how many iterations to try after done of them, or 0 if those were enough.
func (b *B) nextCount(done int) int {
	goal, elapsed := options.benchTime, max(b.Elapsed(), 1)
	switch {
	case goal.iterations > done:
		return goal.iterations
	case goal.iterations > 0 || elapsed >= goal.duration || done >= maxIterations:
		return 0
	}
	// Aim a little high, and distrust an estimate from few iterations.
	growth := min(1.2*float64(goal.duration)/float64(elapsed), 100)
	return min(max(int(float64(done)*growth), done+1), maxIterations)
}

// Loop reports whether to run another iteration. It times only the loop, and leaves the number of
// iterations in b.N.
func (b *B) Loop() bool {
	if b.loopsLeft > 0 {
		b.loopsLeft--
		return true
	}
	return b.extendLoop()
}

// extendLoop runs a few times per benchmark, and stays out of the loop that is being timed.
//
//go:noinline
func (b *B) extendLoop() bool {
	if !b.isTiming {
		b.Fatal("B.Loop called with timer stopped")
	}
	if !b.usesLoop {
		b.usesLoop, b.N = true, 1
		b.ResetTimer()
		return true
	}
	total := b.nextCount(b.N)
	if total == 0 {
		b.StopTimer()
		b.loopEnded = true
		return false
	}
	b.loopsLeft, b.N = total-b.N-1, total
	return true
}

// runOnce calls the body with b.N set to count, on a goroutine that FailNow may end.
func (b *B) runOnce(count int) {
	b.N, b.loopsLeft, b.usesLoop, b.loopEnded, b.parallelism, b.ctx = count, 0, false, false, 1, nil
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		defer b.cleanUp()
		runtime.GC()
		b.ResetTimer()
		b.StartTimer()
		b.body(b)
		b.StopTimer()
		if b.usesLoop && !b.loopEnded && !b.Failed() {
			b.Error("benchmark function returned without B.Loop() == false (break or return in loop?)")
		}
	}()
	<-finished
}

// measure runs a body that has been run once until it has used up its budget.
func (b *B) measure() {
	for !b.usesLoop && !b.Failed() && !b.Skipped() {
		count := b.nextCount(b.N)
		if count == 0 {
			break
		}
		b.runOnce(count)
	}
	b.result = BenchmarkResult{b.N, b.elapsed, b.bytes, b.allocated.objects, b.allocated.bytes, b.extra}
}

// SetParallelism makes RunParallel use p goroutines for each processor.
func (b *B) SetParallelism(p int) {
	if p > 0 {
		b.parallelism = p
	}
}

// PB hands out iterations to one goroutine of RunParallel.
type PB struct {
	unclaimed   *atomic.Int64
	batch, left int64
}

// Next reports whether to run another iteration.
func (pb *PB) Next() bool {
	if pb.left <= 0 {
		pb.left = min(pb.batch, pb.unclaimed.Add(-pb.batch)+pb.batch)
	}
	pb.left--
	return pb.left >= 0
}

// RunParallel shares b.N iterations among goroutines that each run body.
func (b *B) RunParallel(body func(*PB)) {
	workers := b.parallelism * runtime.GOMAXPROCS(0)
	var unclaimed atomic.Int64
	unclaimed.Store(int64(b.N))
	// Batches make the shared counter cheap, and are small enough to spread the work evenly.
	batch := int64(min(max(b.N/workers/100, 1), 10000))
	var running sync.WaitGroup
	for range workers {
		running.Add(1)
		go func() {
			defer running.Done()
			body(&PB{unclaimed: &unclaimed, batch: batch})
		}()
	}
	running.Wait()
	if unclaimed.Load() >= 0 && !b.Failed() {
		b.Fatal("RunParallel: body exited without pb.Next() == false")
	}
}
