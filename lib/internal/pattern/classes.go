package pattern

// Single characters, and sets of them.

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

func between(low, high rune) class { return func(r rune) bool { return r >= low && r <= high } }
func opposite(accepts class) class { return func(r rune) bool { return !accepts(r) } }

// ranges takes the first and last character of each range, back to back.
func ranges(limits string) class {
	return func(r rune) bool {
		for i := 0; i < len(limits); i += 2 {
			if between(rune(limits[i]), rune(limits[i+1]))(r) {
				return true
			}
		}
		return false
	}
}

var posixClasses = map[string]string{
	"alnum": "09AZaz", "alpha": "AZaz", "ascii": "\x00\x7f", "blank": "\t\t  ",
	"cntrl": "\x00\x1f\x7f\x7f", "digit": "09", "graph": "!~", "lower": "az", "print": " ~",
	"punct": "!/:@[`{~", "space": "\t\r  ", "upper": "AZ", "word": "09AZaz__", "xdigit": "09AFaf",
}

var perlClasses = map[string]string{"d": "09", "s": "\t\n\f\r  ", "w": posixClasses["word"]}

var isWord = ranges(posixClasses["word"])

// folded adds the other cases of each character, under (?i).
func (p *parser) folded(accepts class) class {
	if !p.ignoresCase {
		return accepts
	}
	return func(r rune) bool {
		other := unicode.SimpleFold(r)
		for other != r && !accepts(other) {
			other = unicode.SimpleFold(other)
		}
		return accepts(other)
	}
}

func (p *parser) signed(accepts class, isNegated bool) class {
	if isNegated {
		return opposite(p.folded(accepts))
	}
	return p.folded(accepts)
}

func (p *parser) brackets() class {
	written := string(p.rest)
	isNegated := p.skip("[^") || !p.skip("[")
	var members []class
	for len(members) == 0 || !p.skip("]") {
		if len(p.rest) == 0 {
			p.fail("missing closing ]", written)
			break
		}
		members = append(members, p.member(true))
	}
	return func(r rune) bool {
		return isNegated != slices.ContainsFunc(members, func(accepts class) bool { return accepts(r) })
	}
}

// member reads a character or a class such as \d, or in brackets also a range or [:alpha:].
func (p *parser) member(isInBrackets bool) class {
	for letter, limits := range perlClasses {
		if isNegated := p.skip(`\` + strings.ToUpper(letter)); isNegated || p.skip(`\`+letter) {
			return p.signed(ranges(limits), isNegated)
		}
	}
	if p.startsWith(`\p`) || p.startsWith(`\P`) {
		return p.unicodeClass()
	}
	if isInBrackets && p.startsWith("[:") {
		if name, _, isClosed := strings.Cut(string(p.rest[2:]), ":]"); isClosed {
			return p.posixClass(name)
		}
	}
	low := p.character()
	high := low
	if isInBrackets && len(p.rest) > 1 && p.rest[1] != ']' && p.skip("-") {
		if high = p.character(); high < low {
			p.fail(badRange, string(low)+"-"+string(high))
		}
	}
	return p.folded(between(low, high))
}

const badRange = "invalid character class range"

func (p *parser) posixClass(name string) class {
	written := p.takeUpTo(len([]rune(name)) + len("[::]"))
	name, isNegated := strings.CutPrefix(name, "^")
	if posixClasses[name] == "" {
		p.fail(badRange, written)
	}
	return p.signed(ranges(posixClasses[name]), isNegated)
}

func (p *parser) unicodeClass() class {
	written := p.takeUpTo(3)
	name := written[2:]
	if end := slices.Index(p.rest, '}'); name == "{" && end >= 0 {
		written += p.takeUpTo(end + 1)
		name = written[3 : len(written)-1]
	}
	name, isNegated := strings.CutPrefix(name, "^")
	accepts := unicodeClassNamed(name)
	if accepts == nil {
		p.fail(badRange, written)
		accepts = ranges("")
	}
	return p.signed(accepts, isNegated != (written[1] == 'P'))
}

// unicodeClassNamed ignores case, spaces, hyphens and underscores. It returns nil for a wrong name.
func unicodeClassNamed(name string) class {
	joiner := strings.NewReplacer(" ", "", "-", "", "_", "")
	is := func(known string) bool { return strings.EqualFold(joiner.Replace(name), joiner.Replace(known)) }
	switch {
	case is("Any"):
		return between(0, unicode.MaxRune)
	case is("ASCII"):
		return between(0, unicode.MaxASCII)
	case is("Assigned"):
		return opposite(unicodeClassNamed("Cn"))
	}
	for alias, category := range unicode.CategoryAliases {
		if is(alias) {
			name = category
		}
	}
	for _, tables := range []map[string]*unicode.RangeTable{unicode.Categories, unicode.Scripts} {
		for known, table := range tables {
			if is(known) {
				return func(r rune) bool { return unicode.Is(table, r) }
			}
		}
	}
	return nil
}

func (p *parser) character() rune {
	written := p.rest
	if !p.skip(`\`) {
		return p.take()
	}
	if len(p.rest) == 0 {
		p.fail("trailing backslash at end of expression", "")
		return 0
	}
	r, ok := p.escaped()
	if !ok {
		p.fail("invalid escape sequence", string(written[:len(written)-len(p.rest)]))
	}
	return r
}

// escaped reads what follows a backslash.
func (p *parser) escaped() (r rune, ok bool) {
	const octal = "01234567"
	switch r = p.take(); {
	case r == '0' || strings.ContainsRune(octal, r) && p.sees(octal): // one digit would refer back
		r -= '0'
		for digits := 1; digits < 3 && p.sees(octal); digits++ {
			r = r*8 + p.take() - '0'
		}
		return r, true
	case r == 'x':
		var digits string
		if end := slices.Index(p.rest, '}'); end >= 0 && p.skip("{") {
			digits = strings.TrimSuffix(p.takeUpTo(end), "}")
		} else if digits = p.takeUpTo(2); len(digits) < 2 {
			return 0, false
		}
		code, err := strconv.ParseUint(digits, 16, 32)
		return rune(code), err == nil && code <= unicode.MaxRune
	}
	if at := strings.IndexRune("afnrtv", r); at >= 0 {
		return rune("\a\f\n\r\t\v"[at]), true
	}
	return r, r <= unicode.MaxASCII && (r == '_' || !isWord(r))
}
