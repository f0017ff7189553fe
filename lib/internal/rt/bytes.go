package rt

import "unsafe"

// The searches use vector instructions, and return -1 when they find nothing.

// IndexByte finds the first c in b.
func IndexByte(b []byte, c byte) int { return findByte(unsafe.SliceData(b), len(b), c) }

// IndexByteString finds the first c in s.
func IndexByteString(s string, c byte) int { return findByte(unsafe.StringData(s), len(s), c) }

// Index finds the first sep, of any length, in b. It takes linear time on average.
func Index(b, sep []byte) int {
	return findBytes(unsafe.SliceData(b), len(b), unsafe.SliceData(sep), len(sep))
}

// IndexString is Index for strings.
func IndexString(s, sep string) int {
	return findBytes(unsafe.StringData(s), len(s), unsafe.StringData(sep), len(sep))
}

// Count counts c in b.
func Count(b []byte, c byte) int { return countByte(unsafe.SliceData(b), len(b), c) }

// CountString counts c in s.
func CountString(s string, c byte) int { return countByte(unsafe.StringData(s), len(s), c) }

// Compare returns -1, 0 or 1.
func Compare(a, b []byte) int {
	return cmpstring(unsafe.SliceData(a), len(a), unsafe.SliceData(b), len(b))
}

// CompareString returns -1, 0 or 1.
func CompareString(a, b string) int {
	return cmpstring(unsafe.StringData(a), len(a), unsafe.StringData(b), len(b))
}

// The result is in [-1, length).
//
//go:noescape
//go:readonly data
func findByte(data *byte, length int, c byte) int

// The result is -1 or in [0, length-sepLength].
//
//go:noescape
//go:readonly data, sep
func findBytes(data *byte, length int, sep *byte, sepLength int) int

// The result is in [0, length].
//
//go:noescape
//go:readonly data
func countByte(data *byte, length int, c byte) int

//go:noescape
//go:readonly a, b
func cmpstring(a *byte, aLength int, b *byte, bLength int) int
