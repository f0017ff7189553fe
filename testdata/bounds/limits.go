// errorcheck -d=ssa/check_bce/debug=1

// Further shapes that are proved, each beside a near miss that must keep its check.
package p

func ring(slots []int, at int) int {
	if len(slots) == 0 {
		return 0
	}
	return slots[at&(len(slots)-1)] + slots[at%len(slots)] // ERROR "Found IsInBounds$"
}

func unsignedMidpoint(row []int, want int) int {
	lo, hi := 0, len(row)-1
	for lo <= hi {
		mid := int(uint(lo+hi) >> 1)
		if row[mid] < want {
			lo = mid + 1
		} else {
			hi = mid - 1
		}
	}
	return row[lo] // ERROR "Found IsInBounds$"
}

func shorter(a, b []byte) (same int) {
	for i := range min(len(a), len(b)) {
		if a[i] == b[i] {
			same++
		}
	}
	return same + int(a[max(len(a), len(b))-1]) // ERROR "Found IsInBounds$"
}

func fields(line string, each func(string)) {
	start := 0
	for i := 0; i < len(line); i++ {
		if line[i] == ',' {
			each(line[start:i])
			start = i + 1
		}
	}
	each(line[start:])
	each(line[start+1:]) // ERROR "Found IsSliceInBounds$"
}

func blocks(row []int) (sum int) {
	whole := len(row) &^ 3
	for i := 0; i < whole; i += 4 {
		sum += row[i] + row[i+3]
		sum += row[i+4] // ERROR "Hoisted IsInBounds$"
	}
	return sum
}

func halves(row []int) {
	for i := 0; i < len(row)/2; i++ {
		row[2*i], row[2*i+1] = row[len(row)-1-i], row[i]
	}
}

func digit(table *[10]int, c byte) int {
	if c-'0' < 10 {
		return table[c-'0']
	}
	if c-'a' <= 10 {
		return table[c-'a'] // ERROR "Found IsInBounds$"
	}
	return 0
}

func sizeless(row []struct{}, at int) {
	if at >= 0 && at < len(row) && at+2 <= len(row) {
		_ = row[at+1] // ERROR "Found IsInBounds$"
	}
}

func sometimes(row []int, n int) {
	for i := 0; i < n; i++ {
		if i > 3 {
			row[i-4] = 0 // ERROR "Found IsInBounds$"
		}
	}
}

func merge(out, a, b []int) {
	if len(out) < len(a)+len(b) {
		return
	}
	i, j, k := 0, 0, 0
	for ; i < len(a) && j < len(b); k++ {
		if a[i] < b[j] {
			out[k] = a[i]
			i++
		} else {
			out[k] = b[j]
			j++
		}
	}
	out[k] = 0 // ERROR "Found IsInBounds$"
}
