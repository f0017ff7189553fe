package fmt

// Values that format themselves.

import (
	"internal/mirror"
	"internal/rt"
	"unsafe"
)

// byMethod prints a value through one of its methods, and reports whether there was one to use.
func (p *printer) byMethod(t *rt.Type, at unsafe.Pointer, verb rune, where place) bool {
	x := mirror.Borrow(t, at)
	if verb == 'w' {
		if where&wholeOperand != 0 && isByteSlice(t) {
			return false
		}
		if _, isError := x.(error); !isError || !p.allowsWrap {
			p.misuse(t, at, verb, where)
			return true
		}
		verb = 'v'
	}
	var method string
	if _, ok := x.(Formatter); ok {
		method = "Format"
	} else if p.has(goSyntax) {
		if _, ok := x.(GoStringer); ok {
			method = "GoString"
		}
	} else if verb == 'v' || isTextVerb(verb) {
		switch x.(type) {
		case error:
			method = "Error"
		case Stringer:
			method = "String"
		}
	}
	if method != "" {
		p.callMethod(x, method, verb)
	}
	return method != ""
}

func (p *printer) callMethod(x any, method string, verb rune) {
	defer func() {
		if cause := recover(); cause != nil {
			p.methodPanicked(x, method, verb, cause)
		}
	}()
	switch method[0] {
	case 'F':
		x.(Formatter).Format(p, verb)
	case 'G':
		p.text(x.(GoStringer).GoString(), 's')
	case 'E':
		p.text(x.(error).Error(), verb)
	default:
		p.text(x.(Stringer).String(), verb)
	}
}

func (p *printer) methodPanicked(receiver any, method string, verb rune, cause any) {
	if t, at := mirror.Unbox(&receiver); t.Kind == rt.Pointer && mirror.Word(at) == nil {
		p.put(nilText)
		return
	}
	if p.showsPanic {
		panic(cause)
	}
	saved := p.flags
	p.options, p.showsPanic = options{}, true
	p.complain(verb, "PANIC="+method+" method: ")
	p.operand(&cause, 'v')
	p.putByte(')')
	p.flags, p.showsPanic = saved, false
}
