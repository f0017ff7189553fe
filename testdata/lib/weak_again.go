// A cache that is keyed by weak pointers makes one for each lookup.
package main

import (
	"testing"
	"weak"
)

var target *[64]byte
var first, again weak.Pointer[[64]byte]

func main() {
	target = new([64]byte)
	first = weak.Make(target)
	allocations := testing.AllocsPerRun(100, func() { again = weak.Make(target) })
	if allocations != 0 || again != first || again.Value() != target {
		panic("a second weak pointer must share the first one's cell")
	}
}
