package bits

// Add64 returns x + y + carry and the carry out of it. The carry in must be 0 or 1.
func Add64(x, y, carry uint64) (sum, carryOut uint64) {
	// Adding the halves leaves room for the carry in the top bit.
	return x + y + carry, (x>>1 + y>>1 + (x&1+y&1+carry)>>1) >> 63
}

func Add32(x, y, carry uint32) (sum, carryOut uint32) {
	wide := uint64(x) + uint64(y) + uint64(carry)
	return uint32(wide), uint32(wide >> 32)
}

func Add(x, y, carry uint) (sum, carryOut uint) {
	return asUints(Add64(uint64(x), uint64(y), uint64(carry)))
}

func asUints(a, b uint64) (uint, uint) { return uint(a), uint(b) }

// Sub64 returns x - y - borrow and the borrow out of it. The borrow in must be 0 or 1.
func Sub64(x, y, borrow uint64) (diff, borrowOut uint64) {
	diff, carry := Add64(x, ^y, borrow^1)
	return diff, carry ^ 1
}

func Sub32(x, y, borrow uint32) (diff, borrowOut uint32) {
	wide := uint64(x) - uint64(y) - uint64(borrow)
	return uint32(wide), uint32(wide >> 63)
}

func Sub(x, y, borrow uint) (diff, borrowOut uint) {
	return asUints(Sub64(uint64(x), uint64(y), uint64(borrow)))
}

// Mul64 returns both words of the product of x and y.
func Mul64(x, y uint64) (hi, lo uint64) {
	xHigh, xLow, yHigh, yLow := x>>32, x&0xFFFFFFFF, y>>32, y&0xFFFFFFFF
	cross := xHigh * yLow
	middle := xLow*yLow>>32 + cross&0xFFFFFFFF + xLow*yHigh
	return xHigh*yHigh + cross>>32 + middle>>32, x * y
}

func Mul32(x, y uint32) (hi, lo uint32) {
	wide := uint64(x) * uint64(y)
	return uint32(wide >> 32), uint32(wide)
}

func Mul(x, y uint) (hi, lo uint) { return asUints(Mul64(uint64(x), uint64(y))) }

// overflowError is a runtime.Error.
type overflowError struct{}

func (overflowError) Error() string { return "runtime error: integer overflow" }
func (overflowError) RuntimeError() {}

// checkQuotientFits panics unless a number with the upper word hi can be divided by y.
func checkQuotientFits(hi, y uint64) {
	if hi >= y {
		_ = hi / y // a zero divisor has its own panic
		panic(overflowError{})
	}
}

// Div64 divides the two-word number (hi, lo) by y. It panics if y <= hi.
func Div64(hi, lo, y uint64) (quo, rem uint64) {
	checkQuotientFits(hi, y)
	if hi == 0 {
		return lo / y, lo % y // a product, where y is a constant
	}
	return divideWide(hi, lo, y)
}

// divideWide is Div64 where hi < y.
func divideWide(hi, lo, y uint64) (quo, rem uint64) {
	shift := LeadingZeros64(y)
	hi, lo, y = hi<<shift|lo>>(64-shift), lo<<shift, y<<shift
	upper, rem := divideDigit(hi, lo>>32, y)
	lower, rem := divideDigit(rem, lo&0xFFFFFFFF, y)
	return upper<<32 | lower, rem >> shift
}

// divideDigit is one step of long division in base 2^32: it divides rest*2^32 + digit by y, where
// rest < y and y has its top bit set. The estimate from y's upper digit is at most two too large.
func divideDigit(rest, digit, y uint64) (quo, rem uint64) {
	quo = min(rest/(y>>32), 0xFFFFFFFF)
	productHigh, productLow := Mul64(quo, y)
	rem, borrow := Sub64(rest<<32|digit, productLow, 0)
	for above := rest>>32 - productHigh - borrow; above != 0; quo-- {
		var carry uint64
		rem, carry = Add64(rem, y, 0)
		above += carry
	}
	return quo, rem
}

func Div32(hi, lo, y uint32) (quo, rem uint32) {
	checkQuotientFits(uint64(hi), uint64(y))
	wide := uint64(hi)<<32 | uint64(lo)
	return uint32(wide / uint64(y)), uint32(wide % uint64(y))
}

func Div(hi, lo, y uint) (quo, rem uint) {
	return asUints(Div64(uint64(hi), uint64(lo), uint64(y)))
}

// Rem64 returns the remainder of (hi, lo) divided by y. It panics only if y is 0.
func Rem64(hi, lo, y uint64) uint64 {
	_, rem := Div64(hi%y, lo, y)
	return rem
}

func Rem32(hi, lo, y uint32) uint32 { return uint32((uint64(hi)<<32 | uint64(lo)) % uint64(y)) }
func Rem(hi, lo, y uint) uint       { return uint(Rem64(uint64(hi), uint64(lo), uint64(y))) }
