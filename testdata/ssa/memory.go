// Loads may be forwarded, hoisted or carried in registers, and stores dropped, only where no
// other name for the same memory, no call and no panic can tell.
package main

import "fmt"

type cursor struct {
	data       []byte
	pos, count int
}

type small struct{ a int }
type large struct {
	pad [1 << 20]int
	z   *int
}

var total int
var limit = 3 // only ever read
var moved = 3 // written through a pointer in static data
var mover = &moved

//go:noinline
func aliased(p, q *int, s []int, c *cursor) int {
	*p, *q, s[0], c.pos = 1, 2, 3, 4
	return *p*1000 + *q*100 + s[0]*10 + c.pos
}

//go:noinline
func bump(c *cursor) { c.count++ }

//go:noinline
func deeper(c *cursor, n int) {
	if n > 0 {
		deeper(c, n-1)
	} else {
		c.pos += 10
	}
}

//go:noinline
func acrossCalls(c *cursor) int {
	before := c.count + c.pos
	bump(c)
	deeper(c, 2)
	return c.count + c.pos - before
}

//go:noinline
func scan(c *cursor, other *cursor, hits *int) {
	for c.pos < len(c.data) {
		total += int(c.data[c.pos])
		c.pos++
		other.pos++
		*hits++
	}
}

//go:noinline
func prefix(to, from []int) {
	for i := 1; i < len(to); i++ {
		to[i] = to[i-1] + 1
		from[0] += to[i]
	}
}

//go:noinline
func running(row []int, n int) {
	for i := 1; i < n; i++ {
		row[i] += row[i-1]
	}
}

//go:noinline
func neverEntered(p *cursor, s []int, n int) (sum int) {
	for i := 0; i < n; i++ {
		sum += p.count + s[5]
	}
	return sum
}

//go:noinline
func byType(x any, n int) (sum int) {
	sum = x.(*small).a
	for i := 0; i < n; i++ {
		if big, ok := x.(*large); ok {
			sum += *big.z
		}
	}
	return sum
}

func (s *small) get() int { return s.a }

//go:noinline
func farElement(s []small, flags []bool) (sum int) {
	sum = s[0].get()
	for _, flag := range flags {
		if flag && len(s) > 1<<27 {
			sum += s[1<<27].a
		}
	}
	return sum
}

//go:noinline
func overwritten(c *cursor, s []int) {
	c.count = 1
	c.count = s[1]
}

//go:noinline
func countUntilPanic(c *cursor, s []int) {
	for i := 0; ; i += 2 {
		c.count++
		total += s[i]
	}
}

type record struct {
	name  string
	small [3]int8
	rest  [6]int
}

//go:noinline
func copies(from *record, k int) (int, string, int8) {
	local := *from
	from.rest[1] = 99
	twin := local
	local.small[1], local.name = 7, "changed"
	pair := [4]int{1, 2, 3, 4}
	copy(pair[1:], pair[:3])
	return twin.rest[1] + pair[3] + local.rest[k], twin.name, twin.small[1] + local.small[1]
}

//go:noinline
func swapped(n int) (int, int) {
	a, b := make([]int, 2), make([]int, 5)
	for ; n > 0; n-- {
		a, b = b, a
	}
	return len(a), len(b)
}

func try(f func()) {
	defer func() { fmt.Println("panicked:", recover() != nil) }()
	f()
}

func main() {
	c, s := &cursor{}, []int{0, 0, 0, 0}
	fmt.Println(aliased(&c.pos, &s[0], s, c), aliased(&s[0], &s[0], s[1:], c), acrossCalls(c))

	c = &cursor{data: []byte{1, 2, 3, 4, 5, 6}}
	scan(c, c, &total)
	fmt.Println(total, c.pos)
	c.pos = 0
	scan(c, &cursor{}, &c.pos)
	fmt.Println(total, c.pos)

	prefix(s, s[1:])
	running(s, 4)
	fmt.Println(s[0], s[1], s[2], s[3])
	running(nil, 1)

	fmt.Println(neverEntered(nil, nil, 0), byType(&small{4}, 3), farElement([]small{{5}}, []bool{true}))
	try(func() { neverEntered(c, nil, 1) })
	try(func() { overwritten(c, nil) })
	try(func() { countUntilPanic(c, s) })
	fmt.Println(c.count, total)

	fmt.Println(copies(&record{"kept", [3]int8{1, 2, 3}, [6]int{10, 20, 30}}, 1))
	fmt.Println(swapped(3))
	*mover = 4
	fmt.Println(limit, moved)
}
