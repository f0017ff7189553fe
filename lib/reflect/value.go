package reflect

import (
	"internal/mirror"
	"internal/rt"
	"unsafe"
)

// Value holds a Go value of any type, or nothing if it is the zero Value. A method that suits only
// some kinds panics with a *ValueError on the others.
type Value struct {
	// The layout is that of mirror.Value, and the names are those that libraries look up under gc.
	// Only a direct type is ever held without mirror.ByAddress.
	// Memory that is held by address but is not addressable never changes, so it can be shared.
	typ_ *rt.Type
	ptr  unsafe.Pointer
	flag mirror.Mode
}

// ValueError is the panic of a method that was called on the wrong kind of Value.
type ValueError struct {
	Method string
	Kind   Kind
}

func (e *ValueError) Error() string {
	kind := e.Kind.String()
	if e.Kind == Invalid {
		kind = "zero"
	}
	return "reflect: call of " + e.Method + " on " + kind + " Value"
}

// ValueOf returns the value inside i, or the zero Value if i is nil.
func ValueOf(i any) Value {
	words := rt.Unpack(i)
	if words.Type == nil {
		return Value{}
	}
	mode := mirror.Mode(words.Type.Kind)
	if !isDirect(words.Type) {
		mode |= mirror.ByAddress
	}
	return Value{words.Type, words.Data, mode}
}

// wordValue makes a Value of a direct type.
func wordValue(t *rt.Type, word unsafe.Pointer) Value { return Value{t, word, mirror.Mode(t.Kind)} }

// ownedValue makes a Value of memory that nothing will change any more.
func ownedValue(t *rt.Type, at unsafe.Pointer) Value {
	return Value{t, at, mirror.Mode(t.Kind) | mirror.ByAddress}
}

// variable makes an addressable Value.
func variable(t *rt.Type, at unsafe.Pointer) Value {
	return Value{t, at, mirror.Mode(t.Kind) | mirror.ByAddress | mirror.Addressable}
}

// copiedValue makes a Value of what is now at an address.
func copiedValue(t *rt.Type, at unsafe.Pointer) Value {
	if isDirect(t) {
		return wordValue(t, mirror.Word(at))
	}
	saved := rt.New(t)
	rt.Move(saved, at, t.Size)
	return ownedValue(t, saved)
}

func zeroOf(t *rt.Type) Value {
	switch {
	case isDirect(t):
		return wordValue(t, nil)
	case t.Size <= unsafe.Sizeof(mirror.ZeroMemory):
		return ownedValue(t, unsafe.Pointer(&mirror.ZeroMemory))
	}
	return ownedValue(t, rt.New(t))
}

// Zero returns the zero value of a type. It is not addressable.
func Zero(typ Type) Value {
	if typ == nil {
		panic("reflect: Zero(nil)")
	}
	return zeroOf(typ.descriptor())
}

// New returns a pointer to a new zero value of a type.
func New(typ Type) Value {
	if typ == nil {
		panic("reflect: New(nil)")
	}
	t := typ.descriptor()
	return wordValue(pointerTo(t), rt.New(t))
}

// NewAt returns p as a pointer to a value of a type.
func NewAt(typ Type, p unsafe.Pointer) Value { return wordValue(pointerTo(typ.descriptor()), p) }

func (v Value) restricted(restriction mirror.Mode) Value {
	v.flag |= restriction
	return v
}

// firstWord returns mirror.Word of the value.
func (v Value) firstWord() unsafe.Pointer {
	if v.flag&mirror.ByAddress != 0 {
		return mirror.Word(v.ptr)
	}
	return v.ptr
}

// address returns where the value lies, for reading. That may be inside v.
func (v *Value) address() unsafe.Pointer { return (*mirror.Value)(unsafe.Pointer(v)).Address() }

// lend is address for the runtime's functions in runtime.go, which may keep what the value points
// to but do not say so.
func (v *Value) lend() unsafe.Pointer {
	exposed(v.ptr)
	return v.address()
}

// dataWord returns what an interface would hold for the value, but shares a variable's memory.
func (v Value) dataWord() unsafe.Pointer {
	if isDirect(v.typ_) {
		return v.firstWord()
	}
	return v.ptr
}

