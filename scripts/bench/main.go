// Bench builds each program of bench/ with gominic and with gc, runs the two in turn, and prints
// gominic's figures as ratios to gc's. docs/performance.md gives the method.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
)

var (
	runs  = flag.Int("runs", 5, "runs of each program, of which the best counts")
	only  = flag.String("only", "", "a regular expression for the names of the programs")
	flags = flag.String("flags", "", "flags for gominic")
	cpu   = flag.Bool("cpu", false, "count processor time, which a busy machine disturbs less")
	write = flag.Bool("write", false, "put the tables and the chart into docs/")
	pgo   = flag.Bool("pgo", false, "run only the applications, each built with a profile that the same compiler recorded")

	onlyApps  = flag.Bool("apps", false, "run only the applications")
	skipsApps = flag.Bool("files", false, "run only the single files, which need nothing downloaded")
)

// The figures of one program under one compiler.
type figures struct{ seconds, megabytes, kilobytes, buildSeconds float64 }

type result struct {
	name        string
	gominic, gc figures
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func timed(directory string, words ...string) (output []byte, seconds, megabytes float64) {
	command := exec.Command(words[0], words[1:]...)
	command.Dir, command.Stderr = directory, os.Stderr
	start := time.Now()
	output, err := command.Output()
	if err != nil {
		log.Panicf("%s: %v", command, err)
	}
	elapsed, state := time.Since(start), command.ProcessState
	if *cpu {
		elapsed = state.UserTime() + state.SystemTime()
	}
	return output, elapsed.Seconds(), float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}

// lower keeps the least of several measurements.
func lower(best *float64, value float64) {
	if *best == 0 || value < *best {
		*best = value
	}
}

// A program is built in its directory, from a copy of its source that may be edited.
type program struct {
	name, directory, target, source string
	expected                        []byte // or nil, for whatever it prints under gc
}

type compiler struct {
	tool       string
	flags      []string
	executable string
	*figures
}

func (c compiler) build(p program, flags ...string) (seconds float64) {
	words := slices.Concat([]string{c.tool, "build"}, c.flags, flags, []string{"-o", c.executable, p.target})
	_, seconds, _ = timed(p.directory, words...)
	return seconds
}

// recordProfile returns the flag that builds the program with a profile of itself.
func (c compiler) recordProfile(p program) string {
	profile := c.executable + ".pprof"
	c.build(p, "-tags=profile")
	timed("", "env", "APPS_PROFILE="+profile, c.executable)
	return "-pgo=" + profile
}

func measure(p program, scratch string) result {
	r := result{name: p.name}
	compilers := []compiler{
		{"go", nil, filepath.Join(scratch, "gc"), &r.gc},
		{must(filepath.Abs("bin/gominic")), strings.Fields(*flags), filepath.Join(scratch, "gominic"), &r.gominic},
	}
	for i, c := range compilers {
		if *pgo {
			compilers[i].flags = append(c.flags, c.recordProfile(p))
		}
	}
	source := must(os.ReadFile(p.source))
	for range 3 { // the first may have to compile the libraries
		// A new declaration keeps either cache from knowing the program.
		check(os.WriteFile(p.source, fmt.Appendf(source, "\nvar edit = %d\n", time.Now().UnixNano()), 0o644))
		for _, c := range compilers {
			lower(&c.buildSeconds, c.build(p))
			c.kilobytes = float64(must(os.Stat(c.executable)).Size()) / 1024
		}
	}
	for range *runs {
		for _, c := range compilers {
			output, seconds, megabytes := timed("", c.executable)
			if p.expected == nil {
				p.expected = output
			} else if !bytes.Equal(output, p.expected) {
				log.Panicf("%s from %s printed\n%s", p.name, c.tool, output)
			}
			lower(&c.seconds, seconds)
			lower(&c.megabytes, megabytes)
		}
	}
	return r
}

// applications are the programs of bench/apps, which spend their time in other people's libraries.
func applications(copied string) (programs []program) {
	module := filepath.Join(copied, "apps")
	for _, source := range must(filepath.Glob(filepath.Join(module, "*", "main.go"))) {
		name := filepath.Base(filepath.Dir(source))
		programs = append(programs, program{name, module, "./" + name, source, nil})
	}
	return programs
}

func singleFiles(copied string) (programs []program) {
	for _, file := range must(filepath.Glob(filepath.Join(copied, "*.out"))) {
		name := strings.TrimSuffix(filepath.Base(file), ".out")
		source := filepath.Join(copied, name+".go")
		programs = append(programs, program{name, copied, source, source, must(os.ReadFile(file))})
	}
	return programs
}

// measureAll prints a table as it goes.
func measureAll(heading string, programs []program, scratch string) table {
	t := table{heading: heading}
	for _, p := range programs {
		if must(regexp.MatchString(*only, p.name)) {
			if t.results == nil {
				fmt.Print(t.head())
			}
			t.results = append(t.results, measure(p, scratch))
			fmt.Print(t.results[len(t.results)-1].row())
		}
	}
	if t.results != nil {
		fmt.Print(meanRow(t.results), "\n")
	}
	return t
}

// pauseTable measures the collectors' longest pauses, once each.
func pauseTable(scratch string) string {
	ours, theirs := filepath.Join(scratch, "gominic"), filepath.Join(scratch, "gc")
	timed("", "bin/gominic", "build", "-o", ours, "bench/runtime/costs.go")
	timed("", "go", "build", "-o", theirs, "bench/runtime/costs.go")
	table := "| Live heap | gominic's longest pause | gc's |\n| --- | --: | --: |\n"
	for _, size := range []string{"100MB", "1GB"} {
		table += "| " + size + " |"
		for _, executable := range []string{ours, theirs} {
			output, _, _ := timed("", executable, "pause-"+size)
			pause := regexp.MustCompile(`longest pause (\S+),`).FindSubmatch(output)[1]
			table += fmt.Sprintf(" %.2f ms |", must(time.ParseDuration(string(pause))).Seconds()*1000)
		}
		table += "\n"
	}
	return table
}

func main() {
	flag.Parse()
	if *write && (*only != "" || *pgo || *flags != "") {
		log.Fatal("-write records every program at the default settings, so it excludes -only, -pgo and -flags")
	}
	scratch := must(os.MkdirTemp("", "gominic-bench-"))
	defer os.RemoveAll(scratch)
	copied := filepath.Join(scratch, "bench")
	check(os.CopyFS(copied, os.DirFS("bench")))
	// Some of the applications take Go's sources as their input.
	goroot, _, _ := timed("", "go", "env", "GOROOT")
	check(os.Setenv("GOROOT", strings.TrimSpace(string(goroot))))

	var apps, programs table
	var pauses string
	if !*skipsApps {
		timed(filepath.Join(copied, "apps"), "go", "mod", "download")
		apps = measureAll("Application", applications(copied), scratch)
	}
	if !*onlyApps && !*pgo {
		programs = measureAll("Program", singleFiles(copied), scratch)
		if *only == "" {
			pauses = pauseTable(scratch)
			fmt.Print(pauses)
		}
	}
	if *write {
		publish(apps, programs, pauses)
	}
}
