package reflect

// Types made at run time, other than structs.

import (
	"internal/rt"
	"slices"
	"strconv"
	"unsafe"
)

const identityFlags = rt.IsComparable | rt.IsPlainMemory

// wordType describes a type that is one pointer.
func wordType(kind rt.Kind, text string, elem *rt.Type, flags uint8) rt.Type {
	flags |= rt.HasPointers | rt.IsDirect
	return rt.Type{Size: wordSize, Align: uint8(wordSize), Kind: kind, Flags: flags, String: text, Elem: elem}
}

func pointerTo(t *rt.Type) *rt.Type {
	if t.PointerTo != nil {
		return t.PointerTo
	}
	return recentPointers.find(t, func(elem *rt.Type) rt.Type {
		return wordType(rt.Pointer, "*"+elem.String, elem, identityFlags)
	})
}

// PointerTo returns the type *t.
func PointerTo(t Type) Type { return typeFrom(pointerTo(t.descriptor())) }

// PtrTo returns the type *t.
//
// Deprecated: Use [PointerTo].
func PtrTo(t Type) Type { return PointerTo(t) }

func sliceOf(t *rt.Type) *rt.Type {
	return recentSlices.find(t, func(elem *rt.Type) rt.Type {
		slice := wordType(rt.Slice, "[]"+elem.String, elem, 0)
		slice.Size, slice.Flags = 3*wordSize, rt.HasPointers
		return slice
	})
}

// SliceOf returns the type []t.
func SliceOf(t Type) Type { return typeFrom(sliceOf(t.descriptor())) }

// MapOf returns the type map[key]elem.
func MapOf(key, elem Type) Type {
	if !key.Comparable() {
		panic("reflect.MapOf: invalid key type " + key.String())
	}
	t := wordType(rt.Map, "map["+key.String()+"]"+elem.String(), elem.descriptor(), 0)
	t.Key = key.descriptor()
	return typeFrom(intern(t))
}

// ChanOf returns the type of channels of t in the given direction.
func ChanOf(dir ChanDir, t Type) Type {
	if t.Size() >= 1<<16 {
		panic("reflect.ChanOf: element size too large")
	}
	if dir < RecvDir || dir > BothDir {
		panic("reflect.ChanOf: invalid dir")
	}
	elemText := t.String()
	if dir == BothDir && elemText[0] == '<' {
		elemText = "(" + elemText + ")"
	}
	channel := wordType(rt.Chan, dir.String()+" "+elemText, t.descriptor(), identityFlags)
	channel.Length = int(dir)
	return typeFrom(intern(channel))
}

// ArrayOf returns the type [length]elem.
func ArrayOf(length int, elem Type) Type {
	if length < 0 {
		panic("reflect: negative length passed to ArrayOf")
	}
	e := elem.descriptor()
	if e.Size > 0 && uintptr(length) > ^uintptr(0)/e.Size {
		panic("reflect.ArrayOf: array size would exceed virtual address space")
	}
	array := rt.Type{
		Size:   uintptr(length) * e.Size,
		Align:  e.Align,
		Kind:   rt.Array,
		Flags:  e.Flags & identityFlags,
		String: "[" + strconv.Itoa(length) + "]" + e.String,
		Elem:   e,
		Length: length,
	}
	if length > 0 {
		array.Flags |= e.Flags & rt.HasPointers
	}
	if length == 1 {
		array.Flags |= e.Flags & rt.IsDirect
	}
	return typeFrom(intern(array))
}

// FuncOf returns a function type. If it is variadic, the last of in is a slice.
func FuncOf(in, out []Type, variadic bool) Type {
	if variadic && (len(in) == 0 || in[len(in)-1].Kind() != Slice) {
		panic("reflect.FuncOf: last arg of variadic func must be slice")
	}
	if len(in)+len(out) > 128 {
		panic("reflect.FuncOf: too many arguments")
	}
	return typeFrom(funcOf(descriptors(in), descriptors(out), variadic))
}

func descriptors(types []Type) []*rt.Type {
	list := make([]*rt.Type, len(types))
	for i, t := range types {
		list[i] = t.descriptor()
	}
	return list
}

func funcOf(params, results []*rt.Type, isVariadic bool) *rt.Type {
	text := "func(" + typeList(params, isVariadic) + ")"
	if len(results) == 1 {
		text += " " + results[0].String
	} else if len(results) > 1 {
		text += " (" + typeList(results, false) + ")"
	}
	t := wordType(rt.Func, text, nil, 0)
	if isVariadic {
		t.Flags |= rt.IsVariadic
	}
	items := append(slices.Clip(params), results...)
	t.Items, t.ItemCount, t.Length = unsafe.Pointer(unsafe.SliceData(items)), len(items), len(params)
	return intern(t)
}

func typeList(types []*rt.Type, isVariadic bool) string {
	var text []byte
	for i, t := range types {
		if i > 0 {
			text = append(text, ", "...)
		}
		if isVariadic && i == len(types)-1 {
			text, t = append(text, "..."...), t.Elem
		}
		text = append(text, t.String...)
	}
	return string(text)
}
