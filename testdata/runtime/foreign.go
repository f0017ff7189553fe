// with: foreign.c

// C functions that take and return structs of every System V class.
package main

import "fmt"

type (
	Pair  struct{ a, b int32 }
	Point struct{ x, y float32 }
	Mixed struct {
		x float64
		n int32
		y float32
	}
	Vector struct{ v [3]float32 }
	Colour struct{ rgb [3]byte }
	Wide   struct{ a, b int }
	Triple struct{ a, b, c int }
	Big    struct {
		items [12]int
		extra *int
	}
)

func constructed() int
func ones(x uint64) int
func mulmod(a, b, m uint64) uint64
func swapPair(Pair) Pair
func swapPoint(Point) Point
func scaleMixed(Mixed, int32) Mixed
func turnVector(Vector) Vector
func turnColour(Colour) Colour
func turnTriple(int, Triple, float64) Triple
func turnBig(Big) Big
func square(complex64) complex64
func lastByte([]byte) int
func two() (float64, int)
func crowded(a, b, c, d, e int, w Wide, f int, g int8) int
func crowdedFloats(a, b, c, d, e, f, g float64, v Vector, h float64, i float32, n int) float64
func pairAsScalars(Pair) int
func tripleAsScalars(Triple, Pair) int
func bigByPointer(Big) (int32, int32)
func resultsByPointer([]byte) (first, length, capacity int)

var atStart = constructed()

func main() {
	fmt.Println(atStart, ones(255), mulmod(1<<40, 1<<40, 1000003))
	fmt.Println(swapPair(Pair{1, -2}), swapPoint(Point{1, 2}), scaleMixed(Mixed{1, 2, 3}, 2))
	vector := Vector{[3]float32{1, 2, 3}}
	fmt.Println(turnVector(vector), turnColour(Colour{[3]byte{1, 2, 3}}), turnTriple(10, Triple{1, 2, 3}, 20))
	big := Big{[12]int{11: 5}, new(7)}
	turned := turnBig(big)
	fmt.Println(turned.items, *turned.extra, big.items[0])
	fmt.Println(square(1+2i), lastByte([]byte{4, 5, 6}))
	fmt.Println(two())
	fmt.Println(crowded(1, 1, 1, 1, 1, Wide{2, 3}, 4, -1), crowdedFloats(1, 1, 1, 1, 1, 1, 1, vector, 4, 5, 6))
	fmt.Println(pairAsScalars(Pair{1, 2}), tripleAsScalars(Triple{1, 2, 3}, Pair{4, 5}))
	fmt.Println(bigByPointer(big))
	fmt.Println(resultsByPointer(make([]byte, 2, 9)))
}
