// Maps of every kind of key agree with a slice as a model, also while they are ranged over.
package main

import (
	"fmt"
	"maps"
	"math"
	"strings"
)

var state uint64 = 1

func random(n int) int {
	state = state*6364136223846793005 + 1442695040888963407
	return int(state>>33) % n
}

func churn[K comparable, V comparable](name string, key func(int) K, value func(int) V) {
	total := 0
	for _, size := range []int{5, 14, 30, 200} {
		m, model := make(map[K]V, random(2)*size), make([]int, size)
		for step := 1; step <= 30*size; step++ {
			i := random(size)
			got, found := m[key(i)]
			if found != (model[i] != 0) || found && got != value(model[i]) {
				panic(fmt.Sprint(name, ": wrong entry ", i))
			}
			switch choice := random(1000); {
			case choice == 0:
				clear(m)
				clear(model)
			case choice < 5:
				old := m
				m = maps.Clone(m)
				clear(old)
			case choice < 400:
				delete(m, key(i))
				model[i] = 0
			default:
				m[key(i)], model[i] = value(step), step
			}
		}
		visits := 0
		for k, v := range m {
			if m[k] != v {
				panic(name + ": range disagrees with lookup")
			}
			visits++
		}
		total += visits + len(m)
	}
	fmt.Println(name, total)
}

// Entries that stay are seen once, with their current value; those deleted first are not seen.
func growWhileRanging(size int) {
	m := map[int]int{}
	for i := range size {
		m[i] = 0
	}
	seen, deleted, step := map[int]bool{}, map[int]bool{}, 0
	for k, v := range m {
		if k >= size {
			continue
		}
		if seen[k] || deleted[k] || v != step {
			panic("bad visit")
		}
		seen[k] = true
		step++
		for i := range size {
			if victim := i == (k*7+3)%size && !seen[i]; victim {
				delete(m, i)
				deleted[i] = true
			} else if !deleted[i] {
				m[i] = step
			}
		}
		for i := range 20 {
			m[size+step*20+i] = -1
		}
	}
	fmt.Println("grow while ranging", len(seen)+len(deleted) == size)
}

func notANumber() {
	m := map[float64]int{}
	for i := range 10 {
		m[math.NaN()] = i
	}
	sum := 0
	for k, v := range m {
		if k != k {
			sum += v
		}
		for i := range 100 {
			m[float64(i)] = 0
		}
	}
	visits := 0
	for range m {
		visits++
		for i := range 1000 {
			m[float64(i)] = 0
		}
		clear(m)
	}
	m[0] = 1
	m[math.Copysign(0, -1)] = 2
	fmt.Println("NaN", sum, visits, m)
}

func orders(size int) int {
	m, firsts := map[int]bool{}, map[int]bool{}
	for i := range size {
		m[i] = true
	}
	for range 200 {
		for k := range m {
			firsts[k] = true
			break
		}
	}
	return min(len(firsts), 2)
}

type padded struct {
	small uint8
	text  string
	_     int
	real  float32
}

func main() {
	same := func(i int) int { return i }
	churn("int", func(i int) int { return i << 40 }, same)
	churn("int32", func(i int) int32 { return int32(-i) }, func(i int) uint8 { return uint8(i) })
	churn("uint8", func(i int) uint8 { return uint8(i) }, func(i int) string { return fmt.Sprint(i) })
	churn("string", func(i int) string { return strings.Repeat("\x00", i%70) + "abc"[:i/70] }, same)
	churn("pair", func(i int) [2]int { return [2]int{i % 9, i / 9} }, func(int) struct{} { return struct{}{} })
	churn("bytes", func(i int) [37]byte { return [37]byte{20: byte(i)} }, same)
	churn("padded", func(i int) padded { return padded{small: uint8(i % 3), text: fmt.Sprint(i / 6), real: float32(i % 2)} }, same)
	churn("any", func(i int) any { return []any{i, fmt.Sprint(i), complex(float64(i), 1), [1]any{i}}[i%4] }, same)
	churn("large elem", same, func(i int) [20]string { return [20]string{19: fmt.Sprint(i)} })
	growWhileRanging(6)
	growWhileRanging(100)
	notANumber()
	fmt.Println("orders", orders(2), orders(9), orders(100))
}
