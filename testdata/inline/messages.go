// errorcheck -m

package p

func add(a, b int) int { return a + b } // ERROR "^can inline add$"

//go:noinline
func pinned(a int) int { return add(a, 1) } // ERROR "^inlining call to add$"

func recovers() { recover() }

//go:noinline
func callsNeither() {
	pinned(1)
	recovers()
}

func times(n int, f func(int)) { // ERROR "can inline times" "f does not escape"
	for i := range n {
		f(i)
	}
}

//go:noinline
func closure() (sum int) {
	times(9, func(i int) { sum += i }) // ERROR "inlining call to times" "inlining call to closure.func1"
	return sum
}

func down(n int, f func(int) bool) bool { // ERROR "f does not escape"
	return n > 0 && f(n) && down(n-1, f) // ERROR "inlining call to down"
}

//go:noinline
func specialized(limit int) bool {
	return down(9, func(i int) bool { return i < limit }) // ERROR "specializing down" "func literal does not escape"
}

type sized interface{ size() int }

type cell struct{ n int }

func (c *cell) size() int { return c.n } // ERROR "can inline \(\*cell\).size" "c does not escape"

//go:noinline
func certain() int {
	var s sized = &cell{} // ERROR "does not escape"
	return s.size()       // ERROR "devirtualizing s.size to \*p.cell" "inlining call to"
}

//go:noinline
func likely(s sized) int { // ERROR "leaking param: s"
	return s.size() // ERROR "testing for a call to \(\*cell\).size" "inlining call to"
}

// Outside loops, copying a function that both loops and calls would save nothing that shows.
func busy(s []int) (sum int) { // ERROR "can inline busy" "s does not escape"
	for i, v := range s {
		if v > 9 {
			s[i] = v / 2
		}
		sum += pinned(v) * pinned(i)
	}
	return sum
}

//go:noinline
func busyOnce(s []int) int { return busy(s) } // ERROR "s does not escape"

//go:noinline
func busyOften(rows [][]int) (sum int) { // ERROR "rows does not escape"
	for _, row := range rows {
		sum += busy(row) // ERROR "inlining call to busy"
	}
	return sum
}
