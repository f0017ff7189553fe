// Common ways of writing things that have a shorter form, and their near misses.
package p

import (
	"math"
	"math/bits"
	"unsafe"
)

func Factor(a, n int) int {
	return a*n + 19*n // amd64:1"imul"
}

func FactorShared(a, b, n int) (int, int) {
	product := a * n
	return product, product + b*n // amd64:1"imul",1"add|lea"
}

func Negations(a, b int) int {
	return -a * -b // amd64:"imul",-"neg"
}

func DeMorgan(x, y int) int {
	return ^x | ^y // amd64:"andq",1"notq"
}

func ShiftMaskShift(x uint64) uint64 {
	return x >> 20 & 0x7f << 8 // amd64:"shrq \$12",-"shl"
}

func Eleven(x int) int {
	return x * 11 // amd64:2"leaq",-"imul"
}

func Root(x float32) float32 {
	return float32(math.Sqrt(float64(x))) // amd64:"sqrtss",-"cvt"
}

func RootOfDouble(x float64) float32 {
	return float32(math.Sqrt(x)) // amd64:"sqrtsd"
}

func Rotate(x uint16, n uint) uint16 {
	n &= 15
	return x<<n | x>>(16-n) // amd64:"rolw",-"sh"
}

func RotateTooFar(x uint16, n uint) uint16 {
	n &= 31
	return x<<n | x>>(16-n) // amd64:-"rol"
}

func Leading(x uint32) int {
	return bits.LeadingZeros32(x) // amd64/v3:"lzcntl",-"sub"
}

func LowMask(x uint64) uint64 {
	return x ^ (x - 1) // amd64/v3:"blsmskq"
}

func IfNaN(x float64, f func()) {
	if x != x { // amd64:"jn?p",-"jn?e"
		f()
	}
}

func IfBlank(c byte, f func()) {
	if c == ' ' || c == '\t' || c == '\n' || c == '\r' { // amd64:"btq",1"cmp"
		f()
	}
}

func IfExponent(c byte, f func()) {
	if c == 'e' || c == 'E' { // amd64:"orl",1"cmp"
		f()
	}
}

func Order(x, y string) int {
	if x < y {
		return -1
	}
	if x > y { // amd64:-"call"
		return 1
	}
	return 0
}

func IsFood(s string) bool {
	food := "food"
	return s == food // amd64:-"call"
}

func Holds(x any, p *int) bool {
	return p == x // amd64:-"call"
}

func Joined(a, b string) []byte {
	return []byte(a + b) // amd64:"call runtime.concatbytes",-"call runtime.(concatstrings|stringto)"
}

func Empty(m map[string]int) {
	for k := range m { // amd64:"call runtime.mapclear"
		delete(m, k)
	}
}

func EmptyFloats(m map[float64]int) {
	for k := range m { // amd64:-"call runtime.mapclear"
		delete(m, k)
	}
}

type node struct {
	left, right *node
	key, value  int
}

func Reset(n *node) {
	*n = node{} // amd64:2"movups",-"movq"
}

func NewNode() *node {
	return &node{} // amd64:"addq \$32, %fs:",-"call runtime.newscan"
}

func UpperHalf(s []int) []int {
	return s[(len(s)+1)/2:] // amd64:-"call"
}

func ViewOfBytes(b []byte) string {
	return unsafe.String(unsafe.SliceData(b), len(b)) // amd64:-"cmp|test"
}

func ViewWithOtherLength(b, c []byte) string {
	return unsafe.String(unsafe.SliceData(b), len(c)) // amd64:"cmp|test"
}
