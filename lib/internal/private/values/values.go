// Package values has what the private names of gc's runtime and reflect have in common.
//
// Every pointer that a caller hands to a function which might keep it has escaped already, since
// the driver drops //go:noescape from the declarations of those.
package values

import (
	"internal/rt"
	"unsafe"
)

// Move copies one value.
func Move(t *rt.Type, to, from unsafe.Pointer) { rt.Move(to, from, t.Size) }

// Copy copies count values, and returns count.
func Copy(elem *rt.Type, to, from unsafe.Pointer, count int) int {
	rt.Move(to, from, uintptr(count)*elem.Size)
	return count
}

// Grow is rt.Grow, with the added elements cleared.
func Grow(elem *rt.Type, s rt.SliceHeader, added int) rt.SliceHeader {
	s = rt.Grow(elem, s, added)
	rt.Clear(unsafe.Add(s.Data, uintptr(s.Len)*elem.Size), uintptr(added)*elem.Size)
	return s
}

// RequireItab panics as an assertion does if t is nil or does not implement the interface.
func RequireItab(iface, t *rt.Type) *rt.Itab {
	itab := rt.GetItab(iface, t)
	if itab == nil {
		panicdottype(t, iface, rt.Unpack((*any)(nil)).Type.Elem)
	}
	return itab
}

func panicdottype(have, want, iface *rt.Type)

// Lookup is rt.MapAccess, for a key that may stay on the stack.
//
//go:noescape
//go:linkname Lookup runtime.mapaccess
func Lookup(t *rt.Type, m, key unsafe.Pointer) unsafe.Pointer

// Assign is rt.MapAssign, for a key that may stay on the stack while what it points to may not.
//
//go:noescape
//go:linkname Assign runtime.mapassign
func Assign(t *rt.Type, m, key unsafe.Pointer) unsafe.Pointer

// MapIterator is the start of gc's iterator. Callers allocate it, and some have no more room.
type MapIterator struct {
	Key, Elem unsafe.Pointer // Key is nil at the end
	mapType   *rt.Type
	position  *rt.MapIterator
}

// Start moves to the first entry.
func (it *MapIterator) Start(t *rt.Type, m unsafe.Pointer) {
	position := new(rt.MapIterator)
	position.Start(t, m)
	*it = MapIterator{position.Key, position.Elem, t, position}
}

// Next moves to the next entry.
func (it *MapIterator) Next() {
	if it.Key != nil {
		it.position.Next()
		it.Key, it.Elem = it.position.Key, it.position.Elem
	}
}
