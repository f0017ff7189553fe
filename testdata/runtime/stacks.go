// Goroutines that start on small stacks recurse far beyond them, with arguments in every kind of
// place, and panic, recover, exit and collect while they do.
package main

import (
	"fmt"
	"runtime"
	"sync"
)

const depth = 6000

//go:noinline
func wide(n, a, b, c, d, e, f, g, h, i int, x, y float64, kept *int, bottom func()) (int, float64) {
	if n == 0 {
		bottom()
		return a + 2*b + 3*c + 4*d + 5*e + 6*f + 7*g + 8*h + 9*i, x - y
	}
	next := n
	local := &next
	if n%100 == 0 {
		local = boxed(n)
	}
	sum, real := wide(n-1, b, c, d, e, f, g, h, i, a+1, y, x+1, local, bottom)
	return sum + *kept - *local, real
}

//go:noinline
func boxed(n int) *int { return &n }

func descend(bottom func()) string {
	return fmt.Sprint(wide(depth, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0.5, 4, boxed(0), bottom))
}

//go:noinline
func largeFrame(at int) byte {
	var a, b, c, d [100 << 10]byte
	a[at], b[at], c[at], d[at] = 1, 2, 3, 4
	runtime.Gosched()
	return a[at] + b[at] + c[at] + d[at]
}

func churn() {
	runtime.GC()
	for range 1000 {
		*boxed(0) = -1
	}
}

func exercise(results chan<- string) {
	defer func() { results <- "after Goexit " + descend(func() {}) }()
	results <- descend(churn)
	func() {
		defer func() { results <- fmt.Sprint(recover(), " ", descend(func() {})) }()
		descend(func() { panic("from the depths") })
	}()
	results <- descend(func() { results <- fmt.Sprint("frames ", runtime.Callers(0, make([]uintptr, 2*depth))) })
	func() {
		defer func() { results <- fmt.Sprint("outer ", recover()) }()
		defer descend(func() {
			defer func() { results <- fmt.Sprint("inner ", recover()) }()
			panic("second")
		})
		panic("first")
	}()
	results <- fmt.Sprint("large frame ", largeFrame(len(results)))
	descend(runtime.Goexit)
}

func main() {
	// These take the stacks that are large from the start.
	var started sync.WaitGroup
	for range 200 {
		started.Add(1)
		go func() {
			started.Done()
			select {}
		}()
	}
	started.Wait()
	for range 2 {
		results := make(chan string)
		go exercise(results)
		for range 8 {
			fmt.Println(<-results)
		}
	}
}
