// A string that grows in a loop is extended in place, and no other string ever changes by that.
package main

import (
	"fmt"
	"testing"
)

type note struct{ text string }

var kept string

//go:noinline
func joined(word string, n int) string {
	s := ""
	for range n {
		s += word
		s += " "
	}
	return s
}

// Each of these goes back to an earlier string, whose room is taken by then.
//
//go:noinline
func branches() (all []string) {
	s := ""
	for i := range 12 {
		before := s
		s += string(rune('a' + i))
		all = append(all, s)
		switch i {
		case 5:
			s = before
		case 8:
			s = s[:len(s)-2]
		case 10:
			s = s[1:]
		}
	}
	return all
}

//go:noinline
func twins(a, b *note) {
	for i := range 8 {
		a.text += "a"
		if i == 4 {
			b.text = a.text
		}
		if i >= 4 {
			b.text += "b"
		}
	}
}

//go:noinline
func doubled(s string) string {
	for range 5 {
		s += s[:len(s)/2] + "|"
	}
	return s
}

func main() {
	fmt.Println(joined("ab", 4), joined("", 2), branches(), doubled("xy"))
	var a, b note
	twins(&a, &b)
	fmt.Println(a.text, b.text)
	long := joined("word", 1000)
	fmt.Println(len(long), long[4990:])

	// Only an optimized build keeps a small result in the caller's frame.
	isOptimized := testing.AllocsPerRun(2, func() { _ = *boxed() }) == 0
	fmt.Println(testing.AllocsPerRun(2, func() { kept = joined("word", 1000) }) <= 30 || !isOptimized)
}

//go:noinline
func boxed() *int { return new(1) }
