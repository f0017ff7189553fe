// What the machine-independent passes take out of the code.
package p

type point struct{ x, y int }

type body struct {
	at, speed point
	tags      [6]int
}

func Forwarded(p *point, weights []float64) int {
	p.x = 7
	weights[0] = 1
	return p.x * 6 // amd64:"mov.* \$42",-"imul"
}

func Overwritten(p *point, v int) {
	p.y = 0
	p.x = 12345 // amd64:-".*12345"
	p.x = v
}

func OneField(all []body) (sum int) {
	for _, b := range all { // amd64:-"movups",-"call"
		sum += b.speed.y
	}
	return sum
}

func IsDigit(c byte) bool {
	if c >= '0' && c <= '9' { // amd64:"cmp.* \$9,",-"cmp.* \$57,"
		return true
	}
	println()
	return false
}

func Larger(a, b int) int {
	if a < b { // amd64:"cmov",-"j"
		a = b
	}
	return a
}

func Skip(s []byte, n int) byte {
	return s[n:][0] // amd64:-"sar",-"neg"
}

func Quotient(a, b int) int {
	if a < 0 || b <= 0 {
		return 0
	}
	return a / b // amd64:-"idiv",-"cqto"
}
