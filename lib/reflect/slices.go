package reflect

// Arrays, slices and strings.

import (
	"internal/mirror"
	"internal/rt"
	"unsafe"
)

func (v Value) header() *rt.SliceHeader { return (*rt.SliceHeader)(v.ptr) }

func sliceValue(t *rt.Type, header rt.SliceHeader) Value {
	return ownedValue(t, unsafe.Pointer(&header))
}

// MakeSlice is make for a slice type.
func MakeSlice(typ Type, len, cap int) Value {
	t := typ.descriptor()
	switch {
	case t.Kind != rt.Slice:
		panic("reflect.MakeSlice of non-slice type")
	case len < 0:
		panic("reflect.MakeSlice: negative len")
	case cap < 0:
		panic("reflect.MakeSlice: negative cap")
	case len > cap:
		panic("reflect.MakeSlice: len > cap")
	}
	return sliceValue(t, rt.SliceHeader{Data: rt.NewArray(t.Elem, cap), Len: len, Cap: cap})
}

// SliceAt is unsafe.Slice for elements of the given type.
func SliceAt(typ Type, p unsafe.Pointer, n int) Value {
	elem := typ.descriptor()
	// Let the builtin make its checks, in bytes.
	size := n
	if n > 0 && elem.Size > 1 {
		if size = n * int(elem.Size); size/int(elem.Size) != n {
			size = -1
		}
	}
	_ = unsafe.Slice((*byte)(p), size)
	return sliceValue(sliceOf(elem), rt.SliceHeader{Data: p, Len: n, Cap: n})
}

// Len is len.
func (v Value) Len() int {
	if v.Kind().in(1<<Slice | 1<<String) {
		return (*StringHeader)(v.ptr).Len
	}
	return v.otherLen()
}

func (v Value) otherLen() int {
	switch v.Kind() {
	case Map:
		return rt.MapLen(v.firstWord())
	case Chan:
		return rt.ChanLen(v.firstWord())
	}
	return v.arrayLength("Len")
}

// Cap is cap.
func (v Value) Cap() int {
	switch v.Kind() {
	case Slice:
		return v.header().Cap
	case Chan:
		return rt.ChanCap(v.firstWord())
	}
	return v.arrayLength("Cap")
}

func (v Value) arrayLength(method string) int {
	if v.require(1<<Array|1<<Pointer, method); v.Kind() == Array {
		return v.typ_.Length
	}
	if v.typ_.Elem.Kind != rt.Array {
		panic("reflect: call of reflect.Value." + method + " on ptr to non-array Value")
	}
	return v.typ_.Elem.Length
}

// Index returns the i'th element of an array, slice or string.
func (v Value) Index(i int) Value {
	restriction := v.flag.OfElement()
	switch v.Kind() {
	case Slice:
		if uint(i) >= uint(v.header().Len) {
			panic("reflect: slice index out of range")
		}
		elem := v.typ_.Elem
		if mirror.IsView(v.typ_) {
			return copiedValue(elem, mirror.Element(elem, v.header().Data, i)).restricted(restriction)
		}
		return variable(elem, mirror.Element(elem, v.header().Data, i)).restricted(restriction)
	case Array:
		if uint(i) >= uint(v.typ_.Length) {
			panic("reflect: array index out of range")
		}
		return v.part(v.typ_.Elem, uintptr(i)*v.typ_.Elem.Size, restriction)
	}
	v.require(1<<String, "Index")
	s := v.String()
	if uint(i) >= uint(len(s)) {
		panic("reflect: string index out of range")
	}
	return ValueOf(s[i]).restricted(restriction)
}

// Slice is v[i:j].
func (v Value) Slice(i, j int) Value {
	if v.Kind() != String {
		t, whole := v.sliceable("Slice")
		return v.window(t, whole, i, j, whole.Cap, "Slice")
	}
	s := v.String()
	if i < 0 || i > j || j > len(s) {
		panic("reflect.Value.Slice: string slice index out of bounds")
	}
	s = s[i:j]
	return ownedValue(v.typ_, unsafe.Pointer(&s)).restricted(v.flag.OfElement())
}

