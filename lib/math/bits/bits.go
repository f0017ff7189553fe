// Package bits counts and rearranges the bits of unsigned integers, and does arithmetic on
// numbers of two words. The compiler turns most of these functions into single instructions.
package bits

// UintSize is the width of uint.
const UintSize = 64

// Len64 returns the number of bits needed to write x, which is 0 for 0.
func Len64(x uint64) (n int) {
	for step := 32; step > 0; step >>= 1 {
		if x>>step != 0 {
			x >>= step
			n += step
		}
	}
	return n + int(x)
}

func Len(x uint) int     { return Len64(uint64(x)) }
func Len32(x uint32) int { return Len64(uint64(x)) }
func Len16(x uint16) int { return Len64(uint64(x)) }
func Len8(x uint8) int   { return Len64(uint64(x)) }

// LeadingZeros64 returns the number of zeros above the highest one bit, which is 64 for 0.
func LeadingZeros64(x uint64) int { return 64 - Len64(x) }

func LeadingZeros(x uint) int     { return 64 - Len(x) }
func LeadingZeros32(x uint32) int { return 32 - Len32(x) }
func LeadingZeros16(x uint16) int { return 16 - Len16(x) }
func LeadingZeros8(x uint8) int   { return 8 - Len8(x) }

// TrailingZeros64 returns the number of zeros below the lowest one bit, which is 64 for 0.
func TrailingZeros64(x uint64) int { return Len64((x - 1) &^ x) }

func TrailingZeros(x uint) int     { return TrailingZeros64(uint64(x)) }
func TrailingZeros32(x uint32) int { return TrailingZeros64(uint64(x) | 1<<32) }
func TrailingZeros16(x uint16) int { return TrailingZeros64(uint64(x) | 1<<16) }
func TrailingZeros8(x uint8) int   { return TrailingZeros64(uint64(x) | 1<<8) }

// OnesCount64 returns the number of one bits.
func OnesCount64(x uint64) int {
	pairs := x - x>>1&0x5555555555555555
	nibbles := pairs&0x3333333333333333 + pairs>>2&0x3333333333333333
	bytes := (nibbles + nibbles>>4) & 0x0F0F0F0F0F0F0F0F
	return int(bytes * 0x0101010101010101 >> 56)
}

func OnesCount(x uint) int     { return OnesCount64(uint64(x)) }
func OnesCount32(x uint32) int { return OnesCount64(uint64(x)) }
func OnesCount16(x uint16) int { return OnesCount64(uint64(x)) }
func OnesCount8(x uint8) int   { return OnesCount64(uint64(x)) }

// RotateLeft64 rotates x left by k bits, or right by -k.
func RotateLeft64(x uint64, k int) uint64 { return x<<(k&63) | x>>(-k&63) }

func RotateLeft(x uint, k int) uint       { return uint(RotateLeft64(uint64(x), k)) }
func RotateLeft32(x uint32, k int) uint32 { return x<<(k&31) | x>>(-k&31) }
func RotateLeft16(x uint16, k int) uint16 { return x<<(k&15) | x>>(-k&15) }
func RotateLeft8(x uint8, k int) uint8    { return x<<(k&7) | x>>(-k&7) }

// exchange swaps each group of bits under mask with the group `width` bits above it.
func exchange(x, mask uint64, width uint) uint64 { return x&mask<<width | x>>width&mask }

// ReverseBytes64 returns x with its bytes in the opposite order.
func ReverseBytes64(x uint64) uint64 {
	x = exchange(exchange(x, 0x00FF00FF00FF00FF, 8), 0x0000FFFF0000FFFF, 16)
	return x<<32 | x>>32
}

func ReverseBytes(x uint) uint       { return uint(ReverseBytes64(uint64(x))) }
func ReverseBytes32(x uint32) uint32 { return uint32(ReverseBytes64(uint64(x)) >> 32) }
func ReverseBytes16(x uint16) uint16 { return uint16(ReverseBytes64(uint64(x)) >> 48) }

// Reverse64 returns x with its bits in the opposite order.
func Reverse64(x uint64) uint64 {
	x = exchange(x, 0x5555555555555555, 1)
	x = exchange(x, 0x3333333333333333, 2)
	return ReverseBytes64(exchange(x, 0x0F0F0F0F0F0F0F0F, 4))
}

func Reverse(x uint) uint       { return uint(Reverse64(uint64(x))) }
func Reverse32(x uint32) uint32 { return uint32(Reverse64(uint64(x)) >> 32) }
func Reverse16(x uint16) uint16 { return uint16(Reverse64(uint64(x)) >> 48) }
func Reverse8(x uint8) uint8    { return reversedHalves[x&15]<<4 | reversedHalves[x>>4] }

const reversedHalves = "\x00\x08\x04\x0c\x02\x0a\x06\x0e\x01\x09\x05\x0d\x03\x0b\x07\x0f"
