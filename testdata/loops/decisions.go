// errorcheck -d=ssa/vectorize/debug=1

package p

func add(to, from []int32) {
	for i := range to { // ERROR "loop vectorized: 8 iterations at a time"
		to[i] += from[i]
	}
}

func fill(s []uint16, v uint16) {
	for i := len(s) - 1; i >= 0; i-- { // ERROR "loop vectorized"
		s[i] = v
	}
}

func count(s string, c byte) (n int) {
	for i := 0; i < len(s); i++ { // ERROR "loop vectorized"
		if s[i] == c {
			n++
		}
	}
	return n
}

func find(s []byte, c byte) int {
	for i, each := range s { // ERROR "loop vectorized: 16 iterations at a time"
		if each == c {
			return i
		}
	}
	return -1
}

func brightest(s []byte) (most byte) {
	for _, each := range s { // ERROR "loop vectorized"
		most = max(most, each)
	}
	return most
}

func brighten(pixels []byte, by int) {
	for i, each := range pixels { // ERROR "loop vectorized: 16 iterations at a time"
		pixels[i] = byte(min(max(int(each)+by, 0), 255))
	}
}

func total(s []float64) (sum float64) {
	for _, each := range s { // ERROR "not vectorized: reordering the floating-point operations on sum"
		sum += each
	}
	return sum
}

func smear(s []int32) {
	for i := 2; i < len(s); i++ { // ERROR "not vectorized: line \d+ touches memory that a recent iteration did"
		s[i] += s[i-2]
	}
}

func runningTotals(s []int32) {
	sum := int32(0)
	for i := range s { // ERROR "not vectorized: sum depends on the iteration before"
		sum += s[i]
		s[i] = sum
	}
}

func histogram(s []byte, counts *[256]int) {
	for _, each := range s { // ERROR "not vectorized: line \d+ does not access consecutive elements"
		counts[each]++
	}
}

func copyUntilZero(to *[64]byte, from *[64]byte) {
	for i := range from { // ERROR "not vectorized: it may leave"
		if from[i] == 0 {
			break
		}
		to[i] = from[i]
	}
}
