package reflect

import (
	"internal/mirror"
	"internal/rt"
	"iter"
)

// Method describes a method. For a type that is not an interface, Type and Func take the receiver
// as their first argument. An interface's method has no Func.
type Method struct {
	Name    string
	PkgPath string // empty if the name is exported
	Type    Type
	Func    Value
	Index   int
}

// IsExported reports whether the method's name is exported.
func (m Method) IsExported() bool { return m.PkgPath == "" }

func visibleMethods(t *rt.Type) []rt.Method {
	methods := t.Methods()
	for t.Kind != rt.Interface && len(methods) > 0 && methods[len(methods)-1].Name.PkgPath != "" {
		methods = methods[:len(methods)-1]
	}
	return methods
}

func methodIndex(t *rt.Type, name string) int {
	for i, method := range visibleMethods(t) {
		if method.Name.Name == name {
			return i
		}
	}
	return -1
}

// methodAt is the only way to a method's type and code: a program keeps the methods that no
// interface calls only if it links this function.
//
//go:noinline
func methodAt(t *rt.Type, i int) rt.Method {
	methods := visibleMethods(t)
	if uint(i) >= uint(len(methods)) {
		panic("reflect: Method index out of range")
	}
	return methods[i]
}

func (t *rtype) NumMethod() int { return len(visibleMethods(&t.d)) }

func (t *rtype) Methods() iter.Seq[Method] { return counted(t.NumMethod(), t.Method) }

func (t *rtype) Method(i int) Method {
	if t.Kind() == Interface && uint(i) >= uint(t.d.MethodCount) {
		return Method{}
	}
	entry := methodAt(&t.d, i)
	m := Method{Name: entry.Name.Name, PkgPath: entry.Name.PkgPath, Index: i}
	signature := entry.Type
	if t.Kind() != Interface {
		params, results := signature.Signature()
		isVariadic := signature.Flags&rt.IsVariadic != 0
		signature = funcOf(append([]*rt.Type{&t.d}, params...), results, isVariadic)
		m.Func = (&relay{signature: signature, method: entry.Code, takesReceiver: true}).function()
	}
	m.Type = typeFrom(signature)
	return m
}

func (t *rtype) MethodByName(name string) (Method, bool) {
	if i := methodIndex(&t.d, name); i >= 0 {
		return t.Method(i), true
	}
	return Method{}, false
}

// NumMethod is v.Type().NumMethod().
func (v Value) NumMethod() int {
	v.require(validKinds, "NumMethod")
	return len(visibleMethods(v.typ_))
}

// Method returns v's i'th method, bound to v.
func (v Value) Method(i int) Value {
	v.require(validKinds, "Method")
	entry := methodAt(v.typ_, i)
	bound := &relay{signature: entry.Type, method: entry.Code, receiver: v.dataWord()}
	if v.Kind() == Interface {
		if v.IsNil() {
			panic("reflect: Method on nil interface value")
		}
		words := (*rt.Iface)(v.ptr)
		bound.method, bound.receiver = words.Itab.Code(i), words.Data
	}
	restriction := v.flag.OfElement()
	if entry.Name.PkgPath != "" {
		restriction = mirror.Private
	}
	return bound.function().restricted(restriction)
}

// MethodByName returns the named method bound to v, or the zero Value.
func (v Value) MethodByName(name string) Value {
	v.require(validKinds, "MethodByName")
	if i := methodIndex(v.typ_, name); i >= 0 {
		return v.Method(i)
	}
	return Value{}
}

// Methods yields each method's description along with the method bound to v.
func (v Value) Methods() iter.Seq2[Method, Value] {
	return countedPairs(v.NumMethod(), v.Type().Method, v.Method)
}
