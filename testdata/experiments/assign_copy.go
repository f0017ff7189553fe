// flags: -experiment=assigncopy

// append and copy accept a source whose elements are assignable to the destination's.
package main

import (
	"fmt"
	"testing"
)

type celsius int

func (c celsius) String() string { return fmt.Sprint(int(c), "C") }

type row []int

func boxAll[T any](values []T) []any { return append([]any(nil), values...) }

func deferred(to []any, from []celsius) {
	defer copy(to, from)
	from[0] = 30
}

var kept []any

func main() {
	readings := []celsius{18, 21, 25}
	short, long := make([]any, 2), make([]any, 4)
	fmt.Println(copy(short, readings), short, copy(long, readings), long)
	named := append([]fmt.Stringer{celsius(0)}, readings...)
	fmt.Println(named, append([]any{"first"}, named...))
	fmt.Println(append([]row(nil), [][]int{{1}, {2, 3}}...), append([]any(nil), make([]int, 2)...))
	fmt.Println(boxAll([]string{"a", "b"}), boxAll([]any{1}), boxAll([]int(nil)) == nil)
	deferred(short, readings)
	fmt.Println(short)

	// Pointers need no boxes, so the one allocation is the growth.
	pointers := make([]*int, 100)
	fmt.Println(testing.AllocsPerRun(10, func() { kept = append([]any(nil), pointers...) }))
}
