// Instances of generic functions and types, and the types declared inside them.
package main

import (
	"fmt"
	"unsafe"
)

type list[T any] struct {
	head *node[T]
}

type node[T any] struct {
	value T
	next  *node[T]
}

func (l *list[T]) push(value T) { l.head = &node[T]{value, l.head} }

func (l list[E]) all(yield func(E) bool) {
	for n := l.head; n != nil && yield(n.value); n = n.next {
	}
}

type set[T comparable] = map[T]struct{}

type celsius float32

func (c celsius) String() string { return fmt.Sprint(float32(c), "°") }

type reading struct{ celsius }

func show[T fmt.Stringer](v T) string {
	bound, unbound := v.String, T.String
	return v.String() + bound() + unbound(v)
}

func half[T ~int8 | ~float32 | ~complex128](v T) T { return v / 2 }

func boxed[T any](v T) any {
	type box struct{ v T }
	return box{v}
}

func is[T any](v fmt.Stringer) bool {
	_, ok := v.(T)
	return ok
}

func sizeOf[T any]() uintptr {
	var pair struct {
		flag  bool
		value T
	}
	return unsafe.Offsetof(pair.value) + unsafe.Sizeof(pair.value)
}

func last[S ~string | ~[]byte](s S) S { return s[len(s)-1:] }

func main() {
	var words list[string]
	words.push("a")
	words.push("b")
	seen := set[string]{}
	for word := range words.all {
		seen[word] = struct{}{}
	}
	fmt.Printf("%T %v\n", words, seen)
	fmt.Println(show(celsius(1)), show(&reading{2}), show[fmt.Stringer](reading{3}))
	fmt.Println(half(int8(-5)), half(celsius(5)), half(5i))
	fmt.Printf("%T %v %v\n", boxed(words), boxed(1) == boxed(1), boxed(1) == boxed(int8(1)))
	fmt.Println(is[int](celsius(0)), is[celsius](celsius(0)), is[error](celsius(0)), is[any](nil))
	fmt.Println(sizeOf[int16](), sizeOf[string](), last("xyz"), last([]byte("xyz")), *new(half[int8]) != nil)
}
