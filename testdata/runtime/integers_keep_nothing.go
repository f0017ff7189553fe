// An address in an integer or a float keeps nothing alive, even beside pointers, which still do.
package main

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"runtime"
	"unsafe"
	"weak"
)

type target [4]int

type pair struct {
	flag    bool
	address uintptr
	names   [2]string
	signed  int64
	pointer *target
	halves  [2]uint32
	real    float64
}

// Too long for a mask.
type long struct {
	before [70]uint64
	pairs  [3]pair
	after  *int
}

var (
	variable  pair
	table     [5000]pair
	longer    long
	static    = &pair{flag: true}
	elsewhere any
)

//go:noinline
func fill(store func(pair)) (byAddress, byPointer weak.Pointer[target]) {
	a, b := new(target), new(target)
	at := uint64(uintptr(unsafe.Pointer(a)))
	halves := [2]uint32{uint32(at), uint32(at >> 32)}
	store(pair{address: uintptr(at), signed: int64(at), pointer: b, halves: halves, real: math.Float64frombits(at)})
	return weak.Make(a), weak.Make(b)
}

func check(name string, store func(pair)) {
	byAddress, byPointer := fill(store)
	runtime.GC()
	runtime.GC()
	fmt.Println(name, byAddress.Value() != nil, byPointer.Value() != nil)
}

func longWith(p pair) (l long) {
	l.before[69], l.pairs[2] = uint64(p.address), p
	return l
}

// madeStruct has a pointer in each word whose bit is set in pattern, and an address in the others.
func madeStruct(p pair, words, pattern int) any {
	fields, values := make([]reflect.StructField, words), make([]reflect.Value, words)
	for i := range words {
		if values[i] = reflect.ValueOf(p.signed); pattern>>(i%16)&1 != 0 {
			values[i] = reflect.ValueOf(p.pointer)
		}
		fields[i] = reflect.StructField{Name: fmt.Sprint("F", i), Type: values[i].Type()}
	}
	made := reflect.New(reflect.ArrayOf(1, reflect.StructOf(fields)))
	for i, value := range values {
		made.Elem().Index(0).Field(i).Set(value)
	}
	return made.Interface()
}

func main() {
	check("variable", func(p pair) { variable = p })
	check("large variable", func(p pair) { table[4321] = p })
	check("long variable", func(p pair) { longer = longWith(p) })
	check("static object", func(p pair) { *static = p })
	check("object", func(p pair) { elsewhere = &p })
	check("long object", func(p pair) { elsewhere = new(longWith(p)) })
	check("box", func(p pair) { elsewhere = p })
	check("short array", func(p pair) { elsewhere = []pair{2: p} })
	check("append", func(p pair) { elsewhere = append(make([]pair, 3), p) })
	check("large slice", func(p pair) {
		list := make([]pair, 10_000)
		list[9_999] = p
		elsewhere = list
	})
	check("long elements", func(p pair) { elsewhere = append(make([]long, 50), longWith(p)) })
	check("map key", func(p pair) { elsewhere = map[int64]*target{p.signed: p.pointer} })
	check("long map key", func(p pair) { elsewhere = map[long]int64{longWith(p): p.signed} })
	check("map element", func(p pair) {
		table := map[int8]pair{}
		for key := range int8(100) {
			table[key] = p
		}
		elsewhere = table
	})
	check("cloned map", func(p pair) { elsewhere = maps.Clone(map[int64]long{p.signed: longWith(p)}) })
	check("channel", func(p pair) {
		c := make(chan pair, 3)
		c <- pair{}
		c <- p
		elsewhere = c
	})
	check("closure", func(p pair) {
		flag, signed, pointer := p.flag, p.signed, p.pointer
		elsewhere = func() { println(flag, signed, pointer) }
	})
	check("reflect.New", func(p pair) {
		made := reflect.New(reflect.TypeOf(p)).Interface().(*pair)
		*made = p
		elsewhere = made
	})
	check("long made type", func(p pair) { elsewhere = madeStruct(p, 100, 0x8000) })
	// More than one size class has tags for.
	check("many made types", func(p pair) {
		var all []any
		for pattern := 1; pattern < 255; pattern++ {
			all = append(all, madeStruct(p, 8, pattern))
		}
		elsewhere = all
	})
	check("the last of them", func(p pair) { elsewhere = madeStruct(p, 8, 254) })
	check("object with a finalizer", func(p pair) {
		elsewhere = &p
		runtime.SetFinalizer(&p, func(*pair) {})
	})
	runtime.KeepAlive([]any{&variable, &table, &longer, &static})
}
