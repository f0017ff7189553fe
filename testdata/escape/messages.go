// errorcheck -m -l

package p

type point struct{ x, y int }

type pair struct{ a, b *int }

var (
	last  *point
	kept  *int
	saved string
)

func stays() int {
	p := &point{1, 2} // ERROR "^&point{...} does not escape$"
	return p.x
}

func leaves() {
	p := point{1, 2} // ERROR "^moved to heap: p$"
	last = &p
}

func reads(p *point) int { return p.y } // ERROR "^p does not escape$"

func stores(p *point) { last = p } // ERROR "^leaking param: p$"

func passes(p *point) *point { return p } // ERROR "^leaking param: p to result ~r0 level=0$"

func loads(p *pair) (b *int) { return p.b } // ERROR "^leaking param: p to result b level=1$"

func storesField(p *pair) { kept = p.a } // ERROR "^leaking param content: p$"

func oneField() {
	a := 1 // ERROR "^moved to heap: a$"
	b := 2
	storesField(&pair{&a, &b}) // ERROR "does not escape"
}

func loop(n int) int {
	var outer *point
	for range n {
		inner := new(point) // ERROR "^new\(point\) does not escape$"
		outer = new(point)  // ERROR "^new\(point\) escapes to heap$"
		outer.x = inner.x
	}
	return outer.x
}

func large() int {
	var array [1 << 15]int       // ERROR "^moved to heap: array$"
	slice := make([]*int, 1<<14) // ERROR "escapes to heap"
	element := 1
	slice[0] = &element
	return array[0] + *slice[0]
}

func newPoint() *point { return &point{} } // ERROR "^&point{} escapes to heap$"

func useResult() int {
	return newPoint().x // ERROR "^result of newPoint is placed in the caller's frame$"
}

func first(b []byte) byte { return b[0] } // ERROR "^b does not escape$"

func blank(b []byte) { b[0] = ' ' } // ERROR "^b does not escape$"

func toBytes(s string) { // ERROR "^s does not escape$"
	first([]byte(s)) // ERROR "^\(\[\]byte\)\(s\) does not escape$" "^zero-copy string->\[\]byte conversion$"
	blank([]byte(s)) // ERROR "does not escape"
}

func toString(b []byte) bool { // ERROR "^b does not escape$"
	before := string(b) // ERROR "^string\(b\) does not escape$"
	blank(b)
	after := string(b) // ERROR "does not escape" "^zero-copy \[\]byte->string conversion$"
	return before == after
}

func handsOver(n int) {
	b := make([]byte, n) // ERROR "does not escape"
	blank(b)
	saved = string(b) // ERROR "^string\(b\) takes over its buffer$"
}

//go:noescape
//go:readonly from
func foreign(to, from []byte)

func callsForeign(s string) { // ERROR "^s does not escape$"
	foreign(
		[]byte(s), // ERROR "does not escape"
		[]byte(s), // ERROR "does not escape" "zero-copy"
	)
}
