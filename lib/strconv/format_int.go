package strconv

import "math/bits"

const (
	lowerDigits = "0123456789abcdefghijklmnopqrstuvwxyz"
	upperDigits = "0123456789ABCDEF"
	digitPairs  = "00010203040506070809101112131415161718192021222324" +
		"25262728293031323334353637383940414243444546474849" +
		"50515253545556575859606162636465666768697071727374" +
		"75767778798081828384858687888990919293949596979899"
)

// decimalSpace holds the digits of a uint64, written eight at a time, and a sign.
type decimalSpace [24]byte

// eightDigits spreads n < 1e8 over the bytes of a word, with the leading digit in the low byte.
// Each step halves every lane at once, dividing by multiplication.
func eightDigits(n uint64) uint64 {
	fours := n/1e4 | n%1e4<<32
	high := fours * 10486 >> 20 & 0x0000007f_0000007f
	pairs := high | (fours-100*high)<<16
	tens := pairs * 103 >> 10 & 0x000f_000f_000f_000f
	return tens | (pairs-10*tens)<<8
}

func storeDigits(to *[8]byte, digits uint64) {
	w := digits | 0x30303030_30303030
	to[0], to[1], to[2], to[3] = byte(w), byte(w>>8), byte(w>>16), byte(w>>24)
	to[4], to[5], to[6], to[7] = byte(w>>32), byte(w>>40), byte(w>>48), byte(w>>56)
}

// fill writes n at the end of the space and returns the index of its first digit.
func (space *decimalSpace) fill(n uint64) int {
	at := 16
	if n >= 1e8 {
		storeDigits((*[8]byte)(space[16:]), eightDigits(n%1e8))
		n /= 1e8
		at = 8
		if n >= 1e8 {
			storeDigits((*[8]byte)(space[8:]), eightDigits(n%1e8))
			n /= 1e8
			at = 0
		}
	}
	digits := eightDigits(n)
	storeDigits((*[8]byte)(space[at:]), digits)
	return at + bits.TrailingZeros64(digits|1<<56)>>3
}

func (space *decimalSpace) signed(magnitude uint64, negative bool) []byte {
	start := space.fill(magnitude)
	if negative {
		start--
		space[start] = '-'
	}
	return space[start:]
}

// radixSpace holds 64 binary digits and a sign.
type radixSpace [65]byte

func (space *radixSpace) signed(magnitude uint64, negative bool, base int) []byte {
	if base < 2 || base > 36 {
		panic("strconv: illegal AppendInt/FormatInt base")
	}
	radix := uint64(base)
	at := len(space) - 1
	if radix&(radix-1) == 0 {
		for width := uint(bits.TrailingZeros64(radix)) & 7; magnitude >= radix; at-- {
			space[at] = lowerDigits[magnitude&(radix-1)]
			magnitude >>= width
		}
	}
	for ; magnitude >= radix; at-- {
		space[at] = lowerDigits[magnitude%radix]
		magnitude /= radix
	}
	space[at] = lowerDigits[magnitude]
	if negative {
		at--
		space[at] = '-'
	}
	return space[at:]
}

// belowHundred returns the digits of n without allocating.
func belowHundred(n uint64) string {
	if n < 10 {
		return lowerDigits[n : n+1]
	}
	return digitPairs[2*n : 2*n+2]
}

func absolute(i int64) uint64 {
	if i < 0 {
		return -uint64(i)
	}
	return uint64(i)
}

func formatInteger(magnitude uint64, negative bool, base int) string {
	if base != 10 {
		var space radixSpace
		return string(space.signed(magnitude, negative, base))
	}
	if magnitude < 100 && !negative {
		return belowHundred(magnitude)
	}
	var space decimalSpace
	return string(space.signed(magnitude, negative))
}

func appendInteger(dst []byte, magnitude uint64, negative bool, base int) []byte {
	if base != 10 {
		var space radixSpace
		return append(dst, space.signed(magnitude, negative, base)...)
	}
	if magnitude < 100 && !negative {
		if magnitude < 10 {
			return append(dst, '0'+byte(magnitude))
		}
		return append(dst, digitPairs[2*magnitude], digitPairs[2*magnitude+1])
	}
	var space decimalSpace
	return append(dst, space.signed(magnitude, negative)...)
}

// Itoa returns i in decimal.
func Itoa(i int) string { return formatInteger(absolute(int64(i)), i < 0, 10) }

// FormatInt returns i in a base from 2 to 36, with lower-case letters.
func FormatInt(i int64, base int) string { return formatInteger(absolute(i), i < 0, base) }

// FormatUint returns i in a base from 2 to 36, with lower-case letters.
func FormatUint(i uint64, base int) string { return formatInteger(i, false, base) }

// AppendInt appends FormatInt(i, base) to dst.
func AppendInt(dst []byte, i int64, base int) []byte {
	return appendInteger(dst, absolute(i), i < 0, base)
}

// AppendUint appends FormatUint(i, base) to dst.
func AppendUint(dst []byte, i uint64, base int) []byte {
	return appendInteger(dst, i, false, base)
}
