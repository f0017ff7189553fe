package testing

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync/atomic"
)

// coveredProgram is what the generated main package provides under -cover.
type coveredProgram interface {
	// CoverSettings gives the mode, and the words that follow the percentage.
	CoverSettings() (mode, scope string)
	// Covered gives, for each package, the lines of its profile without their counts, and its
	// counters. Those are nil if the package is not part of the program.
	Covered() (blocks []string, counters [][]uint32)
}

var covered coveredProgram

// CoverMode returns "set", "count" or "atomic", or "" if coverage is not being measured.
func CoverMode() (mode string) {
	if covered != nil {
		mode, _ = covered.CoverSettings()
	}
	return mode
}

func eachBlock(visit func(block string, count uint32)) {
	blocks, counters := covered.Covered()
	for pkg, lines := range blocks {
		for i, block := range strings.Split(lines, "\n") {
			if counters[pkg] == nil {
				visit(block, 0)
			} else {
				visit(block, atomic.LoadUint32(&counters[pkg][i]))
			}
		}
	}
}

// Coverage returns the share of the blocks that have run so far, or 0 without -cover.
func Coverage() float64 {
	if covered == nil {
		return 0
	}
	var run, all float64
	eachBlock(func(_ string, count uint32) { run, all = run+float64(min(count, 1)), all+1 })
	return run / max(all, 1)
}

func reportCoverage() {
	mode, scope := covered.CoverSettings()
	profile := []byte("mode: " + mode + "\n")
	var run, all int
	eachBlock(func(block string, count uint32) {
		statements, _ := strconv.Atoi(block[strings.LastIndexByte(block, ' ')+1:])
		run, all = run+statements*int(min(count, 1)), all+statements
		profile = fmt.Appendf(profile, "%s %d\n", block, count)
	})
	if all == 0 {
		fmt.Println("coverage: [no statements]")
	} else {
		fmt.Printf("coverage: %.1f%% of statements%s\n", 100*float64(run)/float64(all), scope)
	}
	writeOutput(profiles.cover, func(w io.Writer) error {
		_, err := w.Write(profile)
		return err
	})
}

// CoverBlock is a block of source, as the coverage tools of old releases described it.
type CoverBlock struct {
	Line0 uint32
	Col0  uint16
	Line1 uint32
	Col1  uint16
	Stmts uint16
}

// Cover is what those tools passed to RegisterCover.
type Cover struct {
	Mode            string
	Counters        map[string][]uint32
	Blocks          map[string][]CoverBlock
	CoveredPackages string
}

// RegisterCover has no effect, as in current releases of Go.
func RegisterCover(c Cover) {}
