// The runtime's own panics, the rules of recover and Goexit, and the frames that a program can see.
package main

import (
	"fmt"
	"path"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
)

type valued struct{ n int }

func (v valued) String() string { return "" }

func try(f func()) {
	defer func() {
		value := recover()
		_, isRuntimeError := value.(runtime.Error)
		fmt.Println(value, isRuntimeError)
	}()
	f()
}

var (
	minusOne = -1
	huge     = 1 << 60
	sink     any
)

func messages() {
	try(func() { _ = map[any]int{}[[]int{}] })
	try(func() { map[any]int{}[struct{ a any }{func() {}}] = 1 })
	try(func() { map[int]int(nil)[0] = 1 })
	try(func() { sink = make(chan int, minusOne) })
	try(func() { sink = make([]int, huge) })
	try(func() { sink = make([]int, 1, huge) })
	try(func() { s := make([]struct{}, huge*4); sink = append(s, s...) })
	try(func() { close(chan int(nil)) })
	try(func() { c := make(chan int); close(c); close(c) })
	try(func() { c := make(chan int); go close(c); c <- 1 })
	try(func() { panic(nil) })
	try(func() { sink = (*[1 << 28]int)(nil)[1<<27+minusOne] })
	try(func() { var f func(); defer f() })
	try(func() { sink = []int{}; sink = sink == sink })
	try(func() { sink = any(nil).(error) })
	try(func() { sink = any(valued{}).(error) })
	try(func() { sink = fmt.Stringer(&valued{}).(valued) })
	try(func() { type valued int; sink = any(valued(1)); shadowed() })
	try(func() { sink = (*valued)(nil); sink = sink.(fmt.Stringer).String() })
	try(func() {
		memory, _ := syscall.Mmap(-1, 0, 4096, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		copy(memory, strings.Repeat("x", 100))
	})
}

func shadowed() { sink = sink.(valued) }

func nesting() {
	try(func() {
		defer func() { panic("second") }()
		panic("first")
	})
	try(func() {
		defer try(func() { panic("inner") })
		panic("outer")
	})
	try(func() {
		defer func() { defer recover() }()
		panic("recovered by a deferred recover")
	})
	done := make(chan string)
	go func() {
		defer func() { done <- "Goexit goes on" }()
		try(func() {
			defer panic("during Goexit")
			runtime.Goexit()
		})
		done <- "Goexit was cancelled"
	}()
	fmt.Println(<-done)
}

func frames() {
	pcs := make([]uintptr, 20)
	walk := runtime.CallersFrames(pcs[:runtime.Callers(1, pcs)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = walk.Next()
		if strings.HasPrefix(frame.Function, "main.") {
			fmt.Print(path.Base(frame.File), ":", frame.Line, ":")
		}
		fmt.Print(frame.Function, " ")
	}
	pc, _, line, _ := runtime.Caller(1)
	fmt.Println("|", runtime.FuncForPC(pc).Name(), line > 0)
}

func inner()  { frames() }
func middle() { inner() }

//go:noinline
func fault(p *valued) int { return p.n }

//go:noinline
func faulting() {
	defer func() { recover() }()
	defer frames()
	fault(nil)
}

func main() {
	messages()
	nesting()
	middle()
	faulting()
	lines := strings.Split(string(debug.Stack()), "\n")
	fmt.Println(lines[0], lines[1], lines[3], len(lines))
}
