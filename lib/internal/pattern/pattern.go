// Package pattern matches the regular expressions that select tests, so that package testing works
// without regexp. It has the same syntax.
//
// An expression is a function from the set of positions where a match may start to the set where
// it may end, so matching takes polynomial time.
package pattern

import (
	"errors"
	"slices"
	"strconv"
	"strings"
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
	atStart = assertion(func(_ []rune, at int) bool { return at == 0 })
	atEnd   = assertion(func(text []rune, at int) bool { return at == len(text) })

	atLineStart = assertion(func(text []rune, at int) bool { return at == 0 || text[at-1] == '\n' })
	atLineEnd   = assertion(func(text []rune, at int) bool { return at == len(text) || text[at] == '\n' })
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

type parser struct {
	source string
	rest   []rune
	flags
	isQuoting bool
	err       error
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

func (p *parser) startsWith(prefix string) bool {
	return string(p.rest[:min(len(prefix), len(p.rest))]) == prefix
}

func (p *parser) skip(prefix string) bool {
	found := p.startsWith(prefix)
	if found {
		p.rest = p.rest[len(prefix):]
	}
	return found
}

func (p *parser) take() (r rune) {
	r, p.rest = p.rest[0], p.rest[1:]
	return r
}

func (p *parser) takeUpTo(count int) string {
	taken := p.rest[:min(count, len(p.rest))]
	p.rest = p.rest[len(taken):]
	return string(taken)
}

func (p *parser) alternatives() matcher {
	var parts []matcher
	for len(p.rest) > 0 && (p.isQuoting || !p.sees("|)")) {
		if !p.isQuoting && p.nextOperator() != "" {
			if len(parts) == 0 {
				p.fail("missing argument to repetition operator", p.nextOperator())
				break
			}
			parts[len(parts)-1] = p.repetition(parts[len(parts)-1])
		} else if next := p.atom(); next != nil {
			parts = append(parts, next)
		}
	}
	first := func(text []rune, reached positions) positions {
		for _, part := range parts {
			reached = part(text, reached)
		}
		return reached
	}
	if !p.skip("|") {
		return first
	}
	others := p.alternatives()
	return func(text []rune, starts positions) positions {
		return union(first(text, starts), others(text, starts))
	}
}

// nextOperator returns the repetition operator that comes next, if one does.
func (p parser) nextOperator() string {
	written := p.rest
	if _, _, ok := p.counts(); !ok && p.sees("*+?") {
		p.take()
	}
	return string(written[:len(written)-len(p.rest)])
}

func (p *parser) repetition(inner matcher) matcher {
	least, most, written := 0, -1, p.nextOperator()
	switch {
	case p.skip("*"):
	case p.skip("+"):
		least = 1
	case p.skip("?"):
		most = 1
	default:
		least, most, _ = p.counts()
	}
	p.skip("?") // laziness does not change what matches
	if next := p.nextOperator(); next != "" {
		p.fail("invalid nested repetition operator", written+next)
	}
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

// flags are what (?ims) sets, until the end of the group.
type flags struct{ ignoresCase, hasLines, dotTakesNewline bool }

// atom returns nil for what only changes the way of reading.
func (p *parser) atom() matcher {
	switch {
	case p.isQuoting:
		return p.quoted()
	case p.skip(`\Q`):
		p.isQuoting = true
		return p.quoted()
	case p.skip("("):
		return p.group()
	case p.hasLines && p.skip("^"):
		return atLineStart
	case p.hasLines && p.skip("$"):
		return atLineEnd
	case p.skip("^") || p.skip(`\A`):
		return atStart
	case p.skip("$") || p.skip(`\z`):
		return atEnd
	case p.skip(`\b`):
		return atBoundary(true)
	case p.skip(`\B`):
		return atBoundary(false)
	case p.skip("."):
		takesNewline := p.dotTakesNewline
		return step(func(r rune) bool { return r != '\n' || takesNewline })
	case p.sees("["):
		return step(p.brackets())
	}
	return step(p.member(false))
}

// quoted reads one character between \Q and \E, since a repetition applies only to the last.
func (p *parser) quoted() matcher {
	var literal matcher
	if len(p.rest) > 0 && !p.startsWith(`\E`) {
		r := p.take()
		literal = step(p.folded(between(r, r)))
	}
	p.isQuoting = !p.skip(`\E`)
	return literal
}

func (p *parser) group() matcher {
	outside := p.flags
	if p.skip("?P<") || p.skip("?<") {
		end := slices.Index(p.rest, '>')
		if end < 1 || slices.ContainsFunc(p.rest[:end], opposite(isWord)) {
			p.fail("invalid named capture", p.source)
			return nil
		}
		p.rest = p.rest[end+1:]
	} else if p.skip("?") {
		if p.readFlags(); p.skip(")") {
			return nil
		}
		p.skip(":")
	}
	inner := p.alternatives()
	if !p.skip(")") {
		p.fail("missing closing )", p.source)
	}
	p.flags = outside
	return inner
}

func (p *parser) readFlags() {
	written := "(?"
	for isOn := true; !p.sees(":)") || strings.HasSuffix(written, "-"); {
		letter := p.takeUpTo(1)
		switch written += letter; {
		case letter == "i":
			p.ignoresCase = isOn
		case letter == "m":
			p.hasLines = isOn
		case letter == "s":
			p.dotTakesNewline = isOn
		case letter == "U": // laziness does not change what matches
		case letter == "-" && isOn:
			isOn = false
		default:
			p.fail("invalid or unsupported Perl syntax", written)
			return
		}
	}
}
