// A range variable that is only read, before anything writes memory that it could share,
// needs no copy of the element.
package p

type page [4096]byte

type record struct {
	body [100]int
	size int
}

func Find(pages []page, want *page) int {
	for i, p := range pages { // amd64:-"call.*memmove"
		if p == *want {
			return i
		}
	}
	return -1
}

// Row i is read before heads[i] is written.
func Heads(heads [][3]int, rows [][40]int) {
	for i, row := range rows { // amd64:-"call.*memmove"
		heads[i] = [3]int{row[0], row[1], row[2]}
	}
}

func Size(records []record) (sum int) {
	for _, r := range records { // amd64:-"call.*memmove"
		sum += r.size
	}
	return sum
}

func Residues(k int) (sum int) {
	for _, p := range [...]int{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71} { // amd64:-"call.*memmove"
		sum += k % p
	}
	return sum
}
