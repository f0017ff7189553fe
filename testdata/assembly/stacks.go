// with: stacks_amd64.s
// Faults, tracebacks and stack growth in assembly that uses BP and the stack as it likes.
package main

import (
	"fmt"
	"runtime"
)

func loadThrough(p *int) int
func divide(a, b int) int
func callReport()
func descend(depth int) int
func largeFrame(seed int) int

func base(path string) string {
	for i := len(path) - 1; i >= 0; i-- {
		if path[i] == '/' {
			return path[i+1:]
		}
	}
	return path
}

func report() {
	pcs := make([]uintptr, 20)
	frames := runtime.CallersFrames(pcs[:runtime.Callers(3, pcs)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if len(frame.Function) < 8 || frame.Function[:8] != "runtime." {
			fmt.Println("  ", frame.Function, base(frame.File), frame.Line)
		}
	}
}

func reportCaller() { report() }

func explain() {
	fmt.Println(recover().(error).Error())
	report()
}

//go:noinline
func faults(which int) (result int) {
	defer explain()
	if which == 0 {
		return loadThrough(nil)
	}
	return divide(1, 0)
}

func main() {
	faults(0)
	faults(1)
	callReport()

	// So many that the later ones get small stacks, which these calls outgrow.
	const count = 100
	start, results := make(chan bool), make(chan int)
	for i := range count {
		go func() {
			results <- 0
			<-start
			results <- descend(3000) + largeFrame(i)
		}()
		<-results
	}
	close(start)
	sum := 0
	for range count {
		sum += <-results
	}
	fmt.Println(sum)
}
