// Reflection: reading, writing, calls in both directions, types made at run time, and misuse.
package main

import (
	"fmt"
	"io"
	. "reflect"
	"runtime"
	"slices"
)

type point struct{ X, Y float64 }

func (p point) Scaled(by float32) point { return point{p.X * float64(by), p.Y * float64(by)} }
func (p *point) Move(steps ...int)      { p.X += float64(len(steps)) }
func (p point) String() string          { return fmt.Sprint("(", p.X, p.Y, ")") }
func (p point) hidden()                 {}

type base struct {
	ID   int `json:"id,omitempty" other:""`
	Name string
}

type extra struct{ Name, Note string }

type entity struct {
	base
	*extra
	Tags   []string
	secret map[string]int
	Owner  fmt.Stringer
}

type node struct{ next *node }

func types() {
	for _, x := range []any{
		point{}, &entity{}, [3]int8{}, map[string][]error{}, make(<-chan int), fmt.Sprintf,
		struct {
			A int `k:"v"`
			io.Reader
		}{},
	} {
		t := TypeOf(x)
		fmt.Println(t, t.Kind(), t.Name(), t.PkgPath(), t.Size(), t.Align(), t.Comparable(), t.NumMethod())
	}
	for _, field := range VisibleFields(TypeFor[entity]()) {
		fmt.Println(field.Name, field.Index, field.Offset, field.IsExported(), field.Tag.Get("json"))
	}
	for method := range TypeFor[*point]().Methods() {
		fmt.Println(method.Index, method.Name, method.Type)
	}
	integer, text := TypeFor[int](), TypeFor[string]()
	fmt.Println(
		SliceOf(integer) == TypeFor[[]int](), MapOf(text, integer) == TypeFor[map[string]int](),
		ArrayOf(3, TypeFor[int8]()) == TypeFor[[3]int8](), ChanOf(RecvDir, integer) == TypeFor[<-chan int](),
		FuncOf([]Type{integer}, nil, false) == TypeFor[func(int)](), PointerTo(PointerTo(text)),
		TypeFor[point]().Implements(TypeFor[fmt.Stringer]()), TypeFor[chan int]().AssignableTo(TypeFor[<-chan int]()))

	made := StructOf([]StructField{{Name: "Small", Type: TypeFor[bool]()}, {Name: "Key", Type: text, Tag: `a:"b"`}})
	table := MakeMap(MapOf(made, ArrayOf(2, PointerTo(made))))
	for i := range 100 {
		key := New(made).Elem()
		key.Field(1).SetString(fmt.Sprint("key", i%3))
		table.SetMapIndex(key, Zero(table.Type().Elem()))
	}
	runtime.GC()
	fmt.Printf("%v %#v\n", made.Size(), table.Interface())
}

func values() {
	e := entity{secret: map[string]int{"k": 1}}
	v := ValueOf(&e).Elem()
	v.FieldByName("ID").SetInt(7)
	tags := v.FieldByName("Tags")
	tags.Set(AppendSlice(Append(tags, ValueOf("b"), ValueOf("c")), ValueOf([]string{"a"})))
	Swapper(e.Tags)(0, 2)
	v.FieldByName("Owner").Set(ValueOf(point{1, 2}))
	snapshot := v.Field(2).Interface()
	tags.SetLen(1)
	fmt.Println(v, snapshot, v.Field(3), v.FieldByName("Name").IsValid(), v.Field(1).IsZero())
	fmt.Println(v.FieldByIndexErr([]int{1, 1}))
	fmt.Println(TypeAssert[point](v.Field(4)))

	for _, pair := range [][2]any{
		{-1, uint8(0)}, {2.7, 0}, {0x4e16, ""}, {"hé", []rune{}}, {[]byte("hi"), ""}, {[]int{1, 2, 3}, [2]int{}},
		{point{1, 2}, struct{ X, Y float64 }{}},
	} {
		fmt.Printf("%#v ", ValueOf(pair[0]).Convert(TypeOf(pair[1])))
	}
	a, b := &node{}, &node{&node{}}
	a.next, b.next.next = a, b
	fmt.Println(DeepEqual(a, b), DeepEqual([]int{}, []int(nil)), DeepEqual(map[int]any{1: e}, map[int]any{1: e}),
		DeepEqual(types, types), ValueOf([1]any{e}).Comparable(), ValueOf(point{}).Equal(ValueOf(point{})))
	for i, r := range ValueOf("aé").Seq2() {
		fmt.Print(i, r, ";")
	}
	fmt.Println(slices.Collect(ValueOf(slices.Values([]int{4, 5})).Seq())[1])

	channel := MakeChan(TypeFor[chan error](), 1)
	fmt.Println(channel.TrySend(ValueOf(io.EOF)), channel.TrySend(ValueOf(io.EOF)), channel.Len())
	cases := []SelectCase{{Dir: SelectDefault}, {Dir: SelectRecv, Chan: channel}}
	fmt.Println(Select(cases))
	fmt.Println(Select(cases))
}

