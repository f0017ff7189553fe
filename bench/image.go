// image exercises loops over bytes in two dimensions: convolution through an accessor method,
// blending, a lookup table from a histogram, error diffusion, and the Mandelbrot set.
package main

import "fmt"

type gray struct {
	width, height int
	pixels        []uint8
}

func newGray(width, height int) *gray { return &gray{width, height, make([]uint8, width*height)} }

func (g *gray) at(x, y int) int   { return int(g.pixels[y*g.width+x]) }
func (g *gray) row(y int) []uint8 { return g.pixels[y*g.width : (y+1)*g.width] }

func clamp(level int) uint8 { return uint8(max(0, min(level, 255))) }

func mandelbrot(width, height int, scale float64) *gray {
	g := newGray(width, height)
	for y := range height {
		for x := range width {
			c := complex(float64(x-width/2)*scale-0.75, float64(y-height/2)*scale+0.1)
			z, steps := c, 0
			for ; steps < 100 && real(z)*real(z)+imag(z)*imag(z) < 4; steps++ {
				z = z*z + c
			}
			g.pixels[y*width+x] = uint8(steps * 5)
		}
	}
	return g
}

func convolve(g *gray, kernel [3][3]int, divisor int) *gray {
	out := newGray(g.width, g.height)
	for y := 1; y < g.height-1; y++ {
		for x := 1; x < g.width-1; x++ {
			sum := 0
			for dy := range 3 {
				for dx := range 3 {
					sum += kernel[dy][dx] * g.at(x+dx-1, y+dy-1)
				}
			}
			out.pixels[y*g.width+x] = clamp(sum / divisor)
		}
	}
	return out
}

func blend(into, other *gray, alpha uint16) {
	for y := range into.height {
		a, b := into.row(y), other.row(y)
		for x := range a {
			a[x] = uint8((uint16(a[x])*(256-alpha) + uint16(b[x])*alpha) >> 8)
		}
	}
}

func equalize(g *gray) {
	var counts [256]int
	for _, level := range g.pixels {
		counts[level]++
	}
	var table [256]uint8
	below := 0
	for level, count := range counts {
		below += count
		table[level] = uint8(below * 255 / len(g.pixels))
	}
	for i, level := range g.pixels {
		g.pixels[i] = table[level]
	}
}

// dither returns how many pixels come out white.
func dither(g *gray) (white int) {
	current, next := make([]int, g.width+2), make([]int, g.width+2)
	for y := range g.height {
		for x, level := range g.row(y) {
			excess := int(level) + current[x+1]/16
			if excess > 127 {
				excess -= 255
				white++
			}
			current[x+2] += 7 * excess
			next[x] += 3 * excess
			next[x+1] += 5 * excess
			next[x+2] += excess
		}
		current, next = next, current
		clear(next)
	}
	return white
}

func brightness(g *gray) (sum uint32) {
	for _, level := range g.pixels {
		sum += uint32(level)
	}
	return sum
}

func main() {
	picture := mandelbrot(800, 600, 0.002)
	var white int
	var total uint32
	for round := range uint16(30) {
		soft := convolve(picture, [3][3]int{{1, 2, 1}, {2, 4, 2}, {1, 2, 1}}, 16)
		edges := convolve(soft, [3][3]int{{-1, 0, 1}, {-2, 0, 2}, {-1, 0, 1}}, 1)
		for pass := range uint16(4) {
			blend(picture, soft, 20+pass)
			blend(picture, edges, round)
			total += brightness(picture)
		}
		equalize(picture)
		white += dither(picture)
	}
	fmt.Println("white", white, "brightness", total)
}