// detached returns a Value that later assignments to v do not affect.
func (v Value) detached() Value {
	if v.flag&mirror.Addressable == 0 {
		return v
	}
	return copiedValue(v.typ_, v.ptr)
}

// storeAt copies the value to an address.
func (v Value) storeAt(to unsafe.Pointer) {
	if isDirect(v.typ_) {
		*(*unsafe.Pointer)(to) = v.firstWord()
	} else {
		rt.Move(to, v.ptr, v.typ_.Size)
	}
}

func (v Value) require(kinds kindSet, method string) {
	if !v.Kind().in(kinds) {
		refuseKind(v.Kind(), method)
	}
}

//go:noinline
func refuseKind(kind Kind, method string) { panic(&ValueError{"reflect.Value." + method, kind}) }

func (v Value) requirePublic(method string) {
	if v.flag == 0 || v.flag&mirror.Restricted != 0 {
		refuseMode(v.flag, method)
	}
}

func (v Value) requireSettable(kinds kindSet, method string) {
	if !v.CanSet() {
		refuseMode(v.flag, method)
	}
	v.require(kinds, method)
}

//go:noinline
func refuseMode(mode mirror.Mode, method string) {
	if mode == 0 {
		refuseKind(Invalid, method)
	}
	if mode&mirror.Restricted != 0 {
		panic("reflect: reflect.Value." + method + " using value obtained using unexported field")
	}
	panic("reflect: reflect.Value." + method + " using unaddressable value")
}

// Kind returns the kind of v's type, or Invalid for the zero Value.
func (v Value) Kind() Kind { return Kind(v.flag & mirror.KindMask) }

// IsValid reports whether v holds anything.
func (v Value) IsValid() bool { return v.flag != 0 }

// Type returns v's type.
func (v Value) Type() Type {
	v.require(validKinds, "Type")
	return typeFrom(v.typ_)
}

// CanAddr reports whether v is a variable, so that Addr will work.
func (v Value) CanAddr() bool { return v.flag&mirror.Addressable != 0 }

// CanSet reports whether v is a variable that was not reached through an unexported field.
func (v Value) CanSet() bool {
	return v.flag&(mirror.Addressable|mirror.Restricted) == mirror.Addressable
}

// CanInterface reports whether Interface will work.
func (v Value) CanInterface() bool {
	v.require(validKinds, "CanInterface")
	return v.flag&mirror.Restricted == 0
}

// Addr returns a pointer to v.
func (v Value) Addr() Value {
	if !v.CanAddr() {
		panic("reflect.Value.Addr of unaddressable value")
	}
	return wordValue(pointerTo(v.typ_), v.ptr).restricted(v.flag & mirror.Restricted)
}

// UnsafeAddr returns v's address.
func (v Value) UnsafeAddr() uintptr {
	v.require(validKinds, "UnsafeAddr")
	if !v.CanAddr() {
		panic("reflect.Value.UnsafeAddr of unaddressable value")
	}
	return uintptr(exposed(v.ptr))
}

// exposed makes p escape, since a number can become a pointer again where no analysis sees it.
func exposed(p unsafe.Pointer) unsafe.Pointer {
	if escapeHatch.isOpen {
		escapeHatch.pointer = p
	}
	return p
}

var escapeHatch struct {
	isOpen  bool
	pointer unsafe.Pointer
}

// Elem returns what a pointer points to or an interface holds, or the zero Value if it is nil.
func (v Value) Elem() Value {
	if v.Kind() == Interface {
		// Not through boxed, which would make every operand of Elem escape.
		switch held, at := mirror.Dynamic(v.typ_, v.ptr); {
		case held == nil:
			return Value{}
		case isDirect(held):
			return wordValue(held, mirror.Word(at)).restricted(v.flag.OfElement())
		default:
			return ownedValue(held, at).restricted(v.flag.OfElement())
		}
	}
	v.require(1<<Pointer, "Elem")
	if target := v.firstWord(); target != nil {
		return variable(v.typ_.Elem, target).restricted(v.flag & mirror.Restricted)
	}
	return Value{}
}

// Indirect returns v.Elem() if v is a pointer, and otherwise v.
func Indirect(v Value) Value {
	if v.Kind() == Pointer {
		return v.Elem()
	}
	return v
}