type mixed struct {
	A int8
	B float32
	C string
	D [1]*int
}

// These cover registers, the stack, arguments passed by address and results in memory.
func spread(a, b, c string, m mixed, d []int, z complex128, e, f, g, h, i, j, k float64, big [4]int16) (mixed, bool) {
	fmt.Println(a, b, c, m, d, z, e, f, g, h, i, j, k, big)
	big[0] = 9
	return m, true
}

func wide(n uint8) (uint8, [3]string, error) { return n + 1, [3]string{"x"}, io.EOF }

func relayed[F any](f F) F {
	return MakeFunc(TypeOf(f), ValueOf(f).Call).Interface().(F)
}

func calls() {
	fmt.Println(relayed(spread)("a", "b", "c", mixed{-1, 2.5, "m", [1]*int{}}, []int{1}, 1i, 1, 2, 3, 4, 5, 6, 7, [4]int16{1}))
	fmt.Println(relayed(wide)(255))
	p := &point{1, 2}
	ValueOf(p).MethodByName("Move").Call([]Value{ValueOf(1), ValueOf(2)})
	ValueOf(p).Method(0).CallSlice([]Value{ValueOf([]int{1})})
	method, _ := TypeOf(*p).MethodByName("Scaled")
	fmt.Println(method.Func.Interface().(func(point, float32) point)(*p, 2))
	fmt.Println(ValueOf(*p).MethodByName("Scaled").Interface().(func(float32) point)(3))
	var stringer fmt.Stringer = p
	fmt.Println(ValueOf(&stringer).Elem().Method(0).Call(nil)[0], ValueOf(fmt.Sprint).Call([]Value{ValueOf(1), ValueOf(p)})[0])
}

func misuse() {
	number, list, hidden := ValueOf(1), ValueOf([]int{1}), ValueOf(&entity{}).Elem().Field(3)
	for _, attempt := range []func(){
		func() { number.SetInt(2) },
		func() { number.Len() },
		func() { Value{}.Type() },
		func() { Value{}.Set(number) },
		func() { number.Addr() },
		func() { number.Type().Elem() },
		func() { number.Type().NumField() },
		func() { number.Convert(list.Type()) },
		func() { number.Method(0) },
		func() { hidden.Interface() },
		func() { hidden.SetZero() },
		func() { list.Index(1) },
		func() { list.Slice(0, 2) },
		func() { list.Index(0).Set(ValueOf("")) },
		func() { list.Convert(TypeFor[*[2]int]()) },
		func() { list.Equal(list) },
		func() { Copy(list, ValueOf([]bool{})) },
		func() { Append(number) },
		func() { ValueOf(wide).Call(nil) },
		func() { ValueOf(wide).Call([]Value{number}) },
		func() { ValueOf(map[int]int(nil)).SetMapIndex(number, number) },
		func() { ValueOf(map[int]int{}).MapRange().Key() },
		func() { ValueOf(make(<-chan int)).Send(number) },
		func() { MapOf(list.Type(), list.Type()) },
		func() { StructOf([]StructField{{Name: "x", Type: list.Type()}}) },
		func() {
			MakeFunc(TypeOf(wide), func([]Value) []Value { return nil }).Interface().(func(uint8) (uint8, [3]string, error))(0)
		},
	} {
		func() {
			defer func() { fmt.Println(recover()) }()
			attempt()
		}()
	}
}

func main() {
	types()
	values()
	calls()
	misuse()
}
