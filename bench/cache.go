// cache exercises pointer-heavy containers behind an interface and a mutex: an LRU cache on
// container/list, a clock cache in a slice, and a trie, all with string keys and skewed requests.
package main

import (
	"container/list"
	"fmt"
	"math/rand"
	"strconv"
	"sync"
)

type cache interface {
	get(key string) ([]byte, bool)
	put(key string, value []byte)
}

type entry struct {
	key   string
	value []byte
	used  bool
}

type lru struct {
	lock     sync.Mutex
	capacity int
	order    list.List
	index    map[string]*list.Element
}

func (c *lru) get(key string) ([]byte, bool) {
	c.lock.Lock()
	defer c.lock.Unlock()
	element, found := c.index[key]
	if !found {
		return nil, false
	}
	c.order.MoveToFront(element)
	return element.Value.(*entry).value, true
}

func (c *lru) put(key string, value []byte) {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.index[key] = c.order.PushFront(&entry{key: key, value: value})
	if c.order.Len() > c.capacity {
		delete(c.index, c.order.Remove(c.order.Back()).(*entry).key)
	}
}

type clock struct {
	slots []entry
	hand  int
	index map[string]int
}

func (c *clock) get(key string) ([]byte, bool) {
	slot, found := c.index[key]
	if !found {
		return nil, false
	}
	c.slots[slot].used = true
	return c.slots[slot].value, true
}

func (c *clock) put(key string, value []byte) {
	for ; c.slots[c.hand].used; c.hand = (c.hand + 1) % len(c.slots) {
		c.slots[c.hand].used = false
	}
	delete(c.index, c.slots[c.hand].key)
	c.slots[c.hand], c.index[key] = entry{key, value, true}, c.hand
}

type trie struct {
	children [16]*trie
	value    []byte
}

func (t *trie) get(key string) ([]byte, bool) {
	for i := 0; i < len(key) && t != nil; i++ {
		t = t.children[key[i]&15]
	}
	if t == nil {
		return nil, false
	}
	return t.value, t.value != nil
}

func (t *trie) put(key string, value []byte) {
	for _, c := range []byte(key) {
		if t.children[c&15] == nil {
			t.children[c&15] = new(trie)
		}
		t = t.children[c&15]
	}
	t.value = value
}

func serve(c cache, requests []int) (hits, size int) {
	for _, id := range requests {
		key := "user:" + strconv.Itoa(id)
		value, found := c.get(key)
		if found {
			hits++
		} else {
			value = append(make([]byte, id%100), key...)
			c.put(key, value)
		}
		size += len(value)
	}
	return hits, size
}

func main() {
	random := rand.New(rand.NewSource(8))
	requests := make([]int, 1_500_000)
	for i := range requests {
		requests[i] = random.Intn(1 + random.Intn(1+random.Intn(100_000)))
	}
	const capacity = 20_000
	fmt.Println(serve(&lru{capacity: capacity, index: map[string]*list.Element{}}, requests))
	fmt.Println(serve(&clock{slots: make([]entry, capacity), index: map[string]int{}}, requests))
	fmt.Println(serve(new(trie), requests))
}
