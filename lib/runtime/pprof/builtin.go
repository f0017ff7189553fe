package pprof

// The profiles that the runtime keeps.

import (
	"cmp"
	"fmt"
	"internal/rt"
	"io"
	"math"
	"runtime"
	"slices"
	"syscall"
	"unsafe"
)

// This is constant data, so a program that only profiles its processor links no heap profiler.
var builtIn = [...]Profile{
	{name: "allocs", count: countHeap, write: writeAllocs},
	{name: "block", count: countBlock, write: writeBlock},
	{name: "goroutine", count: runtime.NumGoroutine, write: writeGoroutines},
	{name: "heap", count: countHeap, write: writeHeap},
	{name: "mutex", count: countMutex, write: writeMutex},
	{name: "threadcreate", count: countThreads, write: writeThreads},
}

func countHeap() int  { return len(rt.HeapSamples()) }
func countBlock() int { return len(rt.ReadSamples(rt.CopyBlockSamples)) }
func countMutex() int { return len(rt.ReadSamples(rt.CopyMutexSamples)) }

func countThreads() int {
	count, _ := runtime.ThreadCreateProfile(nil)
	return count
}

// A tally sums the first value of the samples that agree in all else.
type tally struct {
	samples []rt.Sample
	indexes map[tallyKey]int
}

type tallyKey struct {
	stack, labels string
	second        int64
}

func (t *tally) add(samples []rt.Sample) {
	if t.indexes == nil {
		t.indexes = map[tallyKey]int{}
	}
	keyOf := func(sample rt.Sample) tallyKey {
		stack := unsafe.String((*byte)(unsafe.Pointer(unsafe.SliceData(sample.Stack))), 8*len(sample.Stack))
		return tallyKey{stack, sample.Labels, sample.Values[1]}
	}
	for _, sample := range samples {
		if index, isKnown := t.indexes[keyOf(sample)]; isKnown {
			t.samples[index].Values[0] += sample.Values[0]
			continue
		}
		sample.Stack = slices.Clone(sample.Stack) // lets go of the buffer around it
		t.indexes[keyOf(sample)] = len(t.samples)
		t.samples = append(t.samples, sample)
	}
}

func sortLargestFirst(samples []rt.Sample, measure func(values [4]int64) int64) {
	slices.SortFunc(samples, func(a, b rt.Sample) int {
		return cmp.Or(cmp.Compare(measure(b.Values), measure(a.Values)),
			slices.Compare(a.Stack, b.Stack), cmp.Compare(a.Labels, b.Labels))
	})
}

func writeCounts(w io.Writer, debug int, name string, samples []rt.Sample, locate func([]uintptr) stack) error {
	var counts tally
	counts.add(samples)
	sortLargestFirst(counts.samples, func(values [4]int64) int64 { return values[0] })
	if debug == 0 {
		kind := valueType{name, "count"}
		profile := newEncoder(kind, 1, kind)
		for _, sample := range counts.samples {
			profile.addSample(locate(sample.Stack), sample.Values[:1], sample.Labels, 0)
		}
		return profile.writeTo(w)
	}
	var total int64
	for _, sample := range counts.samples {
		total += sample.Values[0]
	}
	text := fmt.Appendf(nil, "%s profile: total %d\n", name, total)
	for _, sample := range counts.samples {
		text = appendStack(fmt.Append(text, sample.Values[0]), locate(sample.Stack), sample.Labels)
	}
	_, err := w.Write(text)
	return err
}

func writeThreads(w io.Writer, debug int) error {
	threads := rt.Sample{Values: [4]int64{int64(countThreads())}, Stack: []uintptr{rt.FrameSystem}}
	return writeCounts(w, debug, "threadcreate", []rt.Sample{threads}, new(symbolizer).sampled)
}

func writeGoroutines(w io.Writer, debug int) error {
	if debug < 2 {
		samples := rt.ReadSamples(rt.CopyGoroutineSamples)
		return writeCounts(w, debug, "goroutine", samples, new(symbolizer).sampled)
	}
	const longest = 64 << 20
	for size := 1 << 20; ; size *= 4 {
		text := make([]byte, size)
		if length := runtime.Stack(text, true); length < size || size == longest {
			_, err := w.Write(text[:length])
			return err
		}
	}
}

func writeBlock(w io.Writer, debug int) error {
	return writeWaits(w, debug, "contention", "", rt.ReadSamples(rt.CopyBlockSamples))
}

func writeMutex(w io.Writer, debug int) error {
	period := fmt.Sprintf("sampling period=%d\n", runtime.SetMutexProfileFraction(-1))
	return writeWaits(w, debug, "mutex", period, rt.ReadSamples(rt.CopyMutexSamples))
}

