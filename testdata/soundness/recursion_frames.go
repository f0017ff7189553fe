// Objects that gc puts on the heap must not fill the stack of a deep recursion, however it recurs.
package main

import (
	"fmt"
	"runtime/debug"
)

type state struct{ board [60]int }

//go:noinline
func newState(d int) *state {
	s := &state{}
	s.board[d%60] = 1
	return s
}

//go:noinline
func newTable(n int) []int { return make([]int, n) }

//go:noinline
func newIndex(d int) map[int]int { return map[int]int{d % 2: 1} }

func direct(d int) int {
	if d == 0 {
		return 0
	}
	return newState(d).board[0] + newState(d + 1).board[1] + len(newTable(d%9)) + newIndex(d)[1] + direct(d-1)
}

//go:noinline
func count(counts *[200]int, d int) int {
	counts[d%200]++
	return counts[1]
}

type walker interface{ walk(next walker, d int) int }

type even struct{}

func (even) walk(next walker, d int) int {
	if d == 0 {
		return 0
	}
	return newState(d).board[0] + newState(d + 1).board[1] + len(newTable(d%9)) + newIndex(d)[1] + next.walk(next, d-1)
}

var hook func(int) int

// The callee is known and does not recur by name.
//
//go:noinline
func relay(d int) int { return hook(d) }

func throughCallee(d int) int {
	if d == 0 {
		return 0
	}
	return newState(d).board[0] + newState(d + 1).board[1] + len(newTable(d%9)) + newIndex(d)[1] + relay(d-1)
}

// Each object must survive the recursion below it, on either side of the change to the heap.
func holds(d int) (intact bool) {
	if d == 0 {
		return true
	}
	s, t := newState(d), newState(d+1)
	s.board[59], t.board[59] = d, -d
	return holds(d-1) && s.board[59] == d && t.board[59] == -d
}

//go:noinline
func scribble(n int) int {
	var noise [4096]int
	for i := range noise {
		noise[i] = -1
	}
	return noise[n]
}

// After a recovery, the remaining deferred calls still find the objects.
func recovers() (sum int) {
	var counts [200]int
	count(&counts, 1)
	defer func() { sum = scribble(3) + count(&counts, 1) }()
	defer func() { recover() }()
	panic("on purpose")
}

//go:noinline
func many(a, b, c, d, e, f, g, h, i, j int) int {
	return hook(0) + a + b + c + d + e + f + g + h + i + j
}

// Arguments on the stack lie apart from the objects.
func passesMany() int {
	s := newState(0)
	return many(1, 2, 3, 4, 5, 6, 7, 8, 9, 10) + s.board[0] + s.board[1]
}

func main() {
	// Under gc these take 100 bytes or so for each level.
	debug.SetMaxStack(32 << 20)
	const depth = 50_000
	hook = throughCallee
	var closure func(int) int
	closure = func(d int) int {
		if d == 0 {
			return 0
		}
		return newState(d).board[0] + newState(d + 1).board[1] + len(newTable(d%9)) + newIndex(d)[1] + closure(d-1)
	}
	done := make(chan int)
	for range 80 {
		go func() { done <- direct(300) }()
	}
	total := 0
	for range 80 {
		total += <-done
	}
	fmt.Println(direct(depth), even{}.walk(even{}, depth), throughCallee(depth), closure(depth))
	fmt.Println(holds(depth), recovers(), passesMany(), total)
}
