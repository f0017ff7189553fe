// Package constanttime compares and chooses by arithmetic alone, so that the time taken does not
// depend on secrets. Go's own version works only as an intrinsic of gc.
package constanttime

// isNonzero returns 1 or 0: only zero has the top bit clear both in itself and in its negation.
func isNonzero(n int) int { return int(uint(n|-n) >> 63) }

// Select returns y if v is 0, and otherwise x.
func Select(v, x, y int) int { return y ^ (x^y)&-isNonzero(v) }

// Eq returns 1 if x == y, and otherwise 0.
func Eq(x, y int32) int { return 1 ^ isNonzero(int(x^y)) }

// ByteEq is Eq for bytes.
func ByteEq(x, y uint8) int { return Eq(int32(x), int32(y)) }

// LessOrEq returns 1 if x <= y, and otherwise 0.
func LessOrEq(x, y int) int {
	difference := y - x
	isBelow := difference ^ (y^x)&(difference^y) // the sign of y-x, corrected for overflow
	return 1 ^ int(uint(isBelow)>>63)
}
