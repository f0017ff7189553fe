package slices

import (
	"cmp"
	"internal/sorting"
)

type order[E any] interface{ less(a, b E) bool }

// natural is the order of <, for elements that are not NaN.
type natural[E cmp.Ordered] struct{}

func (natural[E]) less(a, b E) bool { return a < b }

type comparator[E any] func(a, b E) int

func (compare comparator[E]) less(a, b E) bool { return compare(a, b) < 0 }

// ordered is a sorting.Sequence that holds elements in registers.
type ordered[E any, O order[E]] struct {
	items []E
	order O
}

func (s ordered[E, O]) Less(i, j int) bool { return s.order.less(s.items[i], s.items[j]) }
func (s ordered[E, O]) Swap(i, j int)      { s.items[i], s.items[j] = s.items[j], s.items[i] }

func (s ordered[E, O]) Insert(low, from, high int) {
	items := s.items[low:high]
	for i := max(from-low, 1); i < len(items); i++ {
		item := items[i]
		for j := i; j > 0 && s.order.less(item, items[j-1]); j-- {
			items[j], items[j-1] = items[j-1], item
		}
	}
}

func (s ordered[E, O]) Partition(low, high int, orEqual bool) int {
	pivot, items, front := s.items[low], s.items[low+1:high], 0
	if orEqual {
		for i, item := range items {
			items[i], items[front] = items[front], item
			front += sorting.One(!s.order.less(pivot, item))
		}
	} else {
		for i, item := range items {
			items[i], items[front] = items[front], item
			front += sorting.One(s.order.less(item, pivot))
		}
	}
	return low + 1 + front
}

// Sort sorts x in ascending order, with any NaNs first.
func Sort[S ~[]E, E cmp.Ordered](x S) {
	nans := 0
	for i, item := range x {
		if item != item {
			x[i], x[nans] = x[nans], item
			nans++
		}
	}
	sorting.Sort(ordered[E, natural[E]]{items: x[nans:]}, len(x)-nans)
}

// SortFunc sorts x in the order of cmp. Equal elements may change places.
func SortFunc[S ~[]E, E any](x S, cmp func(a, b E) int) {
	sorting.Sort(ordered[E, comparator[E]]{x, cmp}, len(x))
}

// SortStableFunc sorts x in the order of cmp, and keeps equal elements in their order.
func SortStableFunc[S ~[]E, E any](x S, cmp func(a, b E) int) { mergeSort(x, nil, len(x)/2, cmp) }

// mergeSort allocates `room` elements of scratch space when it first needs them, and returns it.
func mergeSort[E any](items, scratch []E, room int, cmp func(a, b E) int) []E {
	if len(items) <= 20 {
		ordered[E, comparator[E]]{items, cmp}.Insert(0, 1, len(items))
		return scratch
	}
	half := len(items) / 2
	scratch = mergeSort(items[:half], scratch, room, cmp)
	scratch = mergeSort(items[half:], scratch, room, cmp)
	if cmp(items[half], items[half-1]) >= 0 {
		return scratch
	}
	if scratch == nil {
		scratch = make([]E, room)
	}
	first := scratch[:copy(scratch, items[:half])]
	left, right := 0, half
	for left < len(first) && right < len(items) {
		if cmp(items[right], first[left]) < 0 {
			items[left+right-half] = items[right]
			right++
		} else {
			items[left+right-half] = first[left]
			left++
		}
	}
	copy(items[left+right-half:], first[left:])
	return scratch
}

// IsSorted reports whether x is in the order of Sort.
func IsSorted[S ~[]E, E cmp.Ordered](x S) bool { return IsSortedFunc(x, cmp.Compare[E]) }

// IsSortedFunc reports whether x is in the order of cmp.
func IsSortedFunc[S ~[]E, E any](x S, cmp func(a, b E) int) bool {
	for i := 1; i < len(x); i++ {
		if cmp(x[i], x[i-1]) < 0 {
			return false
		}
	}
	return true
}

// BinarySearch returns the first place at which target fits in the sorted x, and whether it is there.
func BinarySearch[S ~[]E, E cmp.Ordered](x S, target E) (int, bool) {
	if len(x) == 0 {
		return 0, false
	}
	// Arithmetic, not a branch, picks the half.
	at := 0
	for size := len(x); size > 1; size -= size >> 1 {
		at += size >> 1 & -sorting.One(cmp.Less(x[at+size>>1], target))
	}
	at = min(max(at+sorting.One(cmp.Less(x[at], target)), 0), len(x)) // for callers' bounds checks
	return at, at < len(x) && !cmp.Less(target, x[at])
}

// BinarySearchFunc is BinarySearch in the order of cmp.
func BinarySearchFunc[S ~[]E, E, T any](x S, target T, cmp func(E, T) int) (int, bool) {
	at := sorting.Search(len(x), func(i int) bool { return cmp(x[i], target) >= 0 })
	return at, at < len(x) && cmp(x[at], target) == 0
}

func first[E any](x []E, function string) E {
	if len(x) == 0 {
		panic("slices." + function + ": empty list")
	}
	return x[0]
}

// Min returns the least element, or NaN if there is one. It panics on an empty x.
func Min[S ~[]E, E cmp.Ordered](x S) E {
	least := first(x, "Min")
	for _, item := range x[1:] {
		least = min(least, item)
	}
	return least
}

// Max returns the greatest element, or NaN if there is one. It panics on an empty x.
func Max[S ~[]E, E cmp.Ordered](x S) E {
	greatest := first(x, "Max")
	for _, item := range x[1:] {
		greatest = max(greatest, item)
	}
	return greatest
}

// MinFunc returns the first of the least elements. It panics on an empty x.
func MinFunc[S ~[]E, E any](x S, cmp func(a, b E) int) E {
	least := first(x, "MinFunc")
	for _, item := range x[1:] {
		if cmp(item, least) < 0 {
			least = item
		}
	}
	return least
}

// MaxFunc returns the first of the greatest elements. It panics on an empty x.
func MaxFunc[S ~[]E, E any](x S, cmp func(a, b E) int) E {
	greatest := first(x, "MaxFunc")
	for _, item := range x[1:] {
		if cmp(item, greatest) > 0 {
			greatest = item
		}
	}
	return greatest
}
