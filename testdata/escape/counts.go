// Checks how many objects each case allocates when optimized. It prints only the misses.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"sort"
	"strconv"
	"strings"
	"testing"
)

type vec struct{ x, y, z float64 }

type key struct {
	name string
	id   int
}

type pair struct{ kept, dropped *int }

type counter struct{ n int }

//go:noinline
func (c *counter) Write(b []byte) (int, error) {
	c.n += spaces(b)
	return len(b), nil
}

var (
	text   = strings.Repeat("lorem ipsum ", 20)
	data   = []byte(text)
	byKey  = map[key]int{{text, 7}: 2}
	counts = map[string]int{text: 1}
	n      = 5
	count  int
	result string
	saved  []byte
	held   *int
	boxed  any
)

//go:noinline
func spaces(b []byte) int { return bytes.Count(b, []byte(" ")) }

//go:noinline
func halves(b []byte) int {
	if len(b) < 16 {
		return spaces(b)
	}
	return halves(b[:len(b)/2]) + halves(b[len(b)/2:])
}

//go:noinline
func upTo(limit int) (numbers []int) {
	for i := range limit {
		numbers = append(numbers, i)
	}
	return numbers
}

//go:noinline
func dashes(s string) string {
	out := make([]byte, len(s))
	for i := range out {
		out[i] = s[i] | 1
	}
	return string(out)
}

//go:noinline
func newVec(x float64) *vec { return &vec{x, 2 * x, 3 * x} }

//go:noinline
func unitVec() *vec { return newVec(1) }

//go:noinline
func firstN(n int) ([]int, error) {
	if n < 0 {
		return nil, errors.New("negative")
	}
	return make([]int, n), nil
}

//go:noinline
func newCounter() func() int {
	calls := 0
	return func() int { calls++; return calls }
}

//go:noinline
func keepOne(p *pair) { held = p.kept }

//go:noinline
func set(p *pair, to *int) { p.dropped = to }

//go:noinline
func twice(f func()) { f(); f() }

//go:noinline
func logf(format string, args ...any) { fmt.Fprintf(io.Discard, format, args...) }

func expect(name string, want float64, f func()) {
	if got := testing.AllocsPerRun(10, f); got != want {
		fmt.Println(name, "allocates", got, "and not", want)
	}
}

func toBytes() {
	expect("recursive reader", 0, func() { count = halves([]byte(text)) })
	expect("other package", 0, func() { count = bytes.IndexByte([]byte(text), 'z') })
	expect("known receiver", 0, func() {
		var w io.Writer = &counter{}
		count, _ = w.Write([]byte(text))
	})
	expect("append to it", 1, func() { saved = append([]byte(text), data...) })
	expect("append the result of a call", 1, func() { saved = append([]byte(text), head()...) })
}

//go:noinline
func head() string { return text[:100] }

func toString() {
	expect("struct key", 0, func() { count = byKey[key{string(data), 7}] })
	expect("update of a key", 0, func() { counts[string(data)]++ })
	expect("concatenation", 1, func() { result = "<" + string(data) + ">" })
	expect("range", 0, func() {
		for _, r := range string(data) {
			count += int(r)
		}
	})
	expect("through a variable", 0, func() {
		s := string(data)
		count = strings.Count(s, "l") + strings.Index(s, "sum")
		data[0] = 'l'
	})
	expect("handed over", 1, func() { result = dashes(text) })
}

func results() {
	expect("through two calls", 0, func() { count = int(unitVec().z + unitVec().x) })
	expect("variable length", 0, func() {
		s, err := firstN(n)
		count, boxed = len(s), err
	})
	expect("too long for the room", 1, func() {
		s, _ := firstN(n * 100)
		count = len(s)
	})
	expect("closure and its variable", 0, func() { count = newCounter()() })
	expect("string of another package", 0, func() { count = len(strconv.Itoa(n * 1000)) })
	expect("library buffer", 0, func() { count = len(strings.Repeat("ab", n)) })
	expect("builder", 0, func() {
		var b strings.Builder
		for _, r := range string(data[:n]) {
			b.WriteByte(byte(r))
		}
		count = len(b.String())
	})
	expect("kept", 1, func() { boxed = newVec(3) })
}

func frames() {
	expect("one field of two", 1, func() {
		a, b := 1, 2
		keepOne(&pair{&a, &b})
	})
	expect("stored through a pointer", 0, func() {
		var p pair
		local := n
		set(&p, &local)
		count = *p.dropped
	})
	expect("closure argument", 0, func() {
		local := n
		twice(func() { local++ })
		count = local
	})
	expect("recursive closure", 0, func() {
		var add func(*int, int)
		add = func(total *int, n int) {
			if n > 0 {
				*total += n
				add(total, n-1)
			}
		}
		total := 0
		add(&total, n)
		count = total
	})
	expect("first growth, in every iteration", 0, func() {
		for range n {
			var s []int
			for i := range 3 {
				s = append(s, i)
			}
			count += s[2]
		}
	})
	expect("small make", 0, func() { count = len(make([]int, n)) })
	expect("printing through a wrapper", 0, func() { logf("%d %s %v", n*1000, text, vec{x: float64(n)}) })
	expect("printing a pointer", 0, func() { logf("%v", &vec{y: float64(n)}) })
	expect("sorting", 0, func() {
		s := []int{n, 3, 1}
		slices.SortFunc(s, func(a, b int) int { return (a - b) * n })
		count = sort.SearchInts(s, 3)
	})
	expect("runes in a range", 0, func() {
		for i, r := range []rune(text) {
			count += i + int(r)
		}
	})
	expect("a long constant, written", 0, func() {
		b := []byte("0123456789012345678901234567890123456789")
		b[n]++
		count = spaces(b)
	})
	expect("bytes of a concatenation", 1, func() { saved = []byte(text + text) })
	expect("variables that are constant", 0, func() {
		number, word := 2000, "abc"
		boxed = number
		boxed = word
	})
	number, word := 2000, "abc"
	expect("captured variables that are constant", 0, func() {
		boxed = number
		boxed = word
	})
	expect("asserted to another interface", 0, func() {
		var x any = &counter{}
		x.(io.Writer).Write(data)
		if w, ok := x.(io.Writer); ok {
			w.Write(data)
		}
	})
	expect("behind an exported wrapper", 0, func() {
		count = len(strconv.Itoa(n*1000)) + len(strings.Split(text[:20], " "))
	})
	expect("built by append and returned", 1, func() { count = len(upTo(n - 1)) })
	expect("iterator", 0, func() {
		for v := range slices.Values([]int{n, n}) {
			count += v
		}
	})
}

func main() {
	toBytes()
	toString()
	results()
	frames()
}
