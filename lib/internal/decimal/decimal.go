// Package decimal writes integers for packages that do not import strconv.
package decimal

// String writes n in base 10.
func String(n int64) string {
	var text [20]byte
	start := len(text)
	for rest := uint64(max(n, -n)); rest > 0 || start == len(text); rest /= 10 {
		start--
		text[start] = '0' + byte(rest%10)
	}
	if n < 0 {
		start--
		text[start] = '-'
	}
	return string(text[start:])
}
