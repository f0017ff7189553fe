// errorcheck -d=ssa/check_bce/debug=1

// Guards that Go programmers write to make checks go away.
package p

import "encoding/binary"

func fill(table []int) {
	if len(table) < 200 {
		panic("short table")
	}
	for i := 0; i < 200; i++ {
		table[i] = i
	}
}

func words(data []byte) (sum uint64) {
	for len(data) >= 8 {
		sum += binary.LittleEndian.Uint64(data)
		data = data[8:]
	}
	return sum
}

func hinted(out []byte, v uint32) {
	_ = out[3] // ERROR "Found IsInBounds$"
	out[0] = byte(v)
	out[1] = byte(v >> 8)
	out[2] = byte(v >> 16)
	out[3] = byte(v >> 24)
}

func resliced(out []byte, v uint16) {
	out = out[:2:len(out)] // ERROR "Found IsSliceInBounds$"
	out[0] = byte(v)
	out[1] = byte(v >> 8)
}

func downwards(row []int) (sum int) {
	for i := len(row) - 1; i >= 0; i-- {
		sum += row[i]
	}
	return sum
}

func masked(table *[256]uint32, h uint32, c byte) uint32 {
	return table[h&0xff] + table[c] + table[h>>24]
}

func sameLength(a, b []float64) (dot float64) {
	b = b[:len(a)] // ERROR "Found IsSliceInBounds$"
	for i := range a {
		dot += a[i] * b[i]
	}
	return dot
}

func unknown(row []int, at int) int {
	return row[at] // ERROR "Found IsInBounds$"
}
