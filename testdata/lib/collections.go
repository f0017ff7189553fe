// Packages sort, slices, maps, cmp, container/heap and container/list.
package main

import (
	"cmp"
	"container/heap"
	"container/list"
	"fmt"
	"maps"
	"math"
	"math/rand"
	"slices"
	"sort"
)

var random = rand.New(rand.NewSource(2))

var patterns = []func(i, n int) int{
	func(i, n int) int { return random.Intn(n) },
	func(i, n int) int { return random.Intn(3) },
	func(i, n int) int { return i },
	func(i, n int) int { return -i },
	func(i, n int) int { return min(i, n-i) },
	func(i, n int) int { return (i + 2) % n },
}

type record struct {
	key, position int
	name          string
}

func checkSorts(keys []int) {
	byKey := func(a, b record) int { return cmp.Compare(a.key, b.key) }
	var records []record
	var small [][3]byte
	for i, key := range keys {
		records = append(records, record{key, i, fmt.Sprint(i)})
		small = append(small, [3]byte{byte(key), 0, byte(key)})
	}
	want := slices.SortedFunc(slices.Values(records), func(a, b record) int { return cmp.Or(byKey(a, b), a.position-b.position) })
	stable := slices.SortedStableFunc(slices.Values(records), byKey)
	sort.SliceStable(records, func(i, j int) bool { return records[i].key < records[j].key })
	sort.Slice(small, func(i, j int) bool { return small[i][0] < small[j][2] })
	descending := slices.Clone(keys)
	sort.Sort(sort.Reverse(sort.IntSlice(descending)))
	slices.Reverse(descending)
	slices.Sort(keys)
	if !slices.Equal(stable, want) || !slices.Equal(records, want) || !slices.Equal(keys, descending) ||
		!slices.EqualFunc(keys, want, func(key int, r record) bool { return key == r.key }) ||
		!sort.SliceIsSorted(small, func(i, j int) bool { return small[i][2] < small[j][0] }) {
		fmt.Println("wrong order of", keys)
	}
	for _, key := range []int{-1, 0, 2, len(keys) / 2, len(keys)} {
		if at, found := slices.BinarySearch(keys, key); at != sort.SearchInts(keys, key) || found != slices.Contains(keys, key) {
			fmt.Println("wrong search for", key, "in", keys)
		}
	}
}

// againstAdversary decides each value as late as it can, so that every pivot is bad (McIlroy, 1999).
func againstAdversary(n int) (comparisons int) {
	values, decided, candidate := slices.Repeat([]int{n}, n), 0, 0
	items := random.Perm(n)
	values[items[1]], values[items[2]], decided = 0, 1, 2 // spoils the search for a sorted run
	slices.SortFunc(items, func(a, b int) int {
		comparisons++
		if values[a] == n && values[b] == n {
			if a != candidate {
				values[b] = decided
			} else {
				values[a] = decided
			}
			decided++
		}
		if values[a] == n {
			candidate = a
		} else if values[b] == n {
			candidate = b
		}
		return values[a] - values[b]
	})
	fmt.Println(slices.IsSortedFunc(items, func(a, b int) int { return values[a] - values[b] }))
	return comparisons
}

type queue []record

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].key < q[j].key }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(record)) }
func (q *queue) Pop() (x any)      { x, *q = (*q)[len(*q)-1], (*q)[:len(*q)-1]; return x }

func containers() {
	var q queue
	for i := range 20 {
		heap.Push(&q, record{key: random.Intn(5), position: i})
	}
	heap.Remove(&q, 7)
	q[3].key = -1
	for heap.Fix(&q, 3); q.Len() > 0; {
		fmt.Print(heap.Pop(&q).(record).position, " ")
	}
	var l list.List
	a, b, c := l.PushBack("a"), l.PushBack("b"), l.PushFront("c")
	l.MoveAfter(c, a)
	l.MoveToFront(b)
	l.InsertBefore("d", a)
	l.PushFrontList(&l)
	l.Remove(a)
	l.MoveToBack(a)
	for e := l.Back(); e != nil; e = e.Prev() {
		fmt.Print(e.Value)
	}
	fmt.Println(l.Len(), a.Next() == nil)

	ages := map[string]int{"ann": 30, "bo": 4, "cy": 51}
	adults := maps.Clone(ages)
	maps.DeleteFunc(adults, func(_ string, age int) bool { return age < 18 })
	fmt.Println(adults, slices.Sorted(maps.Keys(ages)), maps.Equal(ages, maps.Collect(maps.All(ages))))
}

func main() {
	for _, n := range []int{0, 1, 2, 12, 13, 21, 64, 65, 700} {
		for _, pattern := range patterns {
			keys := make([]int, n)
			for i := range keys {
				keys[i] = pattern(i, n)
			}
			checkSorts(keys)
		}
	}
	fmt.Println(againstAdversary(4000) < 4000*12*5)
	inconsistent := random.Perm(500)
	sort.Slice(inconsistent, func(int, int) bool { return true })
	fmt.Println(len(slices.Compact(slices.Sorted(slices.Values(inconsistent)))))
	floats := []float64{2, math.NaN(), -1, math.Inf(-1), math.NaN()}
	sort.Float64s(floats)
	fmt.Println(floats, slices.Max(floats), slices.Min(floats[2:]))

	s := append(make([]int, 0, 20), 0, 1, 2, 3, 4, 5)
	s = slices.Insert(s, 1, s[3:6]...)
	fmt.Println(s)
	fmt.Println(slices.Replace(s, 0, 5, s[7:]...), s)
	fmt.Println(slices.DeleteFunc(s, func(n int) bool { return n == 4 }), s, slices.Collect(slices.Chunk(s, 4)))
	containers()
}
