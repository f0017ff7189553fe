// What the back end folds into one instruction, and what it leaves out.
package p

import (
	"math"
	"math/bits"
)

type point struct{ x, y, z int }

func Bump(p *point) {
	p.y += 3 // amd64:"addq \$3, 8\(%rdi\)",-"cmp",-"mov"
}

func Field(points *[8]point, i int) int {
	return points[i&7].z // amd64:"movq 16\(%r\w+,%r\w+,8\)",-"imul",-"shl"
}

func Linear(x, y int) int {
	return x + 4*y + 7 // amd64:"leaq",-"shl",-"imul"
}

func Widen(x, y uint32) uint64 {
	return uint64(x ^ y) // amd64:"xorl",-"movl"
}

func HasBit(set uint64, n uint) bool {
	return set&(1<<(n&63)) != 0 // amd64:"btq",-"shl"
}

func HasFlag(word uint64) bool {
	return word>>60&1 == 1 // amd64:"btq \$60",-"shr"
}

func WithTopBit(word uint64) uint64 {
	return word | 1<<63 // amd64:"btsq \$63",-"movabs"
}

func Remainder(high, low, by uint64) uint64 {
	_, rem := bits.Div64(high, low, by) // amd64:"divq",-"mul"
	return rem
}

func Larger(x, y int) int {
	return max(x, y) // amd64:"cmov",-"j"
}

func Convert(x int) float64 {
	return float64(x) // amd64:"xorps","cvtsi2sd"
}

func Floor(x float64) float64 {
	return math.Floor(x) // amd64:"roundsd" amd64/v2:"roundsd",-"cmp"
}

func Ones(x uint64) int {
	return bits.OnesCount64(x) // amd64:"popcnt" amd64/v2:"popcnt",-"cmp"
}

func WithoutLowest(x, y uint64, n uint) uint64 {
	return (x & (x - 1)) &^ (y >> (n & 63)) // amd64/v3:"blsr","andn","shrx"
}

func Add128(xHigh, xLow, yHigh, yLow uint64) (high, low uint64) {
	low, carry := bits.Add64(xLow, yLow, 0)   // amd64:"addq",-"set"
	high, _ = bits.Add64(xHigh, yHigh, carry) // amd64:"adcq",-"bt"
	return high, low
}

func Blank(c byte) int {
	switch c { // amd64:"btq",-"jmp \*"
	case ' ', '\t', '\r', ',':
		return Ones(1)
	}
	return Larger(int(c), 40)
}
