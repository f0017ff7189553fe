// Package heap keeps a collection as a binary heap, with its least element at index 0.
package heap

import (
	"internal/sorting"
	"sort"
)

// Interface is a collection that can also grow and shrink at its end.
type Interface interface {
	sort.Interface
	Push(x any)
	Pop() any
}

// Init arranges h as a heap, in linear time.
func Init(h Interface) {
	size := h.Len()
	for parent := size/2 - 1; parent >= 0; parent-- {
		sink(h, parent, size)
	}
}

// Push adds x.
func Push(h Interface, x any) {
	h.Push(x)
	rise(h, h.Len()-1)
}

// Pop removes and returns the least element.
func Pop(h Interface) any {
	last := h.Len() - 1
	h.Swap(0, last)
	sink(h, 0, last)
	return h.Pop()
}

// Remove removes and returns the element at index i.
func Remove(h Interface, i int) any {
	if last := h.Len() - 1; i != last {
		h.Swap(i, last)
		settle(h, i, last)
	}
	return h.Pop()
}

// Fix restores the heap after the element at index i has changed.
func Fix(h Interface, i int) { settle(h, i, h.Len()) }

func settle(h Interface, at, size int) {
	if sink(h, at, size) == at {
		rise(h, at)
	}
}

func rise(h Interface, at int) {
	for ; at > 0 && h.Less(at, (at-1)>>1); at = (at - 1) >> 1 {
		h.Swap((at-1)>>1, at)
	}
}

// sink returns where the element ends up. Of two equal children it follows the left.
func sink(h Interface, at, size int) int {
	for at >= 0 && at < size>>1 {
		child := 2*at + 1
		if child+1 < size {
			child += sorting.One(h.Less(child+1, child))
		}
		if !h.Less(child, at) {
			break
		}
		h.Swap(at, child)
		at = child
	}
	return at
}
