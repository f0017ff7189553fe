// Lifetimes and shared bytes in shapes that are easy to get wrong: loops made of gotos, closures
// that store outwards, recovered panics, and methods that fmt calls.
package main

import (
	"errors"
	"fmt"
	"strings"
)

type node struct {
	value int
	next  *node
}

func (n *node) sum() (total int) {
	for steps := 0; n != nil && steps < 9; n, steps = n.next, steps+1 {
		total = total*10 + n.value
	}
	return
}

//go:noinline
func clobber() int {
	var junk [256]int
	for i := range junk {
		junk[i] = -i
	}
	return junk[one]
}

var one = 1

func init() { one = len(fmt.Sprint(7)) }

//go:noinline
func declaredInGotoLoop() int {
	tries := 0
again:
	var head *node
	if tries++; tries < 2 {
		goto again
	}
	for i := 1; i < 4; i++ {
		head = &node{i, head}
	}
	return head.sum()
}

//go:noinline
func overlappingGotos() int {
	i := 0
first:
	var head *node
second:
	if i++; i == 1 {
		goto first
	}
	head = &node{i, head}
	if i < 4 {
		goto second
	}
	return head.sum()
}

//go:noinline
func enteredInTheMiddle() int {
	var head *node
	i := 0
	goto test
body:
	head = &node{i, head}
test:
	if i++; i < 4 {
		goto body
	}
	return head.sum()
}

//go:noinline
func gotoOutOfBlock() int {
	var head *node
	i := 0
top:
	i++
	switch {
	case i < 4:
		head = &node{i, head}
		goto top
	}
	return head.sum()
}

//go:noinline
func capturedAfterGotoLoop() int {
	tries := 0
again:
	x := 0
	if tries++; tries < 2 {
		goto again
	}
	var reads [3]func() int
	for i := range reads {
		x = i + 1
		reads[i] = func() int { return x }
	}
	return reads[0]()*10 + reads[2]()
}

//go:noinline
func allocatedInHeader() int {
	var head *node
	for i := 1; func() bool { head = &node{i, head}; return i < 3 }(); i++ {
	}
	total := head.sum()
	for n := (&node{1, nil}); ; n = (&node{n.value + 1, n}) {
		if n.value == 3 {
			return total*1000 + n.sum()
		}
	}
}

//go:noinline
func pairOfIterations() int {
	total := 0
	for p, i := new(int), 0; i < 3; i++ {
		q := new(int)
		*q = i + 1
		total = total*10 + *p
		p = q
	}
	return total
}

func count(yield func(int) bool) {
	for i := 1; i < 4 && yield(i); i++ {
	}
}

//go:noinline
func inRangeBody(into **node) {
	for i := range count {
		*into = &node{i, *into}
	}
}

//go:noinline
func throughSibling() int {
	var head *node
	keep := func(n *node) { n.next, head = head, n }
	var build func(int, func(*node))
	build = func(i int, keep func(*node)) {
		if i > 0 {
			keep(&node{value: i})
			build(i-1, keep)
		}
	}
	build(3, keep)
	clobber()
	return head.sum()
}

//go:noinline
func fresh(value int) *node { return &node{value: value} }

//go:noinline
func chain(n int) (head *node) {
	for i := 1; i <= n; i++ {
		next := fresh(i)
		next.next, head = head, next
	}
	return
}

//go:noinline
func previous(n int) *node {
	var last *node
	for i := 1; ; i++ {
		current := fresh(i)
		if i == n {
			return last
		}
		last = current
	}
}

//go:noinline
func recovered() (n *node) {
	defer func() { recover(); clobber() }()
	local := node{value: 5}
	n = &local
	panic(one)
}

//go:noinline
func storeThenPanic(into **node) {
	*into = &node{value: 6}
	panic(one)
}

//go:noinline
func keptPastPanic() int {
	var n *node
	func() {
		defer func() { recover() }()
		storeThenPanic(&n)
	}()
	clobber()
	return n.value
}

type keeper struct{ target *int }

var kept *int

func (k keeper) String() string { kept = k.target; return "" }

type keepingError struct{ target *int }

func (k *keepingError) Error() string { kept = k.target; return "" }

