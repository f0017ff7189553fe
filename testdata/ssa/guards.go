// A guard that covers many checks must fail whenever one of them would, at every boundary, and the
// fallback must then make the same writes and the same panic.
package main

import (
	"encoding/binary"
	"fmt"
	"math"
)

type reader struct {
	data []byte
	at   int
}

var shapes = []func(s []byte, a, b int){
	func(s []byte, a, b int) {
		for i := a; i < b; i++ {
			s[i]++
		}
	},
	func(s []byte, a, b int) {
		for i := a; i <= b; i += 3 {
			s[i+1] = byte(i)
		}
	},
	func(s []byte, a, b int) {
		for i := a; i >= b; i-- {
			s[i-b] += 2
		}
	},
	func(s []byte, a, b int) {
		for i := a; i != b; i++ {
			s[9-i]++
		}
	},
	func(s []byte, a, b int) {
		for i := 0; i < 5; i++ {
			s[i*a+b]++
		}
	},
	func(s []byte, a, b int) {
		for i, n := 1, 0; i < b && n < 99; i, n = i+a, n+1 {
			s[i]++
		}
	},
	func(s []byte, a, b int) {
		for i, j := 0, a; i < b; i, j = i+1, j+2 {
			s[j]++
		}
	},
	func(s []byte, a, b int) {
		for i := a; i < b; i++ {
			s[i/4]++
		}
	},
	func(s []byte, a, b int) {
		for i := int8(a); i <= int8(b); i++ {
			s[i]++
		}
	},
	func(s []byte, a, b int) {
		for i := uint(a); i < uint(b); i += 2 {
			s[i]++
		}
	},
	func(s []byte, a, b int) {
		for i := a; ; i++ {
			s[i]++
			if i >= b {
				break
			}
		}
	},
	func(s []byte, a, b int) {
		for i := a; i < b; i++ {
			if s[i]++; s[i] > 3 {
				i++
			}
		}
	},
	func(s []byte, a, b int) {
		for i := a; i < b; i += 2 {
			binary.BigEndian.PutUint16(s[i:], uint16(i+500))
		}
	},
	func(s []byte, a, b int) { s[a+1], s[a-1], s[a+2], s[a] = 1, 2, byte(b), s[a+3] },
	func(s []byte, a, b int) {
		s[2] = 1
		s[5] = byte(7 / b)
		s[11] = byte(a)
	},
	func(s []byte, a, b int) {
		if r := (&reader{s, a}); r.at < len(r.data) {
			r.data[r.at] = byte(b)
		}
	},
	func(s []byte, a, b int) {
		if a >= -1 && a <= 9 && uint8(b) >= 3 && uint8(b) < 12 {
			s[a+1] = 77
		}
	},
}

var edges = []int{0, 1, 2, 3, 8, 9, 10, 11, 12, 47, 48, 127, -1, -2, -5, 1 << 32, 1 << 62, math.MaxInt - 1, math.MaxInt, math.MinInt}

func outcome(shape func([]byte, int, int), s []byte, a, b int) (failure any) {
	defer func() { failure = recover() }()
	shape(s, a, b)
	return nil
}

func main() {
	for number, shape := range shapes {
		digest, panics := uint32(0), 0
		for _, length := range []int{0, 10, 12} {
			for _, a := range edges {
				for _, b := range edges {
					all := []byte{0, 1, 2, 3, 4, 0, 1, 2, 3, 4, 0, 1, 2, 3}
					failure := outcome(shape, all[:length], a, b)
					if failure != nil {
						panics++
					}
					for _, c := range fmt.Sprint(all, failure) {
						digest = digest*31 + uint32(c)
					}
				}
			}
		}
		fmt.Println(number, panics, digest)
	}
}
