package strings

import (
	"internal/text"
	"iter"
)

// Split returns the pieces of s between occurrences of sep, or its runes if sep is empty.
func Split(s, sep string) []string { return split(s, sep, -1, false) }

// SplitN is Split into at most n pieces, unless n is negative.
func SplitN(s, sep string, n int) []string { return split(s, sep, n, false) }

// SplitAfter is Split with each separator left on the piece before it.
func SplitAfter(s, sep string) []string { return split(s, sep, -1, true) }

// SplitAfterN is SplitAfter into at most n pieces, unless n is negative.
func SplitAfterN(s, sep string, n int) []string { return split(s, sep, n, true) }

func split(s, sep string, limit int, keepsSep bool) []string {
	if limit == 0 {
		return nil
	}
	pieces := make([]string, text.PieceCount(s, sep, limit))
	for i := range pieces {
		pieces[i] = s
		if i == len(pieces)-1 {
			break
		}
		end, next := text.Piece(s, sep, keepsSep)
		if next < 0 {
			return pieces[:i+1]
		}
		pieces[i], s = s[:end], s[next:]
	}
	return pieces
}

// SplitSeq yields what Split returns. Like each sequence here, it can be used once.
func SplitSeq(s, sep string) iter.Seq[string] { return pieces(s, sep, false) }

// SplitAfterSeq yields what SplitAfter returns.
func SplitAfterSeq(s, sep string) iter.Seq[string] { return pieces(s, sep, true) }

func pieces(s, sep string, keepsSep bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		for s != "" || sep != "" {
			end, next := text.Piece(s, sep, keepsSep)
			if !yield(s[:end]) || next < 0 {
				return
			}
			s = s[next:]
		}
	}
}

// Lines yields the lines of s with their newlines.
func Lines(s string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for more := true; more && s != ""; {
			end, _ := text.Piece(s, "\n", true)
			line := s[:end]
			s = s[end:]
			more = yield(line)
		}
	}
}

// Fields returns the runs of s that have no white space.
func Fields(s string) []string {
	fields := make([]string, text.FieldCount(s))
	for i := range fields {
		start, end := text.Field(s)
		fields[i], s = s[start:end], s[end:]
	}
	return fields
}

// FieldsSeq yields what Fields returns.
func FieldsSeq(s string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := s; ; {
			start, end := text.Field(rest)
			if start == end || !yield(rest[start:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

// FieldsFunc returns the runs of s in which no rune satisfies f.
func FieldsFunc(s string, f func(rune) bool) []string {
	found := make([]string, 0, 32)
	text.EachField(s, f, func(start, end int) bool {
		found = append(found, s[start:end])
		return true
	})
	return append(make([]string, 0, len(found)), found...)
}

// FieldsFuncSeq yields what FieldsFunc returns.
func FieldsFuncSeq(s string, f func(rune) bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		text.EachField(s, f, func(start, end int) bool { return yield(s[start:end]) })
	}
}
