// Vector loops use SSE2 by default, and AVX2 under GOAMD64=v3. Scalar ones add where they can.
package p

func Saxpy(a float32, x, y []float32) {
	for i := range x {
		y[i] += a * x[i] // amd64:"mulps","addps","vmulps .*ymm" amd64/v3:"vmulps .*ymm",-"vfm"
	}
}

func Column(m *[4096]float64, rows, width int) (sum float64) {
	for k := 0; k < rows; k++ {
		sum += m[k*width&4095] // amd64:-"imul"
	}
	return sum
}

func Dot(x, y []float64) (sum float64) {
	for i := range x {
		sum += x[i] * y[i] // amd64:"addsd",-"addpd"
	}
	return sum
}
