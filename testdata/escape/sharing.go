// flags: -d=escape/verify

// Each case has a conversion that must copy, or a buffer that must not be handed over.
package main

import (
	"fmt"
	"strings"
	"sync"
)

type holder struct {
	data []byte
	text string
}

var (
	source = strings.Repeat("abcdefgh", 6)
	global []byte
	empty  string
)

func fresh() []byte { return []byte(source) }

//go:noinline
func head(s string) string { return s[:3] }

//go:noinline
func pad(s string) string { return s + empty }

//go:noinline
func writeThenRead(s string, h *holder) byte {
	h.data[0] = 'H'
	return s[0]
}

//go:noinline
func writer(b []byte) func() { return func() { b[0] = 'W' } }

//go:noinline
func run(f func()) { f() }

//go:noinline
func storeAndWrite(to, alias *holder) byte {
	b := make([]byte, 40)
	to.data = b
	s := string(b)
	alias.data[0] = 9
	return s[0]
}

var snapshots = []func() byte{
	func() byte {
		b := fresh()
		s := head(string(b))
		b[0] = '1'
		return s[0]
	},
	func() byte {
		b := fresh()
		s := pad(string(b))
		b[0] = '2'
		return s[0]
	},
	func() byte {
		b := fresh()
		return writeThenRead(string(b), &holder{data: b})
	},
	func() byte {
		b := fresh()
		write := writer(b)
		s := string(b)
		run(write)
		return s[0]
	},
	func() byte {
		b := fresh()
		h := &holder{text: string(b)}
		_ = append(b[:0], '3')
		return h.text[0]
	},
	func() byte {
		b := fresh()
		view := []byte(string(b))
		again := string(view)
		clear(b)
		return again[0]
	},
	func() byte {
		array := [4]byte{'a', 'b', 'c', 'd'}
		s := string(array[:])
		array = [4]byte{}
		return s[0]
	},
	func() byte {
		global = fresh()
		var lock sync.Mutex
		lock.Lock()
		s := string(global)
		go func() { global[0] = '4'; lock.Unlock() }()
		lock.Lock()
		return s[0]
	},
	func() (c byte) {
		b := fresh()
		s := string(b)
		defer func() { c = s[0] }()
		b[0] = '5'
		return 0
	},
	func() byte {
		b := fresh()
		var previous string
		for i := range 2 {
			if i == 1 {
				return previous[0]
			}
			previous = string(b)
			b[0]++
		}
		return 0
	},
	func() byte {
		var h holder
		return 'a' + storeAndWrite(&h, &h)
	},
}

//go:noinline
func withBuffer() (string, []byte) {
	b := fresh()
	return string(b), b
}

//go:noinline
func reusedBuffer() (all []string) {
	b := make([]byte, len(source))
	for i := range 3 {
		b[0] = byte('x' + i)
		all = append(all, string(b))
	}
	return all
}

//go:noinline
func aliasLeft() string {
	b := make([]byte, len(source))
	copy(b, source)
	alias := &b[0]
	s := string(b)
	*alias = '!'
	return s
}

//go:noinline
func ofArgument(b []byte, isCopied bool) string {
	if isCopied {
		b = fresh()
	}
	return string(b)
}

//go:noinline
func eachItsOwn() (all []string) {
	for i := range 3 {
		var b []byte
		for range 5 + 20*i {
			b = append(b, byte('k'+i))
		}
		all = append(all, string(b))
	}
	return all
}

//go:noinline
func extended(s string, more []byte) []byte { return append([]byte(s), more...) }

func main() {
	for _, snapshot := range snapshots {
		fmt.Printf("%c", snapshot())
	}
	fmt.Println()

	s, b := withBuffer()
	kept := ofArgument(b, false)
	b[0] = '?'
	all := reusedBuffer()
	fmt.Println(s[:2], kept[:2], all[0][:1], all[1][:1], aliasLeft()[:2], eachItsOwn())

	for _, more := range []string{"", "+"} {
		b := extended(source, []byte(more))
		b[0] = '#'
		fmt.Println(len(b), string(b[:2]), source[:2])
	}

	counts := map[string]int{}
	word := []byte("one")
	for _, c := range "nnwnw" {
		word[1] = byte(c)
		counts[string(word)]++
	}
	clear(word)
	fmt.Println(counts)
}
