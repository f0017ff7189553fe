// Which writes have a write barrier, and which need none.
package p

import "sync/atomic"

type node struct {
	left, right *node
	count       int
	name        string
}

var last *node

func link(n, to *node) {
	n.left = to // amd64:"test.*isMarking"
}

func setGlobal(n *node) {
	last = n // amd64:"test.*isMarking"
}

func linkBoth(n, to *node) {
	n.left, n.right = to, to // amd64:1"test.*isMarking"
}

func publish(p *atomic.Pointer[node], n *node) {
	p.Store(n) // amd64:"test.*isMarking"
}

func copyAll(to, from []*node) {
	copy(to, from) // amd64:"call.*movepointers"
}

func copyNumbers(to, from []int) {
	copy(to, from) // amd64:"call.*memmove"
}

func count(n *node) {
	n.count++ // amd64:-"test.*isMarking"
}

func fresh(left, right *node, name string) *node {
	return &node{left, right, 1, name} // amd64:-"test.*isMarking"
}

//go:noinline
func share(n *node) { last = n }

// Once others can reach a new object, they may have written it.
func afterSharing(to *node) {
	n := new(node)
	share(n)
	n.left = to // amd64:"test.*isMarking"
}

//go:noinline
func depth(n *node) int { return n.left.count }

func inFrame(to *node) int {
	var n node
	first := depth(&n)
	n.left = to // amd64:-"test.*isMarking"
	return first + depth(&n)
}
