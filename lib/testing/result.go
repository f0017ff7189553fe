package testing

import (
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"time"
)

// BenchmarkResult is what a benchmark measured, in total.
type BenchmarkResult struct {
	N         int
	T         time.Duration
	Bytes     int64 // processed by one iteration
	MemAllocs uint64
	MemBytes  uint64
	Extra     map[string]float64 // from ReportMetric, by unit; these override the figures above
}

func (r BenchmarkResult) perOperation(unit string, total int64) int64 {
	if reported, ok := r.Extra[unit]; ok {
		return int64(reported)
	}
	if r.N <= 0 {
		return 0
	}
	return total / int64(r.N)
}

// NsPerOp returns the time of one iteration.
func (r BenchmarkResult) NsPerOp() int64 { return r.perOperation("ns/op", int64(r.T)) }

// AllocsPerOp returns the allocations of one iteration.
func (r BenchmarkResult) AllocsPerOp() int64 { return r.perOperation("allocs/op", int64(r.MemAllocs)) }

// AllocedBytesPerOp returns the bytes that one iteration allocates.
func (r BenchmarkResult) AllocedBytesPerOp() int64 { return r.perOperation("B/op", int64(r.MemBytes)) }

// MemString returns the columns that -benchmem adds.
func (r BenchmarkResult) MemString() string {
	return fmt.Sprintf("%8d B/op\t%8d allocs/op", r.AllocedBytesPerOp(), r.AllocsPerOp())
}

// String returns the other columns of a benchmark's line, after its name.
func (r BenchmarkResult) String() string {
	metrics := map[string]float64{"ns/op": float64(r.T) / float64(r.N)}
	if r.Bytes > 0 && r.T > 0 {
		metrics["MB/s"] = float64(r.Bytes) * float64(r.N) / 1e6 / r.T.Seconds()
	}
	maps.Copy(metrics, r.Extra)
	text := fmt.Sprintf("%8d", r.N)
	if metrics["ns/op"] != 0 {
		text += column(metrics["ns/op"], "ns/op")
	}
	if metrics["MB/s"] != 0 {
		text += fmt.Sprintf("\t%7.2f MB/s", metrics["MB/s"])
	}
	for _, unit := range slices.Sorted(maps.Keys(metrics)) {
		if unit != "ns/op" && unit != "MB/s" && unit != "B/op" && unit != "allocs/op" {
			text += column(metrics[unit], unit)
		}
	}
	return text
}

// column shows four significant digits, and lines up the decimal points.
func column(value float64, unit string) string {
	width, places := 10, 0
	for size := math.Abs(value); size != 0 && !(size >= 999.95) && places < 7; size *= 10 {
		places++
		width = 11 + places
	}
	return fmt.Sprintf("\t%*.*f %s", width, places, value, unit)
}

type usage struct{ objects, bytes uint64 }

func allocatedSoFar() usage {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return usage{stats.Mallocs, stats.TotalAlloc}
}

// AllocsPerRun returns how many allocations a call of f makes on average, rounded down. It calls f
// once more than runs, to warm up, and with GOMAXPROCS at 1.
func AllocsPerRun(runs int, f func()) (avg float64) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	f()
	before := allocatedSoFar()
	for range runs {
		f()
	}
	return float64((allocatedSoFar().objects - before.objects) / uint64(runs))
}
