package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
)

type table struct {
	heading string // of the first column
	results []result
}

func (t table) head() string {
	return "| " + t.heading + " | Time | Peak memory | Executable | Build time | gc's time | gc's peak |\n" +
		"| --- | --: | --: | --: | --: | --: | --: |\n"
}

// String is empty for a table that has not been measured.
func (t table) String() string {
	if t.results == nil {
		return ""
	}
	text := t.head()
	for _, r := range t.results {
		text += r.row()
	}
	return text + meanRow(t.results)
}

func (r result) ratios() [4]float64 {
	a, b := r.gominic, r.gc
	return [4]float64{
		a.seconds / b.seconds, a.megabytes / b.megabytes,
		a.kilobytes / b.kilobytes, a.buildSeconds / b.buildSeconds,
	}
}

func cells(name string, ratios [4]float64) string {
	return fmt.Sprintf("| %s | %.2f | %.2f | %.2f | %.2f |", name, ratios[0], ratios[1], ratios[2], ratios[3])
}

func (r result) row() string {
	return fmt.Sprintf("%s %.2f s | %.0f MB |\n", cells(r.name, r.ratios()), r.gc.seconds, r.gc.megabytes)
}

func meanRow(results []result) string {
	means := [4]float64{1, 1, 1, 1}
	for _, r := range results {
		for i, ratio := range r.ratios() {
			means[i] *= math.Pow(ratio, 1/float64(len(results)))
		}
	}
	return cells("**Geometric mean**", means) + " | |\n"
}

// chart draws the ratios of time as bars, on a background of its own that suits light and dark pages.
func chart(results []result) string {
	const left, top, rowHeight, span = 90.0, 40, 22, 480.0
	results = slices.SortedFunc(slices.Values(results), func(a, b result) int {
		return cmp.Compare(a.ratios()[0], b.ratios()[0])
	})
	unit, bottom := span/max(1, results[len(results)-1].ratios()[0]), top+rowHeight*len(results)
	var svg strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&svg, format+"\n", args...) }
	line(`<svg xmlns="http://www.w3.org/2000/svg" width="620" height="%d" font-family="sans-serif" font-size="13">`, bottom+28)
	line(`<rect width="100%%" height="100%%" fill="white"/>`)
	line(`<text x="%v" y="24" font-weight="bold">Run time under gominic, as a fraction of gc's (shorter is faster)</text>`, left)
	line(`<path d="M%.1f %dV%d" stroke="#888" stroke-dasharray="4"/>`, left+unit, top-4, bottom+4)
	line(`<text x="%.1f" y="%d" text-anchor="middle">gc</text>`, left+unit, bottom+18)
	for i, r := range results {
		ratio, y, colour := r.ratios()[0], top+rowHeight*i, "#2a7ab0"
		if ratio > 1 {
			colour = "#c8602c"
		}
		line(`<text x="%v" y="%d" text-anchor="end">%s</text>`, left-8, y+13, r.name)
		line(`<rect x="%v" y="%d" width="%.1f" height="17" fill="%s"/>`, left, y, ratio*unit, colour)
		line(`<text x="%.1f" y="%d" text-anchor="end" fill="white">%.2f</text>`, left+ratio*unit-5, y+13, ratio)
	}
	return svg.String() + "</svg>\n"
}

// publish replaces the tables in docs/performance.md that have been measured, and the chart.
func publish(apps, programs table, pauses string) {
	const page = "docs/performance.md"
	text := string(must(os.ReadFile(page)))
	tables := map[string]string{"Application": apps.String(), "Program": programs.String(), "Live heap": pauses}
	for heading, table := range tables {
		if old := regexp.MustCompile(`(?m)^\| ` + heading + ` .*\n(\|.*\n)*`); table != "" {
			text = old.ReplaceAllLiteralString(text, table)
		}
	}
	check(os.WriteFile(page, []byte(text), 0o644))
	if apps.results != nil {
		check(os.WriteFile("docs/performance.svg", []byte(chart(apps.results)), 0o644))
	}
}
