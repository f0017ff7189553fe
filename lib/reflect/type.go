package reflect

import (
	"internal/mirror"
	"internal/rt"
	"iter"
	"unsafe"
)

// Type describes a Go type. Two Types are equal exactly when they describe identical types.
// A method that suits only some kinds panics on the others.
type Type interface {
	Kind() Kind
	Name() string
	PkgPath() string
	String() string
	Size() uintptr
	Align() int
	FieldAlign() int
	Comparable() bool
	Implements(u Type) bool
	AssignableTo(u Type) bool
	ConvertibleTo(u Type) bool
	CanSeq() bool
	CanSeq2() bool

	// Methods are in the order of their names. Only an interface shows its unexported ones.
	NumMethod() int
	Method(int) Method
	MethodByName(string) (Method, bool)
	Methods() iter.Seq[Method]

	// For numbers.
	Bits() int
	OverflowInt(x int64) bool
	OverflowUint(x uint64) bool
	OverflowFloat(x float64) bool
	OverflowComplex(x complex128) bool

	// For arrays, channels, maps, pointers and slices, as each applies.
	Elem() Type
	Key() Type
	Len() int
	ChanDir() ChanDir

	// For structs.
	NumField() int
	Field(i int) StructField
	FieldByIndex(index []int) StructField
	FieldByName(name string) (StructField, bool)
	FieldByNameFunc(match func(string) bool) (StructField, bool)
	Fields() iter.Seq[StructField]

	// For functions.
	NumIn() int
	In(i int) Type
	Ins() iter.Seq[Type]
	NumOut() int
	Out(i int) Type
	Outs() iter.Seq[Type]
	IsVariadic() bool

	descriptor() *rt.Type
}

// rtype is the one implementation of Type. Programs can print its name, so it matches gc's.
type rtype struct{ d rt.Type }

func (t *rtype) descriptor() *rt.Type { return &t.d }

func typeFrom(t *rt.Type) Type { return (*rtype)(unsafe.Pointer(t)) }

func kindOf(t *rt.Type) Kind { return Kind(t.Kind) }

func isDirect(t *rt.Type) bool { return t.Flags&rt.IsDirect != 0 }

func descriptorFor[T any]() *rt.Type { return mirror.TypeOf((*T)(nil)).Elem }

// TypeOf returns the dynamic type of i, or nil if it has none.
func TypeOf(i any) Type {
	if i == nil {
		return nil
	}
	return typeFrom(mirror.TypeOf(i))
}

// TypeFor returns the Type of T.
func TypeFor[T any]() Type { return typeFrom(descriptorFor[T]()) }

func (t *rtype) Kind() Kind       { return kindOf(&t.d) }
func (t *rtype) String() string   { return t.d.String }
func (t *rtype) Size() uintptr    { return t.d.Size }
func (t *rtype) Align() int       { return int(t.d.Align) }
func (t *rtype) FieldAlign() int  { return int(t.d.Align) }
func (t *rtype) Comparable() bool { return t.d.Flags&rt.IsComparable != 0 }

func (t *rtype) Name() string {
	if t.d.Name == nil {
		return ""
	}
	return t.d.Name.Name
}

func (t *rtype) PkgPath() string {
	if t.d.Name == nil {
		return ""
	}
	return t.d.Name.PkgPath
}

// require panics unless t has one of the kinds. The type's name completes the complaint.
func (t *rtype) require(kinds kindSet, complaint string) {
	if !t.Kind().in(kinds) {
		t.refuse(complaint)
	}
}

//go:noinline
func (t *rtype) refuse(complaint string) { panic("reflect: " + complaint + " type " + t.d.String) }

func (t *rtype) Bits() int {
	if !t.Kind().in(integerKinds | floatKinds | complexKinds) {
		panic("reflect: Bits of non-arithmetic Type " + t.d.String)
	}
	return int(t.d.Size) * 8
}

func (t *rtype) OverflowInt(x int64) bool {
	t.require(signedKinds, "OverflowInt of non-int")
	return overflowsInt(&t.d, x)
}

