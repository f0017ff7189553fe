// Package slices works on slices of any type. A function that shortens a slice zeroes the elements
// that it drops, and one that returns a slice keeps a nil argument nil.
package slices

import (
	"cmp"
	"math/bits"
	"unsafe"
)

func Equal[S ~[]E, E comparable](s1, s2 S) bool {
	return EqualFunc(s1, s2, func(a, b E) bool { return a == b })
}

func EqualFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](s1 S1, s2 S2, eq func(E1, E2) bool) bool {
	if len(s1) != len(s2) {
		return false
	}
	i := 0
	for i < len(s1) && eq(s1[i], s2[i]) {
		i++
	}
	return i == len(s1)
}

// Compare orders slices by their first difference, and then by length.
func Compare[S ~[]E, E cmp.Ordered](s1, s2 S) int { return CompareFunc(s1, s2, cmp.Compare[E]) }

func CompareFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](s1 S1, s2 S2, compare func(E1, E2) int) int {
	for i := range min(len(s1), len(s2)) {
		if order := compare(s1[i], s2[i]); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(s1), len(s2))
}

// Index returns the position of the first v, or -1.
func Index[S ~[]E, E comparable](s S, v E) int {
	for i := range s {
		if s[i] == v {
			return i
		}
	}
	return -1
}

// IndexFunc returns the position of the first element that satisfies f, or -1.
func IndexFunc[S ~[]E, E any](s S, f func(E) bool) int {
	for i, item := range s {
		if f(item) {
			return i
		}
	}
	return -1
}

func Contains[S ~[]E, E comparable](s S, v E) bool         { return Index(s, v) >= 0 }
func ContainsFunc[S ~[]E, E any](s S, f func(E) bool) bool { return IndexFunc(s, f) >= 0 }

// Insert puts v before s[i].
func Insert[S ~[]E, E any](s S, i int, v ...E) S {
	_ = s[i:]
	return Replace(s, i, i, v...)
}

// Delete removes s[i:j].
func Delete[S ~[]E, E any](s S, i, j int) S {
	_ = s[i:j:len(s)]
	return shorten(s, i+copy(s[i:], s[j:]))
}

func shorten[S ~[]E, E any](s S, length int) S {
	clear(s[length:])
	return s[:length]
}

// Replace puts v in the place of s[i:j]. v may be a part of s.
func Replace[S ~[]E, E any](s S, i, j int, v ...E) S {
	_ = s[i:j]
	tail, end := s[j:], i+len(v)
	length := end + len(tail)
	if length <= len(s) {
		copy(s[i:], v)
		return shorten(s, end+copy(s[end:], tail))
	}
	var result S
	if length > cap(s) {
		result = append(s[:i], make(S, length-i)...)
	} else if result = s[:length]; sharesMemory(v, result[end:]) {
		v = Clone(v)
	}
	copy(result[end:], tail)
	copy(result[i:], v)
	return result
}

func sharesMemory[E any](a, b []E) bool {
	start := func(s []E) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(s))) }
	end := func(s []E) uintptr { return start(s) + uintptr(len(s))*unsafe.Sizeof(s[0]) }
	return max(start(a), start(b)) < min(end(a), end(b))
}

// DeleteFunc removes the elements that satisfy del.
func DeleteFunc[S ~[]E, E any](s S, del func(E) bool) S {
	kept := IndexFunc(s, del)
	if kept < 0 {
		return s
	}
	for _, item := range s[kept+1:] {
		if !del(item) {
			s[kept] = item
			kept++
		}
	}
	return shorten(s, kept)
}

// Compact keeps the first of each run of equal elements.
func Compact[S ~[]E, E comparable](s S) S {
	return CompactFunc(s, func(a, b E) bool { return a == b })
}

// CompactFunc is Compact with eq, which is given each element and the one that was before it.
func CompactFunc[S ~[]E, E any](s S, eq func(E, E) bool) S {
	kept := min(len(s), 1)
	for i := 1; i < len(s); i++ {
		if eq(s[i], s[i-1]) {
			continue
		}
		if kept != i {
			s[kept] = s[i]
		}
		kept++
	}
	return shorten(s, kept)
}

// Clone returns a shallow copy.
func Clone[S ~[]E, E any](s S) S {
	if s == nil {
		return nil
	}
	return append(S{}, s...)
}

// Clip drops the spare capacity.
func Clip[S ~[]E, E any](s S) S { return s[:len(s):len(s)] }

// Grow makes room for n more elements.
func Grow[S ~[]E, E any](s S, n int) S {
	if n < 0 {
		panic("cannot be negative")
	}
	if spare := cap(s) - len(s); n > spare {
		return append(s[:cap(s)], make(S, n-spare)...)[:len(s)]
	}
	return s
}

func Reverse[S ~[]E, E any](s S) {
	for low, high := 0, len(s)-1; low < high; low, high = low+1, high-1 {
		s[low], s[high] = s[high], s[low]
	}
}

// Concat returns the elements of all the slices, or nil if there are none.
func Concat[S ~[]E, E any](slices ...S) S {
	total := 0
	for _, s := range slices {
		if total += len(s); total < 0 {
			panic("len out of range")
		}
	}
	all := Grow(S(nil), total)
	for _, s := range slices {
		all = append(all, s...)
	}
	return all
}

// Repeat returns count copies of x, and never nil.
func Repeat[S ~[]E, E any](x S, count int) S {
	if count < 0 {
		panic("cannot be negative")
	}
	overflow, total := bits.Mul64(uint64(len(x)), uint64(count))
	if overflow != 0 || int(total) < 0 {
		panic("the result of (len(x) * count) overflows")
	}
	all := make(S, total)
	for done := copy(all, x); done < len(all); {
		done += copy(all[done:], all[:done])
	}
	return all
}
