// graph exercises irregular memory access on a road-like network: Dijkstra's algorithm with
// container/heap, breadth-first search, union-find and PageRank.
package main

import (
	"container/heap"
	"fmt"
	"math"
	"math/rand"
)

type edge struct{ to, weight int32 }

type network [][]edge

func build(side int, random *rand.Rand) network {
	g := make(network, side*side)
	connect := func(a, b int) {
		weight := 1 + random.Int31n(100)
		g[a] = append(g[a], edge{int32(b), weight})
		g[b] = append(g[b], edge{int32(a), weight})
	}
	for node := range g {
		if node%side > 0 && random.Intn(10) > 1 {
			connect(node, node-1)
		}
		if node >= side && random.Intn(10) > 1 {
			connect(node, node-side)
		}
		if random.Intn(50) == 0 {
			connect(node, random.Intn(len(g)))
		}
	}
	return g
}

type visit struct{ node, distance int32 }

type frontier []visit

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].distance < f[j].distance }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x any)        { *f = append(*f, x.(visit)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

func (g network) totalDistance(source int32) (total int) {
	best := make([]int32, len(g))
	for i := range best {
		best[i] = math.MaxInt32
	}
	best[source] = 0
	for queue := (&frontier{{source, 0}}); queue.Len() > 0; {
		at := heap.Pop(queue).(visit)
		if at.distance > best[at.node] {
			continue
		}
		total += int(at.distance)
		for _, e := range g[at.node] {
			if distance := at.distance + e.weight; distance < best[e.to] {
				best[e.to] = distance
				heap.Push(queue, visit{e.to, distance})
			}
		}
	}
	return total
}

func (g network) totalHops(source int32) (total int) {
	hops := make([]int, len(g))
	hops[source] = 1
	for queue := []int32{source}; len(queue) > 0; queue = queue[1:] {
		node := queue[0]
		total += hops[node]
		for _, e := range g[node] {
			if hops[e.to] == 0 {
				hops[e.to] = hops[node] + 1
				queue = append(queue, e.to)
			}
		}
	}
	return total
}

func (g network) components(weightLimit int32) int {
	parent := make([]int, len(g))
	for i := range parent {
		parent[i] = i
	}
	root := func(node int) int {
		for parent[node] != node {
			parent[node] = parent[parent[node]]
			node = parent[node]
		}
		return node
	}
	count := len(g)
	for node, edges := range g {
		for _, e := range edges {
			if a, b := root(node), root(int(e.to)); e.weight <= weightLimit && a != b {
				parent[a] = b
				count--
			}
		}
	}
	return count
}

func (g network) highestRank(rounds int) (highest float64) {
	rank, next := make([]float64, len(g)), make([]float64, len(g))
	for range rounds {
		for i := range next {
			next[i] = 0.15
		}
		for node, edges := range g {
			share := 0.85 * rank[node] / float64(len(edges))
			for _, e := range edges {
				next[e.to] += share
			}
		}
		rank, next = next, rank
	}
	for _, r := range rank {
		highest = max(highest, r)
	}
	return highest
}

func main() {
	random := rand.New(rand.NewSource(5))
	g := build(300, random)
	var distance, hops, components int
	for round := range int32(50) {
		source := random.Int31n(int32(len(g)))
		if round%3 == 0 {
			distance += g.totalDistance(source)
		}
		hops += g.totalHops(source)
		components += g.components(2 * round)
	}
	fmt.Println("distance", distance, "hops", hops, "components", components)
	fmt.Printf("rank %.6f\n", g.highestRank(150))
}
