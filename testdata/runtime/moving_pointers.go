// Goroutines move the only pointers to objects about, by every kind of write, while the collector
// runs. Under GOMINICDEBUG=gcverify=1, a write that lacks its barrier is fatal.
package main

import (
	"fmt"
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
	"weak"
)

type item struct {
	id    int
	inner *int
}

func newItem(id int) *item { return &item{id, new(id)} }

type (
	wide struct {
		pad  [7]int
		item *item
		more [2]string
	}
	huge struct {
		pad  [40]int
		item *item
	}
	trio struct{ a, b, c *item }
)

const slots = 400

var (
	global [slots]*item
	sink   []byte
)

// A place gives up its item, and later takes it back.
type place struct {
	put  func(i int, it *item)
	take func(i int) *item
}

func places() map[string]place {
	plain, cleared, copied, reflected := make([]*item, slots), make([]*item, slots), make([]*item, slots), make([]*item, slots)
	boxes, wides, huges, trios := make([]any, slots), make([]wide, slots), make([]huge, slots), make([]trio, slots)
	atomics, swapped := make([]atomic.Pointer[item], slots), make([]atomic.Pointer[item], slots)
	headers, closures := make([][]item, slots), make([]func() *item, slots)
	elems, channels, maps := map[int]*item{}, make([]chan *item, slots), make([]map[int]*item, slots)
	weaks, strong := make([]weak.Pointer[item], slots), make([]*item, slots)
	swap := func(at **item) (it *item) { it, *at = *at, nil; return it }
	var none [1]*item
	return map[string]place{
		"element": {func(i int, it *item) { plain[i] = it }, func(i int) *item { return swap(&plain[i]) }},
		"global":  {func(i int, it *item) { global[i] = it }, func(i int) *item { return swap(&global[i]) }},
		"clear": {func(i int, it *item) { cleared[i] = it }, func(i int) *item {
			defer clear(cleared[i : i+1])
			return cleared[i]
		}},
		"copy": {func(i int, it *item) { copied[i] = it }, func(i int) *item {
			it := copied[i]
			copy(copied[i:], none[:len(copied)/slots])
			return it
		}},
		"reflect": {func(i int, it *item) { reflected[i] = it }, func(i int) *item {
			it := reflected[i]
			reflect.ValueOf(reflected).Index(i).SetZero()
			return it
		}},
		"interface": {func(i int, it *item) { boxes[i] = it }, func(i int) *item {
			it := boxes[i].(*item)
			boxes[i] = nil
			return it
		}},
		"struct": {func(i int, it *item) { wides[i].item = it }, func(i int) *item {
			it := wides[i].item
			wides[i] = wide{}
			return it
		}},
		"large struct": {func(i int, it *item) { huges[i].item = it }, func(i int) *item {
			it := huges[i].item
			huges[i] = huge{}
			return it
		}},
		"fields": {func(i int, it *item) { trios[i].c = it }, func(i int) *item {
			t := &trios[i]
			it := t.c
			t.a, t.b, t.c = nil, nil, nil
			return it
		}},
		"swap": {func(i int, it *item) { swapped[i].Store(it) }, func(i int) *item { return swapped[i].Swap(nil) }},
		"compare and swap": {func(i int, it *item) { atomics[i].Store(it) }, func(i int) *item {
			it := atomics[i].Load()
			atomics[i].CompareAndSwap(it, nil)
			return it
		}},
		"header": {func(i int, it *item) { headers[i] = unsafe.Slice(it, 1) }, func(i int) *item {
			it := &headers[i][0]
			(*reflect.SliceHeader)(unsafe.Pointer(&headers[i])).Data = 0
			return it
		}},
		"closure": {func(i int, it *item) { closures[i] = func() *item { return it } }, func(i int) *item {
			it := closures[i]()
			closures[i] = nil
			return it
		}},
		"delete": {func(i int, it *item) { elems[i] = it }, func(i int) *item {
			defer delete(elems, i)
			return elems[i]
		}},
		"clear map": {func(i int, it *item) { maps[i] = map[int]*item{0: it} }, func(i int) *item {
			defer clear(maps[i])
			return maps[i][0]
		}},
		"channel": {func(i int, it *item) { channels[i] = make(chan *item, 1); channels[i] <- it },
			func(i int) *item { return <-channels[i] }},
		"weak": {func(i int, it *item) { weaks[i], strong[i] = weak.Make(it), it }, func(i int) *item {
			defer swap(&strong[i])
			return weaks[i].Value()
		}},
	}
}

func (p place) exercise(rounds int) (intact bool) {
	for i := range slots {
		p.put(i, newItem(i))
	}
	intact = true
	for range rounds {
		// The collector does not look into memory that is newer than the start of its marking.
		held := make([]*item, slots)
		for i := range held {
			held[i] = p.take(i)
		}
		runtime.Gosched()
		sink = make([]byte, 100)
		for i, it := range held {
			intact = intact && it.id == i && *it.inner == i
			p.put(i, it)
		}
	}
	return intact
}

// Only a slice on the heap points to the objects in this frame, and only they to the items.
//
//go:noinline
func throughTheHeap(count int) bool {
	first, second := trio{a: newItem(1)}, trio{b: newItem(2)}
	list := make([]*trio, count)
	list[0], list[count-1] = &first, &second
	for range 3 {
		runtime.GC()
		for range 1000 {
			sink = unsafe.Slice((*byte)(unsafe.Pointer(newItem(-1))), 1)
		}
	}
	return *list[0].a.inner == 1 && *list[count/1000*999].b.inner == 2
}

func main() {
	fmt.Println(throughTheHeap(1000))
	var stop atomic.Bool
	var collector sync.WaitGroup
	collector.Go(func() {
		for !stop.Load() {
			runtime.GC()
			time.Sleep(50 * time.Microsecond)
		}
	})
	for name, p := range places() {
		if !p.exercise(30) {
			fmt.Println("lost an item:", name)
		}
	}
	stop.Store(true)
	collector.Wait()
	fmt.Println("ok")
}
