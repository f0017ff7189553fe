package strings

import (
	"internal/text"
	"unicode"
	"unsafe"
)

// freeze makes a string of bytes that will never be written again.
func freeze(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// changedOr returns the result of a transformation, which is nil when it left s as it was.
func changedOr(changed []byte, s string) string {
	if changed == nil {
		return s
	}
	return freeze(changed)
}

// Clone returns a copy of s that shares no memory with it.
func Clone(s string) string {
	if s == "" {
		return ""
	}
	return freeze(append(text.Allocate(len(s))[:0], s...))
}

// Join concatenates elems with sep between neighbours.
func Join(elems []string, sep string) string {
	switch len(elems) {
	case 0:
		return ""
	case 1:
		return elems[0]
	}
	return freeze(text.Join(elems, sep))
}

// Repeat returns count copies of s. It panics if count is negative or the result too long.
func Repeat(s string, count int) string {
	const indentation = "                                                                "
	if count == 0 || count == 1 {
		return s[:count*len(s)]
	}
	if s == " " && uint(count) <= uint(len(indentation)) {
		return indentation[:count]
	}
	return freeze(text.Repeat("strings", s, count))
}

// Replace replaces the first n occurrences of old, or all of them if n is negative.
func Replace(s, old, new string, n int) string {
	if n == 0 || old == new {
		return s
	}
	return changedOr(text.Replace(s, old, new, n), s)
}

func ReplaceAll(s, old, new string) string { return Replace(s, old, new, -1) }

// Map converts each rune of s, and drops those for which mapping returns a negative value.
func Map(mapping func(rune) rune, s string) string { return changedOr(text.Map(mapping, s), s) }

func ToUpper(s string) string { return changedOr(text.ToUpper(s), s) }
func ToLower(s string) string { return changedOr(text.ToLower(s), s) }
func ToTitle(s string) string { return Map(unicode.ToTitle, s) }

func ToUpperSpecial(c unicode.SpecialCase, s string) string { return Map(c.ToUpper, s) }
func ToLowerSpecial(c unicode.SpecialCase, s string) string { return Map(c.ToLower, s) }
func ToTitleSpecial(c unicode.SpecialCase, s string) string { return Map(c.ToTitle, s) }

// Title gives title case to the first letter of each word.
func Title(s string) string { return changedOr(text.Title(s), s) }

// ToValidUTF8 replaces each run of malformed bytes.
func ToValidUTF8(s, replacement string) string { return changedOr(text.ToValidUTF8(s, replacement), s) }
