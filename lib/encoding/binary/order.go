// Package binary converts numbers, and arrays and structs of them, to bytes and back.
package binary

import "math/bits"

// ByteOrder reads and writes unsigned integers at the start of a slice. Each width has a pair of
// methods that undo each other. They ignore later bytes, and panic if the slice is too short.
type ByteOrder interface {
	String() string // the order's name

	Uint16(from []byte) uint16
	PutUint16(to []byte, value uint16)

	Uint32(from []byte) uint32
	PutUint32(to []byte, value uint32)

	Uint64(from []byte) uint64
	PutUint64(to []byte, value uint64)
}

// AppendByteOrder adds an unsigned integer's bytes to the end of a slice, growing it as append does.
type AppendByteOrder interface {
	String() string // the order's name

	AppendUint16(to []byte, value uint16) []byte
	AppendUint32(to []byte, value uint32) []byte
	AppendUint64(to []byte, value uint64) []byte
}

// The names of these types are part of the API.
type (
	littleEndian struct{}
	bigEndian    struct{}
	nativeEndian struct{ littleEndian }
)

// The byte orders. Each is a ByteOrder and an AppendByteOrder.
var (
	LittleEndian littleEndian
	BigEndian    bigEndian
	NativeEndian nativeEndian
)

// Each accessor touches its last byte first, so that a short slice fails one bounds check before
// anything is written. The compiler merges the byte accesses into one.

func (littleEndian) Uint16(b []byte) uint16 { return uint16(b[1])<<8 | uint16(b[0]) }

func (littleEndian) Uint32(b []byte) uint32 {
	return uint32(b[3])<<24 | uint32(b[2])<<16 | uint32(b[1])<<8 | uint32(b[0])
}

func (littleEndian) Uint64(b []byte) uint64 {
	return uint64(b[7])<<56 | uint64(b[6])<<48 | uint64(b[5])<<40 | uint64(b[4])<<32 |
		uint64(b[3])<<24 | uint64(b[2])<<16 | uint64(b[1])<<8 | uint64(b[0])
}

func (littleEndian) PutUint16(b []byte, v uint16) {
	_ = b[1]
	b[0], b[1] = byte(v), byte(v>>8)
}

func (littleEndian) PutUint32(b []byte, v uint32) {
	_ = b[3]
	b[0], b[1], b[2], b[3] = byte(v), byte(v>>8), byte(v>>16), byte(v>>24)
}

func (littleEndian) PutUint64(b []byte, v uint64) {
	_ = b[7]
	b[0], b[1], b[2], b[3] = byte(v), byte(v>>8), byte(v>>16), byte(v>>24)
	b[4], b[5], b[6], b[7] = byte(v>>32), byte(v>>40), byte(v>>48), byte(v>>56)
}

func (littleEndian) AppendUint16(b []byte, v uint16) []byte { return append(b, byte(v), byte(v>>8)) }

func (littleEndian) AppendUint32(b []byte, v uint32) []byte {
	return append(b, byte(v), byte(v>>8), byte(v>>16), byte(v>>24))
}

func (littleEndian) AppendUint64(b []byte, v uint64) []byte {
	return append(b, byte(v), byte(v>>8), byte(v>>16), byte(v>>24),
		byte(v>>32), byte(v>>40), byte(v>>48), byte(v>>56))
}

func (bigEndian) Uint16(b []byte) uint16 { return bits.ReverseBytes16(LittleEndian.Uint16(b)) }
func (bigEndian) Uint32(b []byte) uint32 { return bits.ReverseBytes32(LittleEndian.Uint32(b)) }
func (bigEndian) Uint64(b []byte) uint64 { return bits.ReverseBytes64(LittleEndian.Uint64(b)) }

func (bigEndian) PutUint16(b []byte, v uint16) { LittleEndian.PutUint16(b, bits.ReverseBytes16(v)) }
func (bigEndian) PutUint32(b []byte, v uint32) { LittleEndian.PutUint32(b, bits.ReverseBytes32(v)) }
func (bigEndian) PutUint64(b []byte, v uint64) { LittleEndian.PutUint64(b, bits.ReverseBytes64(v)) }

func (bigEndian) AppendUint16(b []byte, v uint16) []byte {
	return LittleEndian.AppendUint16(b, bits.ReverseBytes16(v))
}

func (bigEndian) AppendUint32(b []byte, v uint32) []byte {
	return LittleEndian.AppendUint32(b, bits.ReverseBytes32(v))
}

func (bigEndian) AppendUint64(b []byte, v uint64) []byte {
	return LittleEndian.AppendUint64(b, bits.ReverseBytes64(v))
}

func (littleEndian) String() string { return "LittleEndian" }
func (bigEndian) String() string    { return "BigEndian" }
func (nativeEndian) String() string { return "NativeEndian" }

func (littleEndian) GoString() string { return "binary.LittleEndian" }
func (bigEndian) GoString() string    { return "binary.BigEndian" }
func (nativeEndian) GoString() string { return "binary.NativeEndian" }
