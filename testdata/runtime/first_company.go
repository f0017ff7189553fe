// Locks take no atomic instructions until a second goroutine can exist. Each way for one to appear
// gets a process of its own, in which both then count under one lock.
package main

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

const rounds = 200_000

var (
	mu            sync.Mutex
	rw            sync.RWMutex
	count         int
	started, done atomic.Bool
)

func work() {
	for range rounds {
		mu.Lock()
		count++
		mu.Unlock()
		rw.RLock()
		rw.RUnlock()
	}
}

func other() {
	started.Store(true)
	work()
	done.Store(true)
}

var ways = map[string]func(){
	"go":        func() { go other() },
	"timer":     func() { time.AfterFunc(time.Millisecond, other) },
	"finalizer": func() { runtime.SetFinalizer(new([4]*int), func(any) { other() }) },
	"cleanup":   func() { runtime.AddCleanup(new([4]*int), func(int) { other() }, 0) },
}

func main() {
	if len(os.Args) == 1 {
		for _, way := range []string{"go", "timer", "finalizer", "cleanup"} {
			output, err := exec.Command(os.Args[0], way).CombinedOutput()
			fmt.Printf("%s %s %v\n", way, output, err)
		}
		return
	}
	// The lock is taken alone, and released in company.
	mu.Lock()
	ways[os.Args[1]]()
	for !started.Load() {
		runtime.GC()
	}
	mu.Unlock()
	work()
	for !done.Load() {
		runtime.Gosched()
	}
	fmt.Print(count, rw.TryLock())
}
