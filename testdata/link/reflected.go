// Once reflect can find methods, every exported one stays, also on types that only methods mention.
package main

import (
	"fmt"
	"reflect"
)

type (
	first  int
	second int
	third  int
)

func (first) Next() second { return 2 }
func (second) Last() int   { return 3 }
func (third) Only() int    { return 4 }

type maker interface{ Make() third }

func main() {
	next := reflect.ValueOf(first(0)).MethodByName("Next").Call(nil)[0]
	fmt.Println(next.Method(0).Call(nil)[0])
	made := reflect.TypeFor[maker]().Method(0).Type.Out(0)
	fmt.Println(made.Method(0).Func.Call([]reflect.Value{reflect.Zero(made)})[0])
}
