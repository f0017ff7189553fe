// errorcheck -e

// Type parameters, constraints and inference.
package p

type number interface{ ~int | ~float64 }
type celsius int

type list[T any] struct{ next *list[T] }

type nested[T any] struct {
	inner nested[[]T] // ERROR "invalid recursive type: nested refers to itself"
}

func sum[T number](a, b T) T          { return a + b }
func exact[T int | string](T)         {}
func convert[From, To any](From) To   { panic(0) }
func equal[T comparable](a, b T) bool { return a == b }
func apply[T, U any](T, func(T) U)    {}
func first[S ~[]E, E any](s S) E      { return s[0] }

func uses(n int, real float64) {
	sum(1, "a")                       // ERROR "in call to sum, mismatched types untyped int and untyped string \(cannot infer T\)"
	sum(n, real)                      // ERROR "in call to sum, type float64 of real does not match inferred type int for T"
	sum("a", "b")                     // ERROR "string does not satisfy number \(string missing in ~int \| ~float64\)"
	sum[int, int](1, 2)               // ERROR "got 2 type arguments but want 1"
	exact(celsius(1))                 // ERROR "celsius does not satisfy int \| string \(possibly missing ~ for int in int \| string\)"
	convert(1)                        // ERROR "in call to convert, cannot infer To"
	equal(uses, uses)                 // ERROR "func\(n int, real float64\) does not satisfy comparable"
	first(n)                          // ERROR "in call to first, S \(type int\) does not satisfy ~\[\]E"
	_ = sum                           // ERROR "cannot use generic function sum without instantiation"
	var _ func(int, string) int = sum // ERROR "inferred type func\(a int, b int\) int for func\(a T, b T\) T does not match type func\(int, string\) int of _"
	var _ list                        // ERROR "cannot use generic type list\[T any\] without instantiation"
	var _ list[int, int]              // ERROR "too many type arguments for type list: have 2, want 1"
	var _ celsius[int]                // ERROR "invalid operation: celsius\[int\] \(celsius is not a generic type\)"
	var _ number                      // ERROR "cannot use type number outside a type constraint: interface contains type constraints"

	var _ float64 = sum(1, 2.5)
	var _ func(int, int) int = sum
	var _ int = first([]int{})
	apply([]int{}, first)
	equal[any](1, 2)
}

func bodies[T any, N number, M ~[]int | ~map[int]int](t T, n N, m M) {
	_ = t == t      // ERROR "invalid operation: t == t \(incomparable types in type set\)"
	_ = t + t       // ERROR "invalid operation: operator \+ not defined on t"
	_ = n % n       // ERROR "invalid operation: operator % not defined on n"
	_ = t.field     // ERROR "t\.field undefined \(type T has no field or method field\)"
	_ = t.(int)     // ERROR "invalid operation: cannot use type assertion on type parameter value t"
	_ = m[0]        // ERROR "cannot index m"
	_ = int(t)      // ERROR "cannot convert t .* to type int"
	var _ N = 1.5   // ERROR "cannot use 1\.5 .* as N value in variable declaration"
	var _ T = nil   // ERROR "cannot use nil as T value in variable declaration"
	var _ map[T]int // ERROR "invalid map key type T \(missing comparable constraint\)"
	for range m {   // ERROR "cannot range over m.*: \[\]int and map\[int\]int have different underlying types"
	}
	type renamed T // ERROR "cannot use a type parameter as RHS in type declaration"
}

type (
	_ interface{ ~celsius }         // ERROR "invalid use of ~ \(underlying type of celsius is int\)"
	_ interface{ int | ~int }       // ERROR "overlapping terms ~int and int"
	_ interface{ int | error }      // ERROR "cannot use error in union \(error contains methods\)"
	_ interface{ int | comparable } // ERROR "cannot use comparable in union"
)

func _[T any, U T]() {} // ERROR "cannot use a type parameter as constraint"

func (list[A, B]) method() {} // ERROR "receiver declares 2 type parameters, but receiver base type declares 1"
