// errorcheck -d=ssa/check_bce/debug=1

// What a function can return, relative to its arguments, is known where it is called.
package p

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

func splitHeader(line string) (name, value string) {
	colon := strings.IndexByte(line, ':')
	if colon < 0 {
		return line, ""
	}
	return line[:colon], line[colon+1:]
}

func lastPart(path []byte) []byte {
	return path[bytes.LastIndexByte(path, '/')+1:]
}

func after(text, mark string) string {
	if at := strings.Index(text, mark); at >= 0 {
		return text[at+len(mark):]
	}
	return ""
}

func countRunes(data []byte) (n int) {
	for at := 0; at < len(data); n++ {
		if data[at] < utf8.RuneSelf {
			at++
			continue
		}
		_, width := utf8.DecodeRune(data[at:])
		at += width
	}
	return n
}

//go:noinline
func find(row []int, want int) int {
	for i, v := range row {
		if v == want {
			return i
		}
	}
	return -1
}

func bump(row []int, want int) {
	if at := find(row, want); at != -1 {
		row[at]++
	}
}

func drain(dst, src []byte) []byte {
	return src[copy(dst, src):]
}

func wrongSlice(a, b []int, want int) int {
	if at := find(a, want); at >= 0 {
		return b[at] // ERROR "Found IsInBounds$"
	}
	return 0
}

func emptyMark(text, mark string) byte {
	if at := strings.LastIndex(text, mark); at >= 0 {
		return text[at] // ERROR "Found IsInBounds$"
	}
	return 0
}

func countByReslicing(text string) (count int) {
	for ; len(text) > 0; count++ {
		_, size := utf8.DecodeRuneInString(text)
		text = text[size:]
	}
	return count
}

func skipTwice(text string) {
	for len(text) > 0 {
		_, size := utf8.DecodeRuneInString(text)
		text = text[size:]
		text = text[size:] // ERROR "Found IsSliceInBounds$"
	}
}
