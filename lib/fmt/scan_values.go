package fmt

// Reading one value of each basic kind.

import (
	"internal/mirror"
	"internal/rt"
	"io"
	"strconv"
	"unicode/utf8"
	"unsafe"
)

func (in *input) store(target any, verb rune) {
	in.token = in.token[:0]
	pointer := rt.Unpack(target)
	if pointer.Type.MethodCount > 0 {
		if custom, ok := target.(Scanner); ok {
			err := custom.Scan(in, verb)
			if err == io.EOF {
				err = io.ErrUnexpectedEOF
			}
			check(err)
			return
		}
	}
	if pointer.Type.Kind != rt.Pointer {
		fail("type not a pointer: " + pointer.Type.String)
	}
	t, at := pointer.Type.Elem, pointer.Data
	switch bits := int(t.Size) * 8; {
	case mirror.IsSigned(t.Kind) || mirror.IsUnsigned(t.Kind):
		mirror.SetInteger(t, at, in.integer(verb, mirror.IsSigned(t.Kind), bits))
	case t.Kind == rt.String:
		*(*string)(at) = string(in.word(verb))
	case t.Kind == rt.Slice && t.Elem.Kind == rt.Uint8:
		*(*[]byte)(at) = append([]byte{}, in.word(verb)...)
	case t.Kind == rt.Bool:
		*(*bool)(at) = in.boolean(verb)
	case t.Kind == rt.Float32 || t.Kind == rt.Float64:
		if t.Name != nil && t.Name.PkgPath == "" {
			requireVerb(verb, floatVerbs, t.String)
		}
		in.startItem()
		mirror.SetFloat(t, at, parseFloat(in.floatText(), bits))
	case t.Kind == rt.Complex64 || t.Kind == rt.Complex128:
		requireVerb(verb, floatVerbs, "complex")
		mirror.SetComplex(t, at, in.complex(bits/2))
	default:
		fail("can't scan type: " + pointer.Type.String)
	}
}

const floatVerbs = "beEfFgGv"

func requireVerb(verb rune, allowed, typeName string) {
	if !isOneOf(verb, allowed) {
		fail("bad verb '%" + string(verb) + "' for " + typeName)
	}
}

func (in *input) startItem() {
	in.SkipSpace()
	in.needMore()
}

// tokenFrom views the end of the token as a string, which is good until the token is reset.
func (in *input) tokenFrom(start int) string {
	return unsafe.String(unsafe.SliceData(in.token), len(in.token))[start:]
}

func (in *input) boolean(verb rune) bool {
	in.startItem()
	requireVerb(verb, "tv", "boolean")
	first := in.next()
	var rest []string
	switch first {
	case 't', 'T':
		rest = []string{"rR", "uU", "eE"}
	case 'f', 'F':
		rest = []string{"aA", "lL", "sS", "eE"}
	}
	// A word may stop after its first letter, but not later.
	for i, letter := range rest {
		if !in.skipOneOf(letter) {
			if i > 0 {
				fail("syntax error scanning boolean")
			}
			break
		}
	}
	return isOneOf(first, "1tT")
}

func digitValue(r rune) int {
	switch {
	case r >= '0' && r <= '9':
		return int(r - '0')
	case r|0x20 >= 'a' && r|0x20 <= 'f':
		return int(r|0x20-'a') + 10
	}
	return 16
}

// takeDigits adds a run of digits to the token, and reports whether there were any.
func (in *input) takeDigits(base int, allowsUnderscores bool) bool {
	start := len(in.token)
	for r := in.next(); r != endOfInput; r = in.next() {
		if digitValue(r) >= base && (r != '_' || !allowsUnderscores) {
			in.back()
			break
		}
		in.token = append(in.token, byte(r))
	}
	return len(in.token) > start
}

// takeBasePrefix returns the base that a Go literal announces, or 0 if it announces none.
func (in *input) takeBasePrefix() int {
	switch {
	case in.peek() != '0' || !in.takeOneOf("0"):
		return 0
	case in.takeOneOf("xX"):
		return 16
	case in.takeOneOf("bB"):
		return 2
	}
	in.takeOneOf("oO")
	return 8
}

// takeInteger reads an integer into the token, and returns the base to parse it in.
func (in *input) takeInteger(verb rune, isSigned bool) int {
	in.startItem()
	base := 10
	switch verb {
	case 'b':
		base = 2
	case 'o':
		base = 8
	case 'x', 'X', 'U':
		base = 16
	default:
		requireVerb(verb, "dv", "integer")
	}
	if verb == 'U' {
		if in.next() != 'U' || in.next() != '+' {
			fail("bad unicode format ")
		}
	} else if isSigned {
		in.takeOneOf("+-")
	}
	if verb == 'v' {
		if announced := in.takeBasePrefix(); announced != 0 {
			in.takeDigits(announced, true)
			return 0
		}
	}
	in.needMore()
	if !in.takeDigits(base, verb == 'v') {
		fail("expected integer")
	}
	if verb == 'v' {
		return 0
	}
	return base
}

