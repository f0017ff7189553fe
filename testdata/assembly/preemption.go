// with: preemption_amd64.s
// Assembly that is preempted keeps its registers, and the objects that its arguments pointed to.
package main

import (
	"fmt"
	"runtime"
)

func vectorLevel() int

// Each holds seed in registers for so many turns of a loop, and returns how much of it was lost.
func holdSSE(seed, turns int) int
func holdAVX(seed, turns int) int
func holdAVX512(seed, turns int) int
func holdFarBelow(seed, turns int) int
func holdRounding(seed, turns int) int

func sumFromEnd(words *[64]int, turns int) int

const turns = 40_000_000

var sink *[64]int

//go:noinline
func filled(value int) *[64]int {
	words := new([64]int)
	for i := range words {
		words[i] = value
	}
	return words
}

var one, three = 1.0, 3.0

func main() {
	runtime.GOMAXPROCS(2)
	holdVectors := []func(int, int) int{holdSSE, holdAVX, holdAVX512}[vectorLevel()]
	const count = 4
	results := make(chan int, count)
	for seed := 1; seed <= count; seed++ {
		go func() {
			lost := holdVectors(seed, turns) | holdFarBelow(seed, turns) | holdRounding(seed, turns)
			results <- lost | (sumFromEnd(filled(seed), turns) - 64*seed)
		}()
	}
	third, isRounded := one/three, true
	for len(results) < count {
		runtime.GC()
		for range 100 {
			sink = filled(-1)
		}
		isRounded = isRounded && one/three == third
	}
	fmt.Println(<-results, <-results, <-results, <-results, isRounded)
}
