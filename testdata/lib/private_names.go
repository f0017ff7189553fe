// What libraries reach of gc's insides: functions by //go:linkname, and layouts through unsafe.
package main

import (
	"fmt"
	"reflect"
	"sort"
	"time"
	"unsafe"
)

type pointer = unsafe.Pointer

type header struct {
	data     pointer
	len, cap int
}

type descriptor struct {
	size, pointerBytes              uintptr
	hash                            uint32
	flags, align, fieldAlign, kind  uint8
	equal                           func(a, b pointer) bool
	_, _                            uintptr
	keyOrElem, mapElem, arrayLength pointer
	hasher                          func(key pointer, seed uintptr) uintptr
}

type iterator struct{ key, elem, _, _ pointer }

//go:linkname mallocgc runtime.mallocgc
func mallocgc(size uintptr, t *descriptor, needsZero bool) pointer

//go:linkname growslice runtime.growslice
func growslice(data pointer, newLength, capacity, added int, elem *descriptor) header

//go:linkname move reflect.typedmemmove
//go:noescape
func move(t *descriptor, to, from pointer)

//go:linkname copySlice reflect.typedslicecopy
func copySlice(elem *descriptor, to, from header) int

//go:linkname makemap reflect.makemap
func makemap(t *descriptor, hint int) pointer

//go:linkname mapassign reflect.mapassign
func mapassign(t *descriptor, m, key, elem pointer)

//go:linkname assignString runtime.mapassign_faststr
func assignString(t *descriptor, m pointer, key string) pointer

//go:linkname accessString runtime.mapaccess2_faststr
func accessString(t *descriptor, m pointer, key string) (pointer, bool)

//go:linkname mapiterinit runtime.mapiterinit
func mapiterinit(t *descriptor, m pointer, it *iterator)

//go:linkname mapiternext reflect.mapiternext
func mapiternext(it *iterator)

//go:linkname ifaceE2I reflect.ifaceE2I
func ifaceE2I(t *descriptor, from any, to pointer)

//go:linkname toType reflect.toType
func toType(t pointer) reflect.Type

//go:linkname typelinks reflect.typelinks
func typelinks() ([]pointer, [][]int32)

//go:linkname rtypeOff reflect.rtypeOff
func rtypeOff(section pointer, offset int32) pointer

//go:linkname strhash runtime.strhash
//go:noescape
func strhash(text *string, seed uintptr) uintptr

//go:linkname fastrandn runtime.fastrandn
func fastrandn(n uint32) uint32

//go:linkname now time.now
func now() (seconds int64, nanos int32, monotonic int64)

//go:linkname absolute time.Time.abs
func absolute(time.Time) uint64

//go:linkname absDate time.absDate
func absDate(absolute uint64, full bool) (year int, month time.Month, day, yearDay int)

//go:linkname acquire sync.runtime_Semacquire
func acquire(count *uint32)

//go:linkname release sync.runtime_Semrelease
func release(count *uint32, handoff bool, skippedFrames int)

//go:linkname getAuxv runtime.getAuxv
func getAuxv() []uintptr

//go:linkname zeroVal runtime.zeroVal
var zeroVal [1024]byte

// We have no such function, which matters only to a program that can reach it.
//
//go:linkname wakep runtime.wakep
func wakep()

func unreached() { wakep() }

//go:noinline
func of(t reflect.Type) *descriptor { return (*[2]*descriptor)(pointer(&t))[1] }
func typeFor[T any]() *descriptor   { return of(reflect.TypeFor[T]()) }

type record struct {
	count int16
	name  string
	ratio float64
}

func describe(t reflect.Type) {
	d := of(t)
	fmt.Println(t, d.size, d.pointerBytes, d.flags&(4|8|32), d.align, d.fieldAlign, d.kind, d.equal != nil)
}

var kept []byte

// The declaration of move promises too much, and gc's slice is on the heap all the same.
//
//go:noinline
func keep(size int) {
	made := make([]byte, size)
	made[0] = 7
	move(typeFor[[]byte](), pointer(&kept), pointer(&made))
}

