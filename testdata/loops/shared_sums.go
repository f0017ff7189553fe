// Two variables that take the same new value are not two independent reductions.
package main

import "fmt"

//go:noinline
func sums(values []int) (a, b int) {
	a = 3
	for _, v := range values {
		a += b + v
		b = a
	}
	return a, b
}

//go:noinline
func toggles(values []uint32) (a, b uint32) {
	a = 5
	for _, v := range values {
		a ^= b ^ v
		b = a
	}
	return a, b
}

func main() {
	ints, words := make([]int, 40), make([]uint32, 40)
	for i := range ints {
		ints[i], words[i] = i, uint32(i*i)
	}
	fmt.Println(sums(ints))
	fmt.Println(toggles(words))
}
