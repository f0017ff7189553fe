// Memory that changes where an optimizer may not expect it: through twin types, before recovered
// panics, and in loops whose operands overlap or fail part of the way.
package main

import (
	"fmt"
	"math"
)

func try(work func()) {
	defer func() {
		if err := recover(); err != nil {
			fmt.Println("panic:", err)
		}
	}()
	work()
}

type plain struct {
	inner struct{ x int }
	rows  []struct{ y int }
	n     int
}

type tagged struct {
	inner struct {
		x int `a:"b"`
	}
	rows []struct {
		y int `c:"d"`
	}
	n int `e:"f"`
}

//go:noinline
func twins(p *plain, t *tagged) int {
	p.n, p.inner.x, p.rows[0].y = 1, 1, 1
	t.n, t.inner.x, t.rows[0].y = 2, 3, 4
	return p.n*100 + p.inner.x*10 + p.rows[0].y
}

type holder struct {
	cells [2]int
	z     complex128
	s     []int
}

//go:noinline
func parts(h *holder, cells []int, whole *[2]int, z *complex128, s *[]int) (int, float64, int) {
	h.cells[0], h.z, h.s = 1, 1, nil
	cells[0] = 2
	first := h.cells[0]
	*whole, *z, *s = [2]int{3}, 5, cells
	return first*10 + h.cells[0], real(h.z), len(h.s)
}

var global int

//go:noinline
func writeThenPanic(p *int, fails bool) {
	if fails {
		*p, global = 7, 7
		panic("failed")
	}
}

//go:noinline
func resultAfterRecovery(fails bool) (result int) {
	defer func() { recover() }()
	result = 1
	writeThenPanic(&result, fails)
	return 2
}

//go:noinline
func shielded(p *int) {
	defer func() { recover() }()
	writeThenPanic(p, true)
}

//go:noinline
func readAfterShield(p *int) int {
	*p, global = 1, 1
	shielded(p)
	return *p*10 + global
}

//go:noinline
func accumulate(p *int, s []int, n, divisor int) {
	for i := 0; i < n; i++ {
		*p += s[i]
		global += 10 / (divisor - i)
	}
}

//go:noinline
func accumulateInto(p *int, s []int) {
	for _, v := range s {
		*p += v
	}
}

//go:noinline
func addInto(to, a, b []int32, n int) {
	for i := 0; i < n; i++ {
		to[i] = a[i] + b[i]
	}
}

//go:noinline
func scaleBy(s []int32, factor *int32) {
	for i := range s {
		s[i] += *factor
	}
}

//go:noinline
func shiftBy(s []byte, distance int) {
	for i := 0; i+distance < len(s); i++ {
		s[i+distance] = s[i] + 1
	}
}

//go:noinline
func shrinking(p *[]int) (total int) {
	for i := 0; i < len(*p); i++ {
		if i == 2 {
			*p = (*p)[:2]
		}
		total += (*p)[i]
	}
	return
}

//go:noinline
func guarded(p *int, s []int, divisor int) (total int) {
	for _, v := range s {
		if v > 100 {
			total += *p + v/divisor + s[v]
		}
	}
	return
}

//go:noinline
func wrapping(s []byte, from, to int8) (total int) {
	for i := from; i <= to; i += 3 {
		total += int(s[i])
	}
	return
}

//go:noinline
func nearTheTop(s []int, base int) (total int) {
	for i := base; i < base+4 || i > base; i++ {
		total += s[i-base]
	}
	return
}

//go:noinline
func fillNeighbours(s []byte, i int) {
	s[i], s[i+1] = 1, 2
	s[i+2] = 3
	s[i+3] = 4
}

//go:noinline
func largest(s []float64) float64 {
	best := s[0]
	for _, v := range s {
		if v > best {
			best = v
		}
	}
	return best
}

//go:noinline
func narrowSums(s []int8) (small int8, wide int, halves int8) {
	for _, v := range s {
		small += v * v
	}
	for _, v := range s {
		wide += int(v+100) >> 1
	}
	for _, v := range s {
		halves ^= (v + v + 3) >> 2
	}
	return
}

type cursor struct {
	at   int
	tiny int8
	data []byte
}

//go:noinline
func (c *cursor) read() (byte, byte) {
	if c.at < len(c.data) && int(c.tiny) < len(c.data) {
		return c.data[c.at], c.data[c.tiny]
	}
	return 0, 0
}

type step int

