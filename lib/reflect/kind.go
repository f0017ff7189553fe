// Package reflect inspects and changes values whose types are known only at run time.
//
// It reads the descriptors and follows the calling convention that runtime/abi.h lays down.
package reflect

import (
	"strconv"
	"unsafe"
)

// Kind is the category of a type.
type Kind uint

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

// Ptr is another name for Pointer.
const Ptr = Pointer

var kindTexts = [...]string{
	"invalid", "bool", "int", "int8", "int16", "int32", "int64", "uint", "uint8", "uint16",
	"uint32", "uint64", "uintptr", "float32", "float64", "complex64", "complex128", "array",
	"chan", "func", "interface", "map", "ptr", "slice", "string", "struct", "unsafe.Pointer",
}

func (k Kind) String() string {
	if k > UnsafePointer {
		return "kind" + strconv.Itoa(int(k))
	}
	return kindTexts[k]
}

// A kindSet has bit k set for each of its kinds k.
type kindSet uint32

const (
	signedKinds   kindSet = 1<<Uint - 1<<Int
	unsignedKinds kindSet = 1<<Float32 - 1<<Uint
	floatKinds    kindSet = 1<<Float32 | 1<<Float64
	complexKinds  kindSet = 1<<Complex64 | 1<<Complex128
	integerKinds          = signedKinds | unsignedKinds
	wordKinds     kindSet = 1<<Chan | 1<<Func | 1<<Map | 1<<Pointer | 1<<UnsafePointer
	nilableKinds          = wordKinds | 1<<Interface | 1<<Slice
	validKinds            = ^kindSet(1 << Invalid)
)

func (k Kind) in(set kindSet) bool { return set>>(k&31)&1 != 0 }

// ChanDir says which operations a channel type allows.
type ChanDir int

const (
	RecvDir ChanDir = 1 << iota
	SendDir
	BothDir = RecvDir | SendDir
)

func (d ChanDir) String() string {
	switch d {
	case RecvDir:
		return "<-chan"
	case SendDir:
		return "chan<-"
	case BothDir:
		return "chan"
	}
	return "ChanDir" + strconv.Itoa(int(d))
}

// SliceHeader is the layout of a slice.
//
// Deprecated: Use [unsafe.Slice] and [unsafe.SliceData].
type SliceHeader struct {
	Data uintptr
	Len  int
	Cap  int
}

// StringHeader is the layout of a string.
//
// Deprecated: Use [unsafe.String] and [unsafe.StringData].
type StringHeader struct {
	Data uintptr
	Len  int
}

const wordSize = unsafe.Sizeof(uintptr(0))
