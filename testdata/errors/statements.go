// errorcheck -e

// Assignments, control flow and labels.
package p

func pair() (int, int) { return 0, 0 }

type cell struct{ value int }

func assignments(n int, text string, cells map[int]cell, out chan<- int) {
	n = "a" // ERROR "cannot use .a. .* as int value in assignment"
	n = pair() // ERROR "assignment mismatch: 1 variable but pair returns 2 values"
	n, text = 1 // ERROR "assignment mismatch: 2 variables but 1 value"
	_, n = cells[0] // ERROR "cannot use cells\[0\] .* as int value in assignment"
	text[0] = 1 // ERROR "cannot assign to text\[0\] \(neither addressable nor a map index expression\)"
	cells[0].value++ // ERROR "cannot assign to struct field cells\[0\]\.value in map"
	text++ // ERROR "invalid operation: text\+\+ \(non-numeric type string\)"
	n += text // ERROR "invalid operation: n \+= text \(mismatched types int and string\)"
	n := 1 // ERROR "no new variables on left side of :="
	_ = nil // ERROR "use of untyped nil in assignment to _ identifier"
	out <- text // ERROR "cannot use text .* as int value in send"
	<-out // ERROR "invalid operation: cannot receive from send-only channel chan<- int out"
	n == 1 // ERROR "n == 1 .* is not used"
	idle := 1 // ERROR "declared and not used: idle"
	idle = 2
	go len(text) // ERROR "go discards result of len\(text\)"
	defer int(n) // ERROR "defer requires function call, not conversion int\(n\)"
	go n // ERROR "expression in go must be function call"
}

func loops(n int, real float64, list []int, events chan int, wrong func(int)) {
	if n { // ERROR "non-boolean condition in if statement"
	}
	for range real { // ERROR "cannot range over real"
	}
	for range wrong { // ERROR "cannot range over wrong.*: func must be func\(yield func\(\.\.\.\) bool\): argument is not func"
	}
	for _, _ = range n { // ERROR "range over n .* permits only one iteration variable"
	}
	for _, _ = range events { // ERROR "range over events .* permits only one iteration variable"
	}
	for real = range list { // ERROR "cannot use real .* as float64 value in assignment"
	}
}

func switches(n int, box any, err error, list []int, events chan int) {
	switch n {
	case 1, 2:
	case 2: // ERROR "duplicate case 2 .* in expression switch"
	case "a": // ERROR "cannot convert .a. .* to type int"
	default:
	default: // ERROR "multiple defaults"
	}
	switch list {
	case nil:
	case list: // ERROR "invalid case list in switch on list \(slice can only be compared to nil\)"
	}
	switch unused := box.(type) { // ERROR "unused declared and not used"
	case int:
	case int: // ERROR "duplicate case int in type switch"
		fallthrough // ERROR "cannot fallthrough in type switch"
	default:
	}
	switch err.(type) {
	case cell: // ERROR "impossible type switch case: cell"
	}
	switch n.(type) { // ERROR "n .* is not an interface"
	}
	select {
	case events: // ERROR "select case must be send or receive \(possibly with assignment\)"
	}
}

func labels(n int) {
idle: // ERROR "label idle defined and not used"
	goto missing // ERROR "label missing not defined"
	goto inner // ERROR "goto inner jumps into block"
	goto after // ERROR "goto after jumps over declaration of late"
	late := n
after:
	if late > 0 {
	inner:
		break // ERROR "break is not in a loop, switch, or select"
	}
	for {
		continue after // ERROR "invalid continue label after"
	}
	continue // ERROR "continue is not in a loop"
	switch {
	default:
		fallthrough // ERROR "cannot fallthrough final case in switch"
	}
}

func returns(n int) (result int) {
	if n == 0 {
		return 1, 2 // ERROR "too many return values"
	}
	if result := n; result == 1 {
		return // ERROR "result parameter result not in scope at return"
	}
outer:
	for {
		for {
			break outer
		}
	}
} // ERROR "missing return"

func ends(n int) int {
	for {
		switch n {
		case 0:
			break
		}
	}
}
