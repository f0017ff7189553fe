package main

// Tables for lib/math/rand, whose seeded sequences must be those that Go programs already rely on.

import (
	"fmt"
	"math"
	"math/rand"
	"strconv"
)

const longLag, shortLag = 607, 273

// seedMask finds the constants that a seeded source combines with its seed. The outputs obey
// x[n] = x[n-607] + x[n-273], so the first 607 give the state before them. That state, less the
// share of the seed as lib/math/rand computes it, is the same for every seed.
func seedMask() []string {
	source := rand.New(rand.NewSource(1))
	var x [2 * longLag]uint64
	for n := longLag; n < len(x); n++ {
		x[n] = source.Uint64()
	}
	for n := longLag - 1; n >= 0; n-- {
		x[n] = x[n+longLag] - x[n+longLag-shortLag]
	}
	lehmer := uint64(1)
	next := func() uint64 {
		lehmer = lehmer * 48271 % (1<<31 - 1)
		return lehmer
	}
	for range 20 {
		next()
	}
	for i := range longLag {
		x[(2*longLag-shortLag-1-i)%longLag] ^= next()<<40 ^ next()<<20 ^ next()
	}
	return mapped(x[:longLag], func(word uint64) string { return fmt.Sprintf("%#016x", word) })
}

// ziggurat cuts a density into layers of equal area, after Marsaglia and Tsang (2000).
func ziggurat(count int, tailStart, area, scale float64, density, inverse func(float64) float64) []string {
	edges := make([]float64, count) // the widths, from the top layer down; 0 is the base
	edges[0], edges[count-1] = area/density(tailStart), tailStart
	for i := count - 2; i >= 1; i-- {
		edges[i] = inverse(area/edges[i+1] + density(edges[i+1]))
	}
	single := func(x float64) string { return strconv.FormatFloat(float64(float32(x)), 'g', -1, 32) }
	layers := make([]string, count)
	for i, edge := range edges {
		inner, height := 0.0, density(edge)
		if i == 0 {
			inner, height = tailStart, 1
		} else if i > 1 {
			inner = edges[i-1]
		}
		layers[i] = fmt.Sprintf("{%#x, %s, %s}", uint32(inner/edge*scale), single(edge/scale), single(height))
	}
	return layers
}

func writeRandomTables() {
	s := newSource("rand")
	s.printf("var seedMask = [longLag]uint64%s\n\n", braced(seedMask()))
	s.printf("var normalLayers = [128]layer%s\n\n", braced(ziggurat(128, 3.442619855899, 9.91256303526217e-3, 1<<31,
		func(x float64) float64 { return math.Exp(-x * x / 2) },
		func(y float64) float64 { return math.Sqrt(-2 * math.Log(y)) })))
	s.printf("var exponentialLayers = [256]layer%s\n", braced(ziggurat(256, 7.697117470131487, 3.949659822581572e-3, 1<<32,
		func(x float64) float64 { return math.Exp(-x) },
		func(y float64) float64 { return -math.Log(y) })))
	s.save("lib/math/rand/tables.go")
}
