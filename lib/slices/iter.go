package slices

import (
	"cmp"
	"iter"
)

// All yields each index and element.
func All[Slice ~[]E, E any](s Slice) iter.Seq2[int, E] {
	return func(yield func(int, E) bool) {
		for i := 0; i < len(s) && yield(i, s[i]); i++ {
		}
	}
}

// Backward yields each index and element, last first.
func Backward[Slice ~[]E, E any](s Slice) iter.Seq2[int, E] {
	return func(yield func(int, E) bool) {
		for i := len(s) - 1; i >= 0 && yield(i, s[i]); i-- {
		}
	}
}

// Values yields each element.
func Values[Slice ~[]E, E any](s Slice) iter.Seq[E] {
	return func(yield func(E) bool) {
		for i := 0; i < len(s) && yield(s[i]); i++ {
		}
	}
}

// Chunk yields s in parts of n elements, without spare capacity. The last may be shorter.
func Chunk[Slice ~[]E, E any](s Slice, n int) iter.Seq[Slice] {
	if n < 1 {
		panic("cannot be less than 1")
	}
	return func(yield func(Slice) bool) {
		for rest := s; len(rest) > 0; {
			size := min(n, len(rest))
			if !yield(rest[:size:size]) {
				return
			}
			rest = rest[size:]
		}
	}
}

func AppendSeq[Slice ~[]E, E any](s Slice, seq iter.Seq[E]) Slice {
	for item := range seq {
		s = append(s, item)
	}
	return s
}

// Collect returns what seq yields, or nil if that is nothing.
func Collect[E any](seq iter.Seq[E]) []E { return AppendSeq[[]E](nil, seq) }

func Sorted[E cmp.Ordered](seq iter.Seq[E]) []E {
	items := Collect(seq)
	Sort(items)
	return items
}

func SortedFunc[E any](seq iter.Seq[E], cmp func(E, E) int) []E {
	items := Collect(seq)
	SortFunc(items, cmp)
	return items
}

func SortedStableFunc[E any](seq iter.Seq[E], cmp func(E, E) int) []E {
	items := Collect(seq)
	SortStableFunc(items, cmp)
	return items
}
