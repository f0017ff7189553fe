package runtime

import "internal/rt"

// Error is the value of a panic that the runtime raises.
type Error interface {
	error
	// RuntimeError does nothing but set these errors apart.
	RuntimeError()
}

// The unexported types have gc's names, which %T shows.

type errorString string

func (e errorString) Error() string { return "runtime error: " + string(e) }
func (e errorString) RuntimeError() {}

type plainError string

func (e plainError) Error() string { return string(e) }
func (e plainError) RuntimeError() {}

const badAddress errorString = "invalid memory address or nil pointer dereference"

// errorAddressString is a fault under debug.SetPanicOnFault.
type errorAddressString struct{ address uintptr }

func (e errorAddressString) Error() string { return badAddress.Error() }
func (e errorAddressString) RuntimeError() {}
func (e errorAddressString) Addr() uintptr { return e.address }

// PanicNilError is the value of panic(nil).
type PanicNilError struct{ _ [0]*PanicNilError }

func (*PanicNilError) Error() string { return "panic called with nil argument" }
func (*PanicNilError) RuntimeError() {}

// boundsError is a failed index, slice or conversion. Its kind is a BoundsKind of runtime/abi.h.
type boundsError struct{ x, y, kind int }

//runtime:constants abi.h
const boundsUnsigned = 16

// For each kind: the message, with X and Y for the numbers, and how much of it a negative x keeps.
var boundsMessages = [...]struct{ whole, ifNegative string }{
	{"index out of range [X] with length Y", "index out of range [X]"},
	{"[:X] with length Y", "[:X]"},
	{"[:X] with capacity Y", "[:X]"},
	{"[X:Y]", "[X:]"},
	{"[::X] with length Y", "[::X]"},
	{"[::X] with capacity Y", "[::X]"},
	{"[:X:Y]", "[:X:]"},
	{"[X:Y:]", "[X::]"},
	{"cannot convert slice with length Y to array or pointer to array with length X", ""},
}

func (e boundsError) RuntimeError() {}

func (e boundsError) Error() string {
	messages := boundsMessages[e.kind&^boundsUnsigned]
	format, x := messages.whole, decimal(uint(e.x))
	if e.x < 0 && e.kind&boundsUnsigned == 0 {
		format, x = messages.ifNegative, "-"+decimal(uint(-e.x))
	}
	if format[0] == '[' {
		format = "slice bounds out of range " + format
	}
	return errorString(substitute(substitute(format, 'X', x), 'Y', decimal(uint(e.y)))).Error()
}

func substitute(format string, mark byte, text string) string {
	at := rt.IndexByteString(format, mark)
	if at < 0 {
		return format
	}
	return format[:at] + text + format[at+1:]
}

func decimal(n uint) string {
	last := string(rune('0' + n%10))
	if n < 10 {
		return last
	}
	return decimal(n/10) + last
}

// TypeAssertionError is a failed type assertion.
type TypeAssertionError struct{ have, want, static *rt.Type }

func (*TypeAssertionError) RuntimeError() {}

func (e *TypeAssertionError) Error() string {
	const prefix = "interface conversion: "
	if e.want == nil {
		return prefix + "interface is nil"
	}
	static, have := "interface", "nil"
	if e.have != nil {
		have = e.have.String
	}
	if e.want.Kind != rt.Interface && e.static != nil {
		static = e.static.String
	}
	if e.want.Kind == rt.Interface && e.have != nil {
		return prefix + have + " is not " + e.want.String + ": missing method " + missingMethod(e.want, e.have)
	}
	message := prefix + static + " is " + have + ", not " + e.want.String
	switch {
	case have != e.want.String:
		return message
	case packageOf(e.have) != packageOf(e.want):
		return message + " (types from different packages)"
	}
	return message + " (types from different scopes)"
}

func missingMethod(want, have *rt.Type) string {
	rest := have.Methods()
	for _, wanted := range want.Methods() {
		for len(rest) > 0 && rest[0].Name != wanted.Name {
			rest = rest[1:]
		}
		if len(rest) == 0 || rest[0].Type != wanted.Type {
			return wanted.Name.Name
		}
	}
	return ""
}

func packageOf(t *rt.Type) string {
	switch {
	case t.Name != nil:
		return t.Name.PkgPath
	case t.Kind == rt.Pointer && t.MethodCount > 0:
		return packageOf(t.Elem)
	case t.Kind == rt.Struct:
		for _, field := range t.Fields() {
			if field.PkgPath != "" {
				return field.PkgPath
			}
		}
	}
	return ""
}
