//go:build go1.27

package bytes

// CutLast is Cut, at the last occurrence of sep.
func CutLast(s, sep []byte) (before, after []byte, found bool) {
	if at := LastIndex(s, sep); at >= 0 {
		return s[:at], s[at+len(sep):], true
	}
	return s, nil, false
}
