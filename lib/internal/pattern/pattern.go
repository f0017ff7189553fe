// Package pattern matches the regular expressions that select tests, so that package testing works
// without regexp. It has RE2's syntax, less the Unicode and POSIX classes.
//
// An expression is a function from the set of positions where a match may start to the set where
// it may end, so matching takes polynomial time.
package pattern

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

type (
	positions []bool
	matcher   func(text []rune, starts positions) positions
	class     func(r rune) bool
)

// Pattern is a compiled expression.
type Pattern struct{ match matcher }

// Matches reports whether the pattern matches any part of s.
func (p Pattern) Matches(s string) bool {
	text := []rune(s)
	return slices.Contains(p.match(text, slices.Repeat(positions{true}, len(text)+1)), true)
}

// Compile parses an expression.
func Compile(source string) (Pattern, error) {
	p := parser{source: source, rest: []rune(source)}
	match := p.alternatives()
	if len(p.rest) > 0 {
		p.fail("unexpected )", source)
	}
	return Pattern{match}, p.err
}

func step(accepts class) matcher {
	return func(text []rune, starts positions) positions {
		ends := make(positions, len(starts))
		for i, r := range text {
			ends[i+1] = starts[i] && accepts(r)
		}
		return ends
	}
}

func assertion(holds func(text []rune, at int) bool) matcher {
	return func(text []rune, starts positions) positions {
		ends := make(positions, len(starts))
		for i := range starts {
			ends[i] = starts[i] && holds(text, i)
		}
		return ends
	}
}

var (
	anywhere = assertion(func([]rune, int) bool { return true })
	atStart  = assertion(func(_ []rune, at int) bool { return at == 0 })
	atEnd    = assertion(func(text []rune, at int) bool { return at == len(text) })
)

func atBoundary(wanted bool) matcher {
	return assertion(func(text []rune, at int) bool {
		return wanted == ((at > 0 && isWord(text[at-1])) != (at < len(text) && isWord(text[at])))
	})
}

func union(a, b positions) positions {
	both := slices.Clone(a)
	for i := range both {
		both[i] = a[i] || b[i]
	}
	return both
}

// repeated matches from least to most times. A negative most is no limit.
func repeated(inner matcher, least, most int) matcher {
	return func(text []rune, reached positions) positions {
		for range least {
			reached = inner(text, reached)
		}
		for count := least; count != most; count++ {
			further := union(reached, inner(text, reached))
			if slices.Equal(further, reached) {
				break
			}
			reached = further
		}
		return reached
	}
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }
func isWord(r rune) bool  { return r == '_' || isDigit(r) || r < 0x80 && unicode.IsLetter(r) }
func isSpace(r rune) bool { return strings.ContainsRune(" \t\n\f\r", r) }

type parser struct {
	source      string
	rest        []rune
	ignoresCase bool
	err         error
}

// fail records the first error, and ends the input.
func (p *parser) fail(problem, culprit string) {
	if p.err == nil {
		p.err = errors.New("error parsing regexp: " + problem + ": `" + culprit + "`")
	}
	p.rest = nil
}

func (p *parser) sees(set string) bool {
	return len(p.rest) > 0 && strings.ContainsRune(set, p.rest[0])
}

func (p *parser) skip(prefix string) bool {
	found := strings.HasPrefix(string(p.rest[:min(len(prefix), len(p.rest))]), prefix)
	if found {
		p.rest = p.rest[len(prefix):]
	}
	return found
}

func (p *parser) take() (r rune) {
	r, p.rest = p.rest[0], p.rest[1:]
	return r
}

func (p *parser) alternatives() matcher {
	first := anywhere
	for len(p.rest) > 0 && !p.sees("|)") {
		before, next := first, p.repetitions(p.atom())
		first = func(text []rune, starts positions) positions { return next(text, before(text, starts)) }
	}
	if !p.skip("|") {
		return first
	}
	others := p.alternatives()
	return func(text []rune, starts positions) positions {
		return union(first(text, starts), others(text, starts))
	}
}

