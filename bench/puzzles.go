// puzzles exercises recursion and small values: n queens on bit masks, an alpha-beta search of
// Connect Four on a board passed by value, and IDA* on the fifteen puzzle.
package main

import (
	"fmt"
	"math/bits"
	"math/rand"
)

func queens(free, left, right uint32) (solutions int) {
	if free == 0 {
		return 1
	}
	for open := free &^ (left | right); open != 0; open &= open - 1 {
		column := uint32(1) << bits.TrailingZeros32(open)
		solutions += queens(free^column, (left|column)<<1, (right|column)>>1)
	}
	return solutions
}

type point struct{ x, y int }

func (p point) plus(q point) point { return point{p.x + q.x, p.y + q.y} }
func (p point) negated() point     { return point{-p.x, -p.y} }

type board struct {
	cells   [7][6]int8
	heights [7]int8
}

func (b *board) run(from, step point, player int8) (length int) {
	for p := from.plus(step); 0 <= p.x && p.x < 7 && 0 <= p.y && p.y < 6; p = p.plus(step) {
		if b.cells[p.x][p.y] != player {
			break
		}
		length++
	}
	return length
}

func (b board) drop(column int, player int8) (next board, score int) {
	at := point{column, int(b.heights[column])}
	b.cells[at.x][at.y] = player
	b.heights[column]++
	for _, step := range [...]point{{1, 0}, {0, 1}, {1, 1}, {1, -1}} {
		length := b.run(at, step, player) + b.run(at, step.negated(), player)
		if length >= 3 {
			return b, win
		}
		score += length * length
	}
	return b, score
}

const win = 1000

func (b board) search(player int8, depth, alpha, beta int, visited *int) int {
	for _, column := range []int{3, 2, 4, 1, 5, 0, 6} {
		if b.heights[column] == 6 {
			continue
		}
		*visited++
		next, score := b.drop(column, player)
		if score != win && depth > 0 {
			score -= next.search(-player, depth-1, score-beta, score-alpha, visited)
		}
		if alpha = max(alpha, score); alpha >= beta {
			break
		}
	}
	return alpha
}

type fifteen struct {
	tiles [16]uint8
	blank int
}

func distance(a, b int) int { return max(a/4-b/4, b/4-a/4) + max(a%4-b%4, b%4-a%4) }

// slide returns the change in the sum of the tiles' distances from home.
func (f *fifteen) slide(from int) int {
	tile, to := f.tiles[from], f.blank
	f.tiles[to], f.blank = tile, from
	return distance(to, int(tile)) - distance(from, int(tile))
}

func (f *fifteen) solves(estimate, budget, previous int) bool {
	if estimate == 0 || estimate > budget {
		return estimate == 0
	}
	blank := f.blank
	for _, from := range [...]int{blank - 4, blank - 1, blank + 1, blank + 4} {
		if from < 0 || from > 15 || from == previous || distance(from, blank) != 1 {
			continue
		}
		solved := f.solves(estimate+f.slide(from), budget-1, blank)
		if f.slide(blank); solved {
			return true
		}
	}
	return false
}

func shortestSolution(random *rand.Rand) (moves int) {
	f, estimate := fifteen{}, 0
	for i := range f.tiles {
		f.tiles[i] = uint8(i)
	}
	for range 700 {
		if from := random.Intn(16); distance(from, f.blank) == 1 {
			estimate += f.slide(from)
		}
	}
	for moves = estimate; !f.solves(estimate, moves, -1); {
		moves += 2
	}
	return moves
}

func main() {
	fmt.Println("queens", queens(1<<13-1, 0, 0))
	visited := 0
	fmt.Println("score", board{}.search(1, 12, -2*win, 2*win, &visited), "visited", visited)
	random, moves := rand.New(rand.NewSource(4)), 0
	for range 60 {
		moves += shortestSolution(random)
	}
	fmt.Println("moves", moves)
}
