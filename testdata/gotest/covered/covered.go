// Package covered has each kind of statement that ends a block of coverage.
package covered

var initial = func() int { return 1 }()

func empty() {}

func _() { empty() }

func Branches(x int) (y int) {
	y = initial
	if x > 1 {
		y++
	} else if z := func() int { return 2 }(); z < x {
		panic("never")
		y--
	} else {
	}
	if x == 1 {
	} else {
		y += len("é")
	}
outer:
	for i := 0; i < x; i++ {
		continue outer
	}
	y = 0
again:
twice:
	y++
	if y < 2 {
		goto again
	}
	if y < 3 {
		goto twice
	}
	defer func() { y++ }()
	{
		empty()
	}
	return y +
		1
}

func Clauses[T any](value T, c chan int) {
	switch {
	}
	switch n := len(c); {
	case n > 1:
	case n < 0, func() bool { return true }():
		empty()
		fallthrough
	default:
		const one = 1
		_ = []int{one: 2}[:one]
	}
	switch any(value).(type) {
	case string:
		empty()
	}
	select {
	case <-c:
		empty()
	default:
	}
	var cells [1]int
	for cells[func() int { return 0 }()] = range 2 {
	}
	goto end
end:
}
