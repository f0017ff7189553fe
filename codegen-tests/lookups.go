// One lookup serves two uses of a key when nothing between them can change the map.
package p

type stats struct{ hits, bytes int }

func Weight(m map[string]stats, k string) int {
	n := m[k].hits
	return n + m[k].bytes // amd64:-"call.*map"
}

func Record(m map[string]*stats, k string, n int) {
	m[k].hits++
	m[k].bytes += n // amd64:-"call.*map"
}

func Positive(m map[int]int, k int) int {
	if m[k] > 0 {
		return m[k] // amd64:-"call.*map"
	}
	return -1
}

func Count(m map[string]int, k string) {
	m[k] = m[k] + 1 // amd64:-"call.*mapaccess"
}