//go:noinline
func printed(shape int) {
	x := 40 + shape
	switch k := (keeper{&x}); shape {
	case 0:
		_ = fmt.Sprint(struct{ Any any }{k})
	case 1:
		_ = fmt.Sprint(map[int][]keeper{0: {k}})
	case 2:
		_ = fmt.Sprintf("%v", &struct{ keeper }{k})
	case 3:
		_ = fmt.Sprint([1]error{&keepingError{&x}})
	case 4:
		_ = fmt.Sprint(map[keeper]int{k: 0})
	}
}

//go:noinline
func wrapped() error {
	x := 9
	return fmt.Errorf("%w", &keepingError{&x})
}

type scribbler []byte

func (s scribbler) String() string { s[0] = 'X'; return "" }

//go:noinline
func join(a, b string) string { return a + b }

//go:noinline
func joinFields(p *struct{ a, b string }) string { return p.a + p.b }

//go:noinline
func overwrite(b []byte) { b[0] = 'X' }

//go:noinline
func failWriting(b []byte) { b[0] = 'X'; panic(one) }

func text() []byte { return []byte(strings.Repeat("ab", 20*one)) }

//go:noinline
func sharedBytes(empty string) {
	b := text()
	fmt.Println(fmt.Sprint(scribbler(b), string(b))[:2])

	b = text()
	joined := join(string(b), empty)
	fields := joinFields(&struct{ a, b string }{empty, string(b)})
	least := min(string(b), "zz")
	trimmed := strings.Replace(string(b), "q", "r", -1)
	listed := strings.Join([]string{string(b)}, ",")
	failure := errors.New(string(b))
	overwrite(b)
	fmt.Println(joined[:1], fields[:1], least[:1], trimmed[:1], listed[:1], failure.Error()[:1])

	b = text()
	switch string(b) {
	case func() string { b[0] = 'X'; return "" }():
	case string(b):
		fmt.Println("the tag changed")
	}

	b = text()
	seen := map[string]int{string(b): 1}
	pointer := (*[1]byte)(b)
	*pointer = [1]byte{'X'}
	fmt.Println(seen[string(text())])

	b = text()
	before := string(b)
	func() {
		defer func() { recover() }()
		failWriting(b)
	}()
	fmt.Println(before[0] == 'a')

	b = text()
	before = string(b)
	for _, b[0] = range [1]byte{'X'} {
	}
	fmt.Println(before[0] == 'a')

	b = text()
	before = string(b[1:])
	_ = append(b[:1], 'X')
	fmt.Println(before[0] == 'b', []byte(empty) == nil, []byte(empty)[:0] == nil)
}

//go:noinline
func handedOver(n int) (first, second string) {
	buffer := make([]byte, 100*n)
	rows := [][]byte{buffer}
	first = string(buffer)
	rows[0][0] = 'X'
	other := make([]byte, 100*n)
	for i := range other {
		if i == 0 {
			second = string(other)
		}
		other[i] = 'X'
	}
	return
}

//go:noinline
func handedOverBeforeDefer(n int) string {
	buffer := make([]byte, 100*n)
	defer overwrite(buffer)
	return string(buffer)
}

//go:noinline
func appendedInLoops() (total int) {
	var rows [3][]int
	for i := range rows {
		var row []int
		row = append(row, i+1)
		rows[i] = row
	}
	for _, row := range rows {
		total = total*10 + row[0]
	}
	return
}

func main() {
	fmt.Println(declaredInGotoLoop(), overlappingGotos(), enteredInTheMiddle(), gotoOutOfBlock())
	fmt.Println(capturedAfterGotoLoop(), allocatedInHeader(), pairOfIterations(), throughSibling())
	var head *node
	inRangeBody(&head)
	survivor := recovered()
	clobber()
	fmt.Println(head.sum(), chain(3).sum(), previous(3).value, survivor.value, keptPastPanic())
	for shape := range 5 {
		printed(shape)
		clobber()
		fmt.Print(*kept, " ")
	}
	err := wrapped()
	clobber()
	fmt.Println(*errors.Unwrap(err).(*keepingError).target)
	var empty string
	sharedBytes(empty)
	first, second := handedOver(one)
	fmt.Println(first[0], second[0], handedOverBeforeDefer(one)[0], appendedInLoops())
}
