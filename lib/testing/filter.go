package testing

// The names of tests, and the patterns that select among them.

import (
	"fmt"
	"internal/pattern"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// A matchFunc reports whether a regular expression matches part of a name.
type matchFunc = func(pat, str string) (bool, error)

func matchPattern(source, name string) (bool, error) {
	compiled, err := pattern.Compile(source)
	return err == nil && compiled.Matches(name), err
}

// A selector is a list of alternatives, each with an expression for every level of a name.
type selector [][]string

// parseSelector splits at the bars and slashes that are outside brackets and parentheses.
func parseSelector(flagName, source string, match matchFunc) selector {
	if source == "" {
		return nil
	}
	s := selector{nil}
	start, depth, inClass := 0, 0, false
	for i := 0; i <= len(source); i++ {
		c := (source + "/")[i]
		switch {
		case i == len(source) || (c == '/' || c == '|') && depth == 0 && !inClass:
			levels := &s[len(s)-1]
			*levels, start = append(*levels, printableName(source[start:i])), i+1
			if c == '|' {
				s = append(s, nil)
			}
		case c == '\\' && i+1 < len(source):
			i++
		case c == '[' || c == ']':
			inClass = c == '['
		case c == '(' && !inClass:
			depth++
		case c == ')' && !inClass:
			depth--
		}
	}
	for _, levels := range s {
		for i, expression := range levels {
			if _, err := match(expression, "non-empty"); err != nil {
				giveUp("testing: invalid regexp for element %d of %s (%q): %v", i, flagName, expression, err)
			}
		}
	}
	return s
}

// selects reports whether an alternative accepts the name as far as it goes, and whether that
// alternative goes on to deeper levels.
func (s selector) selects(name string, match matchFunc) (ok, isPartial bool) {
	parts := strings.Split(name, "/")
	for _, levels := range s {
		ok = true
		for i := 0; ok && i < min(len(levels), len(parts)); i++ {
			ok, _ = match(levels[i], parts[i])
		}
		if ok {
			return true, len(levels) > len(parts)
		}
	}
	return false, false
}

// A filter names tests and decides which of them run.
type filter struct {
	match            matchFunc
	wanted, unwanted selector

	mutex sync.Mutex
	uses  map[string]int
}

func newFilter(flagName, wanted string, match matchFunc) *filter {
	return &filter{
		match:    match,
		wanted:   parseSelector(flagName, wanted, match),
		unwanted: parseSelector("-test.skip", options.skip, match),
		uses:     map[string]int{},
	}
}

func (f *filter) admits(name string) (ok, isPartial bool) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if skipped, onlyDeeper := f.unwanted.selects(name, f.match); skipped && !onlyDeeper {
		return false, false
	}
	if f.wanted == nil {
		return true, false
	}
	return f.wanted.selects(name, f.match)
}

// fullName returns a name that no other child of parent has. Top-level names stay as they are.
func (f *filter) fullName(parent *common, name string) string {
	if parent.parent == nil {
		return name
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	base := parent.name + "/" + printableName(name)
	for {
		candidate, earlier := base, f.uses[base]
		f.uses[base]++
		if earlier == 0 && name != "" {
			return candidate
		}
		if candidate = fmt.Sprintf("%s#%02d", base, earlier); f.uses[candidate] == 0 {
			f.uses[candidate]++
			return candidate
		}
	}
}

func printableName(name string) string {
	var text strings.Builder
	for _, r := range name {
		switch {
		case unicode.IsSpace(r):
			text.WriteByte('_')
		case strconv.IsPrint(r):
			text.WriteRune(r)
		default:
			text.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return text.String()
}
