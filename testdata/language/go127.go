//go:build go1.27

// What Go 1.27 added: generic methods, promoted fields as keys, and inference in more places.
package main

import (
	"fmt"
	"reflect"
	"runtime"
	"strconv"
)

type Row[T any] []T

func (r Row[T]) Map[U any](f func(T) U) (out Row[U]) {
	for _, v := range r {
		out = append(out, f(v))
	}
	return out
}

func (r *Row[T]) Load[P ~*T](pointers ...P) {
	for _, p := range pointers {
		*r = append(*r, *p)
	}
}

func (r Row[T]) Len() int { return len(r) }

func (r Row[T]) Local[U any]() any {
	type both struct {
		t T
		u U
	}
	return both{}
}

func (r Row[T]) Each[K ~int](yield func(K, T) bool) {
	for i, v := range r {
		if !yield(K(i), v) {
			return
		}
	}
}

type counter struct{ n int }

func (c *counter) Add[N int8 | float64](by N) N { c.n += int(by); return N(c.n) }

func (c counter) Show[T any](v T) { fmt.Println(c.n, v) }

//go:noinline
func (counter) Name[T any]() string {
	pc, _, _, _ := runtime.Caller(0)
	return runtime.FuncForPC(pc).Name()
}

func (c counter) Depth[T any](n int) int {
	if n == 0 {
		return c.n
	}
	return c.Depth[T](n-1) + 1
}

func (counter) Rescue[T any]() { fmt.Println("recovered", recover().(T)) }

type named struct {
	*counter
	Row[string]
}

func lengths[T any](r Row[T]) Row[int] {
	return r.Map(func(v T) int { return len(fmt.Sprint(v)) })
}

func methods() {
	row := Row[int]{3, 50}
	fmt.Println(row.Map(strconv.Itoa).Map(strconv.Quote), row.Map[bool](func(n int) bool { return n > 4 }))
	row.Load(new(7), new(800))
	bound, unbound := row.Map[string], Row[int].Map[string]
	row = nil
	fmt.Println(bound(quoted), unbound(Row[int]{1}, quoted), lengths(bound(strconv.Itoa)))
	fmt.Println(row.Local[string]() == row.Local[string](), row.Local[string]() == row.Local[int]())
	for i, v := range (Row[string]{"a", "b"}).Each[int] {
		fmt.Println(i, v)
	}

	n := named{&counter{1}, Row[string]{"x"}}
	var add func(float64) float64 = n.Add
	var promoted func(named, int8) int8 = named.Add
	fmt.Println(n.Add(int8(2)), add(1.5), promoted(n, 1), (*named).Add[float64](&n, 2), n.Map(quoted))
	fmt.Println(n.Name[int](), n.Depth[string](3))
	defer n.Show("deferred")
	n.n = 0
	func() {
		defer n.Rescue[string]()
		panic("trouble")
	}()

	fmt.Println(reflect.TypeOf(row).NumMethod(), reflect.TypeOf(&n).NumMethod())
}

type spot struct{ x, y int }

type place struct {
	spot
	shelf int
}

type parcel struct {
	label string
	place
	weight int
}

var static = []*parcel{{y: 1, label: "static", shelf: 2}}

func keys() {
	n := 0
	next := func() int { n++; return n }
	fmt.Printf("%+v %+v\n", parcel{y: next(), weight: next(), shelf: next(), x: next()}, *static[0])
	fmt.Printf("%+v\n", parcel{spot: spot{1, 2}, shelf: 3})
}

func quoted[T any](v T) string { return fmt.Sprintf("<%v>", v) }

type printer func(int) string

func inference() {
	queue := make(chan printer, 1)
	queue <- quoted
	fmt.Println([]printer{quoted}[0](1), printer(quoted)(2), (<-queue)(3))
	fmt.Println(struct{ f printer }{quoted}.f(4), map[int]printer{1: quoted}[1](5))
}

func main() {
	methods()
	keys()
	inference()
}
