// A function whose deferred calls cannot recover saves less on entry. These must all still work.
package main

import (
	"fmt"
	"iter"
	"runtime"
	"sync"
)

type account struct {
	mu    sync.Mutex
	depth int
}

func (a *account) leave(n int) { a.depth -= n }

func rescue() { fmt.Println("rescued:", recover() != nil) }

// Too far from the panic, also once this is inlined.
func rescueFurtherUp() { rescue() }

type rescuer struct{}

func (rescuer) rescue() { fmt.Println("rescued by a method:", recover() != nil) }

type embeds struct{ rescuer }

//go:noinline
func faults(a *account, p *int) int {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.depth += 3
	defer a.leave(3)
	seen := []int{1}
	defer func() { runtime.GC(); fmt.Println("seen", seen) }()
	seen = append(seen, 2)
	n := *p
	seen = append(seen, 3)
	return n
}

//go:noinline
func named(n int) (result int) {
	defer rescue()
	result = n
	panic("named")
}

//go:noinline
func promoted(n int) (result int) {
	defer (&embeds{}).rescue()
	result = n
	panic("promoted")
}

//go:noinline
func tooFar() int {
	defer rescueFurtherUp()
	panic("too far")
}

//go:noinline
func once() iter.Seq[int] { return func(yield func(int) bool) { yield(1) } }

//go:noinline
func inLoopBody(a *account) (result int) {
	defer a.leave(0)
	for result = range once() {
		defer rescue()
	}
	panic("loop")
}

//go:noinline
func jumps(a *account, n int) int {
	a.depth++
	defer a.leave(1)
again:
	if n--; n > 3 {
		goto again
	}
	return n
}

//go:noinline
func jumpsBack(a *account, n int) int {
again:
	a.depth++
	defer a.leave(1)
	if n--; n > 0 {
		goto again
	}
	return a.depth
}

//go:noinline
func jumpsOver(a *account, skips bool) int {
	if skips {
		goto end
	}
	defer a.leave(0)
end:
	return 1
}

// The closure sees one assignment of the function that it defers, but that is not the only one.
//
//go:noinline
func replaceable(replaces bool) func() int {
	last := func() { fmt.Println("not replaced:", recover() != nil) }
	return func() (result int) {
		if replaces {
			last = func() {}
		}
		defer last()
		result = 5
		panic("replaceable")
	}
}

func outer(f func() int) {
	x, y, z := len(fmt.Sprint(1)), len(fmt.Sprint(10)), len(fmt.Sprint(100))
	func() {
		defer func() { fmt.Println("outer:", recover() != nil) }()
		fmt.Println(f())
	}()
	fmt.Println(x, y, z)
}

func main() {
	a := new(account)
	outer(func() int { return faults(a, nil) })
	outer(func() int { return faults(a, new(7)) })
	outer(tooFar)
	outer(replaceable(false))
	fmt.Println(named(1), promoted(2), inLoopBody(a))
	fmt.Println(jumps(a, 9), jumpsBack(a, 4), jumpsOver(a, true), jumpsOver(a, false))
	fmt.Println(a.depth, a.mu.TryLock())
}
