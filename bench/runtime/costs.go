// Measures the runtime alone. Build it with both compilers, and name the measurements to make.
package main

import (
	"context"
	"fmt"
	"iter"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// statusKB reads a figure from the kernel's account of the process.
func statusKB(name string) (kilobytes float64) {
	text, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(text), name+":")
	fmt.Sscan(rest, &kilobytes)
	return kilobytes
}

func idleGoroutines() {
	const count = 100_000
	resident, tables := statusKB("VmRSS"), statusKB("VmPTE")
	var started sync.WaitGroup
	started.Add(count)
	for range count {
		go func() {
			started.Done()
			select {}
		}()
	}
	started.Wait()
	fmt.Printf("%.1f KB resident and %.1f KB of page tables each, ",
		(statusKB("VmRSS")-resident)/count, (statusKB("VmPTE")-tables)/count)
}

type tree struct {
	left, right *tree
	values      [2]int
}

func grow(nodes int) *tree {
	if nodes == 0 {
		return nil
	}
	return &tree{left: grow(nodes / 2), right: grow((nodes - 1) / 2)}
}

// pauses keeps a tree of 32-byte nodes alive while garbage causes five collections.
func pauses(megabytes int) {
	live := grow(megabytes << 20 / 32)
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	for first := stats.NumGC; stats.NumGC < first+5; runtime.ReadMemStats(&stats) {
		live.left.left.left.left.left.left.left.left.left.left.left.left = grow(1000)
		garbage = grow(100_000)
	}
	fmt.Printf("longest pause %v, ", time.Duration(slices.Max(stats.PauseNs[:])))
	runtime.KeepAlive(live)
}

var garbage *tree

func together(count int, task func(id int)) {
	var group sync.WaitGroup
	for id := range count {
		group.Go(func() { task(id) })
	}
	group.Wait()
}

func work(rounds int) (x uint64) {
	for range rounds {
		x = (x ^ x>>7) * 0x9e3779b97f4a7c15
		x++
	}
	return x
}

func workerPool(jobs, rounds int) {
	in, out := make(chan int, 64), make(chan uint64, 64)
	go func() {
		for range jobs {
			in <- rounds
		}
		close(in)
	}()
	go together(8, func(int) {
		for rounds := range in {
			out <- work(rounds)
		}
	})
	for range jobs {
		<-out
	}
}

func skynet(out chan<- int, size int) {
	if size == 1 {
		out <- 1
		return
	}
	results, sum := make(chan int), 0
	for range 10 {
		go skynet(results, size/10)
	}
	for range 10 {
		sum += <-results
	}
	out <- sum
}

var measurements = map[string]func(){
	"idle":        idleGoroutines,
	"pause-100MB": func() { pauses(100) },
	"pause-1GB":   func() { pauses(1024) },
	"pool-50ns":   func() { workerPool(2_000_000, 40) },
	"pool-1us":    func() { workerPool(400_000, 800) },
	"pool-20us":   func() { workerPool(20_000, 16_000) },
	"skynet":      func() { skynet(make(chan int, 1), 1_000_000) },
	"barrier": func() {
		results := make([]uint64, 4)
		for range 5000 {
			together(4, func(id int) { results[id] = work(16_000) })
		}
	},
	"mutex": func() {
		var mutex sync.Mutex
		var shared uint64
		together(8, func(int) {
			for range 1_000_000 {
				mutex.Lock()
				shared += work(3)
				mutex.Unlock()
			}
		})
	},
	"timeouts": func() {
		for range 500_000 {
			_, cancel := context.WithTimeout(context.Background(), time.Second)
			cancel()
		}
	},
	"pull": func() {
		next, stop := iter.Pull(slices.Values(make([]byte, 10_000_000)))
		defer stop()
		for more := true; more; _, more = next() {
		}
	},
	"parallel-garbage": func() {
		together(4, func(int) {
			for range 2000 {
				runtime.KeepAlive(grow(4000))
			}
		})
	},
	"big-map": func() {
		numbers, names := map[int]int{}, map[string]*tree{}
		for i := range 3_000_000 {
			numbers[i*i]++
			names[strconv.Itoa(i/4)] = &tree{}
		}
	},
	"append": func() {
		for range 3 {
			var list []int
			for i := range 20_000_000 {
				list = append(list, i)
			}
		}
	},
}

func main() {
	for _, name := range os.Args[1:] {
		fmt.Print(name, ": ")
		start := time.Now()
		measurements[name]()
		fmt.Println(time.Since(start).Round(time.Millisecond), "in all")
	}
}
