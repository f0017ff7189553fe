// Loops that break what an optimization might take for granted.
package main

import (
	"fmt"
	"runtime"
	"unsafe"
)

var steps int

// The inner cycle has two entrances, so it is no natural loop. The check of s[k] comes after it.
//
//go:noinline
func tangled(s []int, k int, skips, ends bool) (sum int) {
	for i := 0; ; i++ {
		if skips {
			goto count
		}
	test:
		if ends {
			goto done
		}
	count:
		steps++
		if steps > 2 {
			return sum
		}
		goto test
	done:
		sum += s[k]
		if i > k {
			return sum
		}
	}
}

// The counter gains 255 in an iteration, and so falls.
//
//go:noinline
func wrapping(s []int, n int8, a, b bool) (sum int) {
	for i := int8(1); i < n; i += 3 {
		sum += s[i]
		if a {
			i += 127
		} else {
			i += 126
		}
		sum += s[1]
		if b {
			i += 127
		} else {
			i += 126
		}
	}
	return sum
}

var kept [][]byte

//go:noinline
func filled(with byte) []byte {
	b := make([]byte, 64)
	for i := range b {
		b[i] = with
	}
	kept = append(kept, b)
	return b
}

//go:noinline
func unshared() unsafe.Pointer {
	p := unsafe.Pointer(&filled(1)[0])
	clear(kept)
	return p
}

// The invariant uintptr(p)+n lies past the object, and cannot stand in for p.
//
//go:noinline
func backwards(n uintptr) (sum int) {
	p := unshared()
	for i := uintptr(1); i <= n; i += 8 {
		sum += int(*(*byte)(unsafe.Pointer(uintptr(p) + n - i)))
		runtime.GC()
		for range 200 {
			filled(9)
		}
	}
	return sum
}

func try(name string, f func() int) {
	defer func() {
		if err, ok := recover().(error); ok {
			fmt.Println(name, err.Error())
		}
	}()
	fmt.Println(name, f())
}

func main() {
	try("tangled", func() int { return tangled(nil, 3, true, false) + steps })
	try("wrapping", func() int { return wrapping(make([]int, 1000)[500:], 10, false, false) })
	try("backwards", func() int { return backwards(64) })
}
