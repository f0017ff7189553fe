// Inlined, specialized and guarded calls behave as the calls that they replace.
package main

import (
	"fmt"
	"iter"
	"runtime"
	"slices"
	"sort"
)

type shape interface{ area() int }

type square struct{ side int }

type strip struct{ width, height int }

func (s square) area() int { return s.side * s.side }
func (s *strip) area() int { return s.width * s.height }

// Only generic code converts this one, so no guard tests for it.
type dot struct{}

func (dot) area() int { return 0 }

func asShape[S shape](s S) shape { return s }

//go:noinline
func total(shapes []shape) (sum int) {
	defer func() { fmt.Println("guards", sum, recover()) }()
	for _, s := range shapes {
		sum += s.area()
	}
	return sum
}

type machine struct{ step func(int8) int8 }

//go:noinline
func (m *machine) run(x int8) int8 { return m.step(m.step(x)) }

func constantly[T any](value T) func(T) T { return func(T) T { return value } }

type tree struct {
	left, right *tree
	value       int
}

func build(depth int) *tree {
	if depth == 0 {
		return nil
	}
	return &tree{build(depth - 1), build(depth - 1), depth}
}

func (t *tree) each(visit func(int)) {
	if t != nil {
		t.left.each(visit)
		visit(t.value)
		t.right.each(visit)
	}
}

// Each level wraps its callback in another.
func nest(n int, then func(int) int) int {
	if n == 0 {
		return then(1)
	}
	return nest(n-1, func(x int) int { return then(x * n) })
}

// The callback changes on the way down, so nothing may be assumed of it.
func alternate(n int, f, g func(int) int) int {
	if n%3 == 1 {
		f = g
	}
	if n == 0 {
		return 0
	}
	return f(n) + alternate(n-1, g, f)
}

func digits(n, base int) (count int) {
	defer func() {
		if recover() != nil {
			count = -1
		}
	}()
	for ; n > 0; n /= base {
		count++
	}
	return count
}

func filter[T any](all iter.Seq[T], keep func(T) bool) iter.Seq[T] {
	return func(yield func(T) bool) {
		for v := range all {
			if keep(v) && !yield(v) {
				return
			}
		}
	}
}

func firstAbove(values []int, limit int) int {
	odd := filter(slices.Values(values), func(v int) bool { return v%2 == 1 })
	for v := range filter(odd, func(v int) bool { return v > limit }) {
		return v
	}
	return -1
}

func bump(n int) func() int { return func() int { n++; return n } }

func unset(ok bool) (n int, _ string) {
	if ok {
		return 1, "set"
	}
	return
}

func callers() (names []string) {
	for skip := 1; skip <= 3; skip++ {
		pc, _, line, _ := runtime.Caller(skip)
		names = append(names, fmt.Sprint(runtime.FuncForPC(pc).Name(), ":", line))
	}
	return names
}

func inner() []string { return callers() }
func outer() []string { return inner() }

// Only step always holds one constant.
//
//go:noinline
func capturedConstants(raise bool) (total int) {
	step, growing := int8(100), 1
	var bonus int
	if raise {
		bonus = 7
	}
	build(3).each(func(v int) {
		total += int(step+step) + bonus + growing*v
		growing = 2
	})
	return total
}

func main() {
	total([]shape{square{2}, &strip{2, 3}, asShape(dot{}), square{1}})
	total([]shape{square{2}, nil})
	double := machine{func(x int8) int8 { return 2 * x }}
	fixed := machine{constantly[int8](9)}
	fmt.Println("function guards", double.run(3), fixed.run(3))

	sum, scale := 0, 2
	add := func(v int) { sum = sum*3 + v*scale }
	build(3).each(add)
	scale = 5
	build(2).each(add)
	fmt.Println("specialized", sum, nest(5, func(x int) int { return -x }))
	fmt.Println(alternate(9, func(x int) int { return x }, func(x int) int { return x * x }))
	fmt.Println("captured constants", capturedConstants(false), capturedConstants(true))
	fmt.Println("divisors", digits(1000, 10), digits(1000, 2), digits(1000, 0))

	words := []string{"pear", "fig", "banana", "kiwi", "apple"}
	comparisons := 0
	sort.Slice(words, func(i, j int) bool { comparisons++; return words[i] < words[j] })
	slices.SortStableFunc(words, func(a, b string) int { return len(a) - len(b) })
	fmt.Println(words, comparisons > 0, firstAbove([]int{1, 8, 5, 9}, 4), firstAbove(nil, 0))

	var earlier func() int
	for i := 0; i < 3; i++ {
		current := bump(10 * i)
		if earlier != nil {
			fmt.Print(earlier(), " ")
		}
		fmt.Print(current(), current(), func() int { return i }(), " | ")
		fmt.Println(unset(i == 0))
		earlier = current
	}
	fmt.Println(outer())
}
