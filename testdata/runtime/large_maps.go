// A large map grows a little at each write. Every operation must work in the meantime.
package main

import (
	"fmt"
	"maps"
	"math"
	"strconv"
)

// The table of 131072 slots is full at this size, and is copied over the next 1024 writes.
const full = 114_688

func check[K comparable, V comparable](name string, key func(int) K, value func(int) V) {
	m := map[K]V{}
	want := map[int]int{} // never large: what differs from key(i): value(i), or -1 if deleted
	for i := range full + 1 {
		m[key(i)] = value(i)
	}
	size, faults := full+1, 0
	compare := func(m map[K]V) {
		count := 0
		for i := range size {
			expected, isChanged := want[i]
			if !isChanged {
				expected = i
			}
			got, isThere := m[key(i)]
			if isThere != (expected >= 0) || isThere && got != value(expected) {
				faults++
			}
			count += min(expected+1, 1)
		}
		for k, v := range m {
			if count--; m[k] != v {
				faults++
			}
		}
		faults += count * count
	}
	for step := range 400 {
		old := step * 283 % full
		m[key(size)], m[key(old)], want[old] = value(size), value(7), 7
		delete(m, key(old+1))
		size, want[old+1] = size+1, -1
		if step == 150 {
			compare(m)
			compare(maps.Clone(m))
		}
	}
	compare(m)
	fmt.Println(name, len(m), faults)
}

func main() {
	same := func(i int) int { return i }
	check("int", same, same)
	check("string", strconv.Itoa, strconv.Itoa)
	check("interface", func(i int) any { return i }, func(i int) [20]int { return [20]int{19: i} })

	floats := map[float64]int{}
	for i := range full + 500 {
		floats[float64(i)] = 1
	}
	floats[math.NaN()], floats[math.NaN()] = 1, 1
	sum := 0
	for _, v := range floats {
		sum += v
	}
	fmt.Println(sum)

	// A loop that starts before the growth and ends after it sees each old key once.
	growing, seen := map[int]int{}, 0
	for i := range full {
		growing[i] = 1
	}
	for k, v := range growing {
		if k < full {
			seen += v
			growing[full+k] = 0
		}
	}
	clear(growing)
	growing[1] = 1
	clear(growing)
	growing[2] = 2
	fmt.Println(seen, growing)
}
