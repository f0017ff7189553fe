// Package runtime gives gc's meaning to the private names of its runtime that libraries reach by
// //go:linkname. Such a link to runtime.name leads here, never to our own function of that name;
// see src/driver/private-names.ts. Only the signatures are gc's.
package runtime

import (
	"internal/mirror"
	"internal/private/values"
	"internal/rt"
	"unsafe"
)

func newobject(t *rt.Type) unsafe.Pointer       { return rt.New(t) }
func newarray(t *rt.Type, n int) unsafe.Pointer { return rt.NewArray(t, n) }

// The memory is always cleared. A nil t stands for memory without pointers.
func mallocgc(size uintptr, t *rt.Type, needsZero bool) unsafe.Pointer {
	if t == nil || t.Flags&rt.HasPointers == 0 {
		t = mirror.TypeOf(uint64(0))
	}
	return rt.NewArray(t, int((size+t.Size-1)/t.Size))
}

func makeslice(elem *rt.Type, length, capacity int) unsafe.Pointer {
	_ = make([]struct{}, length, capacity) // for its panics
	return rt.NewArray(elem, capacity)
}

func growslice(data unsafe.Pointer, newLength, capacity, added int, elem *rt.Type) rt.SliceHeader {
	grown := values.Grow(elem, rt.SliceHeader{Data: data, Len: newLength - added, Cap: capacity}, added)
	grown.Len = newLength
	return grown
}

func typedmemmove(t *rt.Type, to, from unsafe.Pointer) { values.Move(t, to, from) }
func typedmemclr(t *rt.Type, at unsafe.Pointer)        { rt.Clear(at, t.Size) }

func typedslicecopy(elem *rt.Type, to unsafe.Pointer, toLength int, from unsafe.Pointer, fromLength int) int {
	return values.Copy(elem, to, from, min(toLength, fromLength))
}

func memclrNoHeapPointers(at unsafe.Pointer, size uintptr) { rt.Clear(at, size) }
func memclrHasPointers(at unsafe.Pointer, size uintptr)    { rt.Clear(at, size) }

func add(p unsafe.Pointer, offset uintptr) unsafe.Pointer { return unsafe.Add(p, offset) }

// Under gc this hides p from escape analysis, which here would not be safe.
func noescape(p unsafe.Pointer) unsafe.Pointer { return p }

func convT64(value uint64) unsafe.Pointer     { return unsafe.Pointer(&value) }
func convTstring(value string) unsafe.Pointer { return unsafe.Pointer(&value) }
func convTslice(value []byte) unsafe.Pointer  { return unsafe.Pointer(&value) }

func getitab(iface, t *rt.Type, mayFail bool) *rt.Itab {
	if mayFail {
		return rt.GetItab(iface, t)
	}
	return values.RequireItab(iface, t)
}

var physPageSize uintptr = 4096
