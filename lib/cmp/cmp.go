// Package cmp compares ordered values.
package cmp

// Ordered is the set of types that have the < operator.
type Ordered interface {
	~string | ~float32 | ~float64 |
		~int | ~int8 | ~int16 | ~int32 | ~int64 |
		~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// Less is x < y, except that a NaN is less than every number.
func Less[T Ordered](x, y T) bool { return x < y || x != x && y == y }

// Compare returns -1, 0 or +1 as x is less than, equal to or greater than y, in the order of Less.
func Compare[T Ordered](x, y T) int {
	switch {
	case Less(x, y):
		return -1
	case x == y || x != x && y != y:
		return 0
	}
	return +1
}

// Or returns the first of its arguments that is not the zero value, or else the zero value.
func Or[T comparable](vals ...T) T {
	var zero T
	for i := range vals {
		if vals[i] != zero {
			return vals[i]
		}
	}
	return zero
}
