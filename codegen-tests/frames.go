// Frames are set up, and values spilled, only on the paths that need it.
package p

func Leaf(s []int, i int) int { // amd64:-"push",-"cmp"
	return s[i] // amd64:-"pop"
}

//go:noinline
func other(n int) int { return n + 1 }

func EarlyExit(n int) int {
	if n < 2 {
		return n // amd64:"ret",-"pop"
	}
	return other(n) + other(n+1) // amd64:"pop",-".*\(%rbp\)"
}

func AcrossCalls(n int) int {
	sum := 0
	for i := 0; i < n; i++ { // amd64:-".*\(%rbp\)"
		sum += other(i) // amd64:-".*\(%rbp\)"
	}
	return sum
}

func AcrossGrowth(out, in []float64, scale float64) []float64 {
	for _, x := range in { // amd64:-".*\(%rbp\)"
		y := x * scale // amd64:-".*\(%rbp\)"
		out = append(out, y)
	}
	return out
}
