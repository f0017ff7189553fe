// The vector routines agree with plain loops at every length and overlap, and never read from a
// page that holds none of their data.
package main

import (
	"bytes"
	"fmt"
	"strings"
	"syscall"
	"unicode/utf8"
	"unsafe"
)

const page = 4096

func guarded() []byte {
	all, err := syscall.Mmap(-1, 0, 3*page, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil || syscall.Mprotect(all[:page], syscall.PROT_NONE) != nil ||
		syscall.Mprotect(all[2*page:], syscall.PROT_NONE) != nil {
		panic("cannot map")
	}
	return all[page : 2*page : 2*page]
}

func require(holds bool, what string, length int) {
	if !holds {
		panic(fmt.Sprint(what, " at length ", length))
	}
}

func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

func search(a, b []byte) {
	n := len(a)
	for i := range a {
		a[i], b[i] = 'x', 'x'
	}
	require(bytes.IndexByte(a, 0) < 0 && bytes.Count(a, []byte("x")) == n, "absent byte", n)
	require(bytes.Equal(a, b) && bytes.Compare(a, b) == 0, "equal", n)
	require(map[string]bool{view(a): true}[view(b)], "key", n)
	for at := range a {
		a[at] = 0xf0
		require(bytes.IndexByte(a, 0xf0) == at && bytes.Count(a, []byte{0xf0}) == 1, "byte", n)
		require(!bytes.Equal(a, b) && view(a) > view(b) && bytes.Compare(b, a) == -1, "compare", n)
		from := max(at-at%7-1, 0)
		require(bytes.Index(a, a[from:at+1]) == from && bytes.Index(b, a[from:at+1]) < 0, "substring", n)
		a[at] = 'x'
	}
}

func move(buffer []byte, to, from, length int) {
	window := buffer[:max(to, from)+length+40]
	for i := range window {
		window[i] = byte(i%251) + 1
	}
	copy(window[to:to+length], window[from:])
	for i, b := range window {
		if i >= to && i < to+length {
			i += from - to
		}
		require(b == byte(i%251)+1, "copy", length)
	}
	clear(window[to : to+length])
	require(bytes.Count(window, []byte{0}) == length && (length == 0 || bytes.IndexByte(window, 0) == to), "clear", length)
}

func decode(text string) {
	runes, at := []rune(text), 0
	for _, r := range runes {
		want, size := utf8.DecodeRuneInString(text[at:])
		require(r == want, "decode", len(text))
		at += size
	}
	require(at == len(text) && len(runes) == len([]rune(string(runes))), "runes", len(text))
}

func main() {
	first, second := guarded(), guarded()
	for n := range 210 {
		search(first[page-n:], second[:n])
		search(first[:n], second[page-n:])
	}
	buffer := make([]byte, 50000)
	for _, offsets := range [][2]int{{0, 1}, {1, 0}, {3, 34}, {34, 3}, {7, 400}, {400, 31}, {32, 64}} {
		for n := range 330 {
			move(buffer, offsets[0], offsets[1], n)
		}
		move(buffer, offsets[0], offsets[1], 20000)
	}
	move(buffer, 3, 21000, 20000)

	half := strings.Repeat("a", 2000)
	text := strings.Repeat("a", 300000)
	fmt.Println(strings.Index(text, half+"b"+half), strings.Index(text+"b"+half, half+"b"+half))

	edges := []byte{0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xf5, 0xf8}
	for _, a := range edges {
		for _, b := range edges {
			for _, c := range edges {
				decode(string([]byte{a, b, c, 0x80, a, b}))
			}
		}
	}
	fmt.Printf("%+q\n", string([]rune{-1, 0x7f, 0x7ff, 0xd800, 0xe000, 0x10ffff, 0x110000}))
}