func writeWaits(w io.Writer, debug int, title, settings string, samples []rt.Sample) error {
	sortLargestFirst(samples, func(values [4]int64) int64 { return values[rt.Nanoseconds] })
	var symbols symbolizer
	if debug == 0 {
		events := valueType{"contentions", "count"}
		profile := newEncoder(events, 1, events, valueType{"delay", "nanoseconds"})
		for _, sample := range samples {
			values := []int64{sample.Values[rt.Events], sample.Values[rt.Nanoseconds]}
			profile.addSample(symbols.sampled(sample.Stack).from(isOutsideLock), values, "", 0)
		}
		return profile.writeTo(w)
	}
	text := fmt.Appendf(nil, "--- %s:\ncycles/second=1000000000\n%s", title, settings)
	for _, sample := range samples {
		text = fmt.Append(text, sample.Values[rt.Nanoseconds], sample.Values[rt.Events])
		text = appendStack(text, symbols.sampled(sample.Stack).from(isOutsideLock), "")
	}
	_, err := w.Write(text)
	return err
}

func writeHeap(w io.Writer, debug int) error   { return writeObjects(w, debug, "") }
func writeAllocs(w io.Writer, debug int) error { return writeObjects(w, debug, "alloc_space") }

func writeObjects(w io.Writer, debug int, shownFirst string) error {
	if debug != 0 {
		_, err := w.Write(heapText())
		return err
	}
	samples, rate := rt.HeapSamples(), runtime.MemProfileRate
	profile := newEncoder(valueType{"space", "bytes"}, int64(rate),
		valueType{"alloc_objects", "count"}, valueType{"alloc_space", "bytes"},
		valueType{"inuse_objects", "count"}, valueType{"inuse_space", "bytes"})
	profile.setDefaultType(shownFirst)
	var symbols symbolizer
	for _, sample := range samples {
		size, weight := sample.Values[rt.ObjectSize], 1.0
		if rate > 1 { // one over the probability of being sampled
			weight = -1 / math.Expm1(-float64(size)/float64(rate))
		}
		var values []int64
		for _, count := range []int64{sample.Values[rt.Allocated], objectsInUse(sample.Values)} {
			values = append(values, int64(float64(count)*weight), int64(float64(count*size)*weight))
		}
		profile.addSample(symbols.sampled(sample.Stack).from(isOutsideRuntime), values, "", size)
	}
	return profile.writeTo(w)
}

func objectsInUse(values [4]int64) int64 { return values[rt.Allocated] - values[rt.Freed] }

// The text has the samples as they are, and the reader scales them by the rate in its first line.
func heapText() []byte {
	var m runtime.MemStats
	runtime.ReadMemStats(&m) // before this function has allocated
	samples := rt.HeapSamples()
	sortLargestFirst(samples, func(values [4]int64) int64 { return objectsInUse(values) * values[rt.ObjectSize] })
	const figures = "%d: %d [%d: %d]"
	var body []byte
	var totals [4]int64
	var symbols symbolizer
	for _, sample := range samples {
		size, inUse, allocated := sample.Values[rt.ObjectSize], objectsInUse(sample.Values), sample.Values[rt.Allocated]
		row := [4]int64{inUse, inUse * size, allocated, allocated * size}
		for i, figure := range row {
			totals[i] += figure
		}
		body = fmt.Appendf(body, figures, row[0], row[1], row[2], row[3])
		body = appendStack(body, symbols.sampled(sample.Stack).from(isOutsideRuntime), "")
	}
	if totals[1] == totals[3] {
		totals[3]++ // equal totals would tell the reader that there are no figures of allocation
	}
	text := fmt.Appendf(nil, "heap profile: "+figures+" @ heap/%d\n%s\n# runtime.MemStats\n",
		totals[0], totals[1], totals[2], totals[3], 2*runtime.MemProfileRate, body)
	var usage syscall.Rusage
	syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	pair := func(inUse, mapped uint64) string { return fmt.Sprint(inUse, " / ", mapped) }
	for _, line := range []struct {
		name  string
		value any
	}{
		{"Alloc", m.Alloc}, {"TotalAlloc", m.TotalAlloc}, {"Sys", m.Sys}, {"Lookups", m.Lookups},
		{"Mallocs", m.Mallocs}, {"Frees", m.Frees}, {"HeapAlloc", m.HeapAlloc}, {"HeapSys", m.HeapSys},
		{"HeapIdle", m.HeapIdle}, {"HeapInuse", m.HeapInuse}, {"HeapReleased", m.HeapReleased},
		{"HeapObjects", m.HeapObjects}, {"Stack", pair(m.StackInuse, m.StackSys)},
		{"MSpan", pair(m.MSpanInuse, m.MSpanSys)}, {"MCache", pair(m.MCacheInuse, m.MCacheSys)},
		{"BuckHashSys", m.BuckHashSys}, {"GCSys", m.GCSys}, {"OtherSys", m.OtherSys},
		{"NextGC", m.NextGC}, {"LastGC", m.LastGC}, {"PauseNs", m.PauseNs}, {"PauseEnd", m.PauseEnd},
		{"NumGC", m.NumGC}, {"NumForcedGC", m.NumForcedGC}, {"GCCPUFraction", m.GCCPUFraction},
		{"DebugGC", m.DebugGC}, {"MaxRSS", usage.Maxrss * 1024},
	} {
		text = fmt.Appendf(text, "# %s = %v\n", line.name, line.value)
	}
	return text
}
