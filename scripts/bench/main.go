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
	"strings"
	"syscall"
	"time"
)

var (
	runs  = flag.Int("runs", 5, "runs of each program, of which the best counts")
	only  = flag.String("only", "", "a regular expression for the names of the programs")
	flags = flag.String("flags", "", "flags for gominic")
	cpu   = flag.Bool("cpu", false, "count processor time, which a busy machine disturbs less")
	write = flag.Bool("write", false, "put the table and its chart into docs/")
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

func timed(words ...string) (output []byte, seconds, megabytes float64) {
	command := exec.Command(words[0], words[1:]...)
	command.Stderr = os.Stderr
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

func measure(name, scratch string) result {
	r := result{name: name}
	source, expected := must(os.ReadFile("bench/"+name+".go")), must(os.ReadFile("bench/"+name+".out"))
	edited := filepath.Join(scratch, name+".go")
	compilers := []struct {
		build      []string
		executable string
		*figures
	}{
		{append([]string{"bin/gominic", "build"}, strings.Fields(*flags)...), filepath.Join(scratch, "gominic"), &r.gominic},
		{[]string{"go", "build"}, filepath.Join(scratch, "gc"), &r.gc},
	}
	for range 3 { // the first may have to compile the library
		// A new declaration keeps either cache from knowing the program.
		check(os.WriteFile(edited, fmt.Appendf(source, "\nvar edit = %d\n", time.Now().UnixNano()), 0o644))
		for _, c := range compilers {
			_, seconds, _ := timed(append(c.build, "-o", c.executable, edited)...)
			lower(&c.buildSeconds, seconds)
			c.kilobytes = float64(must(os.Stat(c.executable)).Size()) / 1024
		}
	}
	for range *runs {
		for _, c := range compilers {
			output, seconds, megabytes := timed(c.executable)
			if !bytes.Equal(output, expected) {
				log.Panicf("%s from %s printed\n%s", name, c.build[0], output)
			}
			lower(&c.seconds, seconds)
			lower(&c.megabytes, megabytes)
		}
	}
	return r
}

// pauseTable measures the collectors' longest pauses, once each.
func pauseTable(scratch string) string {
	ours, theirs := filepath.Join(scratch, "gominic"), filepath.Join(scratch, "gc")
	timed("bin/gominic", "build", "-o", ours, "bench/runtime/costs.go")
	timed("go", "build", "-o", theirs, "bench/runtime/costs.go")
	table := "| Live heap | gominic's longest pause | gc's |\n| --- | --: | --: |\n"
	for _, size := range []string{"100MB", "1GB"} {
		table += "| " + size + " |"
		for _, executable := range []string{ours, theirs} {
			output, _, _ := timed(executable, "pause-"+size)
			pause := regexp.MustCompile(`longest pause (\S+),`).FindSubmatch(output)[1]
			table += fmt.Sprintf(" %.2f ms |", must(time.ParseDuration(string(pause))).Seconds()*1000)
		}
		table += "\n"
	}
	return table
}

func main() {
	flag.Parse()
	scratch := must(os.MkdirTemp("", "gominic-bench-"))
	defer os.RemoveAll(scratch)
	var results []result
	fmt.Print(tableHead)
	for _, file := range must(filepath.Glob("bench/*.out")) {
		if name := strings.TrimSuffix(filepath.Base(file), ".out"); must(regexp.MatchString(*only, name)) {
			results = append(results, measure(name, scratch))
			fmt.Print(results[len(results)-1].row())
		}
	}
	fmt.Print(meanRow(results))
	pauses := ""
	if *only == "" {
		pauses = pauseTable(scratch)
		fmt.Print("\n", pauses)
	}
	if *write {
		publish(results, pauses)
	}
}
