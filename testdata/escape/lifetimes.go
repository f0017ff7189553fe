// flags: -d=escape/verify

// Each case has an object that must not be in a frame, or must not share its room with another.
package main

import (
	"errors"
	"fmt"
	"reflect"
	"unsafe"
)

type node struct {
	value int
	next  *node
}

type pair struct{ a, b *int }

var (
	rounds = 3
	sink   any
	later  func() int
)

//go:noinline
func scribble(depth int) int {
	var junk [100]int
	for i := range junk {
		junk[i] = -i
	}
	if depth > 0 {
		junk[depth] = scribble(depth - 1)
	}
	return junk[depth]
}

//go:noinline
func newNode(value int, next *node) *node { return &node{value, next} }

//go:noinline
func forwarded(value int) *node { return newNode(value, newNode(value+1, nil)) }

//go:noinline
func lastOfLoop(n int) (kept *node) {
	for i := range n {
		kept = &node{i, kept}
	}
	return kept
}

// Through aliased parameters, what goes in by one comes out by the other.
//
//go:noinline
func crossOver(to, from *pair, p *int) *int {
	to.a = p
	return from.a
}

//go:noinline
func aliased(n int) *int {
	var both pair
	return crossOver(&both, &both, &n)
}

//go:noinline
func swapDeep(a, b *node) { a.next.next, b.next.next = b.next.next, a.next.next }

//go:noinline
func deepSwap(outer *node) {
	inner := node{1, &node{2, &node{33, nil}}}
	swapDeep(outer, &inner)
}

//go:noinline
func closureStoresInArgument(out *pair) {
	fill := func(n int) {
		defer func() {}()
		local := n
		out.b = &local
	}
	fill(41)
	fill(42)
}

//go:noinline
func siblingClosures() int {
	put := func(p *pair, n int) {
		defer func() {}()
		p.a = &n
	}
	use := func() int {
		defer func() {}()
		var p pair
		put(&p, 7)
		scribble(3)
		return *p.a
	}
	return use()
}

//go:noinline
func recursiveClosure(n int) (total int) {
	var list *node
	var build func(int)
	build = func(n int) {
		if n > 0 {
			list = &node{n, list}
			build(n - 1)
		}
	}
	build(n)
	scribble(3)
	for ; list != nil; list = list.next {
		total = total*10 + list.value
	}
	return total
}

//go:noinline
func apply(f func(*int) *int, p *int) *int { return f(p) }

//go:noinline
func throughCallback(n int) *int { return apply(func(p *int) *int { return p }, &n) }

//go:noinline
func leakLater(p *int) func() { return func() { sink = p } }

//go:noinline
func viaReturnedClosure(n int) { leakLater(&n)() }

func even(n int, p, q *int) *int {
	if n == 0 {
		return p
	}
	return odd(n-1, q, p)
}

func odd(n int, p, q *int) *int { return even(n, p, q) }

//go:noinline
func mutualRecursion(a, b int) *int { return even(rounds, &a, &b) }

//go:noinline
func punned(n int) *int {
	var p pair
	(*[2]*int)(unsafe.Pointer(&p))[1] = &n
	return p.b
}

//go:noinline
func arithmetic(n int) *int {
	values := [2]int{0, n}
	return (*int)(unsafe.Pointer(uintptr(unsafe.Pointer(&values)) + 8))
}

//go:noinline
func header(c byte) (s string) {
	text := [3]byte{c, c, c}
	h := (*reflect.StringHeader)(unsafe.Pointer(&s))
	h.Data, h.Len = uintptr(unsafe.Pointer(&text)), len(text)
	return s
}

//go:noinline
func inMap(n int) (*int, *int) {
	m := n + 1
	table := map[*int]*int{&n: &m}
	for key, value := range table {
		return key, value
	}
	return nil, nil
}

type keeper struct{ p *int }

func (k keeper) String() string { sink = k.p; return "keeper" }

type selfish struct{ n int }

func (s *selfish) String() string { later = func() int { return s.n }; return "selfish" }

//go:noinline
func boxSelfish(n int) any { return &selfish{n} }

//go:noinline
func show(v any) string { return fmt.Sprint(v) }

//go:noinline
func printsResult(n int) string { return show(boxSelfish(n)) }

type failure struct{ code, line int }

func (f failure) Error() string { return fmt.Sprint("failure ", f.code) }

//go:noinline
func printed(n int) string { return fmt.Sprint([]keeper{{&n}}) }

//go:noinline
func wrapped(n int) error { return fmt.Errorf("wrapped: %w", failure{n, n}) }

// The iterator goes on allocating after the loop has returned.
func stubborn(yield func(*node) bool) {
	isStopped := false
	for i := range rounds {
		if p := (&node{value: i}); !isStopped {
			isStopped = !yield(p)
		}
	}
}

//go:noinline
func firstOfStubborn() *node {
	for p := range stubborn {
		return p
	}
	return nil
}

//go:noinline
func deferredInRange(out *[]int) {
	for p := range stubborn {
		local := p.value
		defer func() { *out = append(*out, local) }()
		local += 10
	}
	scribble(3)
}

//go:noinline
func appendsInLoops() {
	var previous []int
	for i := range rounds {
		var current []int
		for j := range 2 {
			current = append(current, 10*i+j)
		}
		if previous != nil {
			fmt.Print(previous[0], previous[1], current[0], current[1], " | ")
		}
		previous = current
	}
	fmt.Println()
}

//go:noinline
func capturedInPost() {
	var reads []func() int
	for i := 0; i < 6; reads = append(reads, func() int { return i }) {
		i += 2
	}
	for _, read := range reads {
		fmt.Print(read(), " ")
	}
	fmt.Println()
}

//go:noinline
func joinedWithNothing(b []byte, empty string) string { return string(b[:2]) + empty }

//go:noinline
func stackPart(r rune, empty string) string { return empty + string(r) }

func main() {
	a, b := forwarded(1), forwarded(5)
	fmt.Println("spaces", a.value, a.next.value, b.value, b.next.value)
	fmt.Println("loop in callee", lastOfLoop(rounds).next.next.value)

	outer := &node{0, &node{0, &node{}}}
	var out pair
	deepSwap(outer)
	closureStoresInArgument(&out)
	viaReturnedClosure(11)
	leaked := sink.(*int)
	text := printed(12)
	key, value := inMap(13)
	pointers := []*int{
		aliased(3), &outer.next.next.value, out.b, throughCallback(4), leaked, sink.(*int),
		mutualRecursion(5, 6), punned(7), arithmetic(8), key, value,
	}
	text += printsResult(15)
	err, fromHeader := wrapped(9), header('h')
	scribble(20)
	for _, p := range pointers {
		fmt.Print(*p, " ")
	}
	fmt.Println(text, errors.Unwrap(err), fromHeader, later())
	fmt.Println("closures", siblingClosures(), recursiveClosure(rounds))

	var order []int
	deferredInRange(&order)
	fmt.Println("range", firstOfStubborn().value, order)
	appendsInLoops()
	capturedInPost()

	buffer := []byte("abc")
	joined, letter := joinedWithNothing(buffer, ""), stackPart('é', "")
	buffer[0] = '!'
	scribble(20)
	fmt.Println(joined, letter)

	one := append([]int(nil), 1)
	two, three := append(one, 2), append(one, 3)
	copied, text3 := append([]int16(nil), make([]int16, rounds+2)...), append([]byte(nil), joined...)
	fmt.Println("capacity", two, three, cap(one), cap(copied), cap(text3))
	for i := range 2 {
		defer fmt.Println("deferred", i, joined)
	}
}
