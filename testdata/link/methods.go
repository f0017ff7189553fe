// Each method here is reached in only one way, and the plan of the link must keep it.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
)

type (
	field      int
	element    int
	key        int
	pointee    int
	result     int
	received   int
	addressed  int
	static     int
	embedded   int
	bound      int
	asserted   int
	hidden     int
	argument   int
	onlyNamed  int
	neverBoxed int
	folded     int
)

func (field) String() string      { return "field" }
func (element) String() string    { return "element" }
func (key) String() string        { return "key" }
func (pointee) String() string    { return "pointee" }
func (result) String() string     { return "result" }
func (received) String() string   { return "received" }
func (*addressed) String() string { return "addressed" }
func (static) String() string     { return "static" }
func (embedded) String() string   { return "embedded" }
func (bound) Bound() string       { return "bound" }
func (asserted) Asserted() string { return "asserted" }
func (hidden) secret() string     { return "hidden" }
func (argument) Generic() string  { return "argument" }
func (onlyNamed) Tested()         { println("Tested") }
func (onlyNamed) Uncalled()       { println("Uncalled") }
func (neverBoxed) String() string { return "neverBoxed" }

func (folded) Folded() string { return "folded" }

// Never written, so the optimizer reads it and nothing links the variable.
var constant interface{ Folded() string } = folded(0)

//go:noinline
func callFolded(x any) string { return x.(interface{ Folded() string }).Folded() }

type outer struct{ embedded }

var table = []any{static(0)}

//go:noinline
func box(x any) any { return x }

//go:noinline
func generic[T interface{ Generic() string }](x T) string { return x.Generic() }

func zeroOf(t reflect.Type) any { return reflect.Zero(t).Interface() }

func main() {
	fmt.Println(struct{ F field }{}, []element{0}, map[key]int{0: 1})
	fmt.Println(reflect.ValueOf(new(pointee)).Elem().Interface())
	fmt.Println(zeroOf(reflect.TypeFor[func() result]().Out(0)))
	fmt.Println(zeroOf(reflect.TypeFor[chan received]().Elem()))
	fmt.Println(reflect.New(reflect.TypeFor[addressed]()).Interface())
	fmt.Println(table[0], outer{}, &outer{})

	fmt.Println(callFolded(constant))

	method := box(bound(0)).(interface{ Bound() string }).Bound
	fmt.Println(method())
	fmt.Println(interface{ Asserted() string }.Asserted(box(asserted(0)).(interface{ Asserted() string })))
	fmt.Println(box(hidden(0)).(interface{ secret() string }).secret())
	fmt.Println(generic(box(argument(0)).(interface{ Generic() string })))

	// A method that is left out still counts.
	_, has := box(onlyNamed(0)).(interface{ Tested() })
	_, hasOther := box(onlyNamed(0)).(interface{ Uncalled() int })
	fmt.Println(has, hasOther, reflect.TypeFor[onlyNamed]().NumMethod())
	fmt.Println(reflect.TypeFor[onlyNamed]().Implements(reflect.TypeFor[interface{ Tested() }]()))
	defer func() { fmt.Println(recover()) }()

	var unboxed []neverBoxed
	for range len(os.Args) {
		unboxed = append(unboxed, 1)
	}
	var timeout interface{ Timeout() bool }
	fmt.Println(len(unboxed), os.ErrDeadlineExceeded, errors.As(os.ErrDeadlineExceeded, &timeout))
	_ = box(onlyNamed(0)).(io.Closer)
}
