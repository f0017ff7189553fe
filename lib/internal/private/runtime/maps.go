package runtime

import (
	"internal/mirror"
	"internal/private/values"
	"internal/rt"
	"unsafe"
)

type pointer = unsafe.Pointer

// The last argument is room that the map may use, or nil.
func makemap(t *rt.Type, hint int, _ pointer) pointer { return rt.MakeMap(t, max(hint, 0)) }

func mapassign(t *rt.Type, m, key pointer) pointer { return rt.MapAssign(t, m, key) }
func mapdelete(t *rt.Type, m, key pointer)         { rt.MapDelete(t, m, key) }
func mapclear(t *rt.Type, m pointer)               { rt.MapClear(t, m) }

func mapiterinit(t *rt.Type, m pointer, it *values.MapIterator) { it.Start(t, m) }
func mapiternext(it *values.MapIterator)                        { it.Next() }

// A missing key gives the address of a zero value.
func mapaccess2(t *rt.Type, m, key pointer) (pointer, bool) {
	if elem := values.Lookup(t, m, key); elem != nil {
		return elem, true
	}
	if t.Elem.Size > unsafe.Sizeof(mirror.ZeroMemory) {
		return rt.New(t.Elem), false
	}
	return pointer(&mirror.ZeroMemory), false
}

func mapaccess1(t *rt.Type, m, key pointer) pointer {
	elem, _ := mapaccess2(t, m, key)
	return elem
}

// slotOf gives what the fast forms return. They stop at the slot, which for a large element holds
// only its address.
func slotOf(t *rt.Type, elem pointer) pointer {
	const largestInSlot = 128
	if t.Elem.Size > largestInSlot {
		return pointer(new(elem))
	}
	return elem
}

func access[Key any](t *rt.Type, m pointer, key Key) (pointer, bool) {
	elem, found := mapaccess2(t, m, pointer(&key))
	if found {
		elem = slotOf(t, elem)
	}
	return elem, found
}

func mapaccess2_fast32(t *rt.Type, m pointer, key uint32) (pointer, bool)  { return access(t, m, key) }
func mapaccess2_fast64(t *rt.Type, m pointer, key uint64) (pointer, bool)  { return access(t, m, key) }
func mapaccess2_faststr(t *rt.Type, m pointer, key string) (pointer, bool) { return access(t, m, key) }

func assign[Key any](t *rt.Type, m pointer, key Key) pointer {
	return slotOf(t, values.Assign(t, m, pointer(&key)))
}

func mapassign_fast32(t *rt.Type, m pointer, key uint32) pointer  { return assign(t, m, key) }
func mapassign_fast64(t *rt.Type, m pointer, key uint64) pointer  { return assign(t, m, key) }
func mapassign_faststr(t *rt.Type, m pointer, key string) pointer { return assign(t, m, key) }
func mapassign_fast32ptr(t *rt.Type, m, key pointer) pointer      { return assign(t, m, key) }
func mapassign_fast64ptr(t *rt.Type, m, key pointer) pointer      { return assign(t, m, key) }