// boxed is Interface without its checks.
func (v Value) boxed() any {
	if v.Kind() != Interface {
		return rt.Eface{Type: v.typ_, Data: v.detached().dataWord()}.Pack()
	}
	if held, at := mirror.Dynamic(v.typ_, v.ptr); held != nil {
		return mirror.Borrow(held, at)
	}
	return nil
}

const unexportedComplaint = ": cannot return value obtained from unexported field or method"

// Interface returns v's present value.
func (v Value) Interface() (i any) {
	v.require(validKinds, "Interface")
	if v.flag&mirror.Restricted != 0 {
		panic("reflect.Value.Interface" + unexportedComplaint)
	}
	return v.boxed()
}

// TypeAssert is v.Interface().(T), without the copy that Interface may make.
func TypeAssert[T any](v Value) (T, bool) {
	if !v.IsValid() {
		panic(&ValueError{"reflect.TypeAssert", Invalid})
	}
	if v.flag&mirror.Restricted != 0 {
		panic("reflect.TypeAssert" + unexportedComplaint)
	}
	var result T
	ok := false
	switch wanted := descriptorFor[T](); {
	case v.Kind() == Interface, wanted.Kind == rt.Interface && hasMethodsOf(v.typ_, wanted):
		result, ok = v.boxed().(T)
	case v.typ_ == wanted:
		result, ok = *(*T)(v.address()), true
	}
	return result, ok
}

func hasMethodsOf(t, iface *rt.Type) bool {
	return iface.MethodCount == 0 || t.MethodCount > 0 && rt.GetItab(iface, t) != nil
}

// InterfaceData returns the two words of an interface.
//
// Deprecated: Their meaning is not specified.
func (v Value) InterfaceData() [2]uintptr {
	v.require(1<<Interface, "InterfaceData")
	words := (*[2]unsafe.Pointer)(v.ptr)
	return [2]uintptr{uintptr(words[0]), uintptr(exposed(words[1]))}
}

// IsNil reports whether a channel, function, interface, map, pointer or slice is nil.
func (v Value) IsNil() bool {
	v.require(nilableKinds, "IsNil")
	return v.firstWord() == nil
}

// UnsafePointer returns the address that a pointer, channel or map holds, the data of a slice or
// string, or the code of a function.
func (v Value) UnsafePointer() unsafe.Pointer { return v.target("UnsafePointer") }

// Pointer is UnsafePointer as a number.
func (v Value) Pointer() uintptr { return uintptr(exposed(v.target("Pointer"))) }

func (v Value) target(method string) unsafe.Pointer {
	v.require(wordKinds|1<<Slice|1<<String, method)
	word := v.firstWord()
	if v.Kind() != Func || word == nil {
		return word
	}
	if r := relayBehind(word); r != nil && r.takesReceiver {
		return r.method
	}
	return mirror.Word(word)
}

// assignedTo returns v as a value of type t, as an assignment would convert it.
func (v Value) assignedTo(t *rt.Type, context string) Value {
	if v.typ_ == t {
		return v
	}
	if v.requireAssignable(t, context); t.Kind != rt.Interface {
		v.typ_ = t
		return v
	}
	return v.inInterface(t)
}

func (v Value) requireAssignable(t *rt.Type, context string) {
	if !isAssignable(v.typ_, t) {
		panic(context + ": value of type " + v.typ_.String + " is not assignable to type " + t.String)
	}
}

func (v Value) inInterface(t *rt.Type) Value {
	at := unsafe.Pointer(new(any))
	mirror.SetInterface(t, at, v.boxed())
	return ownedValue(t, at)
}

// assignAt stores v in the variable of type t at an address.
func (v Value) assignAt(t *rt.Type, to unsafe.Pointer, context string) {
	if v.typ_ != t {
		if v.requireAssignable(t, context); t.Kind == rt.Interface {
			mirror.SetInterface(t, to, v.boxed())
			return
		}
	}
	v.storeAt(to)
}

// Set assigns x to the variable v.
func (v Value) Set(x Value) {
	v.requireSettable(validKinds, "Set")
	x.requirePublic("Set")
	x.assignAt(v.typ_, v.ptr, "reflect.Set")
}

// SetZero clears the variable v.
func (v Value) SetZero() {
	v.requireSettable(validKinds, "SetZero")
	rt.Clear(v.ptr, v.typ_.Size)
}
