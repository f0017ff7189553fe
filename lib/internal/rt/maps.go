package rt

import "unsafe"

// In this file t is the map's type, m is the map's one word, and key points to a key.

// MakeMap makes a map with room for hint entries.
func MakeMap(t *Type, hint int) unsafe.Pointer { return makemap(t, hint, nil) }

// MapLen counts the entries.
func MapLen(m unsafe.Pointer) int {
	if m == nil {
		return 0
	}
	return *(*int)(m)
}

// MapAccess returns the element's address, good until the map is next written, or nil.
func MapAccess(t *Type, m, key unsafe.Pointer) unsafe.Pointer { return mapaccess(t, m, key) }

// MapAssign returns the address at which to write the key's element.
func MapAssign(t *Type, m, key unsafe.Pointer) unsafe.Pointer { return mapassign(t, m, key) }

// MapDelete removes a key.
func MapDelete(t *Type, m, key unsafe.Pointer) { mapdelete(t, m, key) }

// MapClear removes every key.
func MapClear(t *Type, m unsafe.Pointer) { mapclear(t, m) }

// CloneMap makes a shallow copy without hashing again. A nil map gives nil.
func CloneMap(t *Type, m unsafe.Pointer) unsafe.Pointer

// MapIterator ranges over a map. Key and Elem point into the map; Key is nil at the end.
//
//runtime:layout abi.h MapIterator
type MapIterator struct {
	Key, Elem unsafe.Pointer
	state     [10]unsafe.Pointer
}

// Start moves to the first entry.
func (it *MapIterator) Start(t *Type, m unsafe.Pointer) { mapiterinit(t, m, it) }

// Next moves to the next entry.
func (it *MapIterator) Next() { mapiternext(it) }

func makemap(t *Type, hint int, space unsafe.Pointer) unsafe.Pointer
func mapaccess(t *Type, m, key unsafe.Pointer) unsafe.Pointer
func mapassign(t *Type, m, key unsafe.Pointer) unsafe.Pointer
func mapdelete(t *Type, m, key unsafe.Pointer)
func mapclear(t *Type, m unsafe.Pointer)
func mapiterinit(t *Type, m unsafe.Pointer, it *MapIterator)
func mapiternext(it *MapIterator)
