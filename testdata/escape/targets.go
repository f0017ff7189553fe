// Memory stays in the frame when the target of an indirect call is known, and only then.
package main

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"reflect"
	"strings"
	"testing"
	"unique"
)

type counter struct{ n int }

func (c *counter) Write(b []byte) (int, error) { c.n += len(b); return len(b), nil }

type keeper struct{ last []byte }

func (k *keeper) Write(b []byte) (int, error) { k.last = b; return len(b), nil }

var (
	count, keep = &counter{}, &keeper{}
	text        = "to be, or not\nto be\n"
	raw         = []byte(text)
	total       int
	kept        *int
)

//go:noinline
func header(w io.Writer, kind byte) {
	var b [16]byte
	b[0] = kind
	w.Write(b[:])
}

//go:noinline
func newCounter() io.Writer { return &counter{} }

//go:noinline
func either(keeps bool) io.Writer {
	if keeps {
		return keep
	}
	return count
}

//go:noinline
func replaced() (w io.Writer) {
	defer func() { w = keep }()
	return count
}

//go:noinline
func read(p *int) { total += *p }

//go:noinline
func reused() {
	p := new(int)
	read(p)
	p = new(int)
	kept = p
}

// Either value can reach the last line.
//
//go:noinline
func joined(again bool) {
	var p *int
	p = new(7)
	read(p)
	if again {
		p = new(8)
	}
	kept = p
}

func iterate() {
	for part := range strings.SplitSeq(text, ",") {
		total += len(part)
	}
	for word := range strings.FieldsSeq(text) {
		total += len(word)
	}
	for line := range bytes.Lines(raw) {
		total += len(line)
	}
}

//go:noinline
func upTo(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; i < n && yield(i); i++ {
		}
	}
}

var keptYield func(int) bool

// The callback is kept by a closure inside the one that is returned.
//
//go:noinline
func keeping() func(func(int) bool) {
	return func(yield func(int) bool) { keptYield = func(i int) bool { return yield(i) } }
}

//go:noinline
func upToOrKeeping(keeps bool) func(func(int) bool) {
	if keeps {
		return keeping()
	}
	return upTo(1)
}

//go:noinline
func lend(base int) {
	upToOrKeeping(base > 0)(func(i int) bool { base += i; fmt.Println(base); return true })
}

func viaInterface(w io.Writer) { w.Write(make([]byte, 1)) }

// Without inlining there are more, so the count is a limit only in an optimized build.
func report(name string, limit float64, f func()) {
	isInlined := testing.AllocsPerRun(2, func() { viaInterface(count) }) == 0
	fmt.Println(name, testing.AllocsPerRun(5, f) <= limit || !isInlined)
}

func main() {
	report("known writer", 0, func() { header(count, 1) })
	report("result of one type", 0, func() {
		var b [16]byte
		newCounter().Write(b[:])
	})
	report("reused variable", 1, reused)
	report("iterators", 0, iterate)
	report("iterator that is not inlined", 0, func() {
		sum := 0
		for i := range upTo(3) {
			sum += i
		}
		total += sum
	})
	report("reflect.ValueOf of a local", 0, func() {
		point := struct{ X, Y int }{1, total}
		total += int(reflect.ValueOf(&point).Elem().Field(0).Int())
	})
	name := bytes.Repeat([]byte("a"), 40)
	held := unique.Make(string(name))
	report("unique.Make of a known string", 0, func() { unique.Make(string(name)) })
	name[0]++
	fmt.Println(held.Value()[:2], unique.Make(string(name)) == held)

	lend(40)
	_ = fmt.Sprint(total) // overwrites the dead frame
	keptYield(2)

	header(keep, 7)
	_ = fmt.Sprint(total) // overwrites the dead frame
	fmt.Println(keep.last[0])
	either(true).Write([]byte{8})
	fmt.Println(keep.last[0])
	replaced().Write([]byte{9})
	fmt.Println(keep.last[0])
	joined(false)
	_ = fmt.Sprint(total) // overwrites the dead frame
	fmt.Println(*kept)

	m, key := map[string]int{"a": 1, "b": 2}, []byte("a")
	first := m[string(key)]
	key[0]++
	fmt.Println(first, m[string(key)])
	m["c"] = m["c"] + 3
	m["c"] = m["c"] - first
	fmt.Println(m["c"], len(m))
}
