package runtime

import (
	"internal/rt"
	"unsafe"
)

// The functions that start a panic, as runtime/abi.h declares them.

func gopanic(value any) {
	if value == nil && !allowsNilPanic() {
		value = new(PanicNilError)
	}
	startPanic(value)
}

func panicbounds(x, y, kind int) { panic(boundsError{x, y, kind}) }
func panicdivide()               { panic(errorString("integer divide by zero")) }
func panicshift()                { panic(errorString("negative shift amount")) }
func panicmem()                  { panic(badAddress) }
func panicmakeslicelen()         { panic(errorString("makeslice: len out of range")) }
func panicmakeslicecap()         { panic(errorString("makeslice: cap out of range")) }
func panicgrowslice()            { panic(errorString("growslice: len out of range")) }
func panicunsafeslicelen()       { panic(errorString("unsafe.Slice: len out of range")) }
func panicunsafestringlen()      { panic(errorString("unsafe.String: len out of range")) }
func panicunsafeslicenilptr()    { panic(errorString("unsafe.Slice: ptr is nil and len is not zero")) }
func panicunsafestringnilptr()   { panic(errorString("unsafe.String: ptr is nil and len is not zero")) }
func panicPlain(message *byte)   { panic(plainError(rt.CString(message))) }

func panicdottype(have, want, static *rt.Type) { panic(&TypeAssertionError{have, want, static}) }

func panicUncomparable(t *rt.Type) { panic(errorString("comparing uncomparable type " + t.String)) }

func panicUnhashable(t *rt.Type, inEmptyMap bool) {
	if inEmptyMap {
		panic(plainError("hash of unhashable type: " + t.String))
	}
	panic(errorString("hash of unhashable type " + t.String))
}

func panicwrap(receiver *rt.Type, method string) {
	if receiver.Name == nil && receiver.Kind == rt.Pointer {
		receiver = receiver.Elem
	}
	if receiver.Name == nil {
		panicmem()
	}
	name := receiver.Name.Name
	if at := rt.IndexByteString(name, '['); at >= 0 {
		name = name[:at] + "[...]"
	}
	panic(plainError("value method " + receiver.Name.PkgPath + "." + name + "." + method +
		" called using nil *" + name + " pointer"))
}

// By RangeState of runtime/abi.h.
var rangeMessages = [...]errorString{
	0: "range function continued iteration after function for loop body returned false",
	2: "range function continued iteration after loop body panic",
	3: "range function continued iteration after whole loop exit",
	4: "range function recovered a loop body panic and did not resume panicking",
}

func panicrangestate(state int) { panic(rangeMessages[state]) }

//runtime:constants abi.h
const nilPage = 4096

// sigpanic seems to have been called by the instruction that faulted.
func sigpanic(isDivision bool, address uintptr) {
	switch {
	case isDivision:
		panicdivide()
	case address < nilPage:
		panicmem()
	}
	panic(errorAddressString{address})
}

// describePanicValue runs the user's methods, before the program starts to crash.
func describePanicValue(value *any) {
	defer func() {
		if second := recover(); second != nil {
			text, isText := second.(string)
			if !isText {
				text = "type " + rt.Unpack(second).Type.String
			}
			rt.Fatal("panic while printing panic value: " + text)
		}
	}()
	switch v := (*value).(type) {
	case error:
		*value = v.Error()
	case interface{ String() string }:
		*value = v.String()
	}
}

func printPanicValue(t *rt.Type, data unsafe.Pointer) {
	switch {
	case t == nil:
		print("nil")
	case t.Kind > rt.Complex128 && t.Kind != rt.String:
		print("(", t.String, ") ", data)
	case t.Name.PkgPath == "":
		printBasic(t, data)
	default:
		open, close := "(", ")"
		if t.Kind == rt.String {
			open, close = `("`, `")`
		} else if t.Kind >= rt.Complex64 {
			open, close = "", ""
		}
		print(t.String, open)
		printBasic(t, data)
		print(close)
	}
}

func printBasic(t *rt.Type, data unsafe.Pointer) {
	switch t.Kind {
	case rt.Bool:
		print(*(*bool)(data))
	case rt.Float32:
		print(*(*float32)(data))
	case rt.Float64:
		print(*(*float64)(data))
	case rt.Complex64:
		print(*(*complex64)(data))
	case rt.Complex128:
		print(*(*complex128)(data))
	case rt.String:
		text := *(*string)(data)
		for end := rt.IndexByteString(text, '\n'); end >= 0; end = rt.IndexByteString(text, '\n') {
			print(text[:end], "\n\t")
			text = text[end+1:]
		}
		print(text)
	default:
		var bits uint64
		rt.Move(unsafe.Pointer(&bits), data, t.Size)
		if unused := 64 - 8*t.Size; t.Kind <= rt.Int64 {
			print(int64(bits) << unused >> unused)
		} else {
			print(bits)
		}
	}
}

func startPanic(value any)
func allowsNilPanic() bool
