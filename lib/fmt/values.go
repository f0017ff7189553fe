package fmt

// Printing of values of any type, each given by its descriptor and its address.

import (
	"internal/mirror"
	"internal/rt"
	"strconv"
	"unsafe"
)

const nilText = "<nil>"

// A place is what is known about where a value was found: its restriction, and the bits below.
type place = mirror.Mode

const (
	// Only an outermost pointer is followed, which keeps cycles from printing for ever.
	outermost place = 1 << (iota + 16)
	// A []byte that is itself an operand spells its type that way, rather than as []uint8.
	wholeOperand
)

func (p *printer) operand(x *any, verb rune) {
	t, at := mirror.Unbox(x)
	if p.flags == 0 && t != nil && t.MethodCount == 0 {
		switch {
		case t.Kind == rt.String && (verb == 's' || verb == 'v'):
			p.put(*(*string)(at))
			return
		case t.Kind == rt.Int && (verb == 'd' || verb == 'v'):
			p.out = strconv.AppendInt(p.out, int64(*(*int)(at)), 10)
			return
		}
	}
	switch {
	case t == nil && (verb == 'v' || verb == 'T'):
		p.padded(nilText)
	case t == nil:
		p.complain(verb, nilText+")")
	case verb == 'T':
		p.text(t.String, 's')
	case verb == 'p':
		if !p.address(t, at, verb) {
			p.misuse(t, at, verb, wholeOperand)
		}
	case t.MethodCount > 0 && mirror.IsValue(t):
		p.reflected((*mirror.Value)(at), verb)
	default:
		p.value(t, at, verb, outermost|wholeOperand)
	}
}

func (p *printer) reflected(v *mirror.Value, verb rune) {
	if v.Type == nil {
		p.put("<invalid reflect.Value>")
		return
	}
	p.value(v.Type, v.Address(), verb, outermost|v.Mode&mirror.Restricted)
}

// misuse describes a value that the verb does not suit.
func (p *printer) misuse(t *rt.Type, at unsafe.Pointer, verb rune, where place) {
	p.complain(verb, t.String)
	p.putByte('=')
	p.skipsMethods = true
	if where&wholeOperand != 0 && mirror.IsValue(t) {
		p.reflected((*mirror.Value)(at), 'v')
	} else {
		p.value(t, at, 'v', where|outermost)
	}
	p.skipsMethods = false
	p.putByte(')')
}

func isByteSlice(t *rt.Type) bool { return t == mirror.TypeOf([]byte(nil)) }

func (p *printer) value(t *rt.Type, at unsafe.Pointer, verb rune, where place) {
	if (t.MethodCount > 0 || verb == 'w') && where&mirror.Restricted == 0 && !p.skipsMethods &&
		t.Kind != rt.Interface && p.byMethod(t, at, verb, where) {
		return
	}
	suitsVerb := true
	switch t.Kind {
	case rt.Bool:
		if suitsVerb = verb == 'v' || verb == 't'; suitsVerb {
			p.padded(strconv.FormatBool(*(*bool)(at)))
		}
	case rt.Int, rt.Int8, rt.Int16, rt.Int32, rt.Int64:
		suitsVerb = p.integer(uint64(mirror.Int(t, at)), true, verb)
	case rt.Uint, rt.Uint8, rt.Uint16, rt.Uint32, rt.Uint64, rt.Uintptr:
		suitsVerb = p.integer(mirror.Uint(t, at), false, verb)
	case rt.Float32, rt.Float64:
		if suitsVerb = isFloatVerb(verb); suitsVerb {
			p.float(mirror.Float(t, at), int(t.Size)*8, verb)
		}
	case rt.Complex64, rt.Complex128:
		if suitsVerb = isFloatVerb(verb); suitsVerb {
			p.complex(mirror.Complex(t, at), int(t.Size)*4, verb)
		}
	case rt.String:
		suitsVerb = p.text(*(*string)(at), verb)
	case rt.Struct:
		p.structure(t, at, verb, where)
	case rt.Array, rt.Slice:
		p.sequence(t, at, verb, where)
	case rt.Map:
		p.mapping(t, mirror.Word(at), verb, where)
	case rt.Interface:
		p.dynamic(t, at, verb, where)
	default:
		if t.Kind == rt.Pointer && where&outermost != 0 && isComposite(t.Elem) && mirror.Word(at) != nil {
			p.putByte('&')
			p.value(t.Elem, mirror.Word(at), verb, where&mirror.Restricted)
		} else {
			suitsVerb = p.address(t, at, verb)
		}
	}
	if !suitsVerb {
		p.misuse(t, at, verb, where)
	}
}

