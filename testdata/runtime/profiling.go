// The profiling API, apart from the files that it writes.
package main

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"runtime/pprof"
	"runtime/trace"
	"slices"
	"strings"
	"time"
)

var small [100]*[48]byte
var large *[1 << 16]byte

//go:noinline
func allocate() {
	for i := range small {
		small[i] = new([48]byte)
	}
	large = new([1 << 16]byte)
}

func passesThrough(pcs []uintptr, function string) bool {
	for frames, more := runtime.CallersFrames(pcs), true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); frame.Function == function {
			return true
		}
	}
	return false
}

func showHeap() {
	runtime.GC()
	runtime.GC()
	records := make([]runtime.MemProfileRecord, 1000)
	n, _ := runtime.MemProfile(records, true)
	var lines []string
	for _, r := range records[:n] {
		if passesThrough(r.Stack(), "main.allocate") {
			// A stale word may keep an object or two.
			lines = append(lines, fmt.Sprint(r.AllocObjects, r.AllocBytes, (r.InUseObjects()+2)/10))
		}
	}
	slices.Sort(lines)
	fmt.Println(lines)
}

//go:noinline
func receive(c chan int) { <-c }

func waits() {
	runtime.SetBlockProfileRate(1)
	c, done := make(chan int), make(chan int)
	go func() { receive(c); close(done) }()
	for isWaiting := false; !isWaiting; time.Sleep(time.Millisecond) {
		text := make([]byte, 1<<16)
		isWaiting = strings.Contains(string(text[:runtime.Stack(text, true)]), "[chan receive]")
	}
	stacks := make([]runtime.StackRecord, 10)
	fmt.Println(runtime.GoroutineProfile(nil))
	n, _ := runtime.GoroutineProfile(stacks)
	fmt.Println(slices.ContainsFunc(stacks[:n], func(r runtime.StackRecord) bool {
		return passesThrough(r.Stack(), "main.receive")
	}))
	c <- 1
	<-done
	runtime.SetBlockProfileRate(0)
	records := make([]runtime.BlockProfileRecord, 100)
	n, _ = runtime.BlockProfile(records)
	for _, r := range records[:n] {
		if passesThrough(r.Stack(), "main.receive") {
			fmt.Println("blocked", r.Count, r.Cycles > 0)
		}
	}
	fmt.Println(runtime.SetMutexProfileFraction(5), runtime.SetMutexProfileFraction(-1), runtime.SetMutexProfileFraction(0))
}

func labels() {
	outer := pprof.WithLabels(context.Background(), pprof.Labels("b", "1", "a", "2", "b", "3"))
	pprof.Do(outer, pprof.Labels("a", strings.Repeat("x", 200), "", ""), func(inner context.Context) {
		pprof.ForLabels(inner, func(key, value string) bool {
			fmt.Printf("%q:%d ", key, len(value))
			return true
		})
		fmt.Println(pprof.Label(outer, "b"))
		fmt.Println(pprof.Label(inner, "c"))
	})
}

func try(f func()) {
	defer func() { fmt.Println(recover()) }()
	f()
}

func ownProfile() {
	p := pprof.NewProfile("files")
	p.Add(1, 1)
	p.Add(2, 1)
	p.Remove(1)
	var text strings.Builder
	p.WriteTo(&text, 1)
	fmt.Println(p.Count(), pprof.Lookup("files") == p, strings.Contains(text.String(), "\tmain.ownProfile+0x"))
	for _, each := range pprof.Profiles() {
		fmt.Print(each.Name(), " ")
	}
	try(func() { pprof.NewProfile("heap") })
	try(func() { p.Add(2, 0) })
	try(func() { pprof.Lookup("heap").Add(1, 0) })
	try(func() { pprof.Labels("odd") })
	fmt.Println(pprof.StartCPUProfile(io.Discard), pprof.StartCPUProfile(io.Discard))
	pprof.StopCPUProfile()
	pprof.StopCPUProfile()
}

func figures() {
	debug.SetGCPercent(150)
	samples := []metrics.Sample{{Name: "/no/such:thing"}}
	for _, each := range metrics.All() {
		samples = append(samples, metrics.Sample{Name: each.Name})
	}
	metrics.Read(samples)
	values := map[string]metrics.Value{}
	var classes uint64
	for i, each := range metrics.All() {
		value := samples[i+1].Value
		if values[each.Name] = value; value.Kind() != each.Kind {
			fmt.Println("wrong kind:", each.Name)
		}
		if strings.HasPrefix(each.Name, "/memory/classes/") && each.Name != "/memory/classes/total:bytes" {
			classes += value.Uint64()
		}
	}
	total := func(name string) (sum uint64) {
		histogram := values[name].Float64Histogram()
		for i := range histogram.Buckets[1:] {
			sum += histogram.Counts[i]
		}
		return sum
	}
	number := func(name string) uint64 { return values[name].Uint64() }
	fmt.Println(samples[0].Value.Kind(), number("/gc/gogc:percent"), number("/gc/cycles/forced:gc-cycles"))
	fmt.Println(classes == number("/memory/classes/total:bytes"), number("/gc/heap/live:bytes") > 1<<16,
		total("/gc/heap/allocs-by-size:bytes") == number("/gc/heap/allocs:objects"),
		total("/sched/pauses/total/gc:seconds") >= 4, number("/sched/threads/total:threads") > 0)
	try(func() { values["/gc/gogc:percent"].Float64() })
}

func main() {
	runtime.MemProfileRate = 1
	allocate()
	runtime.MemProfileRate = 0
	showHeap()
	clear(small[:60])
	showHeap()
	waits()
	labels()
	ownProfile()
	figures()
	ctx, task := trace.NewTask(context.Background(), "task")
	trace.WithRegion(ctx, "region", func() { fmt.Println("tracing:", trace.IsEnabled()) })
	task.End()
	runtime.KeepAlive(large)
	runtime.KeepAlive(small)
}