// Slice3 is v[i:j:k].
func (v Value) Slice3(i, j, k int) Value {
	t, whole := v.sliceable("Slice3")
	return v.window(t, whole, i, j, k, "Slice3")
}

func (v Value) sliceable(method string) (*rt.Type, rt.SliceHeader) {
	if v.require(1<<Slice|1<<Array, method); v.Kind() == Slice {
		return v.typ_, *v.header()
	}
	if !v.CanAddr() {
		panic("reflect.Value." + method + ": slice of unaddressable array")
	}
	return sliceOf(v.typ_.Elem), rt.SliceHeader{Data: v.ptr, Cap: v.typ_.Length}
}

func (v Value) window(t *rt.Type, whole rt.SliceHeader, i, j, k int, method string) Value {
	if i < 0 || i > j || j > k || k > whole.Cap {
		panic("reflect.Value." + method + ": slice index out of bounds")
	}
	// An empty window stays at the start, rather than point past the end of the object.
	if i < k {
		whole.Data = mirror.Element(t.Elem, whole.Data, i)
	}
	whole.Len, whole.Cap = j-i, k-i
	return sliceValue(t, whole).restricted(v.flag.OfElement())
}

// Bytes returns a slice of bytes, or the bytes of an addressable array.
func (v Value) Bytes() []byte {
	v.require(1<<Slice|1<<Array, "Bytes")
	switch {
	case v.typ_.Elem.Kind != rt.Uint8:
		panic("reflect.Value.Bytes of non-byte " + v.Kind().String())
	case mirror.IsView(v.typ_):
		return append([]byte(nil), *(*[]byte)(v.ptr)...)
	case v.Kind() == Slice:
		return *(*[]byte)(v.ptr)
	case !v.CanAddr():
		panic("reflect.Value.Bytes of unaddressable byte array")
	}
	return unsafe.Slice((*byte)(v.ptr), v.typ_.Length)
}

// SetBytes assigns to a slice of bytes.
func (v Value) SetBytes(x []byte) {
	if v.requireSettable(1<<Slice, "SetBytes"); v.typ_.Elem.Kind != rt.Uint8 {
		panic("reflect.Value.SetBytes of non-byte slice")
	}
	*(*[]byte)(v.ptr) = x
}

// SetLen changes a slice's length, within its capacity.
func (v Value) SetLen(n int) {
	if v.requireSettable(1<<Slice, "SetLen"); n < 0 || n > v.header().Cap {
		panic("reflect: slice length out of range in SetLen")
	}
	v.header().Len = n
}

// SetCap lowers a slice's capacity, at most to its length.
func (v Value) SetCap(n int) {
	if v.requireSettable(1<<Slice, "SetCap"); n < v.header().Len || n > v.header().Cap {
		panic("reflect: slice capacity out of range in SetCap")
	}
	v.header().Cap = n
}

// Grow makes room in a slice for n more elements.
func (v Value) Grow(n int) {
	v.requireSettable(1<<Slice, "Grow")
	v.refuseView("Value.Grow")
	*v.header() = withRoom(v.typ_.Elem, *v.header(), n)
}

func withRoom(elem *rt.Type, s rt.SliceHeader, n int) rt.SliceHeader {
	switch {
	case n < 0:
		panic("reflect.Value.Grow: negative len")
	case s.Len+n < 0:
		panic("reflect.Value.Grow: slice overflow")
	case s.Len+n <= s.Cap:
		return s
	}
	// Elements between the length and the capacity are kept too.
	added := s.Len + n - s.Cap
	grown := rt.Grow(elem, rt.SliceHeader{Data: s.Data, Len: s.Cap, Cap: s.Cap}, added)
	rt.Clear(mirror.Element(elem, grown.Data, s.Cap), uintptr(added)*elem.Size)
	grown.Len = s.Len
	return grown
}

// What gc's panics call Append and AppendSlice.
const unnamedFunction = "unknown method"

