// Vector loops use SSE2 by default, and AVX2 under GOAMD64=v3.
package p

func Saxpy(a float32, x, y []float32) {
	for i := range x {
		y[i] += a * x[i] // amd64:"mulps","addps",-".*ymm" amd64/v3:"vmulps .*ymm",-"vfm"
	}
}

func Dot(x, y []float64) (sum float64) {
	for i := range x {
		sum += x[i] * y[i] // amd64:"addsd",-"addpd"
	}
	return sum
}
