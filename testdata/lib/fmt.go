// Printing, scanning and the conversions of strconv. Large tables are shown as checksums.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

type label string

func (l label) String() string { return "<" + string(l) + ">" }

type literal int

func (literal) GoString() string { return "literal!" }

type fragile struct{ breaks bool }

func (f *fragile) Error() string {
	if f.breaks {
		panic("broken")
	}
	return "whole"
}

type directive struct{}

func (directive) Format(s fmt.State, verb rune) { fmt.Fprint(s, fmt.FormatString(s, verb)) }

type inner struct{ Shown, hidden label }

type record struct {
	inner
	Any    any
	Err    error
	Next   *record
	Scores map[string]int
	data   []byte
}

var samples = []any{
	nil, true, 0, -42, 'é', int8(-128), uint8(200), uint64(math.MaxUint64), uintptr(12),
	0.0, math.Copysign(0, -1), 1.5, 1e6, 1e21, 1e-7, float32(0.1), math.Inf(-1), math.NaN(), 1 - 2i,
	"", "tab\t日本\xff", []byte(nil), []byte("hé"), [2]byte{1, 2}, &[2]int{1, 2},
	label("x"), literal(1), &fragile{}, &fragile{true}, (*fragile)(nil), directive{},
	[]any{nil, 1, "a", []byte{1}, label("y")}, []int(nil), map[int]bool(nil),
	map[[2]float64]string{{1, 2}: "c", {1, 1}: "b", {-1, 5}: "a"},
	map[any]int{1: 0, "s": 1, 2.5: 2, true: 3, nil: 4, label("l"): 5, 'r': 6},
	record{inner{"a", "b"}, label("c"), nil, nil, map[string]int{"z": 1, "a": 2}, []byte("d")},
}

type checksum uint64

func (c *checksum) Write(b []byte) (int, error) {
	for _, x := range b {
		*c = (*c ^ checksum(x)) * 1099511628211
	}
	return len(b), nil
}

func verbs() {
	for _, x := range samples {
		fmt.Printf("%T | %[1]v | %+[1]v | %#[1]v | %[1]q | %6.2[1]x\n", x)
	}
	for _, verb := range "vdsqxXbcoOUeEfFgGt" {
		var sum checksum
		for _, flags := range []string{"", "+", "-", "#", " ", "0", "+0", "# ", "-0"} {
			for _, size := range []string{"", "9", ".0", "12.3"} {
				for _, x := range samples {
					fmt.Fprintf(&sum, "%"+flags+size+string(verb), x)
				}
			}
		}
		fmt.Printf("%%%c %016x\n", verb, sum)
	}
}

func directives() {
	for _, format := range []string{
		"%d", "%d %d %d %d", "%[3]d %[1]d %d", "%*d|%d", "%-*.*d|", "%.*d%d", "%[9]d", "%[x]d", "%[2]3d",
		"%", "%.", "%!", "100%%", "%99999999d", "%w",
	} {
		fmt.Println(format, "=>", fmt.Sprintf(format, 4, -2, 7))
	}
	fmt.Print(1, 2, "a", 3, label("b"), nil, nil, "\n")
	fmt.Printf("%s\n", fmt.Appendf(fmt.Append(nil, 1, 2), "%03d", 3))
	for _, err := range []error{
		fmt.Errorf("plain"),
		fmt.Errorf("read: %w", io.EOF),
		fmt.Errorf("%[2]w and %[1]w", io.EOF, io.ErrShortWrite),
		errors.Join(nil, fmt.Errorf("deep: %w", &fragile{}), io.EOF),
	} {
		var target *fragile
		_, found := errors.AsType[*fragile](err)
		fmt.Printf("%T %q %v %v %v %v\n", err, err, errors.Unwrap(err), errors.Is(err, io.EOF),
			errors.As(err, &target), found)
	}
}

type digitsOnly string

func (d *digitsOnly) Scan(state fmt.ScanState, _ rune) error {
	token, err := state.Token(true, func(r rune) bool { return r >= '0' && r <= '9' })
	*d = digitsOnly(token)
	return err
}

func scanning() {
	for _, test := range [][2]string{
		{"%d %s %f", "-12 word 2.5e3"}, {"%v,%q,%v", `0x1f,"a\tb",0x1p-2`}, {"%2d%3s%f", "1234567"},
		{"%c%x %g", "é6869 3p2"}, {"%d\n%s %f", "1 \r\nx inf"}, {"%d %s %f", "1\nx 2"},
		{"%d%% %s", "5% off"}, {"%d", "99999999999"}, {"%s", "x"}, {"a%d", "b1"}, {"%d %s %f", "1 x"},
	} {
		var i int32
		var s label
		var f float64
		n, err := fmt.Sscanf(test[1], test[0], &i, &s, &f)
		fmt.Println(n, err, i, s, f)
	}
	input := bufio.NewReader(strings.NewReader("true (1+2i)\n42abc\n7 8\n"))
	var flag bool
	var c complex64
	var digits digitsOnly
	var rest []byte
	fmt.Println(fmt.Fscan(input, &flag, &c, &digits, &rest))
	fmt.Println(flag, c, digits, rest)
	fmt.Println(fmt.Fscanln(input))
	fmt.Println(fmt.Fscanln(io.MultiReader(input), &digits))
}

var state uint64 = 1

func random() uint64 {
	state = state*6364136223846793005 + 1442695040888963407
	return state ^ state>>29
}

func conversions() {
	var floats, integers checksum
	for i := range 20000 {
		f := math.Float64frombits(random())
		if i%2 == 0 {
			f = float64(random()%100000) / [...]float64{1, 8, 100, 1024}[i/2%4]
		}
		bits, precision := 32<<(random()%2), int(random()%24)-4
		text := strconv.FormatFloat(f, "efgx"[random()%4], precision, bits)
		parsed, err := strconv.ParseFloat(text, 32<<(random()%2))
		fmt.Fprint(&floats, text, math.Float64bits(parsed), err)

		base := 2 + int(random()%35)
		text = strconv.FormatInt(int64(random())>>(random()%64), base)
		n, err := strconv.ParseInt(text, base, 8<<(random()%4))
		fmt.Fprint(&integers, text, n, err)
	}
	fmt.Printf("%x %x\n", floats, integers)
	for _, text := range []string{
		"9007199254740993", "9007199254740993.0000000000000000001", "2.4703282292062327e-324",
		"2.4703282292062328e-324", "1.7976931348623159e308", "1_0.5", "1__0", "-Infinity", "+nan", "0x1.8",
	} {
		fmt.Println(strconv.ParseFloat(text, 64))
	}
	for _, text := range []string{"0b1_01", "0o17", "-017", "0x", "_1", "9223372036854775808"} {
		fmt.Println(strconv.ParseInt(text, 0, 0))
	}
	for _, text := range []string{`"a\x41\u00e9\101"`, "`a\r\nb`", `'\''`, `"\'"`, `'ab'`, `"\ud800"`} {
		value, err := strconv.Unquote(text)
		fmt.Println(strconv.QuoteToASCII(value), err)
	}
	fmt.Println(strconv.ParseComplex("(1e3-NaNi)", 64))
	fmt.Println(strconv.FormatFloat(0x1p-12, 'g', -1, 32), strconv.FormatFloat(0x1p-25, 'g', -1, 64))
}

func main() {
	verbs()
	directives()
	scanning()
	conversions()
}
