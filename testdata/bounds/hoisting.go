// errorcheck -d=ssa/check_bce/debug=1

// A check that cannot be proved is paid once: before the loop, or for a whole run of accesses.
package p

//go:noinline
func note(v int) {}

func add(dst, a, b []int, n int) {
	for i := 0; i < n; i++ {
		dst[i] = a[i] + b[i] // ERROR "Hoisted IsInBounds$"
	}
}

func from(row []int, at int) {
	for at < len(row) {
		note(row[at]) // ERROR "Hoisted IsInBounds$"
		at++
	}
}

func rowSums(sums, cells []float64, width int) {
	for y := range sums {
		total := 0.0
		for x := 0; x < width; x++ {
			total += cells[y*width+x] // ERROR "Hoisted IsInBounds$"
		}
		sums[y] = total
	}
}

func load(in []byte) uint32 {
	return uint32(in[0]) | uint32(in[1])<<8 | uint32(in[2])<<16 | uint32(in[3])<<24 // ERROR "Hoisted IsInBounds$"
}

func store(out []byte, v uint32) {
	out[0] = byte(v)       // ERROR "Hoisted IsInBounds$"
	out[1] = byte(v >> 8)  // ERROR "Hoisted IsInBounds$"
	out[2] = byte(v >> 16) // ERROR "Hoisted IsInBounds$"
	out[3] = byte(v >> 24) // ERROR "Hoisted IsInBounds$"
}

func gather(row, order []int) (sum int) {
	for _, at := range order {
		sum += row[at] // ERROR "Found IsInBounds$"
	}
	return sum
}
