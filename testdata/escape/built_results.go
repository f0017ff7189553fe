// Slices built by append and returned start in the frame, unless something else could refer to them.
// Also assertions and ranges whose shortcuts must keep their panics and indexes.
package main

import "fmt"

type point struct {
	x    int
	next *int
}

var kept []int

//go:noinline
func plain(n int) []int {
	var s []int
	for i := range n {
		s = append(s, i)
	}
	for i, v := range s {
		s[i] = v + n
	}
	return s
}

//go:noinline
func restarted(n int) (s []byte, err error) {
	for i := range n {
		if i%3 == 2 {
			s = nil
		}
		s = append(s, 'a'+byte(i), '.')
	}
	return
}

//go:noinline
func withPointers(n int) []point {
	var s []point
	for i := range n {
		s = append(s, point{i, new(i + 10)})
		s[i].x++
	}
	return s
}

//go:noinline
func twice(n int) ([]int, []int) {
	var s []int
	for range n {
		s = append(s, 0)
	}
	return s, s
}

//go:noinline
func withElement(n int) ([]int, *int) {
	var s []int
	for range n {
		s = append(s, 0)
	}
	return s, &s[0]
}

//go:noinline
func alsoKept(n int) []int {
	var s []int
	for range n {
		s = append(s, 0)
	}
	kept = s
	return s
}

//go:noinline
func captured(n int) ([]int, func()) {
	var s []int
	for range n {
		s = append(s, 0)
	}
	return s, func() { s[0]++ }
}

//go:noinline
func shortened(n int) []int {
	var s []int
	for i := range n {
		s = append(s, i+1)
	}
	s = s[:1]
	return s
}

//go:noinline
func recovered(n int) (s []int) {
	defer func() { recover() }()
	for i := range n {
		s = append(s, 6/(2-i))
	}
	return s
}

//go:noinline
func overwriteStack() (junk [64]int) {
	for i := range junk {
		junk[i] = -1
	}
	return junk
}

type sizer interface{ size() int }

type box struct{}

func (box) size() string { return "another signature" }

func failedAssertion() {
	defer func() { fmt.Println(recover()) }()
	var x any = box{}
	s, ok := x.(sizer)
	fmt.Println(s, ok)
	x.(sizer).size()
}

func main() {
	for n := range 6 {
		a, b, points := plain(n), plain(n+1), withPointers(n+1)
		text, _ := restarted(n)
		overwriteStack()
		fmt.Println(a, a == nil, b, string(text), points[n].x, *points[n].next)
	}
	first, second := twice(2)
	s, element := withElement(2)
	shared := alsoKept(2)
	closed, bump := captured(2)
	short, partial := shortened(3), recovered(3)
	first[0], *element, kept[0] = 1, 2, 3
	bump()
	overwriteStack()
	fmt.Println(second, s, shared, closed, short[:3], partial)

	failedAssertion()
	text := "aé\xff世界"
	for i, r := range []rune(text[1:]) {
		text = "changed"
		if i != 1 {
			fmt.Print(i, r, " ")
			continue
		}
		fmt.Printf("%q ", r)
	}
	fmt.Println(text)
}
