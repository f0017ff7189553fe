// An operand that runs early for the sake of the order of panics is not taken apart afterwards.
package main

import "fmt"

type holder struct {
	array [2]int
	lists [][]int
}

//go:noinline
func differs(h *holder, s []int) bool { return h.array != [2]int(s) }

//go:noinline
func extended(h *holder, s []int, i int) []int { return append(append(h.lists[i/len(s)]), s[i]) }

func main() {
	h := &holder{[2]int{1, 2}, [][]int{{7}}}
	fmt.Println(differs(h, []int{1, 2, 3}), differs(h, []int{2, 1}), extended(h, []int{4, 5}, 1))
}
