package fmt

// The syntax of Printf's format: %[flags][width][.precision]verb, where the width, the precision
// and the verb may each be preceded by an operand's index in brackets.

import (
	"internal/mirror"
	"internal/rt"
	"unicode/utf8"
)

type flags uint16

const (
	leftAligned flags = 1 << iota // -
	zeroPadded                    // 0
	spaced                        // space
	signed                        // +
	alternate                     // #
	fieldNames                    // + on %v, in place of signed
	goSyntax                      // # on %v, in place of alternate
	hasWidth
	hasPrecision
)

// options are the parts of a directive other than its verb.
type options struct {
	flags            flags
	width, precision int
}

func (o *options) has(anyOf flags) bool { return o.flags&anyOf != 0 }

func (p *printer) Width() (int, bool)     { return p.width, p.has(hasWidth) }
func (p *printer) Precision() (int, bool) { return p.precision, p.has(hasPrecision) }

func (p *printer) Flag(c int) bool {
	flag := flagFor(c)
	return p.has(flag | forDefaultVerb(flag))
}

func flagFor(c int) flags {
	switch c {
	case '-':
		return leftAligned
	case '0':
		return zeroPadded
	case ' ':
		return spaced
	case '+':
		return signed
	case '#':
		return alternate
	}
	return 0
}

// forDefaultVerb gives + and # the meanings that they have on %v.
func forDefaultVerb(f flags) flags {
	const changed = signed | alternate
	return f&^changed | f&changed*(fieldNames/signed)
}

// The limit on a width, a precision or an index.
const maxCount = 1e6

// readCount reads the digits that start s. A number far past the limit swallows all of s.
func readCount(s string) (n int, rest string, ok bool) {
	i := 0
	for ; i < len(s) && s[i]-'0' < 10; i++ {
		if n > maxCount {
			return 0, "", false
		}
		n = n*10 + int(s[i]-'0')
	}
	return n, s[i:], i > 0
}

func nextPercent(format string, from int) int {
	for from < len(format) && format[from] != '%' {
		from++
	}
	return from
}

// A cursor is a position in a format and among its operands.
type cursor struct {
	rest        string
	operands    []any
	next        int
	usesIndexes bool // somewhere in the format, so leftover operands are not an error
	hasBadIndex bool // in this directive
}

func (p *printer) format(format string, operands []any) {
	c := cursor{operands: operands}
	for {
		at := nextPercent(format, 0)
		if at == 1 {
			p.putByte(format[0])
		} else if at > 0 {
			p.put(format[:at])
		}
		if at >= len(format) {
			break
		}
		format = format[at+1:]
		// Most directives are a bare verb.
		if format != "" && format[0]-'a' < 26 && format[0] != 'w' && c.next < len(operands) {
			p.options = options{}
			p.operand(&operands[c.next], rune(format[0]))
			c.next++
			format = format[1:]
			continue
		}
		c.rest = format
		p.directive(&c)
		format = c.rest
	}
	if c.next < len(operands) && !c.usesIndexes {
		p.leftovers(operands[c.next:])
	}
}

func (p *printer) directive(c *cursor) {
	c.hasBadIndex = false
	p.readOptions(c)
	if c.rest == "" {
		p.put("%!(NOVERB)")
		return
	}
	verb, size := utf8.DecodeRuneInString(c.rest)
	c.rest = c.rest[size:]
	switch {
	case verb == '%':
		p.putByte('%')
	case c.hasBadIndex:
		p.complain(verb, "BADINDEX)")
	case c.next >= len(c.operands):
		p.complain(verb, "MISSING)")
	default:
		if verb == 'v' || verb == 'w' {
			p.flags = forDefaultVerb(p.flags)
		}
		if verb == 'w' && p.allowsWrap {
			p.wrapped = append(p.wrapped, c.next)
		}
		p.operand(&c.operands[c.next], verb)
		c.next++
	}
}

func (p *printer) complain(verb rune, text string) {
	p.out = append(utf8.AppendRune(append(p.out, "%!"...), verb), '(')
	p.put(text)
}

// readOptions reads everything between the percent sign and the verb.
func (p *printer) readOptions(c *cursor) {
	p.options = options{}
	for c.rest != "" && flagFor(int(c.rest[0])) != 0 {
		p.flags |= flagFor(int(c.rest[0]))
		c.rest = c.rest[1:]
	}
	// An index that no star uses belongs to the verb, and only the verb may follow it.
	indexed := c.index()
	var ok bool
	if c.skip('*') {
		indexed = false
		if p.width, ok = c.takeCount(); !ok {
			p.put("%!(BADWIDTH)")
		} else if p.width < 0 {
			p.width, p.flags = -p.width, p.flags&^zeroPadded|leftAligned
		}
	} else {
		p.width, c.rest, ok = readCount(c.rest)
		c.hasBadIndex = c.hasBadIndex || indexed && ok
	}
	if ok {
		p.flags |= hasWidth
	}
	if len(c.rest) > 1 && c.skip('.') {
		c.hasBadIndex = c.hasBadIndex || indexed
		indexed = c.index()
		if !c.skip('*') {
			p.precision, c.rest, _ = readCount(c.rest)
			p.flags |= hasPrecision
		} else if n, ok := c.takeCount(); ok && n >= 0 {
			p.precision, indexed = n, false
			p.flags |= hasPrecision
		} else {
			indexed = false
			p.put("%!(BADPREC)")
		}
	}
	if !indexed {
		c.index()
	}
}

func (c *cursor) skip(expected byte) bool {
	if c.rest == "" || c.rest[0] != expected {
		return false
	}
	c.rest = c.rest[1:]
	return true
}

// index reads "[n]" if it comes next, and reports whether it was well formed.
func (c *cursor) index() bool { return c.skip('[') && c.finishIndex() }

func (c *cursor) finishIndex() bool {
	c.usesIndexes = true
	end := rt.IndexByteString(c.rest, ']')
	if end < 0 || len(c.rest) < 2 {
		c.hasBadIndex = true
		return false
	}
	n, junk, ok := readCount(c.rest[:end])
	c.rest = c.rest[end+1:]
	ok = ok && junk == ""
	if ok && n >= 1 && n <= len(c.operands) {
		c.next = n - 1
	} else {
		c.hasBadIndex = true
	}
	return ok
}

// takeCount uses up an operand as a width or precision.
func (c *cursor) takeCount() (int, bool) {
	if c.next >= len(c.operands) {
		return 0, false
	}
	t, at := mirror.Unbox(&c.operands[c.next])
	c.next++
	switch {
	case t == nil:
	case mirror.IsSigned(t.Kind):
		if n := mirror.Int(t, at); n >= -maxCount && n <= maxCount {
			return int(n), true
		}
	case mirror.IsUnsigned(t.Kind):
		if n := mirror.Uint(t, at); n <= maxCount {
			return int(n), true
		}
	}
	return 0, false
}

func (p *printer) leftovers(operands []any) {
	p.options = options{}
	p.put("%!(EXTRA ")
	for i := range operands {
		if i > 0 {
			p.put(", ")
		}
		if t := mirror.TypeOf(operands[i]); t != nil {
			p.put(t.String)
			p.putByte('=')
		}
		p.operand(&operands[i], 'v')
	}
	p.putByte(')')
}
