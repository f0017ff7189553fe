package time

// An input is text being parsed. Once failed is set, what further calls return means nothing.
type input struct {
	rest   string
	failed bool
}

func isDigit(c byte) bool { return c-'0' <= 9 }
func isUpper(c byte) bool { return c-'A' < 26 }

func hasPrefix(s, prefix string) bool { return len(s) >= len(prefix) && s[:len(prefix)] == prefix }

// at returns s[i], or 0 past the end.
func at(s string, i int) byte {
	if i < len(s) {
		return s[i]
	}
	return 0
}

func (in *input) require(condition bool) { in.failed = in.failed || !condition }

func (in *input) take(n int) (taken string) {
	in.require(n <= len(in.rest))
	n = min(n, len(in.rest))
	taken, in.rest = in.rest[:n], in.rest[n:]
	return taken
}

func (in *input) accept(prefix string) bool {
	found := hasPrefix(in.rest, prefix)
	if found {
		in.rest = in.rest[len(prefix):]
	}
	return found
}

func (in *input) span(belongs func(byte) bool) string {
	n := 0
	for n < len(in.rest) && belongs(in.rest[n]) {
		n++
	}
	return in.take(n)
}

func (in *input) digits() string { return in.span(isDigit) }

// number reads as many digits as there are, between least and most.
func (in *input) number(least, most int) (value int) {
	n := 0
	for ; n < most && isDigit(at(in.rest, n)); n++ {
		value = value*10 + int(in.rest[n]-'0')
	}
	in.require(n >= least)
	in.take(n)
	return value
}

// sign reads a plus or minus and returns +1 or -1, or else 0.
func (in *input) sign() int {
	if in.accept("+") {
		return +1
	} else if in.accept("-") {
		return -1
	}
	return 0
}

// quoted writes s in double quotes, with escapes for bytes that are not printable ASCII.
func quoted(s string) string {
	const hex = "0123456789abcdef"
	text := []byte{'"'}
	for _, c := range []byte(s) {
		switch {
		case c < ' ' || c >= 0x80:
			text = append(text, '\\', 'x', hex[c>>4], hex[c&15])
		case c == '"' || c == '\\':
			text = append(text, '\\', c)
		default:
			text = append(text, c)
		}
	}
	return string(append(text, '"'))
}
