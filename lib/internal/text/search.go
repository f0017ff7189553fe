package text

import (
	"internal/rt"
	"internal/ucd"
	"unicode/utf8"
)

// Index returns the position of the first sep in s, or -1.
func Index(s, sep string) int {
	if len(sep) == 1 && len(s) > 0 {
		return rt.IndexByteString(s, sep[0])
	}
	return rt.IndexString(s, sep)
}

// Count counts the occurrences of sep that do not overlap. An empty sep surrounds every rune.
func Count(s, sep string) int {
	switch len(sep) {
	case 0:
		return utf8.RuneCountInString(s) + 1
	case 1:
		return rt.CountString(s, sep[0])
	}
	return countUpTo(s, sep, len(s))
}

// countUpTo reads no further than it must. sep is not empty.
func countUpTo(s, sep string, limit int) (count int) {
	for ; count < limit; count++ {
		at := Index(s, sep)
		if at < 0 {
			break
		}
		s = s[at+len(sep):]
	}
	return count
}

// CountAtMost is Count, but gives at most limit unless that is negative.
func CountAtMost(s, sep string, limit int) int {
	// One pass with vectors beats many short searches.
	const bytesWorthASearch = 64
	if sep == "" || limit < 0 || len(sep) == 1 && limit > len(s)/bytesWorthASearch {
		return int(min(uint(Count(s, sep)), uint(limit)))
	}
	return countUpTo(s, sep, limit)
}

// PieceCount returns into how many pieces sep splits s, but at most limit unless that is negative.
func PieceCount(s, sep string, limit int) int {
	const cheapToReserve = 8
	switch {
	case sep == "":
		return int(min(uint(utf8.RuneCountInString(s)), uint(limit)))
	case uint(limit) <= cheapToReserve:
		return min(limit, len(s)+1) // an upper bound saves a pass over s
	}
	return CountAtMost(s, sep, max(limit, 0)-1) + 1
}

// Piece returns where the first piece of s ends, with or without its separator, and where the next
// starts, which is -1 if there is no sep. An empty sep separates runes.
func Piece(s, sep string, keepsSep bool) (end, next int) {
	if sep == "" {
		_, size := utf8.DecodeRuneInString(s)
		return size, size
	}
	switch at := Index(s, sep); {
	case at < 0:
		return len(s), -1
	case keepsSep:
		return at + len(sep), at + len(sep)
	default:
		return at, at + len(sep)
	}
}

// IsASCIISpace reports whether c is white space all by itself.
func IsASCIISpace(c byte) bool { return asciiSpaces[c] != 0 }

var asciiSpaces = [256]uint8{' ': 1, '\t': 1, '\n': 1, '\v': 1, '\f': 1, '\r': 1}

// FieldCount counts the runs of s that have no white space.
func FieldCount(s string) int {
	count, all, afterSpace := 0, byte(0), uint8(1)
	for i := range len(s) {
		space := asciiSpaces[s[i]]
		count += int(afterSpace &^ space)
		all, afterSpace = all|s[i], space
	}
	if all < utf8.RuneSelf {
		return count
	}
	count = 0
	for start, end := Field(s); start < end; start, end = Field(s) {
		s = s[end:]
		count++
	}
	return count
}

// Field returns the first run of s that has no white space. It is empty if there is none.
func Field(s string) (start, end int) {
	for start < len(s) && IsASCIISpace(s[start]) {
		start++
	}
	for end = start; end < len(s) && !IsASCIISpace(s[end]); end++ {
		if s[end] >= utf8.RuneSelf {
			return wideField(s)
		}
	}
	return start, end
}

func wideField(s string) (start, end int) {
	EachField(s, ucd.IsSpace, func(from, to int) bool {
		start, end = from, to
		return false
	})
	return start, end
}

// EachField visits each run of s without a separator, until visit returns false.
func EachField(s string, separates func(rune) bool, visit func(start, end int) bool) {
	start := -1
	for i, r := range s {
		if !separates(r) {
			if start < 0 {
				start = i
			}
		} else if start >= 0 {
			if !visit(start, i) {
				return
			}
			start = -1
		}
	}
	if start >= 0 {
		visit(start, len(s))
	}
}

// WithoutSpace returns the bounds of what is left of s without white space at either end.
func WithoutSpace(s string) (start, end int) {
	for start < len(s) && IsASCIISpace(s[start]) {
		start++
	}
	for end = len(s); end > start; end-- {
		if last := s[end-1]; last|s[start] >= utf8.RuneSelf {
			return withoutWideSpace(s, start, end)
		} else if !IsASCIISpace(last) {
			break
		}
	}
	return start, end
}

func withoutWideSpace(s string, start, end int) (int, int) {
	for start < end {
		r, size := utf8.DecodeRuneInString(s[start:end])
		if !ucd.IsSpace(r) {
			break
		}
		start += size
	}
	for end > start {
		r, size := utf8.DecodeLastRuneInString(s[start:end])
		if !ucd.IsSpace(r) {
			break
		}
		end -= size
	}
	return start, end
}
