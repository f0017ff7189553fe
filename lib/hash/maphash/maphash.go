// Package maphash offers the hash functions of maps. Their values differ from run to run.
package maphash

import (
	"encoding/binary"
	"hash"
	"internal/mirror"
	"internal/rt"
	"unsafe"
)

// Seed selects a hash function. The zero Seed is not valid.
type Seed struct{ value uint64 }

// MakeSeed returns a random seed.
func MakeSeed() Seed { return Seed{max(rt.Random(), 1)} }

func (seed Seed) checked() uint64 {
	if seed.value == 0 {
		panic("maphash: use of uninitialized Seed")
	}
	return seed.value
}

// Input is hashed in blocks, each seeded by the one before, so that how it is split does not matter.
const blockSize = 128

func mix(state uint64, block string) uint64 {
	if block == "" {
		return state
	}
	return rt.HashBytes(unsafe.Pointer(unsafe.StringData(block)), uintptr(len(block)), state)
}

func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// String returns what a Hash with the seed gives for s.
func String(seed Seed, s string) uint64 {
	state := seed.checked()
	for ; len(s) > blockSize; s = s[blockSize:] {
		state = mix(state, s[:blockSize])
	}
	return mix(state, s)
}

// Bytes is String for a slice.
func Bytes(seed Seed, b []byte) uint64 { return String(seed, view(b)) }

// Comparable hashes v, so that values which are equal collide.
func Comparable[T comparable](seed Seed, v T) uint64 {
	return rt.HashValue(mirror.TypeOf((*T)(nil)).Elem, unsafe.Pointer(&v), seed.value)
}

// WriteComparable adds x to what h hashes.
func WriteComparable[T comparable](h *Hash, x T) {
	h.flush()
	h.state = Comparable(Seed{h.state}, x)
}

// Hash hashes a stream of bytes. The zero Hash picks a random seed when it is first used.
type Hash struct {
	_       [0]func()
	seed    Seed
	state   uint64
	pending [blockSize]byte
	count   int
}

// Seed returns h's seed.
func (h *Hash) Seed() Seed {
	if h.seed.value == 0 {
		h.seed = MakeSeed()
		h.state = h.seed.value
	}
	return h.seed
}

// SetSeed sets h's seed, and discards what was written.
func (h *Hash) SetSeed(seed Seed) { h.seed, h.state, h.count = seed, seed.checked(), 0 }

// Reset discards what was written.
func (h *Hash) Reset() { h.SetSeed(h.Seed()) }

func (h *Hash) flush() { h.state, h.count = h.Sum64(), 0 }

// WriteString adds s, and never fails.
func (h *Hash) WriteString(s string) (int, error) {
	for rest := s; rest != ""; {
		if h.count == blockSize {
			h.flush()
		}
		copied := copy(h.pending[h.count:], rest)
		h.count, rest = h.count+copied, rest[copied:]
	}
	return len(s), nil
}

// Write adds b, and never fails.
func (h *Hash) Write(b []byte) (int, error) { return h.WriteString(view(b)) }

// WriteByte adds b, and never fails.
func (h *Hash) WriteByte(b byte) error {
	if h.count == blockSize {
		h.flush()
	}
	h.pending[h.count] = b
	h.count++
	return nil
}

// Sum64 returns the hash of what has been written.
func (h *Hash) Sum64() uint64 {
	h.Seed()
	return mix(h.state, view(h.pending[:h.count]))
}

// Sum appends Sum64, least significant byte first.
func (h *Hash) Sum(b []byte) []byte { return binary.LittleEndian.AppendUint64(b, h.Sum64()) }

// Size is the number of bytes that Sum appends.
func (h *Hash) Size() int { return 8 }

// BlockSize is the number of bytes that are hashed at once.
func (h *Hash) BlockSize() int { return blockSize }

// Clone returns an independent copy of h.
func (h *Hash) Clone() (hash.Cloner, error) {
	h.Seed()
	return new(*h), nil
}
