// with: data_amd64.s
// Macros, headers and data, and variables that only assembly reads or writes.
package main

import "fmt"

const (
	shift    = 3
	negative = -5
	greeting = "hi\n"
)

type record struct {
	tag   byte
	count int32
	next  *record
}

// To the optimizer these look constant, or unused.
var (
	limit   = 10
	enabled bool
	unread  = [4]uint32{1, 2, 3, 4}
)

// Assembly gives these their values.
var (
	primes  [4]uint16
	message string
	half    float64
)

var copied = primes[2]

func raiseLimit()
func countOf(r *record) int
func expressions() (a, b, c int)
func sumUnread() uint32
func scale(x float64) float64
func letters() [8]byte
func triangle(n int) int

//go:noescape
func fill(b []byte)

var leaked *record

func leak(r *record)

//go:noinline
func leakLocal() {
	local := record{count: 77}
	leak(&local)
}

//go:noinline
func useStack(depth int) int {
	var noise [32]int
	for i := range noise {
		noise[i] = depth
	}
	if depth == 0 {
		return 0
	}
	return useStack(depth-1) + noise[depth]
}

func main() {
	before := limit
	raiseLimit()
	fmt.Println(before, limit, enabled, sumUnread())
	fmt.Println(primes[0], primes[3], copied, message, half == 0.5)
	fmt.Println(countOf(&record{count: 4, next: &record{count: 6}}))
	fmt.Println(expressions())
	fmt.Println(scale(3) == -4.5, triangle(10))
	name := letters()
	fmt.Println(string(name[:3]), name[7])

	b := []byte("abc")
	s := string(b)
	fill(b)
	fmt.Println(s, string(b))
	leakLocal()
	useStack(8)
	fmt.Println(leaked.count)
}
