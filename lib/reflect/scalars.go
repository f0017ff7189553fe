package reflect

import (
	"internal/mirror"
	"unsafe"
)

// CanInt reports whether v is a signed integer.
func (v Value) CanInt() bool { return v.Kind().in(signedKinds) }

// CanUint reports whether v is an unsigned integer.
func (v Value) CanUint() bool { return v.Kind().in(unsignedKinds) }

// CanFloat reports whether v is a float.
func (v Value) CanFloat() bool { return v.Kind().in(floatKinds) }

// CanComplex reports whether v is a complex number.
func (v Value) CanComplex() bool { return v.Kind().in(complexKinds) }

// Bool returns a boolean's value.
func (v Value) Bool() bool {
	v.require(1<<Bool, "Bool")
	return *(*bool)(v.ptr)
}

// Int returns a signed integer's value.
func (v Value) Int() int64 {
	v.require(signedKinds, "Int")
	return mirror.Int(v.typ_, v.ptr)
}

// Uint returns an unsigned integer's value.
func (v Value) Uint() uint64 {
	v.require(unsignedKinds, "Uint")
	return mirror.Uint(v.typ_, v.ptr)
}

// Float returns a float's value.
func (v Value) Float() float64 {
	v.require(floatKinds, "Float")
	return mirror.Float(v.typ_, v.ptr)
}

// Complex returns a complex number's value.
func (v Value) Complex() complex128 {
	v.require(complexKinds, "Complex")
	return mirror.Complex(v.typ_, v.ptr)
}

// String returns a string's value. For other kinds it does not panic, but returns "<T Value>".
func (v Value) String() string {
	switch v.Kind() {
	case String:
		return *(*string)(v.ptr)
	case Invalid:
		return "<invalid Value>"
	}
	return "<" + v.typ_.String + " Value>"
}

// SetBool assigns to a boolean.
func (v Value) SetBool(x bool) {
	v.requireSettable(1<<Bool, "SetBool")
	*(*bool)(v.ptr) = x
}

// SetInt assigns to a signed integer, dropping bits that do not fit.
func (v Value) SetInt(x int64) {
	v.requireSettable(signedKinds, "SetInt")
	mirror.SetInteger(v.typ_, v.ptr, uint64(x))
}

// SetUint assigns to an unsigned integer, dropping bits that do not fit.
func (v Value) SetUint(x uint64) {
	v.requireSettable(unsignedKinds, "SetUint")
	mirror.SetInteger(v.typ_, v.ptr, x)
}

// SetFloat assigns to a float.
func (v Value) SetFloat(x float64) {
	v.requireSettable(floatKinds, "SetFloat")
	mirror.SetFloat(v.typ_, v.ptr, x)
}

// SetComplex assigns to a complex number.
func (v Value) SetComplex(x complex128) {
	v.requireSettable(complexKinds, "SetComplex")
	mirror.SetComplex(v.typ_, v.ptr, x)
}

// SetString assigns to a string.
func (v Value) SetString(x string) {
	v.requireSettable(1<<String, "SetString")
	*(*string)(v.ptr) = x
}

// SetPointer assigns to an unsafe.Pointer.
func (v Value) SetPointer(x unsafe.Pointer) {
	v.requireSettable(1<<UnsafePointer, "SetPointer")
	*(*unsafe.Pointer)(v.ptr) = x
}

// OverflowInt reports whether x does not fit v's type.
func (v Value) OverflowInt(x int64) bool {
	v.require(signedKinds, "OverflowInt")
	return overflowsInt(v.typ_, x)
}

// OverflowUint reports whether x does not fit v's type.
func (v Value) OverflowUint(x uint64) bool {
	v.require(unsignedKinds, "OverflowUint")
	return overflowsUint(v.typ_, x)
}

// OverflowFloat reports whether x is finite and too large for v's type.
func (v Value) OverflowFloat(x float64) bool {
	v.require(floatKinds, "OverflowFloat")
	return v.Kind() == Float32 && overflowsFloat32(x)
}

// OverflowComplex reports whether a part of x is finite and too large for v's type.
func (v Value) OverflowComplex(x complex128) bool {
	v.require(complexKinds, "OverflowComplex")
	return v.Type().OverflowComplex(x)
}