func (t *rtype) OverflowUint(x uint64) bool {
	t.require(unsignedKinds, "OverflowUint of non-uint")
	return overflowsUint(&t.d, x)
}

func (t *rtype) OverflowFloat(x float64) bool {
	t.require(floatKinds, "OverflowFloat of non-float")
	return t.Kind() == Float32 && overflowsFloat32(x)
}

func (t *rtype) OverflowComplex(x complex128) bool {
	t.require(complexKinds, "OverflowComplex of non-complex")
	return t.Kind() == Complex64 && (overflowsFloat32(real(x)) || overflowsFloat32(imag(x)))
}

func overflowsInt(t *rt.Type, x int64) bool {
	unused := (64 - t.Size*8) & 63
	return x<<unused>>unused != x
}

func overflowsUint(t *rt.Type, x uint64) bool { return x>>(t.Size*8) != 0 }

func overflowsFloat32(x float64) bool {
	const largest = 0x1.fffffep127
	return (x > largest || x < -largest) && x-x == 0
}

func (t *rtype) Elem() Type {
	t.require(1<<Array|1<<Chan|1<<Map|1<<Pointer|1<<Slice, "Elem of invalid")
	return typeFrom(t.d.Elem)
}

func (t *rtype) Key() Type {
	t.require(1<<Map, "Key of non-map")
	return typeFrom(t.d.Key)
}

func (t *rtype) Len() int {
	t.require(1<<Array, "Len of non-array")
	return t.d.Length
}

func (t *rtype) ChanDir() ChanDir {
	t.require(1<<Chan, "ChanDir of non-chan")
	return ChanDir(t.d.Length)
}

func (t *rtype) IsVariadic() bool {
	t.require(1<<Func, "IsVariadic of non-func")
	return t.d.Flags&rt.IsVariadic != 0
}

func (t *rtype) NumIn() int {
	t.require(1<<Func, "NumIn of non-func")
	return t.d.Length
}

func (t *rtype) NumOut() int {
	t.require(1<<Func, "NumOut of non-func")
	return t.d.ItemCount - t.d.Length
}

func (t *rtype) In(i int) Type {
	t.require(1<<Func, "In of non-func")
	params, _ := t.d.Signature()
	return typeFrom(params[i])
}

func (t *rtype) Out(i int) Type {
	t.require(1<<Func, "Out of non-func")
	_, results := t.d.Signature()
	return typeFrom(results[i])
}

func (t *rtype) Ins() iter.Seq[Type] {
	t.require(1<<Func, "Ins of non-func")
	return counted(t.NumIn(), t.In)
}

func (t *rtype) Outs() iter.Seq[Type] {
	t.require(1<<Func, "Outs of non-func")
	return counted(t.NumOut(), t.Out)
}

// counted yields item(0), ..., item(count-1).
func counted[T any](count int, item func(int) T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for i := 0; i < count && yield(item(i)); i++ {
		}
	}
}

// countedPairs is counted for two series in step.
func countedPairs[K any](count int, key func(int) K, value func(int) Value) iter.Seq2[K, Value] {
	return func(yield func(K, Value) bool) {
		for i := 0; i < count && yield(key(i), value(i)); i++ {
		}
	}
}

func argumentOf(method string, u Type) *rt.Type {
	if u == nil {
		panic("reflect: nil type passed to Type." + method)
	}
	return u.descriptor()
}

func (t *rtype) Implements(u Type) bool {
	iface := argumentOf("Implements", u)
	if iface.Kind != rt.Interface {
		panic("reflect: non-interface type passed to Type.Implements")
	}
	return mirror.Implements(&t.d, iface)
}

func (t *rtype) AssignableTo(u Type) bool { return isAssignable(&t.d, argumentOf("AssignableTo", u)) }

func isAssignable(from, to *rt.Type) bool {
	return mirror.AssignsUnchanged(from, to) || mirror.Implements(from, to)
}

func (t *rtype) ConvertibleTo(u Type) bool {
	return conversionBetween(&t.d, argumentOf("ConvertibleTo", u)) != impossible
}
