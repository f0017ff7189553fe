package reflect

import "internal/rt"

// MakeChan is make for a channel type.
func MakeChan(typ Type, buffer int) Value {
	t := typ.descriptor()
	switch {
	case t.Kind != rt.Chan:
		panic("reflect.MakeChan of non-chan type")
	case buffer < 0:
		panic("reflect.MakeChan: negative buffer size")
	case ChanDir(t.Length) != BothDir:
		panic("reflect.MakeChan: unidirectional channel type")
	}
	return wordValue(t, rt.MakeChan(t.Elem, buffer))
}

func (v Value) requireChannel(direction ChanDir, method, complaint string) {
	v.require(1<<Chan, method)
	v.requirePublic(method)
	if ChanDir(v.typ_.Length)&direction == 0 {
		panic(complaint)
	}
}

// Close is close.
func (v Value) Close() {
	v.requireChannel(SendDir, "Close", "reflect: close of receive-only channel")
	rt.ChanClose(v.firstWord())
}

const (
	cannotSend    = "reflect: send on recv-only channel"
	cannotReceive = "reflect: recv on send-only channel"
)

func (v Value) sendable(x Value, method, context string) Value {
	x.requirePublic(method)
	return x.assignedTo(v.typ_.Elem, context)
}

func (v Value) sendCase(x Value, method, context string) rt.SelectCase {
	x = v.sendable(x, method, context)
	return rt.SelectCase{Chan: v.firstWord(), Elem: x.address(), IsSend: 1}
}

func (v Value) receiveCase() rt.SelectCase {
	return rt.SelectCase{Chan: v.firstWord(), Elem: rt.New(v.typ_.Elem)}
}

// Send is v <- x.
func (v Value) Send(x Value) {
	v.requireChannel(SendDir, "Send", cannotSend)
	x = v.sendable(x, "Send", "reflect.Value.Send")
	chansend(exposed(v.firstWord()), x.lend())
}

// TrySend sends x if that is possible without waiting, and reports whether it did.
func (v Value) TrySend(x Value) bool {
	v.requireChannel(SendDir, "TrySend", cannotSend)
	chosen, _ := rt.Select([]rt.SelectCase{v.sendCase(x, "TrySend", "reflect.Value.Send")}, false)
	return chosen == 0
}

// Recv is x, ok = <-v.
func (v Value) Recv() (x Value, ok bool) {
	v.requireChannel(RecvDir, "Recv", cannotReceive)
	operation := v.receiveCase()
	ok = rt.ChanRecv(operation.Chan, operation.Elem)
	return ownedValue(v.typ_.Elem, operation.Elem), ok
}

// TryRecv is like Recv, but returns the zero Value rather than wait.
func (v Value) TryRecv() (x Value, ok bool) {
	v.requireChannel(RecvDir, "TryRecv", cannotReceive)
	operation := v.receiveCase()
	chosen, ok := rt.Select([]rt.SelectCase{operation}, false)
	if chosen < 0 {
		return Value{}, false
	}
	return ownedValue(v.typ_.Elem, operation.Elem), ok
}

// SelectDir says what a case of Select does.
type SelectDir int

const (
	SelectSend SelectDir = iota + 1
	SelectRecv
	SelectDefault
)

// SelectCase is a case of Select. A send or receive whose Chan is the zero Value is ignored.
type SelectCase struct {
	Dir  SelectDir
	Chan Value
	Send Value
}

func (c *SelectCase) operation() rt.SelectCase {
	const context = "reflect.Select: "
	switch {
	case c.Dir < SelectSend || c.Dir > SelectDefault:
		panic(context + "invalid Dir")
	case c.Dir == SelectDefault && c.Chan.IsValid():
		panic(context + "default case has Chan value")
	case c.Dir == SelectDefault && c.Send.IsValid():
		panic(context + "default case has Send value")
	case c.Dir == SelectRecv && c.Send.IsValid():
		panic(context + "RecvDir case has Send value")
	case !c.Chan.IsValid():
		return rt.SelectCase{}
	case c.Dir == SelectRecv:
		c.Chan.requireChannel(RecvDir, "Select", context+"RecvDir case using send-only channel")
		return c.Chan.receiveCase()
	}
	c.Chan.requireChannel(SendDir, "Select", context+"SendDir case using recv-only channel")
	if !c.Send.IsValid() {
		panic(context + "SendDir case missing Send value")
	}
	return c.Chan.sendCase(c.Send, "Select", "reflect.Select")
}

// Select runs a select statement. It returns the index of the case that ran and, for a receive,
// what Recv would.
func Select(cases []SelectCase) (chosen int, recv Value, recvOK bool) {
	if len(cases) > 65536 {
		panic("reflect.Select: too many cases (max 65536)")
	}
	operations := make([]rt.SelectCase, len(cases))
	fallback := -1
	for i := range cases {
		if cases[i].Dir == SelectDefault {
			if fallback >= 0 {
				panic("reflect.Select: multiple default cases")
			}
			fallback = i
		}
		operations[i] = cases[i].operation()
	}
	chosen, recvOK = rt.Select(operations, fallback < 0)
	switch {
	case chosen < 0:
		return fallback, Value{}, false
	case cases[chosen].Dir == SelectSend:
		return chosen, Value{}, false
	}
	return chosen, ownedValue(cases[chosen].Chan.typ_.Elem, operations[chosen].Elem), recvOK
}
