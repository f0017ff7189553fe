package testing

import (
	"errors"
	"flag"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"time"
)

// builtForTests is set by the test command with -X, so that Testing is right during initialization.
var builtForTests string

var packageUnderTest string

var options = struct {
	isRegistered                      bool
	run, skip, bench, list            string
	verbose, short, failFast          bool
	benchMem, fullPath, keepArtifacts bool
	panicOnExit0, marksLines          bool
	count                             uint
	parallel                          int
	timeout                           time.Duration
	benchTime                         budget
	cpus, shuffle, outputDir          string
}{count: 1, benchTime: budget{duration: time.Second}}

// Init defines the -test.* flags. Only a program that is not a test needs to call it.
func Init() {
	o := &options
	if o.isRegistered {
		return
	}
	o.isRegistered = true
	flag.StringVar(&o.run, "test.run", "", "run only the tests and examples that match `regexp`")
	flag.StringVar(&o.skip, "test.skip", "", "leave out the tests that match `regexp`")
	flag.StringVar(&o.bench, "test.bench", "", "run the benchmarks that match `regexp`")
	flag.StringVar(&o.list, "test.list", "", "print the names that match `regexp`, and run nothing")
	flag.Var(verbosity{}, "test.v", "print each test's name and log as it runs")
	flag.BoolVar(&o.short, "test.short", false, "ask long tests to do less")
	flag.BoolVar(&o.failFast, "test.failfast", false, "start no test after one has failed")
	flag.BoolVar(&o.benchMem, "test.benchmem", false, "print the allocations of benchmarks")
	flag.BoolVar(&o.fullPath, "test.fullpath", false, "print whole file names in logs")
	flag.BoolVar(&o.keepArtifacts, "test.artifacts", false, "keep what tests put in ArtifactDir")
	flag.BoolVar(&o.panicOnExit0, "test.paniconexit0", false, "panic if a test calls os.Exit(0)")
	flag.UintVar(&o.count, "test.count", 1, "run everything `n` times")
	flag.IntVar(&o.parallel, "test.parallel", runtime.GOMAXPROCS(0), "run up to `n` tests at once")
	flag.DurationVar(&o.timeout, "test.timeout", 0, "panic if the tests take longer than `d`")
	flag.Var(&o.benchTime, "test.benchtime", "run each benchmark for `d`, or N times if d is Nx")
	flag.StringVar(&o.cpus, "test.cpu", "", "run with each GOMAXPROCS in the comma-separated `list`")
	flag.StringVar(&o.shuffle, "test.shuffle", "off", "randomize the order: off, on or a seed")
	flag.StringVar(&o.outputDir, "test.outputdir", "", "keep artifacts and profiles under `dir`")
	defineProfileFlags()
}

func requireParsedFlags(function string) {
	if !options.isRegistered {
		panic("testing: " + function + " called before Init")
	}
	if !flag.Parsed() {
		panic("testing: " + function + " called before Parse")
	}
}

// Short reports whether -test.short is set.
func Short() bool {
	requireParsedFlags("Short")
	return options.short
}

// Verbose reports whether -test.v is set.
func Verbose() bool {
	requireParsedFlags("Verbose")
	return options.verbose
}

// Testing reports whether the program was built by the test command.
func Testing() bool { return builtForTests != "" }

// verbosity is the flag -test.v: a boolean, or "test2json" to mark the lines that tools read.
type verbosity struct{}

func (verbosity) IsBoolFlag() bool { return true }
func (v verbosity) String() string { return fmt.Sprint(v.Get()) }

func (verbosity) Get() any {
	if options.marksLines {
		return "test2json"
	}
	return options.verbose
}

func (verbosity) Set(text string) (err error) {
	if options.marksLines = text == "test2json"; options.marksLines {
		text = "true"
	}
	if options.verbose, err = strconv.ParseBool(text); err != nil {
		return errors.New("invalid flag -test.v=" + text)
	}
	return nil
}

// A budget is how long a benchmark runs: a time, or else a number of iterations.
type budget struct {
	duration   time.Duration
	iterations int
}

func (b *budget) String() string {
	if b.iterations > 0 {
		return strconv.Itoa(b.iterations) + "x"
	}
	return b.duration.String()
}

func (b *budget) Set(text string) (err error) {
	*b = budget{}
	if count, ok := strings.CutSuffix(text, "x"); ok {
		if b.iterations, err = strconv.Atoi(count); err != nil || b.iterations <= 0 {
			return errors.New("invalid count")
		}
	} else if b.duration, err = time.ParseDuration(text); err != nil || b.duration <= 0 {
		return errors.New("invalid duration")
	}
	return nil
}

// processorCounts returns the values of GOMAXPROCS to run with.
func processorCounts() []int {
	var counts []int
	for _, text := range strings.Fields(strings.ReplaceAll(options.cpus, ",", " ")) {
		count, err := strconv.Atoi(text)
		if err != nil || count <= 0 {
			giveUp("testing: invalid value %q for -test.cpu", text)
		}
		counts = append(counts, count)
	}
	if counts == nil {
		return []int{runtime.GOMAXPROCS(0)}
	}
	return counts
}
