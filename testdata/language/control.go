// Loops, switches, labels and ranges over functions.
package main

import "fmt"

func upTo(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		defer fmt.Println("iterator done")
		for i := range n {
			if !yield(i) {
				return
			}
		}
	}
}

func ignoresStop(yield func(int) bool) { yield(1); yield(2) }

func swallowsPanic(yield func(int) bool) {
	defer func() { recover() }()
	yield(1)
}

func firstPair(sum int) (a, b int, found bool) {
	defer func() { fmt.Println("returning", a, b) }()
rows:
	for i := range upTo(5) {
		defer fmt.Println("deferred in row", i)
		for j := range upTo(5) {
			switch {
			case j > i:
				continue rows
			case i+j == sum:
				return i, j, true
			case i == 4:
				goto none
			}
		}
	}
none:
	return -1, -1, false
}

// Each deferred call runs once, whichever of them panics.
func unwind(failing int) (trace string) {
	step := func(n int) {
		trace += fmt.Sprint(n)
		if n == failing {
			panic(n)
		}
	}
	defer func() { trace += fmt.Sprint(" ", recover()) }()
	defer step(1)
	if failing < 0 {
		return "early "
	}
	defer step(2)
	for i := range upTo(2) {
		if i == failing {
			return "loop "
		}
	}
	defer step(3)
	return "late "
}

// Here the pending calls depend on the path taken.
func skips(skip bool) (trace string) {
	defer func() { trace += "a" }()
	if skip {
		goto end
	}
	defer func() { trace += "b" }()
end:
	for i := 0; ; i++ {
		if i == 2 {
			return
		}
		defer func() { trace += "c" }()
	}
}

func attempt(name string, f func()) {
	defer func() { fmt.Println(name, recover()) }()
	f()
}

func keyword(s string) int {
	switch s {
	case "", "if", "in", "is", "it", "of", "on":
		return len(s)
	case "continue", "function", "a considerably longer case":
		return 10
	case s + "x":
		return -2
	case "odd":
		fallthrough
	default:
		return -1
	}
}

func describe(v any) string {
	switch x := v.(type) {
	case nil:
		return "nil"
	case int, int8:
		return fmt.Sprint("integer ", x)
	case string:
		return x + "!"
	case []int, [2]int, uint, uint16, float32:
		return fmt.Sprintf("%T", x)
	case error:
		return x.Error()
	case [3]string:
		return x[2]
	case bool:
		return fmt.Sprint(!x)
	}
	return "other"
}

type flag bool

// A switch without a tag compares each case with true, whatever the case's type.
//
//go:noinline
func firstTrue[T comparable](a any, b bool, c T) int {
	switch {
	case a:
		return 1
	case b:
		return 2
	case any(c):
		return 3
	}
	return 0
}

func main() {
	var counters []func() int
	for i, step := 0, 1; i < 6; i, step = i+step, step+1 {
		counters = append(counters, func() int { i++; return i * step })
	}
	for _, f := range counters {
		fmt.Println(f(), f())
	}

	var cells []*int
	n := 0
again:
	cell := n * n
	cells = append(cells, &cell)
	if n++; n < 3 {
		goto again
	}
	fmt.Println(*cells[0], *cells[1], *cells[2])

	array := [3]int{1, 2, 3}
	for i, v := range array {
		array[2] = 10
		fmt.Print(i, v, ";")
	}
	for i, v := range &array {
		array[2] = 20
		fmt.Print(i, v, ";")
	}
	var none *[2]int
	for i := range none {
		fmt.Print(i, ";")
	}
	for i, r := range "aé\xff世" {
		fmt.Print(i, r, ";")
	}
	fmt.Println()

	fmt.Println(firstPair(3))
	fmt.Println(firstPair(30))
	for failing := -1; failing <= 4; failing++ {
		fmt.Println(unwind(failing))
	}
	fmt.Println(skips(true), skips(false))
	attempt("ignored stop", func() {
		for range ignoresStop {
			break
		}
	})
	attempt("swallowed panic", func() {
		for range swallowsPanic {
			panic("lost")
		}
	})

	for _, s := range []string{"", "is", "ix", "on", "odd", "function", "a considerably longer case"} {
		fmt.Print(keyword(s), " ")
	}
	for _, v := range []any{nil, int8(3), "s", [2]int{}, fmt.Errorf("e"), [3]string{2: "c"}, true, 1.5} {
		fmt.Print(describe(v), ";")
	}
	fmt.Println()
	for _, v := range []any{true, false, nil, 1, flag(true)} {
		fmt.Println(firstTrue(v, false, 1), firstTrue(v, true, true), firstTrue(0, false, v))
	}
}
