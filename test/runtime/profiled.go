// Writes each kind of profile into the directory that it is given.
package main

import (
	"context"
	"os"
	"runtime"
	"runtime/pprof"
	"sync"
	"syscall"
	"time"
)

// This is inlined, and neither calls nor touches memory, so no traceback table mentions it.
func mix(x uint64) uint64 { return ((x*x+1)*(x^0x55)*x + 3) * x * (x | 7) }

//go:noinline
func hot(x uint64) uint64 {
	for range 100_000 {
		x = mix(x)
	}
	return x
}

//go:noinline
func copying(to, from []byte) { copy(to, from) }

var (
	kept    [][]byte
	garbage *[64]byte
	result  uint64
)

//go:noinline
func retain() {
	for range 16 << 10 {
		kept = append(kept, make([]byte, 1<<10))
	}
}

//go:noinline
func churn() {
	for range 2 << 20 {
		garbage = new([64]byte)
	}
}

//go:noinline
func holder(lock *sync.Mutex, isWanted chan bool) {
	<-isWanted
	time.Sleep(100 * time.Millisecond)
	lock.Unlock()
}

//go:noinline
func waiter() {
	var lock sync.Mutex
	isWanted := make(chan bool, 1)
	lock.Lock()
	go holder(&lock, isWanted)
	isWanted <- true
	lock.Lock()
}

//go:noinline
func idle(started *sync.WaitGroup) {
	started.Done()
	select {}
}

// Repeats work for so much of the processor's time, however busy the machine is.
func spend(budget time.Duration, work func()) {
	used := func() time.Duration {
		var usage syscall.Rusage
		syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	for end := used() + budget; used() < end; {
		work()
	}
}

func create(name string) *os.File {
	file, err := os.Create(os.Args[1] + "/" + name)
	if err != nil {
		panic(err)
	}
	return file
}

func main() {
	runtime.MemProfileRate = 16 << 10
	runtime.SetBlockProfileRate(1)
	runtime.SetMutexProfileFraction(1)
	retain()
	churn()
	waiter()
	var started sync.WaitGroup
	started.Add(3)
	pprof.Do(context.Background(), pprof.Labels("role", "idler"), func(context.Context) {
		for range 3 {
			go idle(&started)
		}
	})
	started.Wait()
	runtime.GC()
	for _, profile := range pprof.Profiles() {
		profile.WriteTo(create(profile.Name()), 0)
		profile.WriteTo(create(profile.Name()+".txt"), 1)
	}

	from, to := make([]byte, 1<<18), make([]byte, 1<<18)
	pprof.StartCPUProfile(create("cpu"))
	pprof.Do(context.Background(), pprof.Labels("phase", "mixing"), func(context.Context) {
		spend(400*time.Millisecond, func() { result = hot(result) })
	})
	spend(200*time.Millisecond, func() {
		for range 100 {
			copying(to, from)
		}
	})
	pprof.StopCPUProfile()
}
