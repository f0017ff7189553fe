// Vector and unrolled loops keep overlapping accesses in order and panic where the source would.
package main

import "fmt"

//go:noinline
func add(to, from []int32) {
	for i := range to {
		to[i] += from[i]
	}
}

//go:noinline
func shiftUp(to, from []byte, n int) {
	for i := n - 1; i >= 0; i-- {
		to[i] = from[i] + 1
	}
}

// The second store may hit what the first carries into the next iteration.
//
//go:noinline
func recurrence(s, other []int) {
	for i := 1; i < len(s); i++ {
		s[i] = s[i-1] + 2
		other[i] *= 3
	}
}

//go:noinline
func prefixSums(s []int) {
	for i := 1; i < len(s); i++ {
		s[i] += s[i-1]
	}
}

// The counter wraps, so the loop ends by a panic alone.
//
//go:noinline
func wrapping(s []byte, last uint8) {
	for i, at := uint8(0), 0; i <= last; i, at = i+1, at+1 {
		s[at] = i
	}
}

//go:noinline
func scaled(s []int32, factor *int32) {
	for i := range s {
		s[i] *= *factor
	}
}

//go:noinline
func cancelling(s []float64) (sum float64) {
	for _, x := range s {
		sum += x
	}
	return sum
}

// Narrow lanes serve only while `by` is small.
//
//go:noinline
func brighten(pixels []byte, by int) {
	for i, each := range pixels {
		pixels[i] = byte(min(max(int(each)+by, 0), 255))
	}
}

func ramp[T byte | int32 | int](n int) []T {
	s := make([]T, n)
	for i := range s {
		s[i] = T(i*i%23 + 1)
	}
	return s
}

func try[T byte | int32 | int](name string, n int, run func(s []T)) {
	s := ramp[T](n)
	defer func() {
		sum := uint32(0)
		for _, each := range s {
			sum = sum*31 + uint32(each)
		}
		fmt.Println(name, sum, recover())
	}()
	run(s)
}

func main() {
	for _, gap := range []int{0, 1, 7, 8, 9, 16, 31, 32} {
		try("ahead", 140, func(s []int32) { add(s[gap:gap+100], s) })
		try("behind", 140, func(s []int32) { add(s[:100], s[gap:]) })
		try("down", 140, func(s []byte) { shiftUp(s, s[gap:], 100) })
	}
	for _, by := range []int{-10, 240, 4095, 4096, -4096, 32760, 65536, -65530} {
		try("brighter", 50, func(s []byte) { brighten(s, by) })
	}
	try("short", 100, func(s []int32) { add(s, ramp[int32](77)) })
	try("short down", 100, func(s []byte) { shiftUp(s, ramp[byte](77), 100) })
	try("recurrence", 39, func(s []int) { recurrence(s, s) })
	try("sums", 39, prefixSums)
	try("wrapping", 300, func(s []byte) { wrapping(s, 255) })
	try("own factor", 50, func(s []int32) { scaled(s, &s[20]) })
	try("no factor", 50, func(s []int32) { scaled(s, nil) })

	terms := make([]float64, 64)
	for i := range terms {
		terms[i] = []float64{1e16, 1, -1e16, 1}[i%4]
	}
	fmt.Println(cancelling(terms))
}
