package binary

// A varint stores seven bits in each byte, lowest first, and sets the top bit of all bytes but the
// last. Signed numbers are first interleaved as 0, -1, 1, -2 and so on.

import (
	"errors"
	"io"
)

// The longest encodings of integers of 16, 32 and 64 bits.
const (
	MaxVarintLen16 = 3
	MaxVarintLen32 = 5
	MaxVarintLen64 = 10
)

const more = 0x80

var errVarintOverflow = errors.New("binary: varint overflows a 64-bit integer")

func interleave(x int64) uint64   { return uint64(x<<1 ^ x>>63) }
func deinterleave(x uint64) int64 { return int64(x>>1 ^ -(x & 1)) }

// AppendUvarint appends the encoding of x.
func AppendUvarint(buf []byte, x uint64) []byte {
	for ; x >= more; x >>= 7 {
		buf = append(buf, byte(x)|more)
	}
	return append(buf, byte(x))
}

// PutUvarint encodes x at the start of buf, which must be long enough, and returns the length.
func PutUvarint(buf []byte, x uint64) int {
	for n := 0; ; n, x = n+1, x>>7 {
		if x < more {
			buf[n] = byte(x)
			return n + 1
		}
		buf[n] = byte(x) | more
	}
}

// Uvarint decodes the start of buf, and returns the number and its length. The length is 0 if buf
// ends too soon, and minus the number of bytes read on overflow.
func Uvarint(buf []byte) (uint64, int) {
	x := uint64(0)
	for i, b := range buf {
		if i >= MaxVarintLen64-1 && (i == MaxVarintLen64 || b > 1 && b < more) {
			return 0, -(i + 1)
		}
		x |= uint64(b&^more) << (7 * uint(i) & 63)
		if b < more {
			return x, i + 1
		}
	}
	return 0, 0
}

// ReadUvarint decodes a number from r. The error is io.EOF only if no byte was read.
func ReadUvarint(r io.ByteReader) (uint64, error) {
	x := uint64(0)
	for shift := uint(0); shift < 64; shift += 7 {
		b, err := r.ReadByte()
		if err == io.EOF && shift > 0 {
			err = io.ErrUnexpectedEOF
		}
		if err != nil {
			return x, err
		}
		if shift == 63 && b > 1 && b < more {
			break
		}
		if x |= uint64(b&^more) << shift; b < more {
			return x, nil
		}
	}
	return x, errVarintOverflow
}

// AppendVarint is AppendUvarint for a signed number.
func AppendVarint(buf []byte, x int64) []byte { return AppendUvarint(buf, interleave(x)) }

// PutVarint is PutUvarint for a signed number.
func PutVarint(buf []byte, x int64) int { return PutUvarint(buf, interleave(x)) }

// Varint is Uvarint for a signed number.
func Varint(buf []byte) (int64, int) {
	x, length := Uvarint(buf)
	return deinterleave(x), length
}

// ReadVarint is ReadUvarint for a signed number.
func ReadVarint(r io.ByteReader) (int64, error) {
	x, err := ReadUvarint(r)
	return deinterleave(x), err
}
