// Package rt is the library's window on the C runtime: the layouts in runtime/abi.h,
// and the runtime's entry points, declared as functions without a body.
package rt

import "unsafe"

// Kind has the values of reflect.Kind.
type Kind uint8

//runtime:constants abi.h KIND_
const (
	Invalid Kind = iota
	Bool
	Int
	Int8
	Int16
	Int32
	Int64
	Uint
	Uint8
	Uint16
	Uint32
	Uint64
	Uintptr
	Float32
	Float64
	Complex64
	Complex128
	Array
	Chan
	Func
	Interface
	Map
	Pointer
	Slice
	String
	Struct
	UnsafePointer
)

// The bits of Type.Flags.
//
//runtime:constants abi.h TYPE_
const (
	IsNamed       = 4 << iota
	IsPlainMemory // equal exactly when the bytes are
	IsVariadic
	IsDirect // one pointer word, stored in an interface's data word itself
	HasPointers
	IsComparable // == is defined
)

//runtime:constants abi.h
const MostMaskedWords = 63

// IsMixed is set in the PointerWords of a type that has both pointers and other words.
const IsMixed = 1 << MostMaskedWords

// Type describes a type. Identical types share one descriptor.
//
//runtime:layout abi.h Type FirstMethod=methods
type Type struct {
	Size         uintptr
	PointerBytes uintptr // the size of the prefix that can hold pointers
	Hash         uint32
	Flags        uint8
	Align        uint8
	FieldAlign   uint8
	Kind         Kind
	Equal        unsafe.Pointer // &Operation, if the type is comparable
	PointerMask  *byte
	Operation    uintptr // the code of a closure that compares values, or hashes a map's keys
	Key, Elem    *Type   // Key repeats Elem unless the type is a map
	Length       int     // of an array; a channel's reflect.ChanDir; a function's parameters

	Items        unsafe.Pointer // see Fields and Signature; &Operation for a map
	ItemCount    int
	String       string
	Name         *TypeName // nil unless the type is named or predeclared
	PointerTo    *Type     // set at least when the pointer type has methods
	FirstMethod  *Method   // see Methods
	MethodCount  int
	PointerWords uint64 // a bit for each, in a type of up to MostMaskedWords; and IsMixed
}

// TypeName names a defined or predeclared type.
//
//runtime:layout abi.h TypeName
type TypeName struct{ Name, PkgPath string }

// MethodName exists once per distinct name. PkgPath is empty when the name is exported.
//
//runtime:layout abi.h MethodName
type MethodName struct{ Name, PkgPath string }

// Method is an entry of a method set.
//
//runtime:layout abi.h Method
type Method struct {
	Name *MethodName
	Type *Type          // without the receiver
	Code unsafe.Pointer // takes an interface's data word as receiver; nil in an interface type
}

// Field is a field of a struct. PkgPath is empty when the name is exported.
//
//runtime:layout abi.h Field
type Field struct {
	Name, PkgPath, Tag string
	Type               *Type
	Offset             uintptr
	Embedded           int // 0 or 1
}

// Fields lists the fields of a struct type.
func (t *Type) Fields() []Field { return unsafe.Slice((*Field)(t.Items), t.ItemCount) }

// Signature lists the parameters and results of a function type.
func (t *Type) Signature() (params, results []*Type) {
	all := unsafe.Slice((**Type)(t.Items), t.ItemCount)
	return all[:t.Length], all[t.Length:]
}

// Methods lists the method set: exported names first, then by name, then by package path.
func (t *Type) Methods() []Method { return unsafe.Slice(t.FirstMethod, t.MethodCount) }

// Itab pairs an interface with a type that implements it. The methods' code addresses follow it.
//
//runtime:layout abi.h Itab
type Itab struct {
	Interface, Type *Type
	Hash            uint64
}

// Code returns the address of the interface's i'th method.
func (t *Itab) Code(i int) unsafe.Pointer {
	return *(*unsafe.Pointer)(unsafe.Add(unsafe.Pointer(t), int(unsafe.Sizeof(*t))+8*i))
}

// Eface is the layout of an interface without methods.
//
//runtime:layout abi.h Eface
type Eface struct {
	Type *Type
	Data unsafe.Pointer
}

// Iface is the layout of an interface with methods.
//
//runtime:layout abi.h Iface
type Iface struct {
	Itab *Itab
	Data unsafe.Pointer
}

// SliceHeader is the layout of a slice.
//
//runtime:layout abi.h Slice Len=length Cap=capacity
type SliceHeader struct {
	Data     unsafe.Pointer
	Len, Cap int
}

// Unpack splits an interface into its two words.
func Unpack(x any) Eface { return *(*Eface)(unsafe.Pointer(&x)) }

// Pack is the inverse of Unpack.
func (e Eface) Pack() any { return *(*any)(unsafe.Pointer(&e)) }

// LinkedTypes returns every type descriptor in the executable.
func LinkedTypes() []Type {
	first, count := linkedTypes()
	return unsafe.Slice(first, count)
}

func linkedTypes() (*Type, int)

// GetItab returns the one Itab of the pair, or nil when t lacks a method of the interface.
// Descriptors made at run time must stay reachable for ever.
func GetItab(iface, t *Type) *Itab { return getitab(iface, t, nil) }

func getitab(iface, t *Type, cache **Itab) *Itab
