// Channels, select, locks, timers, preemption and blocking system calls under contention.
package main

import (
	"fmt"
	"iter"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

func together(count int, task func(id int)) {
	var group sync.WaitGroup
	for id := range count {
		group.Go(func() { task(id) })
	}
	group.Wait()
}

// Every value is received exactly once, whichever way it is sent and received.
func selects() int64 {
	a, b, c := make(chan *int), make(chan *int, 1), make(chan *int, 7)
	done := make(chan struct{})
	var sum, left atomic.Int64
	left.Store(4 * 500)
	together(8, func(id int) {
		for i := 0; id < 4 && i < 500; i++ {
			select {
			case a <- &i:
			case b <- &i:
			case c <- &i:
			}
			runtime.Gosched()
		}
		for id >= 4 {
			select {
			case <-a:
			case <-b:
			case <-c:
			case <-a:
			case <-done:
				return
			}
			sum.Add(1)
			if left.Add(-1) == 0 {
				close(done)
			}
		}
	})
	return sum.Load()
}

func fairness() bool {
	ready, never := make(chan int), make(chan int)
	close(ready)
	first := 0
	for range 4000 {
		select {
		case <-ready:
			first++
		case <-never:
		case <-never:
		case <-ready:
		}
	}
	return first > 1700 && first < 2300
}

func locks() (int, int) {
	var mutex sync.Mutex
	var rw sync.RWMutex
	count, pair := 0, [2]int{}
	together(12, func(id int) {
		for i := range 600 {
			mutex.Lock()
			count++
			if i%50 == 0 {
				runtime.Gosched()
			}
			mutex.Unlock()
			if (i+id)%10 == 0 {
				rw.Lock()
				pair[0]++
				runtime.Gosched()
				pair[1]++
				rw.Unlock()
				continue
			}
			rw.RLock()
			if pair[0] != pair[1] {
				panic("read during a write")
			}
			rw.RUnlock()
		}
	})
	return count, pair[1]
}

func turns() int {
	cond, turn := sync.NewCond(new(sync.Mutex)), 0
	together(6, func(id int) {
		for range 50 {
			cond.L.Lock()
			for turn%6 != id {
				cond.Wait()
			}
			turn++
			cond.L.Unlock()
			cond.Broadcast()
		}
	})
	return turn
}

// Loops without calls give way to the collector and to other goroutines, and keep their registers.
func preemption() bool {
	var stop, wrong atomic.Bool
	spinners := runtime.GOMAXPROCS(0) + 1
	together(spinners+1, func(id int) {
		if id == 0 {
			time.Sleep(time.Millisecond)
			runtime.GC()
			stop.Store(true)
		}
		count, real := id, float64(id)
		for !stop.Load() {
			count++
			real++
		}
		if float64(count) != real {
			wrong.Store(true)
		}
	})
	return !wrong.Load()
}

func blockingCalls() int64 {
	var total atomic.Int64
	together(6, func(id int) {
		reader, writer, _ := os.Pipe()
		go func() {
			time.Sleep(time.Millisecond)
			runtime.GC()
			writer.Write([]byte{byte(id)})
		}()
		got := make([]byte, 1)
		reader.Read(got)
		total.Add(int64(got[0]))
	})
	return total.Load()
}

func timers() string {
	var fired atomic.Int64
	together(20, func(id int) {
		done := make(chan bool)
		cancelled := time.AfterFunc(time.Hour, func() { panic("stopped timer fired") })
		time.AfterFunc(time.Duration(id)*50*time.Microsecond, func() { done <- cancelled.Stop() })
		if <-done {
			fired.Add(1)
		}
	})
	stale := time.NewTimer(time.Microsecond)
	time.Sleep(time.Millisecond)
	wasPending := stale.Reset(time.Hour)
	ticker := time.NewTicker(200 * time.Microsecond)
	for range 3 {
		runtime.GC()
		select {
		case <-ticker.C:
		case <-stale.C:
			panic("stale value")
		}
	}
	ticker.Stop()
	return fmt.Sprint(fired.Load(), wasPending, cap(ticker.C))
}

func lockedThreads() bool {
	var moved atomic.Bool
	ball := make(chan int)
	together(4, func(id int) {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		thread := syscall.Gettid()
		for range 30 {
			if id%2 == 0 {
				ball <- id
			} else {
				<-ball
			}
			runtime.Gosched()
			if syscall.Gettid() != thread {
				moved.Store(true)
			}
		}
	})
	return !moved.Load()
}

func coroutines() (sum int) {
	next, stop := iter.Pull(func(yield func(int) bool) {
		for i := 0; yield(i); i++ {
			time.Sleep(time.Microsecond)
		}
	})
	defer stop()
	for range 10 {
		together(1, func(int) {
			value, _ := next()
			sum += value
		})
	}
	return sum
}

func main() {
	for _, processors := range []int{1, 4, 2} {
		runtime.GOMAXPROCS(processors)
		count, writes := locks()
		fmt.Println(selects(), fairness(), count, writes, turns(), preemption(), blockingCalls())
		fmt.Println(timers(), lockedThreads(), coroutines())
	}
}
