// errorcheck -d=ssa/check_bce/debug=1

// Relations with offsets, sums and quotients. A length is far below the largest int unless
// its elements have size zero, so i+2 cannot wrap once i < len(s).
package p

func pairs(text string) (n int) {
	for i := 0; i < len(text); i++ {
		if len(text) >= i+2 && text[i:i+2] == "ab" {
			n++
		}
	}
	return n
}

func back(row []int, at int) int {
	if at >= 7 && at < len(row) {
		return row[at-7]
	}
	return 0
}

func strided(row []int) (sum int) {
	for i := 0; i+3 < len(row); i += 4 {
		sum += row[i] + row[i+1] + row[i+2] + row[i+3]
	}
	return sum
}

func neighbours(row []int) (sum int) {
	for i := 1; i < len(row)-1; i++ {
		sum += row[i-1] + row[i] + row[i+1]
	}
	return sum
}

func reverse(row []int) {
	for i, j := 0, len(row)-1; i < j; i, j = i+1, j-1 {
		row[i], row[j] = row[j], row[i]
	}
}

func search(row []int, want int) int {
	lo, hi := 0, len(row)
	for lo < hi {
		mid := lo + (hi-lo)/2
		if row[mid] < want {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

func compact(row []int) []int {
	kept := 0
	for _, v := range row {
		if v != 0 {
			row[kept] = v
			kept++
		}
	}
	return row[:kept]
}

func insertion(row []int) {
	for i := 1; i < len(row); i++ {
		for j := i; j > 0 && row[j] < row[j-1]; j-- {
			row[j], row[j-1] = row[j-1], row[j]
		}
	}
}

func bucket(slots []int, hash uint) int {
	if len(slots) == 0 {
		return 0
	}
	return slots[hash%uint(len(slots))]
}

func resume(data []byte, at int) (sum int) {
	if at < 0 {
		return 0
	}
	for at < len(data) {
		sum += int(data[at])
		at++
	}
	return sum
}

func mayWrap(text string, at int) byte {
	if at >= 0 && at+2 <= len(text) {
		return text[at] // ERROR "Found IsInBounds$"
	}
	return 0
}

type intStack struct{ items []int }

func (s *intStack) pop() (top int) {
	if len(s.items) > 0 {
		top = s.items[len(s.items)-1]
		s.items = s.items[:len(s.items)-1]
	}
	return top
}

func (s *intStack) popAfter(change func()) {
	if size := len(s.items); size > 0 {
		change()
		s.items = s.items[:size-1] // ERROR "Found IsSliceInBounds$"
	}
}

func largerHalf(s []int) int {
	_ = s[:(len(s)+1)/2]
	return s[len(s)/2] // ERROR "Found IsInBounds$"
}
