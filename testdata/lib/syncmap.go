package main

import (
	"fmt"
	"math"
	"math/rand"
	"sync"
)

func count(m *sync.Map) (n int) {
	for range m.Range {
		n++
	}
	return n
}

// againstMap makes the same random changes to a sync.Map and a map, and counts the differences.
func againstMap() (differences int) {
	var shared sync.Map
	plain := map[any]any{}
	random := rand.New(rand.NewSource(1))
	for step := range 100_000 {
		var key any = random.Intn(1 + step%3000)
		if step%3 == 0 {
			key = fmt.Sprint(key)
		}
		wanted, isWanted := plain[key]
		var got any
		var isThere bool
		switch random.Intn(4) {
		case 0:
			got, isThere = shared.Swap(key, step)
			plain[key] = step
		case 1:
			got, isThere = shared.LoadAndDelete(key)
			delete(plain, key)
		default:
			got, isThere = shared.Load(key)
		}
		if got != wanted || isThere != isWanted {
			differences++
		}
	}
	return differences + count(&shared) - len(plain)
}

// whileGrowing checks that readers never miss a key that stays, as writers come and go around it.
func whileGrowing() (misses [4]int, total any) {
	var m sync.Map
	m.Store("stays", 0)
	var group sync.WaitGroup
	for id := range misses {
		group.Go(func() {
			for i := range 20_000 {
				m.Store([2]int{id, i}, i)
				m.Delete([2]int{id, i - 100})
				for old, ok := m.Load("stays"); !m.CompareAndSwap("stays", old, old.(int)+1); {
					if old, ok = m.Load("stays"); !ok {
						misses[id]++
					}
				}
			}
		})
	}
	group.Wait()
	total, _ = m.Load("stays")
	return misses, total
}

func main() {
	fmt.Println(againstMap())
	fmt.Println(whileGrowing())

	var m sync.Map
	for i := range 50 {
		m.Store(i, i)
	}
	visits := 0
	for key, value := range m.Range {
		visits++
		m.Delete(key)
		m.Store(key, value)
	}
	m.Store(math.NaN(), 1)
	m.Store(math.NaN(), 2)
	m.Store(nil, "nil")
	fmt.Println(visits, count(&m), m.CompareAndDelete(nil, "other"), m.CompareAndDelete(nil, "nil"))
	m.Clear()
	defer func() { fmt.Println(count(&m), recover()) }()
	m.Load([]int{})
}
