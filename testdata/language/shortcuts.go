// Cases beside the shortcuts for initializers, append and copy, where those must not apply.
package main

import "fmt"

type tree struct{ kids []tree }

type buffers struct{ a, b []byte }

var (
	count   = 1
	bumped  = bump()
	seen    = count
	byCount = map[string]int{"count": count}
	first   = newTree()
	second  = newTree()
	unkeyed = attempt(func() { _ = map[any]int{[]int{}: 1} })
)

func bump() int { count++; return count }

func newTree() *tree { return &tree{} }

func attempt(f func()) (failure any) {
	defer func() { failure = recover() }()
	f()
	return nil
}

func table() []int { return []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14} }

//go:noinline
func appendAcross(p *buffers) { p.a = append(p.b, 'x') }

//go:noinline
func adopt(t *tree) { t.kids = append(t.kids, tree{}) }

var kept []int

//go:noinline
func padded(from []int, n int) int {
	to := make([]int, n)
	copied := copy(to, from)
	kept = to
	return copied
}

func main() {
	fmt.Println(bumped, seen, byCount, first == second, unkeyed != nil)

	changed := table()
	changed[0] = 100
	fmt.Println(changed[0], table()[0])

	p := &buffers{a: make([]byte, 0, 8), b: append(make([]byte, 0, 8), 'b')}
	appendAcross(p)
	fmt.Println(string(p.a), string(p.b))

	// The new element lands on the very header that is being appended to.
	forest := make([]tree, 1)
	forest[0].kids = forest[:0]
	adopt(&forest[0])
	fmt.Println(len(forest[0].kids) <= cap(forest[0].kids))

	fmt.Println(padded([]int{1, 2}, 4), kept)
	fmt.Println(padded([]int{1, 2}, 1), kept)
	fmt.Println(attempt(func() { padded(nil, -count) }))
}
