package pprof

// Package compress/gzip needs a Go installation. This writes the same format (RFC 1952 and 1951) as
// one block with the fixed codes, taking the latest match of four bytes wherever there is one.

import "math/bits"

const (
	shortestMatch, longestMatch = 4, 258
	window                      = 32 << 10
	endOfBlock                  = 256
)

type bitWriter struct {
	bytes   []byte
	pending uint64
	count   int
}

func (w *bitWriter) put(value, width int) {
	w.pending |= uint64(value) << w.count
	for w.count += width; w.count >= 8; w.count -= 8 {
		w.bytes = append(w.bytes, byte(w.pending))
		w.pending >>= 8
	}
}

// Huffman codes go in with their highest bit first.
func (w *bitWriter) putCode(code, width int) {
	w.put(int(bits.Reverse16(uint16(code))>>(16-width)), width)
}

func (w *bitWriter) putSymbol(symbol int) {
	switch {
	case symbol < 144:
		w.putCode(0x30+symbol, 8)
	case symbol < 256:
		w.putCode(0x190+symbol-144, 9)
	case symbol < 280:
		w.putCode(symbol-256, 7)
	default:
		w.putCode(0xc0+symbol-280, 8)
	}
}

// split writes a number as a float with so many bits after the leading one: the code holds those and
// the exponent, and the rest are extra bits.
func split(number, precision int) (code, extra, extraWidth int) {
	extraWidth = max(bits.Len(uint(number))-precision-1, 0)
	return extraWidth<<precision + number>>extraWidth, number & (1<<extraWidth - 1), extraWidth
}

func (w *bitWriter) putMatch(length, distance int) {
	code, extra, width := split(length-3, 2)
	if length == longestMatch {
		code, extra, width = 28, 0, 0
	}
	w.putSymbol(endOfBlock + 1 + code)
	w.put(extra, width)
	code, extra, width = split(distance-1, 1)
	w.putCode(code, 5)
	w.put(extra, width)
}

func gzipped(data []byte) []byte {
	w := bitWriter{bytes: []byte{0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3}}
	w.put(0b011, 3)                // the last block, with fixed codes
	latest := make([]int32, 1<<13) // by hash, one more than a position
	for at := 0; at < len(data); {
		length, from := 0, -1
		if len(data)-at >= shortestMatch {
			word := uint32(data[at]) | uint32(data[at+1])<<8 | uint32(data[at+2])<<16 | uint32(data[at+3])<<24
			slot := &latest[word*0x9e3779b1>>19]
			from, *slot = int(*slot)-1, int32(at+1)
		}
		if from >= 0 && at-from <= window {
			for length < min(longestMatch, len(data)-at) && data[from+length] == data[at+length] {
				length++
			}
		}
		if length >= shortestMatch {
			w.putMatch(length, at-from)
			at += length
		} else {
			w.putSymbol(int(data[at]))
			at++
		}
	}
	w.putSymbol(endOfBlock)
	w.put(0, -w.count&7)
	w.put(int(checksum(data)), 32)
	w.put(int(uint32(len(data))), 32)
	return w.bytes
}

func checksum(data []byte) uint32 {
	crc := ^uint32(0)
	for _, b := range data {
		crc ^= uint32(b)
		for range 8 {
			crc = crc>>1 ^ 0xedb88320&-(crc&1)
		}
	}
	return ^crc
}
