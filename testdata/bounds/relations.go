// errorcheck -0 -d=ssa/check_bce/debug=1

// A test for wrapping, a parity, a flag among the results, or slices in step settle a check.
package p

import "slices"

func triple(b []byte, at uint) {
	if at+2 > at {
		_ = b[at+2] // ERROR "Found IsInBounds"
		b[at] = 1
		b[at+1] = 2
	}
}

func wraps(b []byte, at uint) {
	_ = b[at+2] // ERROR "Found IsInBounds"
	b[at] = 1   // ERROR "Found IsInBounds"
}

func pair(cells []int, i int) int {
	second := cells[2*i+1] // ERROR "Found IsInBounds"
	return cells[2*i] + second
}

// The first index is 0 for an i of -1.
func beyondPair(cells []int, i int) int {
	third := cells[2*i+2]     // ERROR "Found IsInBounds"
	return cells[2*i] + third // ERROR "Found IsInBounds"
}

func lookup(keys []int, key int) *int {
	if i, found := slices.BinarySearch(keys, key); found {
		return &keys[i]
	}
	return nil
}

func missing(keys []int, key int) *int {
	if i, found := slices.BinarySearch(keys, key); !found {
		return &keys[i] // ERROR "Found IsInBounds"
	}
	return nil
}

func pack(dst, src []byte) {
	if len(src) < 2*len(dst) {
		return
	}
	for len(dst) > 0 {
		dst[0] = src[0]<<4 | src[1]
		dst, src = dst[1:], src[2:]
	}
}

func outruns(dst, src []byte) {
	if len(src) < len(dst) {
		return
	}
	for len(dst) > 0 {
		dst[0] = src[1] // ERROR "(Found|Hoisted) IsInBounds"
		dst, src = dst[1:], src[2:]
	}
}

func spread(dst, src []byte) {
	if len(dst) < len(src)/3*4 {
		return
	}
	for i, o := 0, 0; i+3 <= len(src); i, o = i+3, o+4 {
		dst[o+3] = src[i+2]
	}
}

func spreadTooFar(dst, src []byte) {
	if len(dst) < len(src)/3*4 {
		return
	}
	for i, o := 0, 0; i+2 <= len(src); i, o = i+3, o+4 {
		dst[o] = src[i+1] // ERROR "(Found|Hoisted) IsInBounds"
	}
}

var saved func()

func capturedLengths(in []int, n int) {
	out, sized, four := make([]int, len(in)), make([]int, n), make([]int, 4)
	saved = func() {
		for i, v := range in {
			out[i] = v
		}
		for i := range n {
			sized[i] = four[3]
		}
	}
}

func changedBeforeCapture(in []int, m map[int]int) {
	out, keys := make([]int, len(in)), make([]int, len(m))
	in = append(in, 1)
	m[0]++
	saved = func() {
		for i, v := range in {
			out[i] = v // ERROR "(Found|Hoisted) IsInBounds"
		}
		for i := range len(m) {
			keys[i] = i // ERROR "(Found|Hoisted) IsInBounds"
		}
	}
}
