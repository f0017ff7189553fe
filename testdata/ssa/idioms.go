// The rewrites of codegen-tests/idioms.go, at the values where a careless one would go wrong.
package main

import (
	"fmt"
	"math"
	"math/bits"
	"runtime"
	"strings"
	"sync"
)

//go:noinline
func algebra[T int8 | uint16 | int32 | int64](a, b, c T) [16]T {
	return [...]T{
		a*b + 19*b, a*b - c*a, 5*a + 7*(a+1), 5*c - 7*(c+3), a + (b + (c - a)), (a + b) - (c + a),
		-a * -c, -(b * 13), -(-b * c), ^a | ^b, ^b & ^c, (a + a) << 1, a >> 6 & 3 << 4,
		b * 11, b * 27, c * 73,
	}
}

//go:noinline
func negativeFactors(x int32) [3]int32 { return [...]int32{x * -8, x * -9, x * math.MinInt32} }

//go:noinline
func rotations(x uint16, y uint8, n uint) [4]uint16 {
	a, b, far := n&15, n&7, n&31
	return [...]uint16{x<<a | x>>(16-a), x>>a | x<<(16-a), uint16(y<<b | y>>(8-b)), x<<far | x>>(16-far)}
}

//go:noinline
func counts(x uint64) [6]uint64 {
	quotient, _ := bits.Div64(x&1, x, 7)
	return [...]uint64{
		uint64(bits.LeadingZeros8(uint8(x))), uint64(bits.LeadingZeros32(uint32(x))),
		uint64(bits.Len16(uint16(x))), uint64(100 - bits.Len64(x)), x ^ (x - 1), quotient,
	}
}

//go:noinline
func isSumNegative(a, b int32) string {
	if a+b < 0 {
		return fmt.Sprint("negative ", a)
	}
	return "not negative"
}

//go:noinline
func classify(c int8) (class int) {
	if c == 'e' || c == 'E' {
		return len(fmt.Sprint(c))
	}
	if c == -1 || c == -5 || c == -64 || c == 0 {
		return 3 * len(fmt.Sprint(c))
	}
	// These matches meet with different values, so they must stay apart.
	if class = 7; c != 1 {
		if class = 8; c != 2 {
			if class = 9; c != 3 {
				class = len(fmt.Sprint(c, c)) * 100
			}
		}
	}
	return class
}

//go:noinline
func order(x, y, z string) int {
	switch {
	case x < y:
		return -1
	case x > y:
		return 1
	case z < x:
		return 2
	}
	return 0
}

//go:noinline
func orderAcrossWrite(b []byte, s string) bool {
	if string(b) < s {
		return false
	}
	b[0] = 'a'
	return string(b) < s
}

//go:noinline
func ifNaN(x float64, a, b int) int {
	if x != x {
		a = b
	}
	return a
}

type cell struct {
	a, b   int
	kept   *int
	c, d   float64
	e      string
	within int
}

//go:noinline
func clearAround(p, q *cell) {
	p.a, p.b = 0, 0
	p.c, p.d, p.e = 0, 0, ""
	q.within = 0
}

//go:noinline
func clearUntilPanic(s []int, p *cell) {
	defer func() { recover() }()
	p.a, p.b = 0, 0
	s[0] = 0
	p.kept = nil
}

//go:noinline
func describe(x any) string {
	if s, ok := x.(fmt.Stringer); ok {
		return s.String()
	}
	return "-"
}

type named int

func (named) String() string { return "named" }

type unnamed int

func (unnamed) Other() {}

//go:noinline
func lacksFirst(x any) bool {
	_, ok := x.(fmt.Stringer)
	return ok
}

type link struct {
	next  *link
	value int
}

// allocate keeps integers and floats in registers while the runs that it allocates from run out.
//
//go:noinline
func allocate(seed int) (total int, sum float64) {
	var list *link
	for i := range 60_000 {
		if i%500 == 0 {
			list = nil
		}
		list = &link{list, i ^ seed}
		sum += float64(i)
	}
	for ; list != nil; list = list.next {
		total += list.value ^ seed
	}
	return total, sum
}

func main() {
	for _, v := range [][3]int64{{1, 2, 3}, {-128, 127, -1}, {math.MinInt64, math.MaxInt32, 40503}} {
		fmt.Println(algebra(int8(v[0]), int8(v[1]), int8(v[2])), algebra(v[0], v[1], v[2]))
		fmt.Println(algebra(uint16(v[0]), uint16(v[1]), uint16(v[2])), negativeFactors(int32(v[1])))
		fmt.Println(algebra(int32(v[2]), int32(v[1]), int32(v[0])), counts(uint64(v[0])), counts(uint64(v[2])))
	}
	for _, n := range []uint{0, 1, 7, 8, 15, 16, 17, 31} {
		fmt.Print(rotations(0x8421, 0x93, n))
	}
	fmt.Println(isSumNegative(math.MaxInt32, 1), isSumNegative(math.MinInt32, -1))
	for _, c := range []int8{'e', 'E', 'f', -1, -5, -64, -65, 0, 63, 1, 2, 3, 4} {
		fmt.Print(classify(c), " ")
	}
	fmt.Println(order("a", "b", ""), order("b", "a", ""), order("a", "a", ""), order("a", "a", "a"))
	fmt.Println(orderAcrossWrite([]byte("z"), "m"), ifNaN(math.NaN(), 1, 2), ifNaN(math.Inf(1), 1, 2))

	p := cell{1, 2, new(3), 4, 5, "6", 7}
	q := p
	clearAround(&p, &cell{})
	clearUntilPanic(nil, &q)
	fmt.Println(p.a, p.b, *p.kept, p.c, p.d, p.e, p.within, q.b, *q.kept)

	for _, x := range []any{named(0), unnamed(0), nil, named(1), new(strings.Builder)} {
		fmt.Print(describe(x), " ")
	}
	fmt.Println(lacksFirst(unnamed(0)), lacksFirst(unnamed(0)), lacksFirst(named(0)), lacksFirst(nil))

	floats, words := map[float64]int{math.NaN(): 1, 2: 2}, map[string]int{"a": 1, "b": 2}
	others := map[string]int{"a": 1, "c": 3}
	for k := range floats {
		delete(floats, k)
	}
	for k := range words {
		delete(others, k)
	}
	for k := range words {
		delete(words, k)
	}
	long := strings.Repeat("x", 40)
	joined := []byte(long + "" + long[:len(words)])
	joined[0] = 'y'
	fmt.Println(len(floats), words, others, string(joined), long)

	var group sync.WaitGroup
	var results [8]string
	for i := range results {
		group.Go(func() {
			results[i] = fmt.Sprint(allocate(i))
			runtime.GC()
		})
	}
	group.Wait()
	fmt.Println(results)
}