func (in *input) integer(verb rune, isSigned bool, bits int) uint64 {
	unused := uint(64 - bits)
	if verb == 'c' {
		in.needMore()
		r := int64(in.next())
		if r<<unused>>unused != r {
			fail("overflow on character value " + string(rune(r)))
		}
		return uint64(r)
	}
	base := in.takeInteger(verb, isSigned)
	text := in.tokenFrom(0)
	if isSigned {
		n, err := strconv.ParseInt(text, base, 64)
		check(err)
		if n<<unused>>unused != n {
			fail("integer overflow on token " + text)
		}
		return uint64(n)
	}
	n, err := strconv.ParseUint(text, base, 64)
	check(err)
	if n<<unused>>unused != n {
		fail("unsigned integer overflow on token " + text)
	}
	return n
}

// floatText reads what looks like a float, leaving strconv to judge it.
func (in *input) floatText() string {
	start := len(in.token)
	if in.takeOneOf("nN") && in.takeOneOf("aA") && in.takeOneOf("nN") {
		return in.tokenFrom(start)
	}
	in.takeOneOf("+-")
	if in.takeOneOf("iI") && in.takeOneOf("nN") && in.takeOneOf("fF") {
		return in.tokenFrom(start)
	}
	base, exponentLetters := 10, "eEpP"
	if in.takeOneOf("0") && in.takeOneOf("xX") {
		base, exponentLetters = 16, "pP"
	}
	in.takeDigits(base, true)
	if in.takeOneOf(".") {
		in.takeDigits(base, true)
	}
	if in.takeOneOf(exponentLetters) {
		in.takeOneOf("+-")
		in.takeDigits(10, true)
	}
	return in.tokenFrom(start)
}

// parseFloat also accepts a decimal mantissa with a binary exponent, as %b prints.
func parseFloat(text string, bits int) float64 {
	split := rt.IndexByteString(text, 'p')
	if split < 0 || rt.IndexByteString(text, 'x') >= 0 || rt.IndexByteString(text, 'X') >= 0 {
		f, err := strconv.ParseFloat(text, bits)
		check(err)
		return f
	}
	mantissa, err := strconv.ParseFloat(text[:split], bits)
	exponent := 0
	if err == nil {
		exponent, err = strconv.Atoi(text[split+1:])
	}
	if failure, ok := err.(*strconv.NumError); ok {
		failure.Num = string([]byte(text))
	}
	check(err)
	return timesPowerOfTwo(mantissa, exponent)
}

// timesPowerOfTwo rounds only once, by adjusting the exponent of f's hexadecimal form.
func timesPowerOfTwo(f float64, exponent int) float64 {
	text := strconv.FormatFloat(f, 'x', -1, 64)
	split := rt.IndexByteString(text, 'p') + 1
	if split == 0 {
		return f
	}
	own, _ := strconv.Atoi(text[split:])
	f, _ = strconv.ParseFloat(text[:split]+strconv.Itoa(own+max(-1e4, min(exponent, 1e4))), 64)
	return f
}

func (in *input) complex(partBits int) complex128 {
	in.startItem()
	isParenthesized := in.skipOneOf("(")
	realLength := len(in.floatText())
	isValid := in.takeOneOf("+-")
	if isValid {
		in.floatText()
	}
	if !isValid || !in.skipOneOf("i") || isParenthesized && !in.skipOneOf(")") {
		fail("syntax error scanning complex number")
	}
	text := in.tokenFrom(0)
	return complex(parseFloat(text[:realLength], partBits), parseFloat(text[realLength:], partBits))
}

// word reads a string. The result is good until the token is reset.
func (in *input) word(verb rune) []byte {
	requireVerb(verb, "svqxX", "string")
	in.startItem()
	switch verb {
	case 'q':
		in.takeQuoted()
	case 'x', 'X':
		in.takeHexBytes()
	default:
		in.takeWhile(isNotSpace)
	}
	return in.token
}

func (in *input) takeQuoted() {
	quote := in.next()
	if quote != '"' && quote != '`' {
		fail("expected quoted string")
	}
	in.token = append(in.token, byte(quote))
	for r := in.needNext(); r != quote; r = in.needNext() {
		in.token = utf8.AppendRune(in.token, r)
		if r == '\\' && quote == '"' {
			in.token = utf8.AppendRune(in.token, in.needNext())
		}
	}
	if quote == '`' {
		in.token = in.token[1:]
		return
	}
	value, err := strconv.Unquote(string(append(in.token, '"')))
	check(err)
	in.token = append(in.token[:0], value...)
}

func (in *input) takeHexBytes() {
	for digitValue(in.peek()) < 16 {
		high, low := digitValue(in.next()), digitValue(in.needNext())
		if low >= 16 {
			fail("illegal hex digit")
		}
		in.token = append(in.token, byte(high<<4|low))
	}
	if len(in.token) == 0 {
		fail("no hex data for %x string")
	}
}
