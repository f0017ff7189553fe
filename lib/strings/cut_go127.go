//go:build go1.27

package strings

// CutLast is Cut, at the last occurrence of sep.
func CutLast(s, sep string) (before, after string, found bool) {
	if at := LastIndex(s, sep); at >= 0 {
		return s[:at], s[at+len(sep):], true
	}
	return s, "", false
}
