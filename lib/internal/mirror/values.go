// Package mirror is the part of reflection that errors and fmt share with package reflect, so that
// a program which only prints need not compile or link the rest.
//
// A value is given by its type and its address.
package mirror

import (
	"internal/rt"
	"unsafe"
)

// Mode says how a reflect.Value holds its value, and what may be done with it.
type Mode uintptr

// The bits are gc's, because libraries read and change them.
const (
	KindMask Mode = 1<<5 - 1
	// Private marks what was reached through an unexported field.
	Private Mode = 1 << 5
	// PrivateEmbedded marks an unexported embedded field, whose own exported fields are public.
	PrivateEmbedded Mode = 1 << 6
	ByAddress       Mode = 1 << 7 // the word points to the value; otherwise it is the value
	Addressable     Mode = 1 << 8
	Restricted           = Private | PrivateEmbedded
)

// ZeroMemory holds the zero values of small types, and is never written. Libraries that write
// through a reflect.Value know it by gc's name, so as to leave it alone.
//
//go:linkname ZeroMemory runtime.zeroVal
var ZeroMemory [128]uint64

// OfField returns the restriction on a field of a struct that has mode m.
func (m Mode) OfField(field *rt.Field) Mode {
	switch {
	case field.PkgPath == "":
		return m & Private
	case field.Embedded != 0:
		return m&Private | PrivateEmbedded
	}
	return Private
}

// OfElement returns the restriction on anything else taken from a value that has mode m.
func (m Mode) OfElement() Mode {
	if m&Restricted != 0 {
		return Private
	}
	return 0
}

// Value has the layout of reflect.Value.
type Value struct {
	Type *rt.Type
	Word unsafe.Pointer
	Mode Mode
}

// IsValue reports whether t is reflect.Value.
func IsValue(t *rt.Type) bool {
	return t.Kind == rt.Struct && t.Name != nil && t.Name.Name == "Value" &&
		t.Name.PkgPath == "reflect"
}

// Address returns where v's value lies, which may be inside v.
func (v *Value) Address() unsafe.Pointer {
	if v.Mode&ByAddress != 0 {
		return v.Word
	}
	return unsafe.Pointer(&v.Word)
}

// IsSigned reports whether k is one of the int kinds.
func IsSigned(k rt.Kind) bool { return k >= rt.Int && k <= rt.Int64 }

// IsUnsigned reports whether k is one of the uint kinds, or uintptr.
func IsUnsigned(k rt.Kind) bool { return k >= rt.Uint && k <= rt.Uintptr }

// Int loads a signed integer of any size.
func Int(t *rt.Type, p unsafe.Pointer) int64 {
	switch t.Size {
	case 8:
		return *(*int64)(p)
	case 4:
		return int64(*(*int32)(p))
	case 2:
		return int64(*(*int16)(p))
	}
	return int64(*(*int8)(p))
}

// Uint loads an unsigned integer of any size.
func Uint(t *rt.Type, p unsafe.Pointer) uint64 {
	switch t.Size {
	case 8:
		return *(*uint64)(p)
	case 4:
		return uint64(*(*uint32)(p))
	case 2:
		return uint64(*(*uint16)(p))
	}
	return uint64(*(*uint8)(p))
}

// Float loads a float of either size.
func Float(t *rt.Type, p unsafe.Pointer) float64 {
	if t.Size == 4 {
		return float64(*(*float32)(p))
	}
	return *(*float64)(p)
}

// Complex loads a complex number of either size.
func Complex(t *rt.Type, p unsafe.Pointer) complex128 {
	if t.Size == 8 {
		return complex128(*(*complex64)(p))
	}
	return *(*complex128)(p)
}

// SetInteger stores the low bits of n in an integer of any size and sign.
func SetInteger(t *rt.Type, p unsafe.Pointer, n uint64) {
	switch t.Size {
	case 8:
		*(*uint64)(p) = n
	case 4:
		*(*uint32)(p) = uint32(n)
	case 2:
		*(*uint16)(p) = uint16(n)
	default:
		*(*uint8)(p) = uint8(n)
	}
}

// SetFloat stores a float of either size.
func SetFloat(t *rt.Type, p unsafe.Pointer, f float64) {
	if t.Size == 4 {
		*(*float32)(p) = float32(f)
	} else {
		*(*float64)(p) = f
	}
}

// SetComplex stores a complex number of either size.
func SetComplex(t *rt.Type, p unsafe.Pointer, c complex128) {
	if t.Size == 8 {
		*(*complex64)(p) = complex64(c)
	} else {
		*(*complex128)(p) = c
	}
}

// Word loads the first word of a value: all of a pointer, map, channel or function, the data of a
// slice or string, and the part of an interface that is nil when it is.
func Word(p unsafe.Pointer) unsafe.Pointer { return *(*unsafe.Pointer)(p) }

// Element returns the address of the i'th of a run of values.
func Element(t *rt.Type, first unsafe.Pointer, i int) unsafe.Pointer {
	return unsafe.Add(first, uintptr(i)*t.Size)
}

// Elements returns the start and length of an array or slice.
func Elements(t *rt.Type, p unsafe.Pointer) (first unsafe.Pointer, count int) {
	if t.Kind == rt.Array {
		return p, t.Length
	}
	header := (*rt.SliceHeader)(p)
	return header.Data, header.Len
}

// Unbox returns the value that *x holds, which may lie inside *x. The type is nil if *x is.
func Unbox(x *any) (*rt.Type, unsafe.Pointer) {
	return Dynamic(nil, unsafe.Pointer(x))
}

// Dynamic is Unbox for a variable of the interface type t. A nil t stands for any.
func Dynamic(t *rt.Type, p unsafe.Pointer) (*rt.Type, unsafe.Pointer) {
	words := (*rt.Eface)(p)
	held := words.Type
	if held == nil {
		return nil, nil
	}
	if t != nil && t.MethodCount > 0 {
		held = (*rt.Iface)(p).Itab.Type
	}
	if held.Flags&rt.IsDirect != 0 {
		return held, unsafe.Pointer(&words.Data)
	}
	return held, words.Data
}

// Borrow returns a value that is not an interface as one, without copying it. The result is good
// only while the value does not change.
func Borrow(t *rt.Type, p unsafe.Pointer) any {
	if t.Flags&rt.IsDirect != 0 {
		p = Word(p)
	}
	return rt.Eface{Type: t, Data: p}.Pack()
}

// SetInterface stores x, which is nil or implements the interface type t, at p.
func SetInterface(t *rt.Type, p unsafe.Pointer, x any) {
	words := rt.Unpack(x)
	if t.MethodCount == 0 || x == nil {
		*(*any)(p) = x
	} else {
		*(*rt.Iface)(p) = rt.Iface{Itab: rt.GetItab(t, words.Type), Data: words.Data}
	}
}
