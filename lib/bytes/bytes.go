// Package bytes is package strings for byte slices, with a Buffer. Each function does what its
// namesake there does. Pieces share the memory of the argument, and transformations never do.
package bytes

import (
	"internal/rt"
	"internal/text"
	"strings"
	"unicode"
	"unsafe"
)

// view reads b as a string for the length of one call.
func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

func Equal(a, b []byte) bool          { return view(a) == view(b) }
func EqualFold(s, t []byte) bool      { return strings.EqualFold(view(s), view(t)) }
func Compare(a, b []byte) int         { return rt.Compare(a, b) }
func HasPrefix(s, prefix []byte) bool { return strings.HasPrefix(view(s), view(prefix)) }
func HasSuffix(s, suffix []byte) bool { return strings.HasSuffix(view(s), view(suffix)) }
func Count(s, sep []byte) int         { return strings.Count(view(s), view(sep)) }

func Index(s, sep []byte) int                         { return strings.Index(view(s), view(sep)) }
func IndexByte(b []byte, c byte) int                  { return rt.IndexByte(b, c) }
func IndexRune(s []byte, r rune) int                  { return strings.IndexRune(view(s), r) }
func IndexAny(s []byte, chars string) int             { return strings.IndexAny(view(s), chars) }
func IndexFunc(s []byte, f func(r rune) bool) int     { return strings.IndexFunc(view(s), f) }
func LastIndex(s, sep []byte) int                     { return strings.LastIndex(view(s), view(sep)) }
func LastIndexByte(s []byte, c byte) int              { return strings.LastIndexByte(view(s), c) }
func LastIndexAny(s []byte, chars string) int         { return strings.LastIndexAny(view(s), chars) }
func LastIndexFunc(s []byte, f func(r rune) bool) int { return strings.LastIndexFunc(view(s), f) }

func Contains(b, subslice []byte) bool              { return Index(b, subslice) >= 0 }
func ContainsAny(b []byte, chars string) bool       { return IndexAny(b, chars) >= 0 }
func ContainsRune(b []byte, r rune) bool            { return IndexRune(b, r) >= 0 }
func ContainsFunc(b []byte, f func(rune) bool) bool { return IndexFunc(b, f) >= 0 }

// Runes decodes s.
func Runes(s []byte) []rune {
	runes := []rune(view(s))
	return runes[:len(runes):len(runes)]
}

// Clone copies b. The copy of nil is nil.
func Clone(b []byte) []byte {
	if b == nil {
		return nil
	}
	return changedOr(nil, b)
}

// changedOr returns the result of a transformation, or a copy of s if that is nil.
func changedOr(changed, s []byte) []byte {
	if changed == nil {
		return append([]byte{}, s...)
	}
	return changed
}

// clip keeps an append to b from writing over what follows it.
func clip(b []byte) []byte { return b[:len(b):len(b)] }

func Join(s [][]byte, sep []byte) []byte {
	switch len(s) {
	case 0:
		return []byte{}
	case 1:
		return append([]byte(nil), s[0]...)
	}
	return clip(text.Join(s, sep))
}

func Repeat(b []byte, count int) []byte { return clip(text.Repeat("bytes", view(b), count)) }

func Replace(s, old, new []byte, n int) []byte {
	if changed := text.Replace(view(s), view(old), view(new), n); changed != nil {
		return clip(changed)
	}
	return append([]byte(nil), s...)
}

func ReplaceAll(s, old, new []byte) []byte { return Replace(s, old, new, -1) }

func Map(mapping func(r rune) rune, s []byte) []byte {
	return changedOr(clip(text.Map(mapping, view(s))), s)
}

func ToUpper(s []byte) []byte { return changedOr(clip(text.ToUpper(view(s))), s) }
func ToLower(s []byte) []byte { return changedOr(clip(text.ToLower(view(s))), s) }
func ToTitle(s []byte) []byte { return Map(unicode.ToTitle, s) }
func Title(s []byte) []byte   { return changedOr(clip(text.Title(view(s))), s) }

func ToUpperSpecial(c unicode.SpecialCase, s []byte) []byte { return Map(c.ToUpper, s) }
func ToLowerSpecial(c unicode.SpecialCase, s []byte) []byte { return Map(c.ToLower, s) }
func ToTitleSpecial(c unicode.SpecialCase, s []byte) []byte { return Map(c.ToTitle, s) }

func ToValidUTF8(s, replacement []byte) []byte {
	return changedOr(text.ToValidUTF8(view(s), view(replacement)), s)
}
