// Package reflect is for gc's package reflect what internal/private/runtime is for its runtime.
package reflect

import (
	"internal/mirror"
	"internal/private/values"
	"internal/rt"
	"reflect"
	"slices"
	"unsafe"
)

type pointer = unsafe.Pointer

func unsafe_New(t *rt.Type) pointer             { return rt.New(t) }
func unsafe_NewArray(t *rt.Type, n int) pointer { return rt.NewArray(t, n) }
func typedmemmove(t *rt.Type, to, from pointer) { values.Move(t, to, from) }
func typedmemclr(t *rt.Type, at pointer)        { rt.Clear(at, t.Size) }

func add(p pointer, offset uintptr, whySafe string) pointer { return unsafe.Add(p, offset) }

func typedslicecopy(elem *rt.Type, to, from rt.SliceHeader) int {
	return values.Copy(elem, to.Data, from.Data, min(to.Len, from.Len))
}

// The length stays, and so do the elements between it and the old capacity.
func growslice(elem *rt.Type, old rt.SliceHeader, added int) rt.SliceHeader {
	whole := rt.SliceHeader{Data: old.Data, Len: old.Cap, Cap: old.Cap}
	grown := values.Grow(elem, whole, old.Len+added-old.Cap)
	grown.Len = old.Len
	return grown
}

func ifaceE2I(iface *rt.Type, from any, to pointer) {
	values.RequireItab(iface, mirror.TypeOf(from))
	mirror.SetInterface(iface, to, from)
}

func makemap(t *rt.Type, hint int) pointer         { return rt.MakeMap(t, max(hint, 0)) }
func maplen(m pointer) int                         { return rt.MapLen(m) }
func mapaccess(t *rt.Type, m, key pointer) pointer { return rt.MapAccess(t, m, key) }
func mapdelete(t *rt.Type, m, key pointer)         { rt.MapDelete(t, m, key) }

func mapassign(t *rt.Type, m, key, elem pointer)  { values.Move(t.Elem, rt.MapAssign(t, m, key), elem) }
func mapassign0(t *rt.Type, m, key, elem pointer) { mapassign(t, m, key, elem) }

func mapiterinit(t *rt.Type, m pointer, it *values.MapIterator) { it.Start(t, m) }
func mapiternext(it *values.MapIterator)                        { it.Next() }
func mapiterkey(it *values.MapIterator) pointer                 { return it.Key }
func mapiterelem(it *values.MapIterator) pointer                { return it.Elem }

func ifaceIndir(t *rt.Type) bool { return t.Flags&rt.IsDirect == 0 }

func toType(t *rt.Type) reflect.Type {
	if t == nil {
		return nil
	}
	return reflect.TypeOf(rt.Eface{Type: t}.Pack())
}

type rtype rt.Type

func (t *rtype) ptrTo() pointer { return rt.Unpack(reflect.PointerTo(toType((*rt.Type)(t)))).Data }

func firstType() pointer { return pointer(unsafe.SliceData(rt.LinkedTypes())) }

// typelinks lists the executable's types in the order of their strings. gc leaves out named ones.
func typelinks() (sections []pointer, offsets [][]int32) {
	list := make([]int32, len(rt.LinkedTypes()))
	for i := range list {
		list[i] = int32(i) * int32(unsafe.Sizeof(rt.Type{}))
	}
	first := firstType()
	slices.SortFunc(list, func(a, b int32) int {
		return rt.CompareString(rtypeOff(first, a).String, rtypeOff(first, b).String)
	})
	return []pointer{first}, [][]int32{list}
}

func rtypeOff(section pointer, offset int32) *rt.Type { return (*rt.Type)(unsafe.Add(section, offset)) }

// The first argument tells which module the offset is in, and there is only one.
func resolveTypeOff(_ pointer, offset int32) *rt.Type { return rtypeOff(firstType(), offset) }

func typesByString(text string) (found []*rt.Type) {
	linked := rt.LinkedTypes()
	for i := range linked {
		if linked[i].String == text && linked[i].Name == nil {
			found = append(found, &linked[i])
		}
	}
	return found
}