func (s *step) back() { *s-- }

type walker struct {
	step
	data []byte
}

//go:noinline
func (w *walker) read() byte {
	if int(w.step) < len(w.data) {
		return w.data[w.step]
	}
	return 0
}

type ranged struct{ at int }

//go:noinline
func (r *ranged) read(s []int) int {
	if r.at < len(s) {
		return s[r.at]
	}
	return 0
}

//go:noinline
func find(s []int) (at int) {
	defer func() { at -= 5 }()
	for i := range s {
		return i
	}
	return 0
}

//go:noinline
func carried(row []int, from, to int) {
	for j := from; j < to; j++ {
		row[j] = row[j-1] + j
	}
}

//go:noinline
func sumAndPrevious(s []int32) (sum, previous, alternating int32) {
	for _, v := range s {
		previous = sum
		sum += v
	}
	for _, v := range s {
		alternating = v - alternating
	}
	return
}

//go:noinline
func strided(s []int32, start, stride, n int) (total int32) {
	for i := range n {
		total += s[start+i*stride]
	}
	return
}

type small struct{ a int }

type large struct {
	_ [1 << 24]int
	z int
}

//go:noinline
func eitherType(x any, n int) (total int) {
	if p, ok := x.(*small); ok {
		total = p.a
		_, isLarge := x.(*large)
		for i := range n {
			if isLarge && i > 1 {
				total += x.(*large).z
			}
			if q, ok := x.(*large); ok {
				total += q.z
			}
		}
	}
	return
}

func series(n int) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = int32(i * i)
	}
	return s
}

func main() {
	p := &plain{rows: make([]struct{ y int }, 1)}
	h := new(holder)
	fmt.Println(twins(p, (*tagged)(p)))
	fmt.Println(parts(h, h.cells[:], &h.cells, &h.z, &h.s))
	fmt.Println(resultAfterRecovery(true), readAfterShield(new(int)))

	numbers := []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20}
	for _, divisor := range []int{3, 99} {
		total := 0
		global = 0
		try(func() { accumulate(&total, numbers, 25, divisor) })
		fmt.Println(total, global)
	}
	accumulateInto(&numbers[9], numbers)
	try(func() { accumulateInto(nil, nil) })
	fmt.Println(numbers[9], guarded(nil, numbers[:5], 0))

	for _, offset := range []int{0, 1, 3, 4, 9} {
		s := series(50)
		try(func() { addInto(s[offset:], s, s[2:45], 44) })
		scaleBy(s, &s[offset*3])
		bytes := make([]byte, 70)
		shiftBy(bytes, offset*4+1)
		fmt.Println(s[17], s[40], s[42], s[49], bytes[69])
	}

	try(func() { fmt.Println(shrinking(&numbers)) })
	try(func() { fmt.Println(wrapping(make([]byte, 300), 100, 126)) })
	try(func() { fmt.Println(nearTheTop([]int{1, 2, 3}, math.MaxInt-1)) })
	try(func() { fmt.Println(nearTheTop([]int{1, 2, 3}, math.MaxInt-3)) })
	short := make([]byte, 3)
	try(func() { fillNeighbours(short, 0) })
	try(func() { fillNeighbours(short, math.MaxInt) })
	fmt.Println(short)

	try(func() { carried(numbers, 1<<44, 1<<44+9) })
	try(func() { carried(nil, 1, 9) })
	fmt.Println(sumAndPrevious(series(64)))
	try(func() { strided(series(9), 0, math.MinInt, 3) })
	try(func() { strided(series(9), 1, 1<<62, 5) })
	fmt.Println(eitherType(&small{3}, 9))

	floats := make([]float64, 40)
	floats[0], floats[7] = math.Copysign(0, -1), math.NaN()
	fmt.Println(1 / largest(floats))
	narrow := make([]int8, 100)
	for i := range narrow {
		narrow[i] = int8(i * 37)
	}
	fmt.Println(narrowSums(narrow))

	c := &cursor{data: make([]byte, 300)}
	for range 128 {
		c.tiny++
	}
	try(func() { c.read() })
	w := &walker{data: make([]byte, 4)}
	any(w).(interface{ back() }).back()
	try(func() { w.read() })
	r := new(ranged)
	for r.at = range map[int]bool{-2: true} {
	}
	try(func() { r.read([]int{1}) })
	try(func() { s := []int{1}; fmt.Println(s[find(s)]) })
}