func (p *parser) repetitions(inner matcher) matcher {
	least, most, ok := 0, -1, true
	switch {
	case p.skip("*"):
	case p.skip("+"):
		least = 1
	case p.skip("?"):
		most = 1
	default:
		if least, most, ok = p.counts(); !ok {
			return inner
		}
	}
	p.skip("?") // laziness does not change what matches
	return repeated(inner, least, most)
}

// counts reads {n}, {n,} or {n,m}. Anything else in braces is ordinary text.
func (p *parser) counts() (least, most int, ok bool) {
	end := slices.Index(p.rest, '}')
	if !p.sees("{") || end < 0 {
		return 0, 0, false
	}
	low, high, isRange := strings.Cut(string(p.rest[1:end]), ",")
	if !isRange {
		high = low
	} else if high == "" {
		high = "-1"
	}
	least, lowErr := strconv.Atoi(low)
	most, highErr := strconv.Atoi(high)
	if lowErr != nil || highErr != nil {
		return 0, 0, false
	}
	written := string(p.rest[:end+1])
	if p.rest = p.rest[end+1:]; max(least, most) > 1000 || most >= 0 && most < least {
		p.fail("invalid repeat count", written)
	}
	return least, most, true
}

func (p *parser) atom() matcher {
	switch {
	case p.sees("*+?"):
		p.fail("missing argument to repetition operator", string(p.rest[0]))
		return anywhere
	case p.skip("(?i)"):
		p.ignoresCase = true
		return anywhere
	case p.skip("("):
		return p.group()
	case p.skip("^") || p.skip(`\A`):
		return atStart
	case p.skip("$") || p.skip(`\z`):
		return atEnd
	case p.skip(`\b`):
		return atBoundary(true)
	case p.skip(`\B`):
		return atBoundary(false)
	case p.skip("."):
		return step(func(r rune) bool { return r != '\n' })
	case p.sees("["):
		return step(p.brackets())
	}
	return step(p.member(false))
}

func (p *parser) group() matcher {
	defer func(outside bool) { p.ignoresCase = outside }(p.ignoresCase)
	if p.skip("?i:") {
		p.ignoresCase = true
	} else if !p.skip("?:") && p.sees("?") {
		p.fail("invalid or unsupported Perl syntax", "(?")
	}
	inner := p.alternatives()
	if !p.skip(")") {
		p.fail("missing closing )", p.source)
	}
	return inner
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
		if p.skip("[:") {
			p.fail("unsupported character class", written)
			break
		}
		members = append(members, p.member(true))
	}
	return func(r rune) bool {
		return isNegated != slices.ContainsFunc(members, func(accepts class) bool { return accepts(r) })
	}
}

// member reads a character, a class such as \d or, where it is allowed, a range.
func (p *parser) member(allowsRange bool) class {
	for letter, accepts := range map[string]class{"d": isDigit, "w": isWord, "s": isSpace} {
		if p.skip(`\` + letter) {
			return accepts
		}
		if p.skip(`\` + strings.ToUpper(letter)) {
			return func(r rune) bool { return !accepts(r) }
		}
	}
	low := p.character()
	high, ignoresCase := low, p.ignoresCase
	if allowsRange && len(p.rest) > 1 && p.rest[1] != ']' && p.skip("-") {
		high = p.character()
	}
	isWithin := func(r rune) bool { return r >= low && r <= high }
	return func(r rune) bool {
		return isWithin(r) || ignoresCase && (isWithin(unicode.ToLower(r)) || isWithin(unicode.ToUpper(r)))
	}
}

func (p *parser) character() rune {
	if !p.skip(`\`) {
		return p.take()
	}
	if len(p.rest) == 0 {
		p.fail("trailing backslash at end of expression", "")
		return 0
	}
	r := p.take()
	if r != '_' && isWord(r) {
		p.fail("invalid escape sequence", `\`+string(r))
	}
	return r
}
