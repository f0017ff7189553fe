package reflect

import (
	"internal/rt"
	"unsafe"
)

// MakeMap is make for a map type.
func MakeMap(typ Type) Value { return MakeMapWithSize(typ, 0) }

// MakeMapWithSize is make for a map type, with room for about n entries.
func MakeMapWithSize(typ Type, n int) Value {
	t := typ.descriptor()
	if t.Kind != rt.Map {
		panic("reflect.MakeMapWithSize of non-map type")
	}
	return wordValue(t, rt.MakeMap(t, max(n, 0)))
}

// MapIndex returns a map's element for a key, or the zero Value if there is none.
func (v Value) MapIndex(key Value) Value {
	v.require(1<<Map, "MapIndex")
	restriction := (v.flag | key.flag).OfElement()
	key = key.assignedTo(v.typ_.Key, "reflect.Value.MapIndex")
	elem := mapaccess(v.typ_, exposed(v.firstWord()), key.address())
	if elem == nil {
		return Value{}
	}
	return copiedValue(v.typ_.Elem, elem).restricted(restriction)
}

// SetMapIndex sets a map's element for a key, or deletes it if elem is the zero Value.
func (v Value) SetMapIndex(key, elem Value) {
	const method = "SetMapIndex"
	v.require(1<<Map, method)
	v.requirePublic(method)
	key.requirePublic(method)
	key = key.assignedTo(v.typ_.Key, "reflect.Value."+method)
	if !elem.IsValid() {
		mapdelete(v.typ_, exposed(v.firstWord()), key.address())
		return
	}
	elem.requirePublic(method)
	elem = elem.assignedTo(v.typ_.Elem, "reflect.Value."+method)
	elem.storeAt(mapassign(v.typ_, exposed(v.firstWord()), key.lend()))
}

// MapKeys returns a map's keys, in no particular order.
func (v Value) MapKeys() []Value {
	v.require(1<<Map, "MapKeys")
	keys := make([]Value, 0, v.Len())
	for entries := (MapIter{m: v}); entries.Next(); {
		keys = append(keys, entries.Key())
	}
	return keys
}

// MapIter steps through a map as a range statement does.
type MapIter struct {
	m          Value
	hasStarted bool
	position   rt.MapIterator
}

// MapRange returns an iterator that stands before a map's first entry.
func (v Value) MapRange() *MapIter {
	v.require(1<<Map, "MapRange")
	return &MapIter{m: v}
}

// Reset starts over on the map v, or on nothing if v is the zero Value.
func (iter *MapIter) Reset(v Value) {
	if !v.Kind().in(1<<Map | 1<<Invalid) {
		panic(&ValueError{"reflect.(*MapIter).Reset", v.Kind()})
	}
	*iter = MapIter{m: v}
}

// Next moves to the next entry, and reports whether there is one.
func (iter *MapIter) Next() bool {
	switch {
	case !iter.m.IsValid():
		panic("MapIter.Next called on an iterator that does not have an associated map Value")
	case !iter.hasStarted:
		iter.hasStarted = true
		mapiterinit(iter.m.typ_, exposed(iter.m.firstWord()), &iter.position)
	case iter.position.Key == nil:
		panic("MapIter.Next called on exhausted iterator")
	default:
		mapiternext(&iter.position)
	}
	return iter.position.Key != nil
}

func (iter *MapIter) requireEntry(context string) {
	if !iter.hasStarted {
		panic(context + " called before Next")
	}
	if iter.position.Key == nil {
		panic(context + " called on exhausted iterator")
	}
}

// Key returns the current entry's key.
func (iter *MapIter) Key() Value {
	iter.requireEntry("MapIter.Key")
	return copiedValue(iter.m.typ_.Key, iter.position.Key).restricted(iter.m.flag.OfElement())
}

// Value returns the current entry's element.
func (iter *MapIter) Value() Value {
	iter.requireEntry("MapIter.Value")
	return copiedValue(iter.m.typ_.Elem, iter.position.Elem).restricted(iter.m.flag.OfElement())
}

// SetIterKey is v.Set(iter.Key()), without the allocation.
func (v Value) SetIterKey(iter *MapIter) {
	iter.requireEntry("reflect: Value.SetIterKey")
	v.requireSettable(validKinds, "SetIterKey")
	iter.m.requirePublic("SetIterKey")
	v.setFrom(iter.m.typ_.Key, iter.position.Key, "reflect.MapIter.SetKey")
}

// SetIterValue is v.Set(iter.Value()), without the allocation.
func (v Value) SetIterValue(iter *MapIter) {
	iter.requireEntry("reflect: Value.SetIterValue")
	v.requireSettable(validKinds, "SetIterValue")
	iter.m.requirePublic("SetIterValue")
	v.setFrom(iter.m.typ_.Elem, iter.position.Elem, "reflect.MapIter.SetValue")
}

func (v Value) setFrom(t *rt.Type, from unsafe.Pointer, context string) {
	variable(t, from).assignAt(v.typ_, v.ptr, context)
}
