// Package bytealg gives packages from the Go installation the runtime's string searches.
package bytealg

import "internal/rt"

// These limits send every search straight to IndexString.
const (
	MaxLen        = 1<<63 - 1
	MaxBruteForce = MaxLen
)

func Cutover(int) int { return 0 }

func IndexString(s, substring string) int    { return rt.IndexString(s, substring) }
func IndexRabinKarp(s, substring string) int { return rt.IndexString(s, substring) }
func IndexByteString(s string, c byte) int   { return rt.IndexByteString(s, c) }
func CountString(s string, c byte) int       { return rt.CountString(s, c) }

func IndexByte(b []byte, c byte) int { return rt.IndexByte(b, c) }
func Equal(a, b []byte) bool         { return string(a) == string(b) }

func LastIndexByteString(s string, c byte) int {
	i := len(s) - 1
	for i >= 0 && s[i] != c {
		i--
	}
	return i
}
