// Assignment, comparison and conversion of values that do and do not fit in registers.
package main

import (
	"errors"
	"fmt"
	"math"
)

type wide struct {
	row  [3]int
	name string
}

type padded struct {
	a byte
	_ int32
	f float64
	i any
}

type named interface{ label() string }

func (w wide) label() string { return w.name }
func (w *wide) bump() wide   { w.row[0]++; return *w }

type outer struct {
	*wide
	err error
}

var (
	shared   = &wide{name: "shared"}
	alias    = shared
	missing  = named((*wide)(nil))
	failure  = errors.New("failure")
	byNumber = map[int]*wide{1: shared, 2: nil}
	later    = alias.bump().row[0] + early
	early    = len(byNumber)
	snapshot = early
)

//go:noinline
func swap(a, b wide) (wide, wide) { a.row[1]++; return b, a }

//go:noinline
func many(n int) (a, b, c, d, e string, f float32) { return "a", "b", "c", "d", "e", float32(n) }

func recovered() (w wide, n int) {
	defer func() { recover(); n++ }()
	w.row[2], n = 7, 1
	w.row[1] = 3 / (n - 1)
	return w, 9
}

func attempt(f func()) {
	defer func() { fmt.Println(recover()) }()
	f()
}

func main() {
	fmt.Println(shared == alias, byNumber[1] == shared, failure, later, snapshot)

	x, y := wide{[3]int{1, 2, 3}, "x"}, wide{name: "y"}
	x, y = swap(x, y)
	y = wide{row: [3]int{y.row[2], y.row[1], y.row[0]}, name: y.name}
	fmt.Println(x, y, x == y, y == wide{[3]int{3, 3, 1}, "x"})
	fmt.Println(many(4))
	fmt.Println(recovered())

	rows := []wide{x, y}
	rows = append(rows[:0], rows[1], rows[0])
	fmt.Println(rows)

	nan := padded{f: math.NaN(), i: []int{}}
	fmt.Println(nan == nan, padded{a: 1, i: 2} == padded{a: 1, i: 2})
	attempt(func() { nan.f = 0; fmt.Println(nan == nan) })

	o := outer{wide: &y}
	label, bump := o.label, o.bump
	y.name = "changed"
	fmt.Println(label(), bump(), named(o).label(), outer.label(o), (*wide).label(&x))
	attempt(func() { _ = missing.label() })
	attempt(func() { _ = o.err.Error })
	attempt(func() { _ = any(o).(fmt.Stringer) })
	attempt(func() { _ = named(o).(wide) })
	attempt(func() { _ = [3]wide(rows) })

	attempt(func() { rows[len(rows)], rows[7] = rows[7], rows[len(rows)] })

	counts := map[[2]int32]int{}
	counts[[2]int32{1, 2}] += 3
	attempt(func() { counts[[2]int32{}] /= len(counts) - 1 })
	fmt.Println(counts)

	groups, key, other := map[string][]int{}, "a", "b"
	groups[key] = append(groups[key], len(groups), 5)
	groups[other] = append(groups[key], 6)
	attempt(func() { groups["c"] = append(groups["c"], groups[key][2]) })
	fmt.Println(groups)

	c := complex64(complex(1, 2))
	c *= c
	c /= 2i
	big, negative := uint64(1)<<63+1<<11, -3.9
	fmt.Println(c, float64(big), float32(big), uint64(float64(big)), int8(negative), string(rune(big)))
	fmt.Println(min("b", x.name, "c"), max(negative, math.Copysign(0, -1), 0), len([]rune(x.name+"é")))
}
