// Package sorting is the unstable sort behind packages sort and slices: a quicksort that stays
// linear on ordered input and on runs of equal elements, and O(n log n) on any.
//
// Its partitions do not branch on the outcome of a comparison, because mispredicted branches are
// most of a classic quicksort's time. No loop relies on the order being consistent.
package sorting

import (
	"math/bits"
	"unsafe"
)

// A Sequence supplies the steps that depend on how elements are reached.
type Sequence interface {
	Less(i, j int) bool
	Swap(i, j int)
	// Insert sorts [low, high) by stable insertion, given that [low, from) is sorted.
	Insert(low, from, high int)
	// Partition moves the elements of (low, high) that are less than the one at low, or with
	// orEqual those that are not greater, to the front of that range, and returns where they end.
	Partition(low, high int, orEqual bool) int
}

// Short sequences are sorted by insertion. Up to this length gc's sorts are stable too.
const Short = 12

// Sort sorts the first n elements.
func Sort[S Sequence](s S, n int) {
	if n <= Short {
		s.Insert(0, 1, n)
		return
	}
	descends, run := s.Less(1, 0), 2
	for run < n && s.Less(run, run-1) == descends {
		run++
	}
	const stragglers = 4
	if run < n-stragglers {
		quicksort(s, 0, n, 2*bits.Len(uint(n)))
		return
	}
	for i := 0; descends && i < run/2; i++ {
		s.Swap(i, run-1-i)
	}
	s.Insert(0, run, n)
}

// quicksort requires that the element before low, if any, is not greater than those in the range.
func quicksort[S Sequence](s S, low, high, budget int) {
	for ; high-low > Short; budget-- {
		if budget == 0 {
			heapsort(s, low, high-low)
			return
		}
		s.Swap(low, pivot(s, low, high))
		if low > 0 && !s.Less(low-1, low) {
			low = s.Partition(low, high, true) // the pivot is the minimum, and its equals are done
			continue
		}
		middle := s.Partition(low, high, false) - 1
		s.Swap(low, middle)
		quicksort(s, low, middle, budget-1)
		low = middle + 1
	}
	s.Insert(low, low+1, high)
}

// pivot takes the median of three elements, or of three such medians in a long range.
func pivot[S Sequence](s S, low, high int) int {
	eighth := (high - low) >> 3
	a, b, c := low+eighth, low+4*eighth, high-1-eighth
	if step := eighth - eighth>>2; eighth >= 8 {
		a = median(s, a-step, a, a+step)
		b = median(s, b-step, b, b+step)
		c = median(s, c-step, c, c+step)
	}
	return median(s, a, b, c)
}

func median[S Sequence](s S, a, b, c int) int {
	ascends := s.Less(a, b)
	if ascends != s.Less(a, c) {
		return a
	}
	if ascends == s.Less(b, c) {
		return b
	}
	return c
}

func heapsort[S Sequence](s S, base, n int) {
	for unheaped := n / 2; n > 1; {
		if unheaped > 0 {
			unheaped--
		} else {
			n--
			s.Swap(base, base+n)
		}
		for parent, child := unheaped, 2*unheaped+1; child < n; parent, child = child, 2*child+1 {
			if child+1 < n && s.Less(base+child, base+child+1) {
				child++
			}
			if !s.Less(base+parent, base+child) {
				break
			}
			s.Swap(base+parent, base+child)
		}
	}
}

// One returns 1 for true and 0 for false. With an `if`, the compiler would keep the branch wherever
// the result is used as an index.
func One(b bool) int { return int(*(*uint8)(unsafe.Pointer(&b))) }

// Search returns the first i in [0, n) from which on holds is true, or n.
func Search(n int, holds func(int) bool) int {
	low := 0
	for high := n; low < high; {
		if middle := low + (high-low)>>1; holds(middle) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}
