// What the collector keeps and frees, finalizers and cleanups, and exact allocation counts.
package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
)

type node struct {
	left, right *node
	payload     []byte
}

func build(depth int) *node {
	if depth == 0 {
		return nil
	}
	payload := make([]byte, 1+depth*depth*depth*40)
	for _, b := range payload {
		if b != 0 {
			panic("new memory is not clear")
		}
	}
	payload[len(payload)-1] = byte(depth)
	return &node{build(depth - 1), build(depth - 1), payload[len(payload)-1:]}
}

func (n *node) sum() int {
	if n == nil {
		return 0
	}
	return int(n.payload[0]) + n.left.sum() + n.right.sum()
}

func survival() int64 {
	defer debug.SetGCPercent(debug.SetGCPercent(10))
	var total atomic.Int64
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			kept := build(10)
			for range 5 {
				kept.left = build(9)
			}
			total.Add(int64(kept.sum()))
		})
	}
	group.Wait()
	return total.Load()
}

// A stray word on a stack may keep a few objects.
func mostReach(count *atomic.Int64, of int64) bool {
	for range 500 {
		if count.Load() >= of-5 {
			return true
		}
		runtime.GC()
		time.Sleep(time.Millisecond)
	}
	return false
}

func (n *node) String() string { return "" }

func finalizers() {
	var finalized, cleaned atomic.Int64
	kept := new(node)
	runtime.SetFinalizer(kept, func(*node) { panic("finalized while reachable") })
	for i := range 100 {
		object := build(2)
		finalize := func(n *node) {
			if n.sum() == 4 {
				finalized.Add(1)
			}
		}
		runtime.SetFinalizer(object, []any{
			finalize,
			func(x any) (results [10]int) { finalize(x.(*node)); return },
			func(x fmt.Stringer) bool { finalize(x.(*node)); return true },
		}[i%3])
		runtime.AddCleanup(object.left, func(n int64) { cleaned.Add(n) }, 1)
		runtime.AddCleanup(object, func(int) { panic("stopped cleanup ran") }, 0).Stop()
		runtime.SetFinalizer(object.right, func(*node) { panic("cancelled finalizer ran") })
		runtime.SetFinalizer(object.right, nil)
	}
	fmt.Println("finalized", mostReach(&finalized, 100), "cleaned", mostReach(&cleaned, 100))
	runtime.SetFinalizer(kept, nil)
}

var sink []*int

func heapSize() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func counts() {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for _, length := range []int{1, 3, 60, 8192} {
		for range 50 {
			sink = make([]*int, length)
		}
	}
	runtime.ReadMemStats(&after)
	// gc's own background work may add a few.
	fmt.Println("mallocs", (after.Mallocs-before.Mallocs)/10, "KB", (after.TotalAlloc-before.TotalAlloc)/50000)
}

func forgottenTimers() bool {
	before := heapSize()
	for range 2000 {
		time.After(time.Hour)
	}
	return heapSize()-before < 100_000
}

func main() {
	counts()
	fmt.Println("survivors", survival())
	finalizers()
	fmt.Println("timers freed", forgottenTimers())
}