func isComposite(t *rt.Type) bool {
	return t.Kind == rt.Struct || t.Kind == rt.Array || t.Kind == rt.Slice || t.Kind == rt.Map
}

func (p *printer) dynamic(t *rt.Type, at unsafe.Pointer, verb rune, where place) {
	switch held, heldAt := mirror.Dynamic(t, at); {
	case held != nil:
		p.value(held, heldAt, verb, where.OfElement())
	case p.has(goSyntax):
		p.put(t.String)
		p.put("(nil)")
	default:
		p.put(nilText)
	}
}

// open starts a composite value, and reports false if it has also finished it.
func (p *printer) open(typeName, plainOpening string, isNil bool) bool {
	if !p.has(goSyntax) {
		p.put(plainOpening)
		return true
	}
	p.put(typeName)
	if isNil {
		p.put("(nil)")
	} else {
		p.putByte('{')
	}
	return !isNil
}

func (p *printer) beforeItem(i int) {
	if i > 0 {
		if p.has(goSyntax) {
			p.putByte(',')
		}
		p.putByte(' ')
	}
}

func (p *printer) closeList() {
	if p.has(goSyntax) {
		p.putByte('}')
	} else {
		p.putByte(']')
	}
}

func (p *printer) structure(t *rt.Type, at unsafe.Pointer, verb rune, where place) {
	p.open(t.String, "{", false)
	fields := t.Fields()
	for i := range fields {
		field := &fields[i]
		p.beforeItem(i)
		if p.has(fieldNames | goSyntax) {
			p.put(field.Name)
			p.putByte(':')
		}
		p.value(field.Type, unsafe.Add(at, field.Offset), verb, where.OfField(field))
	}
	p.putByte('}')
}

func (p *printer) sequence(t *rt.Type, at unsafe.Pointer, verb rune, where place) {
	first, count := mirror.Elements(t, at)
	if t.Elem.Kind == rt.Uint8 && isTextVerb(verb) {
		p.text(unsafe.String((*byte)(first), count), verb)
		return
	}
	name := t.String
	if where&wholeOperand != 0 && isByteSlice(t) && verb == 'v' {
		name = "[]byte"
	}
	if !p.open(name, "[", t.Kind == rt.Slice && first == nil) {
		return
	}
	for i := range count {
		p.beforeItem(i)
		p.value(t.Elem, mirror.Element(t.Elem, first, i), verb, where.OfElement())
	}
	p.closeList()
}

func (p *printer) mapping(t *rt.Type, m unsafe.Pointer, verb rune, where place) {
	if !p.open(t.String, "map[", m == nil) {
		return
	}
	for i, entry := range sortedEntries(t, m) {
		p.beforeItem(i)
		p.value(t.Key, entry.key, verb, where.OfElement())
		p.putByte(':')
		p.value(t.Elem, entry.elem, verb, where.OfElement())
	}
	p.closeList()
}

// address prints where a value points, and reports whether its type and the verb allow that.
func (p *printer) address(t *rt.Type, at unsafe.Pointer, verb rune) bool {
	var target unsafe.Pointer
	switch t.Kind {
	case rt.Pointer, rt.UnsafePointer, rt.Chan, rt.Map, rt.Slice:
		target = mirror.Word(at)
	case rt.Func:
		if closure := mirror.Word(at); closure != nil {
			target = mirror.Word(closure)
		}
	default:
		return false
	}
	n := uint64(uintptr(target))
	switch {
	case verb == 'v' && p.has(goSyntax):
		p.putByte('(')
		p.put(t.String)
		p.put(")(")
		if target == nil {
			p.put("nil")
		} else {
			p.hexadecimal(n, true)
		}
		p.putByte(')')
	case verb == 'v' && target == nil:
		p.padded(nilText)
	case verb == 'v' || verb == 'p':
		p.hexadecimal(n, !p.has(alternate))
	case verb == 'b' || verb == 'o' || verb == 'd' || verb == 'x' || verb == 'X':
		p.integer(n, false, verb)
	default:
		return false
	}
	return true
}
