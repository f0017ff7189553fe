// errorcheck

//go:build go1.27

package p

import "unsafe"

type list[E any] []E

func (l list[E]) convert[F any](func(E) F) list[F] { return nil }
func (l list[E]) point[P *E](P)                    {}

type converter interface{ convert(func(int) int) list[int] }

var (
	_ converter = list[int]{}                // ERROR "wrong type for method convert"
	_           = list[int].convert          // ERROR "without instantiation"
	_           = list[int]{}.point[*string] // ERROR "does not satisfy \*int"
)

type inner struct{ a, b int }
type behind struct{ c int }
type outer struct {
	inner
	*behind
}

var (
	_ = outer{a: 1, a: 2}           // ERROR "duplicate field name a"
	_ = outer{inner: inner{}, a: 1} // ERROR "promoted field a and enclosing embedded field inner"
	_ = outer{b: 1, inner: inner{}} // ERROR "embedded field inner and enclosed promoted field b"
	_ = outer{c: 1}                 // ERROR "pointer indirection to reach c"
)

func identity[T any](v T) T { return v }

var _ = []any{identity} // ERROR "cannot use generic function identity without instantiation"

func variadic(func(...int) bool) {}

func _() {
	for range variadic { // ERROR "cannot be variadic"
	}
}

// This is valid.
func sized([unsafe.Sizeof(sized)]byte) {}
