// errorcheck -m=2 -l

package p

type box struct{ p *int }

var global *box

func keep(b *box) { global = b } // ERROR "leaking param: b"

func indirect() {
	n := 1        // ERROR "moved to heap: n" "n escapes to heap: its address is passed to keep\n\tflow: assigned to p at .*:13:\d+\n"
	p := &n       //
	b := new(box) // ERROR "new\(box\) escapes to heap"
	b.p = p
	keep(b)
}

func snapshot(b []byte, f func()) byte { // ERROR "does not escape"
	s := string(b) // ERROR "does not escape" "string\(b\) copies: the call to the function value f may change the bytes at .*:21:"
	f()
	return s[0]
}
