package p

import "testing"

func scaled(x float64) float64 { return x * 1.5 }

func Kept(b *testing.B, x float64) {
	for b.Loop() {
		scaled(x) // amd64:"mulsd"
	}
}

func Dropped(b *testing.B, x float64) {
	for range b.N {
		scaled(x) // amd64:-"mulsd"
	}
}
