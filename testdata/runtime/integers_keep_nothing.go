// An address in a uintptr keeps nothing alive, even beside pointers, which still do.
package main

import (
	"fmt"
	"runtime"
	"unsafe"
	"weak"
)

type target [4]int

type pair struct {
	flag    bool
	address uintptr
	names   [2]string
	pointer *target
}

var (
	variable  pair
	elsewhere any
)

//go:noinline
func fill(store func(pair)) (byAddress, byPointer weak.Pointer[target]) {
	a, b := new(target), new(target)
	store(pair{address: uintptr(unsafe.Pointer(a)), pointer: b})
	return weak.Make(a), weak.Make(b)
}

func check(name string, store func(pair)) {
	byAddress, byPointer := fill(store)
	runtime.GC()
	runtime.GC()
	fmt.Println(name, byAddress.Value() != nil, byPointer.Value() != nil)
}

func main() {
	check("variable", func(p pair) { variable = p })
	check("object", func(p pair) { elsewhere = &p })
	check("box", func(p pair) { elsewhere = p })
	check("append", func(p pair) { elsewhere = append(make([]pair, 3), p) })
	check("large slice", func(p pair) {
		list := make([]pair, 10_000)
		list[9_999] = p
		elsewhere = list
	})
	check("map key", func(p pair) { elsewhere = map[uintptr]*target{p.address: p.pointer} })
	check("map element", func(p pair) {
		table := map[int8]pair{}
		for key := range int8(100) {
			table[key] = p
		}
		elsewhere = table
	})
	check("closure", func(p pair) {
		flag, address, pointer := p.flag, p.address, p.pointer
		elsewhere = func() { println(flag, address, pointer) }
	})
	runtime.KeepAlive(&variable)
}
