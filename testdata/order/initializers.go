// gc fills a package-level variable from a literal one element at a time, so an element is read
// before the calls in the next. In a function, all the calls come first.
package main

import "fmt"

type pair struct{ a, b int }

type holder struct {
	value any
	inner *pair
	table map[int]int
	last  int
}

var counter = next()

func next() int {
	state++
	return state
}

var state int

func first(a, _ int) int { return a }

var (
	structure     = pair{state, next()}
	pointer       = &pair{state, next()}
	array         = [...]int{state, next(), state, next()}
	slice         = []pair{{state, next()}, {state + next(), state}}
	pointers      = []*pair{{state, next()}}
	nested        = holder{pair{state, next()}, &pair{state, next()}, map[int]int{state: next()}, next()}
	boxed     any = pair{state, next()}
	converted     = any(pair{state, next()})
	sum           = state + next()
	argument      = first(state, next())
	field         = pair{state, next()}.a
	x, y          = state, next()
)

func main() {
	fmt.Println(counter, structure, *pointer, array, slice, *pointers[0])
	fmt.Println(nested.value, *nested.inner, nested.table, nested.last)
	fmt.Println(boxed, converted, sum, argument, field, x, y)
	fmt.Println(pair{state, next()})
}
