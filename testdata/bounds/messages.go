// errorcheck -d=ssa/prove/debug=1

// The prove pass reports each branch that it decides, in gc's words.
package p

//go:noinline
func keep(s []int) {}

func repeated(row []int) {
	row[4] = 1
	row[4] = 2 // ERROR "Proved IsInBounds$"
	row[2] = 3 // ERROR "Proved IsInBounds$"
	row[9] = 4
}

func guarded(row []int, at int) int {
	if at >= 0 && at < len(row) {
		return row[at] // ERROR "Proved IsInBounds$"
	}
	return 0
}

func halfGuarded(row []int, at int) int {
	if at < len(row) {
		return row[at]
	}
	return 0
}

func sameExpression(row []int, k int) int {
	first := row[3*k+1]
	return first + row[3*k+1] // ERROR "Proved IsInBounds$"
}

func contradiction(lo, hi int, out *int) {
	if lo < hi {
		*out = 1
		if lo == hi { // ERROR "Disproved Eq64$"
			*out = 2
		}
	}
}

func transitive(a, b, c int, out *int) {
	if a < b && b < c {
		*out = 1
		if a < c { // ERROR "Proved Less64$"
			*out = 2
		}
	}
}

func lenBoundsCap(row []int) {
	for n := 0; n < len(row); n++ { // ERROR "Induction variable: limits \[0,\?\), increment 1$"
		keep(row[:n]) // ERROR "Proved IsSliceInBounds$"
	}
}

func startsBelowZero(out []int) {
	for k := -2; k <= 1; k++ { // ERROR "Induction variable: limits \[-2,1\], increment 1$"
		out[k] = k
	}
}

func noMask(row []int) {
	if cap(row) > 12 {
		keep(row[3:]) // ERROR "Proved slicemask not needed$"
	}
}

func signOfPositive(n int64) int64 {
	if n < 0 {
		return -1
	}
	return n >> 63 // ERROR "Proved Rsh64x64 shifts to zero$"
}