// requireOperand is require and requirePublic for the operands of a function of the package.
func (v Value) requireOperand(kinds kindSet, function string) {
	if !v.Kind().in(kinds) {
		panic(&ValueError{function, v.Kind()})
	}
	if v.flag&mirror.Restricted != 0 {
		panic("reflect: " + function + " using value obtained using unexported field")
	}
}

func (v Value) refuseView(function string) {
	if mirror.IsView(v.typ_) {
		panic("reflect: reflect." + function + " of read-only slice")
	}
}

// Append is append(s, x...).
func Append(s Value, x ...Value) Value {
	s.requireOperand(1<<Slice, unnamedFunction)
	s.refuseView("Append")
	elem := s.typ_.Elem
	result := withRoom(elem, *s.header(), len(x))
	for _, item := range x {
		variable(elem, mirror.Element(elem, result.Data, result.Len)).Set(item)
		result.Len++
	}
	return sliceValue(s.typ_, result)
}

// AppendSlice appends the elements of the slice t to s.
func AppendSlice(s, t Value) Value {
	s.requireOperand(1<<Slice, unnamedFunction)
	s.refuseView("AppendSlice")
	t.requireOperand(1<<Slice, unnamedFunction)
	elem, added := s.typ_.Elem, *t.header()
	requireSameType(elem, t.typ_.Elem, "reflect.AppendSlice")
	result := withRoom(elem, *s.header(), added.Len)
	rt.Move(mirror.Element(elem, result.Data, result.Len), added.Data, uintptr(added.Len)*elem.Size)
	result.Len += added.Len
	return sliceValue(s.typ_, result)
}

func requireSameType(a, b *rt.Type, context string) {
	if a != b {
		panic(context + ": " + a.String + " != " + b.String)
	}
}

// Copy is copy, and also accepts arrays.
func Copy(dst, src Value) int {
	if dst.requireOperand(1<<Slice|1<<Array, "reflect.Copy"); dst.Kind() == Array && !dst.CanAddr() {
		panic("reflect: reflect.Copy using unaddressable value")
	}
	dst.refuseView("Copy")
	elem := dst.typ_.Elem
	if src.Kind() == String && elem.Kind == rt.Uint8 {
		src.requireOperand(1<<String, "reflect.Copy")
		return copy(dst.Bytes(), src.String())
	}
	src.requireOperand(1<<Slice|1<<Array, "reflect.Copy")
	requireSameType(elem, src.typ_.Elem, "reflect.Copy")
	to, room := mirror.Elements(dst.typ_, dst.ptr)
	from, count := mirror.Elements(src.typ_, src.address())
	count = min(count, room)
	rt.Move(to, from, uintptr(count)*elem.Size)
	return count
}

// Clear is clear.
func (v Value) Clear() {
	if v.require(1<<Slice|1<<Map, "Clear"); v.Kind() == Map {
		rt.MapClear(v.typ_, v.firstWord())
	} else {
		v.refuseView("Value.Clear")
		rt.Clear(v.header().Data, uintptr(v.header().Len)*v.typ_.Elem.Size)
	}
}

// Swapper returns a function that exchanges two elements of a slice.
func Swapper(slice any) func(i, j int) {
	v := ValueOf(slice)
	if v.Kind() != Slice {
		panic(&ValueError{"Swapper", v.Kind()})
	}
	v.refuseView("Swapper")
	// Pointers must move whole, or the collector could miss one.
	if v.typ_.Elem.Align == uint8(wordSize) {
		return swapperBy[unsafe.Pointer](*v.header(), v.typ_.Elem.Size)
	}
	return swapperBy[byte](*v.header(), v.typ_.Elem.Size)
}

func swapperBy[Unit any](s rt.SliceHeader, elemSize uintptr) func(i, j int) {
	var unit Unit
	width := int(elemSize / unsafe.Sizeof(unit))
	units := unsafe.Slice((*Unit)(s.Data), s.Len*width)
	return func(i, j int) {
		if uint(i) >= uint(s.Len) || uint(j) >= uint(s.Len) {
			panic("reflect: slice index out of range")
		}
		a, b := units[i*width:][:width], units[j*width:][:width]
		for k := range a {
			a[k], b[k] = b[k], a[k]
		}
	}
}
