// flags: -experiment=appendassign

// s += v appends one element, and evaluates the operands of s once.
package main

import "fmt"

type queue struct{ items []string }

type row []int

var calls int

func next() int { calls++; return 0 }

func push[S ~[]E, E any](s S, value E) S {
	s += value
	return s
}

func main() {
	var q queue
	q.items += "ada"
	q.items += "gr" + "ace"
	fmt.Println(q)

	groups := make([][]int, 1)
	groups[next()] += 4 + 3
	byKey := map[int][]float64{}
	byKey[next()] += 1
	byKey[next()] += 2.5
	fmt.Println(groups, byKey, calls)

	var boxes []any
	boxes += []any{1, 2}
	boxes += nil
	fmt.Println(len(boxes), boxes, push(row{1}, 2))

	backing := []int{1, 2}
	front := backing[:1]
	front += 9
	fmt.Println(backing)
}
