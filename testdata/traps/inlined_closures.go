// Closures and methods that the compiler inlines, lifts or specializes must keep their variables,
// their order of evaluation, and their right to recover.
package main

import (
	"fmt"
	"slices"
	"sync"
)

func try(work func()) {
	defer func() {
		if err := recover(); err != nil {
			fmt.Println("panic:", err)
		}
	}()
	work()
}

// each is too large to inline, so calls with a known function specialize it.
func each(n int, visit func(int)) {
	for i := range n {
		if i < 0 {
			fmt.Println(i, i+1, i+2, i+3, i+4, i+5, i+6, i+7, i+8, i+9)
			fmt.Println(i, i+1, i+2, i+3, i+4, i+5, i+6, i+7, i+8, i+9)
			defer fmt.Println()
		}
		visit(i)
	}
}

func deferring(handle func()) {
	defer handle()
	panic("direct")
}

func deferringIndirectly(handle func()) {
	defer func() { handle() }()
	panic("indirect")
}

type rescuer struct{ name string }

func (r rescuer) rescue() { fmt.Println(r.name, recover()) }

type outer struct{ *rescuer }

func deferringMethod(r interface{ rescue() }) {
	defer r.rescue()
	panic("method")
}

func counter() (next func() int, reset func()) {
	n := 0
	return func() int { n++; return n }, func() { n = 0 }
}

func third() func() int {
	for i := 0; ; i++ {
		if x := i * 10; i == 2 {
			return func() int { x++; return x + i }
		}
	}
}

func nested(depth int, below func() int) int {
	own := depth
	if depth == 0 {
		return below()
	}
	return nested(depth-1, func() int { own++; return own + 10*below() }) + 1000*own
}

type point struct{ x, y int }

func (p point) sum() int { return p.x + p.y }
func (p *point) move()   { p.x++ }

type action struct{ run func() int }

func swapped(a, b int) (x, y int) {
	x, y = a, b
	return y, x
}

func changesArgument(p point, change func()) int {
	change()
	return p.x
}

func changesArray(cells [40]int, original *[40]int) int {
	original[0] = 9
	return cells[0]
}

func spawn(n int, work func(int)) {
	var group sync.WaitGroup
	for i := range n {
		group.Go(func() { work(i) })
	}
	group.Wait()
}

func upTo(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		defer fmt.Print("done ")
		for i := 0; i < n && yield(i); i++ {
		}
	}
}

func firstEven() (found int) {
	defer func() { found *= 10 }()
	for i := range upTo(9) {
		for j := range upTo(i) {
			defer func() { found += j }()
			if j == 2 {
				return i
			}
		}
	}
	return -1
}

func main() {
	try(func() { deferring(func() { fmt.Println("caught", recover()) }) })
	try(func() { deferringIndirectly(func() { fmt.Println("caught", recover()) }) })
	try(func() { deferringMethod(outer{&rescuer{"promoted"}}) })
	try(func() { deferring(rescuer{"bound"}.rescue) })
	try(func() { deferringMethod(outer{}) })

	var made []func() int
	total := 0
	each(3, func(i int) { made = append(made, func() int { total += i; return total }) })
	each(3, func(i int) { total = total*10 + made[i]() })
	fmt.Println(total)

	next, reset := counter()
	other, _ := counter()
	each(3, func(int) { next() })
	fmt.Println(next(), other())
	reset()
	fmt.Println(next(), third()(), nested(3, func() int { return 0 }))

	var kept [3]func() int
	for i := 0; i < 3; i++ {
		bump := func() int { i++; return i }
		kept[i] = func() int { return bump() }
		each(1, func(int) { bump(); i-- })
	}
	fmt.Println(kept[0](), kept[0](), kept[2]())

	p := point{1, 2}
	sum, move := p.sum, p.move
	var boxed interface{ sum() int } = p
	each(2, func(int) { move() })
	fmt.Println(sum(), boxed.sum(), p.x, changesArgument(p, p.move))
	var cells [40]int
	fmt.Println(changesArray(cells, &cells))
	fmt.Println(swapped(swapped(swapped(1, 2))))

	a := action{func() int { return 1 }}
	b := a
	each(1, func(int) { a.run = func() int { return 2 } })
	fmt.Println(a.run(), b.run())

	var squares [4]int
	for round := range 2 {
		spawn(4, func(i int) { squares[i] += i * i * (round + 1) })
	}
	calls := 0
	order := []int{3, 1, 2}
	slices.SortFunc(order, func(x, y int) int { calls++; return x - y })
	fmt.Println(squares, order, calls > 0, firstEven())
}
