package sync

import (
	"internal/rt"
	"sync/atomic"
	"unsafe"
)

// Pool keeps spare values for reuse. A value that lies unused through two collections is dropped.
type Pool struct {
	// New, if set, makes a value when Get finds none.
	New func() any

	stores rt.Generations // of *poolStore
}

// A poolStore has a shelf for each processor, which needs no lock, and a shared overflow.
type poolStore struct {
	shelves  []shelf
	lock     Mutex
	overflow []any
	spilled  atomic.Bool // whether overflow has values
}

// A shelf fills two cache lines.
type shelf struct {
	count  int
	values [7]any
	_      int
}

// Put offers x for reuse.
func (p *Pool) Put(x any) {
	if x == nil {
		return
	}
	store, own := p.pin()
	if own.count < len(own.values) {
		own.values[own.count] = x
		own.count++
		rt.Unpin()
		return
	}
	rt.Unpin()
	store.lock.Lock()
	store.overflow = append(store.overflow, x)
	store.spilled.Store(true)
	store.lock.Unlock()
}

// Get takes a value out of the pool, or else calls New, or else returns nil.
func (p *Pool) Get() (x any) {
	store, own := p.pin()
	x = own.take()
	rt.Unpin()
	if x == nil && store.spilled.Load() {
		x = store.takeOverflow()
	}
	if x == nil {
		x = p.takeOlder()
	}
	if x == nil && p.New != nil {
		x = p.New()
	}
	return x
}

func (s *shelf) take() (x any) {
	if s.count > 0 {
		s.count--
		x, s.values[s.count] = s.values[s.count], nil
	}
	return x
}

// takeOlder looks among the values from before the last collection.
func (p *Pool) takeOlder() (x any) {
	store := (*poolStore)(atomic.LoadPointer(&p.stores.Previous))
	if store == nil {
		return nil
	}
	if processor := rt.Pin(); processor < len(store.shelves) {
		x = store.shelves[processor].take()
	}
	rt.Unpin()
	if x == nil && store.spilled.Load() {
		x = store.takeOverflow()
	}
	return x
}

func (s *poolStore) takeOverflow() (x any) {
	s.lock.Lock()
	if last := len(s.overflow) - 1; last >= 0 {
		x, s.overflow[last] = s.overflow[last], nil
		s.overflow = s.overflow[:last]
		s.spilled.Store(last > 0)
	}
	s.lock.Unlock()
	return x
}

// pin pins the goroutine to its processor, and returns that processor's shelf.
func (p *Pool) pin() (*poolStore, *shelf) {
	for {
		store := (*poolStore)(atomic.LoadPointer(&p.stores.Current))
		processor := rt.Pin()
		if store != nil && processor < len(store.shelves) {
			return store, &store.shelves[processor]
		}
		rt.Unpin()
		// Whatever a smaller store held is dropped, as a pool may do at any time.
		store = &poolStore{shelves: make([]shelf, max(2*processor+2, rt.Processors()))}
		atomic.StorePointer(&p.stores.Current, unsafe.Pointer(store))
		rt.AgeAtCollection(&p.stores)
	}
}
