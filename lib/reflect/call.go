package reflect

import (
	"internal/mirror"
	"internal/rt"
	"runtime"
	"unsafe"
)

// Call calls a function, gathering the last arguments of a variadic one into a slice.
func (v Value) Call(in []Value) []Value {
	params := v.checkCall("Call", in)
	if v.typ_.Flags&rt.IsVariadic == 0 {
		requireCount("Call", len(in), len(params))
		return v.callWith("Call", in)
	}
	fixed := len(params) - 1
	if len(in) < fixed {
		requireCount("Call", len(in), fixed)
	}
	rest := MakeSlice(typeFrom(params[fixed]), len(in)-fixed, len(in)-fixed)
	for i, arg := range in[fixed:] {
		if elem := rest.typ_.Elem; !isAssignable(arg.typ_, elem) {
			panic("reflect: cannot use " + arg.typ_.String + " as type " + elem.String + " in Call")
		}
		rest.Index(i).Set(arg)
	}
	return v.callWith("Call", append(in[:fixed:fixed], rest))
}

// CallSlice calls a variadic function, passing the last argument as with "...".
func (v Value) CallSlice(in []Value) []Value {
	params := v.checkCall("CallSlice", in)
	if v.typ_.Flags&rt.IsVariadic == 0 {
		panic("reflect: CallSlice of non-variadic function")
	}
	requireCount("CallSlice", len(in), len(params))
	return v.callWith("CallSlice", in)
}

func (v Value) checkCall(method string, in []Value) (params []*rt.Type) {
	v.require(1<<Func, method)
	v.requirePublic(method)
	if v.IsNil() {
		panic("reflect.Value.Call: call of nil function")
	}
	for _, arg := range in {
		if !arg.IsValid() {
			panic("reflect: " + method + " using zero Value argument")
		}
	}
	params, _ = v.typ_.Signature()
	return params
}

func requireCount(method string, have, want int) {
	if have < want {
		panic("reflect: " + method + " with too few input arguments")
	}
	if have > want {
		panic("reflect: " + method + " with too many input arguments")
	}
}

// callWith calls v with one argument for each parameter.
func (v Value) callWith(method string, in []Value) []Value {
	params, results := v.typ_.Signature()
	args := make([]Value, 0, 8)
	for i, arg := range in {
		if !isAssignable(arg.typ_, params[i]) {
			panic("reflect: " + method + " using " + arg.typ_.String + " as type " + params[i].String)
		}
		arg.requirePublic(method)
		args = append(args, arg.assignedTo(params[i], ""))
	}
	closure := v.firstWord()
	if r := relayBehind(closure); r != nil && r.method != nil {
		return r.callMethod(args)
	}
	return callee{code: mirror.Word(closure), closure: closure}.invoke(args, results)
}

// A relay is a function value made at run time. It forwards calls to a method or to a body.
type relay struct {
	// These two are what the runtime's trampoline expects of a closure.
	code    uintptr
	handler func(*rt.Registers)

	signature     *rt.Type
	body          func([]Value) []Value
	method        unsafe.Pointer
	receiver      unsafe.Pointer // as an interface's data word
	takesReceiver bool           // from its first argument instead
}

func (r *relay) function() Value {
	r.code, r.handler = rt.TrampolineCode(), r.serve
	return wordValue(r.signature, unsafe.Pointer(r))
}

func relayBehind(closure unsafe.Pointer) *relay {
	if *(*uintptr)(closure) != rt.TrampolineCode() {
		return nil
	}
	return (*relay)(closure)
}

func (r *relay) callMethod(args []Value) []Value {
	target := callee{code: r.method, receiver: r.receiver, isMethod: true}
	if r.takesReceiver {
		target.receiver, args = args[0].dataWord(), args[1:]
	}
	_, results := r.signature.Signature()
	return target.invoke(args, results)
}

// serve handles a call from compiled code.
func (r *relay) serve(registers *rt.Registers) {
	params, resultTypes := r.signature.Signature()
	incoming := frame{registers: registers}
	args := make([]Value, len(params))
	for i, t := range params {
		args[i] = incoming.take(t)
	}
	if r.method != nil {
		incoming.deliver(r.callMethod(args), resultTypes)
	} else {
		incoming.deliver(r.checked(r.body(args), resultTypes), resultTypes)
	}
}

// checked converts what the body returned to the types of the results.
func (r *relay) checked(returned []Value, types []*rt.Type) []Value {
	if len(returned) != len(types) {
		panic("reflect: wrong return count from function created by MakeFunc")
	}
	results := make([]Value, len(types))
	for i, result := range returned {
		if !result.IsValid() {
			r.blameBody("zero Value")
		}
		if !result.CanInterface() {
			r.blameBody("value obtained from unexported field")
		}
		results[i] = result.assignedTo(types[i], "reflect.MakeFunc")
	}
	return results
}

func (r *relay) blameBody(result string) {
	name := runtime.FuncForPC(ValueOf(r.body).Pointer()).Name()
	panic("reflect: function created by MakeFunc using " + name + " returned " + result)
}

// MakeFunc returns a function of the given type that hands its arguments to fn and returns fn's
// results. A variadic function's last argument arrives as a slice.
func MakeFunc(typ Type, fn func(args []Value) (results []Value)) Value {
	if typ.Kind() != Func {
		panic("reflect: call of MakeFunc with non-Func type")
	}
	return (&relay{signature: typ.descriptor(), body: fn}).function()
}
