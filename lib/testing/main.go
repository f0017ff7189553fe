package testing

import (
	"flag"
	"fmt"
	"internal/rt"
	"math/rand"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"
)

// InternalTest is a test as the generated main function lists it.
type InternalTest struct {
	Name string
	F    func(*T)
}

// M is what a TestMain function is given.
type M struct {
	match       matchFunc
	tests       []InternalTest
	benchmarks  []InternalBenchmark
	fuzzTargets []InternalFuzzTarget
	examples    []InternalExample
	deps        testDeps
}

// testDeps is what the generated main package provides.
type testDeps interface {
	ImportPath() string
	// SetExitCode says how to exit if TestMain returns.
	SetExitCode(code int)
}

// MainStart is for the main function that the test command generates.
func MainStart(deps testDeps, tests []InternalTest, benchmarks []InternalBenchmark,
	fuzzTargets []InternalFuzzTarget, examples []InternalExample) *M {
	Init()
	if deps != nil {
		packageUnderTest = deps.ImportPath()
		covered, _ = deps.(coveredProgram)
	}
	return &M{matchPattern, tests, benchmarks, fuzzTargets, examples, deps}
}

// Main runs tests, benchmarks and examples, and exits.
func Main(matchString func(pat, str string) (bool, error), tests []InternalTest,
	benchmarks []InternalBenchmark, examples []InternalExample) {
	m := MainStart(nil, tests, benchmarks, nil, examples)
	m.match = matchString
	os.Exit(m.Run())
}

// Run runs everything that the flags select, and returns the status to exit with.
func (m *M) Run() (code int) {
	if !flag.Parsed() {
		flag.Parse()
	}
	announce("", "")
	startDirectory, _ = os.Getwd()
	rt.TestsAreRunning = options.panicOnExit0
	defer func() { rt.TestsAreRunning = false }()
	switch {
	case options.parallel < 1:
		fmt.Fprintln(os.Stderr, "testing: -parallel can only be given a positive integer")
		code = 2
	case options.list != "":
		m.list()
	case m.passes():
		announce("", marked("PASS\n"))
		finishProfiles()
	default:
		announce("", marked("FAIL\n"))
		finishProfiles()
		code = 1
	}
	if m.deps != nil {
		m.deps.SetExitCode(code)
	}
	return code
}

func (m *M) passes() bool {
	m.shuffle()
	startProfiles()
	deadline, stopAlarm := startAlarm()
	ranTests, testsPass := runTests(m.match, deadline, m.tests)
	var seedTests []InternalTest
	for _, target := range m.fuzzTargets {
		seedTests = append(seedTests, InternalTest{target.Name, target.asTest})
	}
	ranSeeds, seedsPass := runTests(m.match, deadline, seedTests)
	ranExamples, examplesPass := runExamples(m.match, m.examples)
	stopAlarm()
	if !ranTests && !ranSeeds && !ranExamples && options.bench == "" {
		fmt.Fprintln(os.Stderr, "testing: warning: no tests to run")
	}
	return testsPass && seedsPass && examplesPass && runBenchmarks(m.match, m.benchmarks)
}

// RunTests runs the tests that -test.run selects, and reports whether they pass.
func RunTests(matchString func(pat, str string) (bool, error), tests []InternalTest) (ok bool) {
	_, ok = runTests(matchString, time.Time{}, tests)
	return ok
}

func runTests(match matchFunc, deadline time.Time, tests []InternalTest) (ranAny, ok bool) {
	ok = true
	for _, processors := range processorCounts() {
		runtime.GOMAXPROCS(processors)
		for range options.count {
			ran, passed := runSuite(match, deadline, func(root *T) {
				for _, test := range tests {
					root.Run(test.Name, test.F)
				}
			})
			if ranAny, ok = ranAny || ran, ok && passed; !ran {
				break
			}
		}
	}
	return ranAny, ok
}

func (m *M) list() {
	show := func(name string) {
		if ok, err := m.match(options.list, name); err != nil {
			giveUp("testing: invalid regexp in -test.list (%q): %v", options.list, err)
		} else if ok {
			fmt.Println(name)
		}
	}
	for _, test := range m.tests {
		show(test.Name)
	}
	for _, benchmark := range m.benchmarks {
		show(benchmark.Name)
	}
	for _, target := range m.fuzzTargets {
		show(target.Name)
	}
	for _, example := range m.examples {
		show(example.Name)
	}
}

func (m *M) shuffle() {
	if options.shuffle == "off" {
		return
	}
	seed, err := strconv.ParseInt(options.shuffle, 10, 64)
	if options.shuffle == "on" {
		seed = time.Now().UnixNano()
	} else if err != nil {
		giveUp(`testing: -shuffle should be "off", "on", or a valid integer: %v`, err)
	}
	fmt.Println("-test.shuffle", seed)
	source := rand.New(rand.NewSource(seed))
	shuffleWith(source, m.tests)
	shuffleWith(source, m.benchmarks)
}

func shuffleWith[T any](source *rand.Rand, list []T) {
	source.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
}

// startAlarm has the program panic, showing every goroutine, once -test.timeout has passed.
func startAlarm() (deadline time.Time, stop func() bool) {
	if options.timeout <= 0 {
		return time.Time{}, func() bool { return false }
	}
	alarm := time.AfterFunc(options.timeout, func() {
		finishProfiles()
		var running []string
		for test, start := range runningTests.Range {
			elapsed := time.Since(start.(time.Time)).Round(time.Second)
			running = append(running, fmt.Sprintf("\n\t%s (%v)", test.(*T).name, elapsed))
		}
		message := "test timed out after " + options.timeout.String()
		if slices.Sort(running); running != nil {
			message += "\nrunning tests:" + strings.Join(running, "")
		}
		debug.SetTraceback("all")
		panic(message)
	})
	return time.Now().Add(options.timeout), alarm.Stop
}
