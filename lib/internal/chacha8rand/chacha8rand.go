// Package chacha8rand is the generator behind math/rand/v2's ChaCha8, as c2sp.org/chacha8rand
// specifies it: each key gives 16 ChaCha8 blocks, whose last 32 bytes are the next key.
package chacha8rand

import (
	"encoding/binary"
	"errors"
	_ "internal/hooks"
	"math/bits"
	"unsafe"
)

const (
	wordsPerKey = 128
	outputWords = wordsPerKey - 4
	marker      = "chacha8:"
)

// State is a generator.
type State struct {
	key    [32]byte
	stream [wordsPerKey]uint64
	used   uint
	limit  uint // 0 until there is a stream
}

// Init starts the stream for a seed.
func (s *State) Init(seed [32]byte) {
	s.key, s.used, s.limit = seed, 0, outputWords
	// Each group of four blocks is stored interleaved, a word from each in turn.
	groups := (*[4][16][4]uint32)(unsafe.Pointer(&s.stream))
	var key [8]uint32
	for i := range key {
		key[i] = binary.LittleEndian.Uint32(seed[4*i:])
	}
	for counter := range uint32(16) {
		for i, word := range block(&key, counter) {
			groups[counter/4][i][counter%4] = word
		}
	}
}

func quarterRound(a, b, c, d uint32) (uint32, uint32, uint32, uint32) {
	a += b
	d = bits.RotateLeft32(d^a, 16)
	c += d
	b = bits.RotateLeft32(b^c, 12)
	a += b
	d = bits.RotateLeft32(d^a, 8)
	c += d
	return a, bits.RotateLeft32(b^c, 7), c, d
}

// block adds only the key back after the rounds, unlike the cipher.
func block(key *[8]uint32, counter uint32) [16]uint32 {
	var a0, a1, a2, a3 uint32 = 0x61707865, 0x3320646e, 0x79622d32, 0x6b206574
	b0, b1, b2, b3, c0, c1, c2, c3 := key[0], key[1], key[2], key[3], key[4], key[5], key[6], key[7]
	var d0, d1, d2, d3 uint32 = counter, 0, 0, 0
	for range 4 {
		a0, b0, c0, d0 = quarterRound(a0, b0, c0, d0)
		a1, b1, c1, d1 = quarterRound(a1, b1, c1, d1)
		a2, b2, c2, d2 = quarterRound(a2, b2, c2, d2)
		a3, b3, c3, d3 = quarterRound(a3, b3, c3, d3)
		a0, b1, c2, d3 = quarterRound(a0, b1, c2, d3)
		a1, b2, c3, d0 = quarterRound(a1, b2, c3, d0)
		a2, b3, c0, d1 = quarterRound(a2, b3, c0, d1)
		a3, b0, c1, d2 = quarterRound(a3, b0, c1, d2)
	}
	return [16]uint32{
		a0, a1, a2, a3,
		b0 + key[0], b1 + key[1], b2 + key[2], b3 + key[3],
		c0 + key[4], c1 + key[5], c2 + key[6], c3 + key[7],
		d0, d1, d2, d3,
	}
}

// Next returns a random word, or false when Refill must be called first.
func (s *State) Next() (uint64, bool) {
	i := s.used
	if i >= s.limit {
		return 0, false
	}
	s.used = i + 1
	return s.stream[i%wordsPerKey], true
}

// Refill moves on to the next key.
func (s *State) Refill() { s.Init(*(*[32]byte)(unsafe.Pointer(&s.stream[outputWords]))) }

// Marshal returns the marker, the number of words used and the key.
func Marshal(s *State) []byte {
	return append(binary.BigEndian.AppendUint64([]byte(marker), uint64(s.used)), s.key[:]...)
}

// Unmarshal restores what Marshal saved.
func Unmarshal(s *State, data []byte) error {
	if len(data) != 48 || string(data[:8]) != marker || binary.BigEndian.Uint64(data[8:]) > outputWords {
		return errors.New("invalid ChaCha8 encoding")
	}
	s.Init([32]byte(data[16:]))
	s.used = uint(binary.BigEndian.Uint64(data[8:]))
	return nil
}
