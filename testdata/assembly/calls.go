// with: calls_amd64.s
// Go calls assembly, and assembly calls and jumps to Go, with every kind of argument.
package main

import "fmt"

type mixed struct {
	flag  bool
	small int16
	ratio float32
	name  string
}

type wide struct{ words [9]int64 }

func narrow(a int8, b uint16, c bool, d int32, e float32, f float64) (int64, float64)
func sumOfMany(a, b, c, d, e, f, gg, h, i, j int, x0, x1, x2, x3, x4, x5, x6, x7, x8 float64, x9 float32) (int, float64)
func swapEnds(before byte, value wide, after [3]byte) ([3]byte, wide)
func lengths(m mixed, s []byte, v any) (name, capacity int, small int16)
func overwriteRegisters()
func overwriteRawly()
func fibonacci(n int) int
func callBack(a, b, c, d, e, f, g, h, i int, last int8, ratio float32) (int, float32)
func jumpBack(value wide, m mixed) (wide, string)
func returnInto(n int) int
func pushes(a, b int) int
func throughTable(index, n int) int
func callClosure(f func(a, b int) int, a, b int) int
func copyBytes(to, from []byte)

func sumInGo(a, b, c, d, e, f, g, h, i int, last int8, ratio float32) (int, float32) {
	return a + 2*b + 3*c + 4*d + 5*e + 6*f + 7*g + 8*h + 9*i + int(last), ratio * 2
}

func doubleInGo(value wide, m mixed) (wide, string) {
	for i := range value.words {
		value.words[i] *= int64(m.small)
	}
	return value, m.name + "!"
}

func negateInGo(n int) int { return -n }

// Its variables live in callee-saved registers across the calls.
//
//go:noinline
func survives(a, b, c, d, e int) int {
	for range 3 {
		overwriteRegisters()
		overwriteRawly()
		a, b, c, d, e = b+1, c+2, d+3, e+4, a+5
	}
	return a + 10*b + 100*c + 1000*d + 10000*e
}

func main() {
	whole, fraction := narrow(-3, 65535, true, -70000, 1.5, 2.25)
	fmt.Println(whole, fraction == 3.75)
	sum, floats := sumOfMany(1, 2, 3, 4, 5, 6, 7, 8, 900, 1000, 1, 0, 0, 0, 0, 0, 0, 2, 30, 400)
	fmt.Println(sum, int(floats))

	value := wide{[9]int64{1, 2, 3, 4, 5, 6, 7, 8, 9}}
	tail, swapped := swapEnds(7, value, [3]byte{10, 20, 30})
	fmt.Println(tail[0], tail[2], swapped.words[0], swapped.words[8], value.words[0])
	m := mixed{true, -3, 0.5, "name"}
	fmt.Println(lengths(m, make([]byte, 2, 11), 5))
	fmt.Println(survives(1, 2, 3, 4, 5))

	asValue := fibonacci
	defer func() { fmt.Println(asValue(10)) }()
	fmt.Println(fibonacci(20))
	total, doubled := callBack(1, 2, 3, 4, 5, 6, 7, 8, 9, -100, 1.5)
	fmt.Println(total, int(doubled))
	scaled, name := jumpBack(value, m)
	fmt.Println(scaled.words[0], scaled.words[8], name, value.words[8])
	fmt.Println(returnInto(42), pushes(50, 8))
	fmt.Println(throughTable(0, 12), throughTable(1, 12))
	fmt.Println(callClosure(func(a, b int) int { return a*sum - b }, 2, 3))
	text := []byte("........")
	copyBytes(text, []byte("copied"))
	fmt.Println(string(text))
}
