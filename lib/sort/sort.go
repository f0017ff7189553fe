// Package sort sorts and searches slices, and collections that are reached by index.
package sort

import (
	"internal/rt"
	"internal/sorting"
	"slices"
	"unsafe"
)

// Interface is a collection whose elements are compared and exchanged by index.
type Interface interface {
	Len() int
	Less(i, j int) bool
	Swap(i, j int)
}

type access interface {
	Less(i, j int) bool
	Swap(i, j int)
}

// indexed is a sorting.Sequence whose elements cannot be held, only compared and exchanged.
type indexed[A access] struct{ data A }

func (s indexed[A]) Less(i, j int) bool { return s.data.Less(i, j) }
func (s indexed[A]) Swap(i, j int)      { s.data.Swap(i, j) }

func (s indexed[A]) Insert(low, from, high int) {
	for ; from < high; from++ {
		for i := from; i > low && s.Less(i, i-1); i-- {
			s.Swap(i, i-1)
		}
	}
}

// Partition first lists the elements of a block that must move, and then moves them.
func (s indexed[A]) Partition(low, high int, orEqual bool) int {
	const blockSize = 64
	var moving [blockSize]uint8
	front := low + 1
	for block := front; block < high; block += blockSize {
		count := 0
		for i := range min(blockSize, high-block) {
			moving[count%blockSize] = uint8(i)
			if orEqual {
				count += sorting.One(!s.Less(low, block+i))
			} else {
				count += sorting.One(s.Less(block+i, low))
			}
		}
		for _, i := range moving[:count] {
			if from := block + int(i); from != front {
				s.Swap(front, from)
			}
			front++
		}
	}
	return front
}

// stable sorts a list of positions, and then moves each element once, along the list's cycles.
func (s indexed[A]) stable(n int) {
	if n <= 20 {
		s.Insert(0, 1, n)
		return
	}
	sources := make([]int, n)
	for i := range sources {
		sources[i] = i
	}
	slices.SortStableFunc(sources, func(i, j int) int { return -sorting.One(s.Less(i, j)) })
	for start := range sources {
		at := start
		for sources[at] != start {
			from := sources[at]
			s.Swap(at, from)
			sources[at], at = at, from
		}
		sources[at] = at
	}
}

func (s indexed[A]) isSorted(n int) bool {
	for n--; n > 0 && !s.Less(n, n-1); {
		n--
	}
	return n <= 0
}

// Sort sorts data. Equal elements may change places.
func Sort(data Interface) { sorting.Sort(indexed[Interface]{data}, data.Len()) }

// Stable sorts data, and keeps equal elements in their order.
func Stable(data Interface) { indexed[Interface]{data}.stable(data.Len()) }

func IsSorted(data Interface) bool { return indexed[Interface]{data}.isSorted(data.Len()) }

// Reverse returns data in the opposite order.
func Reverse(data Interface) Interface { return &reversed{data} }

type reversed struct{ Interface }

func (r *reversed) Less(i, j int) bool { return r.Interface.Less(j, i) }

// rawSlice is a slice of any type.
type rawSlice struct {
	start       unsafe.Pointer
	size        int
	hasPointers bool // which the collector must see being moved
	less        func(i, j int) bool
}

func (s rawSlice) Less(i, j int) bool { return s.less(i, j) }

func (s rawSlice) Swap(i, j int) {
	a, b := unsafe.Add(s.start, i*s.size), unsafe.Add(s.start, j*s.size)
	switch {
	case s.hasPointers:
		exchange[unsafe.Pointer](a, b, s.size)
	case s.size%8 == 0:
		exchange[uint64](a, b, s.size)
	case s.size%4 == 0:
		exchange[uint32](a, b, s.size)
	default:
		exchange[uint8](a, b, s.size)
	}
}

func exchange[Unit any](a, b unsafe.Pointer, size int) {
	for at := 0; at < size; at += int(unsafe.Sizeof(*(*Unit)(a))) {
		p, q := (*Unit)(unsafe.Add(a, at)), (*Unit)(unsafe.Add(b, at))
		*p, *q = *q, *p
	}
}

func openSlice(x any, less func(i, j int) bool) (s indexed[rawSlice], length int) {
	value := rt.Unpack(x)
	if value.Type == nil || value.Type.Kind != rt.Slice {
		panic("sort: the argument is not a slice")
	}
	header := (*rt.SliceHeader)(value.Data)
	elem := value.Type.Elem
	raw := rawSlice{header.Data, int(elem.Size), elem.Flags&rt.HasPointers != 0, less}
	return indexed[rawSlice]{raw}, header.Len
}

// openWritable refuses the views of the roslices experiment, whose descriptors have a Length of 1.
func openWritable(x any, less func(i, j int) bool) (indexed[rawSlice], int) {
	s, length := openSlice(x, less)
	if rt.Unpack(x).Type.Length == 1 {
		panic("sort: the argument is a read-only slice")
	}
	return s, length
}

// Slice is Sort for x, which must be a slice.
func Slice(x any, less func(i, j int) bool) {
	s, length := openWritable(x, less)
	sorting.Sort(s, length)
}

// SliceStable is Stable for x, which must be a slice.
func SliceStable(x any, less func(i, j int) bool) {
	s, length := openWritable(x, less)
	s.stable(length)
}

// SliceIsSorted is IsSorted for x, which must be a slice.
func SliceIsSorted(x any, less func(i, j int) bool) bool {
	s, length := openSlice(x, less)
	return s.isSorted(length)
}

// Search returns the first i in [0, n) from which on f is true, or n.
func Search(n int, f func(int) bool) int { return sorting.Search(n, f) }

// Find returns the first i in [0, n) with cmp(i) <= 0, or n, and whether cmp(i) is 0.
func Find(n int, cmp func(int) int) (i int, found bool) {
	i = Search(n, func(i int) bool { return cmp(i) <= 0 })
	return i, i < n && cmp(i) == 0
}
