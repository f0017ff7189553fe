// Each function but main has findings with one kind of suggestion, which the test applies.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strconv"
)

//go:noinline
func squares(numbers []int) []int {
	var all []int
	for _, n := range numbers {
		all = append(all, n*n)
	}
	return all
}

//go:noinline
func pairs(count int) (all []int) {
	for i := 0; i < count; i++ {
		all = append(all, i, -i)
	}
	return
}

//go:noinline
func signs(all []int8, numbers []int) []int8 {
	for _, n := range numbers {
		if n&1 == 0 {
			all = append(all, 1)
		} else {
			all = append(all, -1)
		}
	}
	return all
}

//go:noinline
func (t *table) fill(numbers []int) {
	for _, n := range numbers {
		t.cells = append(t.cells, n)
	}
}

//go:noinline
func triggers() []byte {
	return []byte{'*', '_'}
}

//go:noinline
func middle(numbers []int) int {
	doubled := []int{}
	for _, n := range numbers {
		doubled = append(doubled, 2*n)
	}
	return doubled[len(doubled)/2]
}

//go:noinline
func positions(numbers []int) int {
	at := map[int]int{}
	for i, n := range numbers {
		at[n] = i
	}
	return len(at) + at[7]
}

//go:noinline
func blocks(w io.Writer, count int) {
	for i := range count {
		block := make([]byte, 8)
		block[i&7] = 'x'
		w.Write(block)
	}
}

//go:noinline
func lines(w io.Writer, count int) {
	for i := range count {
		line := make([]byte, 0, 64)
		line = strconv.AppendInt(line, int64(i), 10)
		w.Write(line)
	}
}

//go:noinline
func arrays(w io.Writer, count int) {
	for i := range count {
		var pair [2]byte
		pair[i&1] = byte(i)
		w.Write(pair[:])
	}
}

//go:noinline
func appended(text []byte, numbers []int) []byte {
	for _, n := range numbers {
		text = append(text, fmt.Sprintf("%300d", n)...)
	}
	return text
}

//go:noinline
func digits(w *bufio.Writer, numbers []int) {
	for _, n := range numbers {
		w.WriteString(strconv.Itoa(n * 1000))
	}
}

//go:noinline
func printed(w io.Writer, numbers []int) {
	for _, n := range numbers {
		w.Write([]byte(fmt.Sprintf("<%d>", n)))
	}
}

//go:noinline
func sent(w io.Writer, s string) {
	w.Write([]byte(s))
}

type point struct{ x, y int }

//go:noinline
func points(numbers []int) (sum int) {
	var all []*point
	for _, n := range numbers {
		if n%3 > 0 {
			p := &point{x: n}
			p.y = n + 1
			all = append(all, p)
		}
	}
	all[0].x++
	for _, p := range all {
		sum += p.x * p.y
	}
	return sum
}

type tally struct{ sum int }

func (t *tally) add(n int) { t.sum += n }

type account struct {
	name  string
	total *tally
}

var latest *account

//go:noinline
func open(name string) {
	latest = &account{name: name, total: &tally{}}
}

//go:noinline
func fail() error {
	return errors.New("out of ideas")
}

//go:noinline
func scratch(i uint16) byte {
	buffer := make([]byte, 100000)
	buffer[i] = 1
	return buffer[1]
}

type table struct{ cells []int }

//go:noinline
func (t *table) visit(count uint8, use func(int)) {
	for i := range int(count) {
		use(t.cells[i])
	}
}

//go:noinline
func nested(a, b []int) (sum int) {
	for i := range a {
		n := b[i]
		for n > 0 {
			sum += n & 1
			n >>= 1
		}
	}
	return sum
}

//go:noinline
func at(row []int, i int) int {
	if i >= len(row) {
		return 0
	}
	return row[i]
}

//go:noinline
func next(row []int, i int) int {
	if i >= 0 && i+1 < len(row) {
		return row[i+1]
	}
	return 0
}

//go:noinline
func three(row []int, i int, use func(int)) {
	use(row[i])
	use(row[i+1])
	use(row[i+2])
}

// A hash of all that is written.
type sink struct{ hash uint64 }

func (s *sink) Write(data []byte) (int, error) {
	for _, b := range data {
		s.hash = s.hash*31 + uint64(b)
	}
	return len(data), nil
}

func (s *sink) WriteString(text string) (int, error) {
	for i := range len(text) {
		s.hash = s.hash*31 + uint64(text[i])
	}
	return len(text), nil
}

var out = new(sink)

// The compiler must not see what it holds.
var writer io.Writer

// Prints the result of work on standard output, and its allocations on standard error.
func show(name string, work func() any) {
	var before, after runtime.MemStats
	work()
	runtime.ReadMemStats(&before)
	result := work()
	runtime.ReadMemStats(&after)
	fmt.Println(name, result, out.hash)
	fmt.Fprintln(os.Stderr, name, after.Mallocs-before.Mallocs)
}

func main() {
	writer = out
	numbers := make([]int, 200)
	for i := range numbers {
		numbers[i] = i * 7
	}
	use := func(n int) { out.hash = out.hash*31 + uint64(n) }
	text, buffered := make([]byte, 0, 1<<16), bufio.NewWriter(out)
	show("squares", func() any { return squares(numbers) })
	show("pairs", func() any { return len(pairs(-1)) + pairs(99)[21] })
	show("signs", func() any { return signs([]int8{5}, numbers) })
	show("fill", func() any { t := &table{[]int{5}}; t.fill(numbers); return t.cells })
	show("triggers", func() any { writer.Write(triggers()); return nil })
	show("middle", func() any { return middle(numbers) })
	show("positions", func() any { return positions(numbers) })
	show("blocks", func() any { blocks(writer, 20); return nil })
	show("lines", func() any { lines(writer, 20); return nil })
	show("arrays", func() any { arrays(writer, 20); return nil })
	show("appended", func() any { out.Write(appended(text, numbers)); return nil })
	show("digits", func() any { digits(buffered, numbers); return buffered.Flush() })
	show("printed", func() any { printed(writer, numbers); return nil })
	show("sent", func() any { sent(writer, "some text"); return nil })
	show("points", func() any { return points(numbers) })
	show("open", func() any { open("a"); latest.total.add(3); return latest.total.sum })
	show("fail", func() any { return fail() })
	show("scratch", func() any { return scratch(1) })
	show("visit", func() any { (&table{numbers}).visit(9, use); return nil })
	show("nested", func() any { return nested(numbers[:50], numbers) })
	show("at", func() any { return at(numbers, 5) + at(numbers, 500) })
	show("next", func() any { return next(numbers, 5) + next(numbers, 199) })
	show("three", func() any { three(numbers, 197, use); return nil })
}
