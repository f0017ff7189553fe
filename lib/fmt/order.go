package fmt

// Maps print in the order of their keys.

import (
	"cmp"
	"internal/mirror"
	"internal/rt"
	"slices"
	"unsafe"
)

type mapEntry struct{ key, elem unsafe.Pointer }

func sortedEntries(t *rt.Type, m unsafe.Pointer) []mapEntry {
	entries := make([]mapEntry, 0, rt.MapLen(m))
	var it rt.MapIterator
	for it.Start(t, m); it.Key != nil; it.Next() {
		entries = append(entries, mapEntry{it.Key, it.Elem})
	}
	slices.SortFunc(entries, func(a, b mapEntry) int { return compareKeys(t.Key, a.key, b.key) })
	return entries
}

func compareKeys(t *rt.Type, a, b unsafe.Pointer) int {
	switch t.Kind {
	case rt.Int, rt.Int8, rt.Int16, rt.Int32, rt.Int64:
		return cmp.Compare(mirror.Int(t, a), mirror.Int(t, b))
	case rt.String:
		return rt.CompareString(*(*string)(a), *(*string)(b))
	case rt.Float32, rt.Float64:
		return cmp.Compare(mirror.Float(t, a), mirror.Float(t, b))
	case rt.Complex64, rt.Complex128:
		x, y := mirror.Complex(t, a), mirror.Complex(t, b)
		return cmp.Or(cmp.Compare(real(x), real(y)), cmp.Compare(imag(x), imag(y)))
	case rt.Array:
		order := 0
		for i := 0; i < t.Length && order == 0; i++ {
			order = compareKeys(t.Elem, mirror.Element(t.Elem, a, i), mirror.Element(t.Elem, b, i))
		}
		return order
	case rt.Struct:
		order, fields := 0, t.Fields()
		for i := 0; i < len(fields) && order == 0; i++ {
			offset := fields[i].Offset
			order = compareKeys(fields[i].Type, unsafe.Add(a, offset), unsafe.Add(b, offset))
		}
		return order
	case rt.Interface:
		aType, aValue := mirror.Dynamic(t, a)
		bType, bValue := mirror.Dynamic(t, b)
		if aType == bType && aType != nil {
			return compareKeys(aType, aValue, bValue)
		}
		return cmp.Or(cmp.Compare(rank(aType), rank(bType)),
			cmp.Compare(uintptr(unsafe.Pointer(aType)), uintptr(unsafe.Pointer(bType))))
	}
	// Booleans, pointers and channels order as unsigned integers do.
	return cmp.Compare(mirror.Uint(t, a), mirror.Uint(t, b))
}

// Keys of different types go by the addresses of their descriptors. This is the order in which
// gc's linker places those, with a program's own named scalars at Invalid and types that have
// methods last.
var kindOrder = [...]rt.Kind{
	rt.Pointer, rt.Invalid, rt.String, rt.Int8, rt.Uint8, rt.Int16, rt.Uint16, rt.Int32, rt.Uint32,
	rt.Int64, rt.Uint64, rt.Int, rt.Uint, rt.Uintptr, rt.Complex64, rt.Complex128, rt.Float32,
	rt.Float64, rt.Bool, rt.UnsafePointer, rt.Chan, rt.Array, rt.Struct,
}

func rank(t *rt.Type) int {
	if t == nil {
		return -1
	}
	if t.MethodCount > 0 && t.Kind != rt.Pointer {
		return len(kindOrder)
	}
	if (t.Kind < rt.Array || t.Kind == rt.String) && t.Name.PkgPath != "" {
		return slices.Index(kindOrder[:], rt.Invalid)
	}
	return slices.Index(kindOrder[:], t.Kind)
}
