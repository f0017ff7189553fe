// Package text holds what packages strings and bytes share. It reads strings, for which bytes
// passes views of its slices, and returns positions or new memory.
package text

import (
	"internal/rt"
	"math/bits"
	"unicode"
	"unicode/utf8"
)

// Map converts each rune, and drops those that become negative. It returns nil if that changes
// nothing. A malformed byte is seen, and written, as U+FFFD.
func Map(mapping func(rune) rune, s string) []byte {
	var out []byte
	for i, r := range s {
		mapped := mapping(r)
		if out == nil {
			if mapped == r && (r != utf8.RuneError || !isMalformed(s[i:])) {
				continue
			}
			out = append(rt.UnclearedBytes(len(s) + utf8.UTFMax)[:0], s[:i]...)
		}
		if mapped >= 0 {
			out = utf8.AppendRune(out, mapped)
		}
	}
	return out
}

func isMalformed(s string) bool {
	r, size := utf8.DecodeRuneInString(s)
	return r == utf8.RuneError && size == 1
}

// ToUpper is Map with unicode.ToUpper.
func ToUpper(s string) []byte { return changeCase(s, 'a', unicode.ToUpper) }

// ToLower is Map with unicode.ToLower.
func ToLower(s string) []byte { return changeCase(s, 'A', unicode.ToLower) }

// changeCase toggles the 26 letters from first on if s is ASCII, and otherwise maps it.
func changeCase(s string, first byte, mapping func(rune) rune) []byte {
	var all, toggles byte
	for i := range len(s) {
		all |= s[i]
		toggles |= caseBit(s[i], first)
	}
	if all >= utf8.RuneSelf {
		return Map(mapping, s)
	}
	if toggles == 0 {
		return nil
	}
	out := rt.UnclearedBytes(len(s))[:len(s)]
	for i := range len(s) {
		out[i] = s[i] ^ caseBit(s[i], first)
	}
	return out
}

// caseBit returns 0x20 if the ASCII byte c is one of the 26 letters from first on, and else 0.
func caseBit(c, first byte) byte {
	return (c + (0x80 - first)) &^ (c + (0x80 - 26 - first)) >> 2 & 0x20
}

// Title is Map for a mapping that gives title case to the first letter of each word.
func Title(s string) []byte {
	inWord := false
	return Map(func(r rune) rune {
		startsWord := !inWord
		inWord = r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) ||
			r >= utf8.RuneSelf && !unicode.IsSpace(r)
		if startsWord {
			return unicode.ToTitle(r)
		}
		return r
	}, s)
}

// ToValidUTF8 replaces each run of malformed bytes. It returns nil if there are none.
func ToValidUTF8(s, replacement string) []byte {
	if utf8.ValidString(s) {
		return nil
	}
	out, inRun := make([]byte, 0, len(s)+len(replacement)), false
	for i, r := range s {
		malformed := r == utf8.RuneError && isMalformed(s[i:])
		if !malformed {
			out = utf8.AppendRune(out, r)
		} else if !inRun {
			out = append(out, replacement...)
		}
		inRun = malformed
	}
	return out
}

// Replace replaces up to limit occurrences, or all if that is negative. It returns nil for none.
func Replace(s, old, replacement string, limit int) []byte {
	count := CountAtMost(s, old, limit)
	if count == 0 {
		return nil
	}
	out := rt.UnclearedBytes(len(s) + count*(len(replacement)-len(old)))[:0]
	for i := range count {
		at := 0
		if old != "" {
			at = Index(s, old)
		} else if i > 0 {
			_, at = utf8.DecodeRuneInString(s)
		}
		out = append(append(out, s[:at]...), replacement...)
		s = s[at+len(old):]
	}
	return append(out, s...)
}

// Repeat returns count copies of s. It panics in the name of the given package.
func Repeat(pkg, s string, count int) []byte {
	if count < 0 {
		panic(pkg + ": negative Repeat count")
	}
	overflow, size := bits.Mul64(uint64(len(s)), uint64(count))
	if overflow != 0 || int(size) < 0 {
		panic(pkg + ": Repeat output length overflow")
	}
	out := Allocate(int(size))
	const cached = 8 << 10 // the source stops doubling while it still fits the first-level cache
	source := copy(out, s)
	for done := source; done < len(out); {
		done += copy(out[done:], out[:source])
		if done <= cached {
			source = done
		}
	}
	return out
}

// Allocate returns n bytes of arbitrary contents, and panics as make does on an impossible n.
func Allocate(n int) []byte {
	if uint(n) > 1<<40 {
		return make([]byte, n)
	}
	return rt.UnclearedBytes(n)
}

// Join concatenates at least one element, with sep between neighbours.
func Join[T string | []byte](elems []T, sep T) []byte {
	size := len(sep) * (len(elems) - 1)
	for _, elem := range elems {
		size += len(elem)
	}
	out := append(Allocate(size)[:0], elems[0]...)
	for _, elem := range elems[1:] {
		if len(sep) == 1 {
			out = append(out, sep[0])
		} else {
			out = append(out, sep...)
		}
		out = append(out, elem...)
	}
	return out
}
