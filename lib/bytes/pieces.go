package bytes

import (
	"internal/text"
	"iter"
	"strings"
)

func Cut(s, sep []byte) (before, after []byte, found bool) {
	if at := Index(s, sep); at >= 0 {
		return s[:at], s[at+len(sep):], true
	}
	return s, nil, false
}

func CutPrefix(s, prefix []byte) (after []byte, found bool) {
	rest, found := strings.CutPrefix(view(s), view(prefix))
	return s[len(s)-len(rest):], found
}

func CutSuffix(s, suffix []byte) (before []byte, found bool) {
	rest, found := strings.CutSuffix(view(s), view(suffix))
	return s[:len(rest)], found
}

// ending returns the end of s that is as long as kept, or nil if that is nothing.
func ending(s []byte, kept string) []byte {
	if kept == "" {
		return nil
	}
	return s[len(s)-len(kept):]
}

func TrimPrefix(s, prefix []byte) []byte {
	return s[len(s)-len(strings.TrimPrefix(view(s), view(prefix))):]
}
func TrimSuffix(s, suffix []byte) []byte { return s[:len(strings.TrimSuffix(view(s), view(suffix)))] }

func TrimLeft(s []byte, cutset string) []byte  { return ending(s, strings.TrimLeft(view(s), cutset)) }
func TrimRight(s []byte, cutset string) []byte { return s[:len(strings.TrimRight(view(s), cutset))] }
func Trim(s []byte, cutset string) []byte      { return TrimLeft(TrimRight(s, cutset), cutset) }

func TrimLeftFunc(s []byte, f func(r rune) bool) []byte {
	return ending(s, strings.TrimLeftFunc(view(s), f))
}

func TrimRightFunc(s []byte, f func(r rune) bool) []byte {
	return s[:len(strings.TrimRightFunc(view(s), f))]
}

func TrimFunc(s []byte, f func(r rune) bool) []byte { return TrimRightFunc(TrimLeftFunc(s, f), f) }

func TrimSpace(s []byte) []byte {
	if start, end := text.WithoutSpace(view(s)); start < end {
		return s[start:end]
	}
	return nil
}

func Split(s, sep []byte) [][]byte              { return split(s, view(sep), -1, false) }
func SplitN(s, sep []byte, n int) [][]byte      { return split(s, view(sep), n, false) }
func SplitAfter(s, sep []byte) [][]byte         { return split(s, view(sep), -1, true) }
func SplitAfterN(s, sep []byte, n int) [][]byte { return split(s, view(sep), n, true) }

// split leaves spare capacity on the last piece only.
func split(s []byte, sep string, limit int, keepsSep bool) [][]byte {
	if limit == 0 {
		return nil
	}
	count := text.PieceCount(view(s), sep, limit)
	list := make([][]byte, 0, count)
	for len(list) < count-1 {
		end, next := text.Piece(view(s), sep, keepsSep)
		if next < 0 {
			break
		}
		list, s = append(list, s[:end:end]), s[next:]
	}
	if count == 0 {
		return list
	}
	return append(list, s)
}

func SplitSeq(s, sep []byte) iter.Seq[[]byte]      { return pieces(s, sep, false) }
func SplitAfterSeq(s, sep []byte) iter.Seq[[]byte] { return pieces(s, sep, true) }

func pieces(s, sep []byte, keepsSep bool) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for len(s)+len(sep) > 0 {
			end, next := text.Piece(view(s), view(sep), keepsSep)
			if !yield(s[:end:end]) || next < 0 {
				return
			}
			s = s[next:]
		}
	}
}

func Lines(s []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for more := true; more && len(s) > 0; {
			end, _ := text.Piece(view(s), "\n", true)
			line := s[:end:end]
			s = s[end:]
			more = yield(line)
		}
	}
}

func Fields(s []byte) [][]byte {
	fields := make([][]byte, text.FieldCount(view(s)))
	for i := range fields {
		start, end := text.Field(view(s))
		fields[i], s = s[start:end:end], s[end:]
	}
	return fields
}

func FieldsSeq(s []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for rest := s; ; {
			start, end := text.Field(view(rest))
			if start == end || !yield(rest[start:end:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

func FieldsFunc(s []byte, f func(rune) bool) [][]byte {
	found := make([][]byte, 0, 32)
	for field := range FieldsFuncSeq(s, f) {
		found = append(found, field)
	}
	return append(make([][]byte, 0, len(found)), found...)
}

func FieldsFuncSeq(s []byte, f func(rune) bool) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		text.EachField(view(s), f, func(start, end int) bool { return yield(s[start:end:end]) })
	}
}
