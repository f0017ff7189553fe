package path

import (
	"errors"
	"unicode/utf8"
)

var ErrBadPattern = errors.New("syntax error in pattern")

// Match reports whether all of name matches a shell pattern made of *, ?, [classes], [^classes]
// and backslash escapes. Neither * nor ? matches a slash.
func Match(pattern, name string) (matched bool, err error) {
	for rest := pattern; rest != ""; {
		size, _ := matchTerm(rest, "")
		if size == 0 {
			return false, ErrBadPattern
		}
		rest = rest[size:]
	}
	// On a mismatch only the latest star need take one byte more.
	var afterStar, retry string
	hasStar := false
	for pattern != "" || name != "" {
		if pattern != "" && pattern[0] == '*' {
			pattern = pattern[1:]
			afterStar, retry, hasStar = pattern, name, true
		} else if size, taken := matchTerm(pattern, name); taken > 0 {
			pattern, name = pattern[size:], name[taken:]
		} else if hasStar && retry != "" && retry[0] != '/' {
			retry = retry[1:]
			pattern, name = afterStar, retry
		} else {
			return false, nil
		}
	}
	return true, nil
}

// matchTerm returns the length of the first term of pattern, or 0 if it is malformed, and how many
// bytes of name it matches.
func matchTerm(pattern, name string) (size, taken int) {
	r, runeSize := utf8.DecodeRuneInString(name)
	var matches bool
	switch {
	case pattern == "" || pattern == `\`:
		return 0, 0
	case pattern[0] == '?':
		size, matches = 1, r != '/'
	case pattern[0] == '[':
		size, matches = matchClass(pattern, r)
	default:
		if size = 1; pattern[0] == '\\' {
			size = 2
		}
		matches, runeSize = name != "" && name[0] == pattern[size-1], 1
	}
	if !matches {
		return size, 0
	}
	return size, runeSize
}

func matchClass(pattern string, r rune) (size int, matches bool) {
	rest := pattern[1:]
	negated := rest != "" && rest[0] == '^'
	if negated {
		rest = rest[1:]
	}
	for {
		var low, high rune
		low, rest = classMember(rest)
		if high = low; rest != "" && rest[0] == '-' {
			high, rest = classMember(rest[1:])
		}
		if rest == "" {
			return 0, false
		}
		matches = matches || low <= r && r <= high
		if rest[0] == ']' {
			return len(pattern) - len(rest) + 1, matches != negated
		}
	}
}

// classMember reads one character of a class. The rest is empty if it is malformed.
func classMember(s string) (r rune, rest string) {
	if s == "" || s[0] == '-' || s[0] == ']' {
		return 0, ""
	}
	if s[0] == '\\' {
		s = s[1:]
	}
	r, size := utf8.DecodeRuneInString(s)
	if r == utf8.RuneError && size <= 1 {
		return 0, ""
	}
	return r, s[size:]
}