func layouts() {
	r := reflect.TypeFor[record]()
	for _, t := range []reflect.Type{
		r, reflect.TypeFor[*record](), reflect.TypeFor[[3]record](), reflect.TypeFor[error](),
		reflect.TypeFor[map[record]int](), reflect.TypeFor[int32](), reflect.ArrayOf(5, r), reflect.SliceOf(r),
	} {
		describe(t)
	}
	a, b := [5]record{{1, "one", 0}}, [5]record{{1, string([]byte("one")), 0}}
	fmt.Println(of(r).equal(pointer(&a), pointer(&b)), of(r).equal(pointer(&a), pointer(&b[1])))
	fmt.Println(of(reflect.ArrayOf(5, r)).equal(pointer(&a), pointer(&b)))
	fmt.Println(toType(typeFor[*record]().keyOrElem), toType(of(reflect.SliceOf(r)).keyOrElem))
	for _, m := range []*descriptor{typeFor[map[record]int](), of(reflect.MapOf(r, r))} {
		hash := m.hasher(pointer(&a), 1)
		fmt.Println(toType(m.keyOrElem), toType(m.mapElem), hash == m.hasher(pointer(&b), 1), hash == m.hasher(pointer(&b[1]), 1))
	}

	value := reflect.ValueOf(&a[0]).Elem().Field(1)
	flag, _ := reflect.TypeOf(value).FieldByName("flag")
	bits := (*uintptr)(unsafe.Add(pointer(&value), flag.Offset))
	fmt.Printf("%#x ", *bits)
	*bits &^= 0x60
	zero := reflect.Zero(r)
	fmt.Println(value.Interface(), (*[3]pointer)(pointer(&zero))[1] == pointer(&zeroVal))
	type event struct{ at time.Time }
	fmt.Printf("%+v\n", event{time.Unix(1e9, 5).UTC()})
	current := time.Now()
	wall := *(*uint64)(pointer(&current))
	fmt.Println(wall>>63, int64(wall<<1>>31)+time.Date(1885, 1, 1, 0, 0, 0, 0, time.UTC).Unix() == current.Unix())
}

func values() {
	names := unsafe.Slice((*string)(mallocgc(32, typeFor[string](), true)), 2)
	names[1] = "last"
	grown := growslice(pointer(&names[0]), 3, 2, 1, typeFor[string]())
	fmt.Printf("%q %d\n", *(*[]string)(pointer(&grown)), grown.cap)
	fmt.Println(copySlice(typeFor[string](), header{pointer(&names[0]), 2, 2}, header{pointer(&names[1]), 1, 1}), names)
	keep(40 * len(names))
	fmt.Println(fmt.Sprint(names, 1.5), kept[:2])

	t := typeFor[map[string]int]()
	m := makemap(t, 0)
	for i := range 20 {
		key := fmt.Sprint("k", i)
		mapassign(t, m, pointer(&key), pointer(&i))
	}
	*(*int)(assignString(t, m, "k1")) += 100
	missing, found := accessString(t, m, "none")
	var it iterator
	var all []int
	for mapiterinit(t, m, &it); it.key != nil; mapiternext(&it) {
		all = append(all, *(*int)(it.elem))
	}
	sort.Ints(all)
	fmt.Println(all, *(*int)(missing), found, (*(*map[string]int)(pointer(&m)))["k7"])
	large := map[string][20]int{"k": {9}}
	slot, _ := accessString(typeFor[map[string][20]int](), *(*pointer)(pointer(&large)), "k")
	fmt.Println(**(**int)(slot))

	var stringer fmt.Stringer
	ifaceE2I(typeFor[fmt.Stringer](), time.Second, pointer(&stringer))
	fmt.Println(stringer)
	sections, offsets := typelinks()
	for _, offset := range offsets[0] {
		if t := toType(rtypeOff(sections[0], offset)); t.String() == "*main.record" {
			fmt.Println("linked:", t.Elem().Name())
		}
	}
}

func main() {
	layouts()
	values()
	a, b := "text", string([]byte("text"))
	seconds, _, _ := now()
	fmt.Println(strhash(&a, 1) == strhash(&b, 1), fastrandn(1), time.Now().Unix()-seconds < 60)
	fmt.Println(absDate(absolute(time.Date(2024, 3, 1, 0, 30, 0, 0, time.FixedZone("", 3600))), true))
	for pairs := getAuxv(); len(pairs) > 0; pairs = pairs[2:] {
		if pairs[0] == 6 {
			fmt.Println("page size", pairs[1])
		}
	}
	var count uint32
	go release(&count, false, 0)
	acquire(&count)
	fmt.Println(count)
}
