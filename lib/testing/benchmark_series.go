package testing

// Choosing benchmarks and printing their results.

import (
	"bytes"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
)

// InternalBenchmark is a benchmark as the generated main function lists it.
type InternalBenchmark struct {
	Name string
	F    func(b *B)
}

// A series is one pass over a package's benchmarks. Benchmark runs without one, and prints nothing.
type series struct {
	filter     *filter
	processors []int
	nameWidth  int
	hasHeader  bool
}

// Benchmark measures f. If f calls Run, the result is the sum of one iteration of each part.
func Benchmark(f func(b *B)) BenchmarkResult {
	b := &B{body: f}
	if b.runOnce(1); b.isMeasurable() {
		b.measure()
	}
	return b.result
}

func (b *B) isMeasurable() bool { return !b.hasChildren && !b.Failed() && !b.Skipped() }

// RunBenchmarks runs the benchmarks that -test.bench selects.
func RunBenchmarks(matchString func(pat, str string) (bool, error), benchmarks []InternalBenchmark) {
	runBenchmarks(matchString, benchmarks)
}

func runBenchmarks(match matchFunc, benchmarks []InternalBenchmark) (ok bool) {
	if options.bench == "" {
		return true
	}
	s := &series{filter: newFilter("-test.bench", options.bench, match), processors: processorCounts()}
	for _, benchmark := range benchmarks {
		if isWanted, _ := s.filter.admits(benchmark.Name); isWanted {
			s.nameWidth = max(s.nameWidth, s.widthFor(benchmark.Name))
		}
	}
	root := &B{series: s}
	for _, benchmark := range benchmarks {
		root.Run(benchmark.Name, benchmark.F)
	}
	return !root.Failed()
}

func withProcessors(name string, count int) string {
	if count == 1 {
		return name
	}
	return name + "-" + strconv.Itoa(count)
}

func (s *series) widthFor(name string) int {
	count := slices.Max(s.processors)
	return len(withProcessors(name, count)) + len(withProcessors("", count)) + 1
}

// Run runs f as a benchmark of its own, and reports whether it did not fail. A benchmark that calls
// Run is not measured itself.
func (b *B) Run(name string, f func(b *B)) bool {
	b.hasChildren = true
	if b.series == nil {
		b.result.addIteration(Benchmark(f))
		return true
	}
	s := b.series
	name = s.filter.fullName(&b.common, name)
	isWanted, isPartial := s.filter.admits(name)
	if !isWanted {
		return true
	}
	if options.verbose {
		s.printHeader()
		if options.marksLines {
			announce(name, marked("=== RUN   "+name+"\n"))
		}
		announce(name, name+"\n")
	}
	child := b.newChild(name, f)
	child.runOnce(1)
	if child.isMeasurable() && !isPartial {
		b.printMeasurements(child)
	} else if child.Failed() {
		child.printLog("FAIL", name)
	} else if child.Skipped() && options.verbose {
		child.printLog("SKIP", name)
	} else if options.verbose && len(child.log) > 0 {
		child.printLog("BENCH", name)
	}
	return !child.Failed()
}

func (b *B) newChild(name string, body func(*B)) *B {
	child := &B{body: body, series: b.series, showsAllocs: b.showsAllocs || options.benchMem}
	child.name, child.parent, child.streams = name, &b.common, options.verbose
	return child
}

func (r *BenchmarkResult) addIteration(part BenchmarkResult) {
	if part.Bytes == 0 || r.N > 0 && r.Bytes == 0 {
		r.Bytes = 0
	} else {
		r.Bytes += part.Bytes
	}
	r.N = 1
	r.T += time.Duration(part.NsPerOp())
	r.MemAllocs += uint64(part.AllocsPerOp())
	r.MemBytes += uint64(part.AllocedBytesPerOp())
}

// printMeasurements prints a line for each count of processors and each repetition.
func (b *B) printMeasurements(first *B) {
	s := b.series
	s.printHeader()
	width := len(withProcessors(first.name, slices.Max(s.processors))) + 1
	if width > s.nameWidth {
		s.nameWidth = width + 8
	}
	run := first
	for _, processors := range s.processors {
		isStale := runtime.GOMAXPROCS(processors) != processors && first.usesLoop
		name := withProcessors(first.name, processors)
		label := fmt.Sprintf("%-*s\t", s.nameWidth, name)
		for range options.count {
			if !options.verbose {
				announce("", label)
			}
			if run == nil || isStale {
				run, isStale = b.newChild(first.name, first.body), false
				run.runOnce(1)
			}
			run.measure()
			run.printResult(name, label)
			run = nil
		}
	}
}

func (b *B) printResult(name, label string) {
	if b.Failed() {
		b.printLog("FAIL", name)
		return
	}
	line := b.result.String()
	if options.verbose {
		line = label + line
	}
	if b.showsAllocs {
		line += "\t" + b.result.MemString()
	}
	announce("", line+"\n")
	if len(b.log) > 0 {
		const maxLines = 10
		if lines := bytes.SplitAfterN(b.log, []byte("\n"), maxLines+1); len(lines) > maxLines {
			b.log = append(b.log[:len(b.log)-len(lines[maxLines])], "\t... [output truncated]\n"...)
		}
		b.printLog("BENCH", name)
	}
	handBack("")
}

func (b *B) printLog(verdict, name string) {
	b.finishLine()
	announce("", marked(fmt.Sprintf("--- %s: %s\n%s", verdict, name, b.log)))
}

func (s *series) printHeader() {
	if s.hasHeader {
		return
	}
	s.hasHeader = true
	header := "goos: " + runtime.GOOS + "\ngoarch: " + runtime.GOARCH + "\n"
	if packageUnderTest != "" {
		header += "pkg: " + packageUnderTest + "\n"
	}
	cpuInfo, _ := os.ReadFile("/proc/cpuinfo")
	if _, rest, ok := strings.Cut(string(cpuInfo), "model name\t: "); ok {
		model, _, _ := strings.Cut(rest, "\n")
		header += "cpu: " + model + "\n"
	}
	announce("", header)
}
