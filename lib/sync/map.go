package sync

import (
	"internal/rt"
	"sync/atomic"
	"unsafe"
)

// Map is a map[any]any that goroutines may use at the same time. Reading takes no lock and writes
// no memory, so readers do not slow each other down.
type Map struct {
	writers Mutex
	table   atomic.Pointer[mapTable]
}

// A mapTable is probed linearly, and is at most half full. Once a larger or cleaner one has replaced
// it, it never changes, so a reader that is still in it sees the map as it was at that moment.
type mapTable struct {
	slots      []atomic.Pointer[mapEntry]
	used, live int // slots that are not nil, and those among them that are not vacated
}

// A mapEntry never changes. A vacated one keeps its hash, so that the key returns to the same slot
// and Range cannot meet it twice.
type mapEntry struct {
	hash       uint64
	key, value any
	isVacated  bool
}

var mapSeed = rt.Random()

// hashOf panics on a key that a map would refuse.
func hashOf(key any) uint64 {
	return rt.HashValue(rt.Unpack((*any)(nil)).Type.Elem, unsafe.Pointer(&key), mapSeed)
}

// find returns the key's slot and entry, or else the slot where it belongs and nil.
func (t *mapTable) find(hash uint64, key any) (*atomic.Pointer[mapEntry], *mapEntry) {
	var vacated *atomic.Pointer[mapEntry]
	for at := hash; ; at++ {
		slot := &t.slots[at&uint64(len(t.slots)-1)]
		switch entry := slot.Load(); {
		case entry == nil && vacated != nil:
			return vacated, nil
		case entry == nil:
			return slot, nil
		case entry.hash != hash:
		case entry.isVacated:
			vacated = slot
		case entry.key == key:
			return slot, entry
		}
	}
}

// rebuilt returns a table with the live entries, and room for as many again. t may be nil.
func (t *mapTable) rebuilt() *mapTable {
	size := 8
	if t == nil {
		return &mapTable{slots: make([]atomic.Pointer[mapEntry], size)}
	}
	for size < 4*t.live {
		size *= 2
	}
	slots := make([]atomic.Pointer[mapEntry], size)
	for i := range t.slots {
		entry := t.slots[i].Load()
		if entry == nil || entry.isVacated {
			continue
		}
		at := int(entry.hash) & (size - 1)
		for slots[at].Load() != nil {
			at = (at + 1) & (size - 1)
		}
		slots[at].Store(entry)
	}
	return &mapTable{slots, t.live, t.live}
}

// Load returns the value for key.
func (m *Map) Load(key any) (value any, ok bool) {
	hash := hashOf(key)
	if table := m.table.Load(); table != nil {
		if _, entry := table.find(hash, key); entry != nil {
			return entry.value, true
		}
	}
	return nil, false
}

type mapAction int

const (
	keepEntry mapAction = iota
	storeEntry
	deleteEntry
)

// update does to key's entry what decide says, and returns the entry as it was.
func (m *Map) update(key, value any, decide func(old any, found bool) mapAction) (old any, found bool) {
	hash := hashOf(key)
	m.writers.Lock()
	defer m.writers.Unlock() // comparing values can panic
	table := m.table.Load()
	if table == nil || 2*table.used >= len(table.slots) {
		table = table.rebuilt()
		m.table.Store(table)
	}
	slot, entry := table.find(hash, key)
	if found = entry != nil; found {
		old = entry.value
	}
	switch action := decide(old, found); {
	case action == storeEntry:
		if slot.Swap(&mapEntry{hash: hash, key: key, value: value}) == nil {
			table.used++
		}
		if !found {
			table.live++
		}
	case action == deleteEntry && found:
		slot.Store(&mapEntry{hash: hash, isVacated: true})
		table.live--
	}
	return old, found
}

// Store sets the value for key.
func (m *Map) Store(key, value any) { m.Swap(key, value) }

// Swap is Store, and returns the value that it replaced.
func (m *Map) Swap(key, value any) (previous any, loaded bool) {
	return m.update(key, value, func(any, bool) mapAction { return storeEntry })
}

// Delete removes key.
func (m *Map) Delete(key any) { m.LoadAndDelete(key) }

// LoadAndDelete is Delete, and returns the value that it removed.
func (m *Map) LoadAndDelete(key any) (value any, loaded bool) {
	return m.update(key, nil, func(any, bool) mapAction { return deleteEntry })
}

// LoadOrStore returns the value for key, after storing value if there was none.
func (m *Map) LoadOrStore(key, value any) (actual any, loaded bool) {
	if actual, loaded = m.Load(key); loaded {
		return actual, true
	}
	actual, loaded = m.update(key, value, func(_ any, found bool) mapAction {
		if found {
			return keepEntry
		}
		return storeEntry
	})
	if !loaded {
		actual = value
	}
	return actual, loaded
}

// CompareAndSwap stores new if the value for key equals old.
func (m *Map) CompareAndSwap(key, old, new any) (swapped bool) {
	return m.updateIfEqual(key, old, new, storeEntry)
}

// CompareAndDelete removes key if its value equals old.
func (m *Map) CompareAndDelete(key, old any) (deleted bool) {
	return m.updateIfEqual(key, old, nil, deleteEntry)
}

func (m *Map) updateIfEqual(key, expected, value any, action mapAction) (equal bool) {
	m.update(key, value, func(old any, found bool) mapAction {
		if equal = found && old == expected; equal {
			return action
		}
		return keepEntry
	})
	return equal
}

// Clear removes every key.
func (m *Map) Clear() {
	m.writers.Lock()
	m.table.Store(nil)
	m.writers.Unlock()
}

// Range calls f for each entry until f returns false. f may use the map.
func (m *Map) Range(f func(key, value any) bool) {
	table := m.table.Load()
	if table == nil {
		return
	}
	for i := range table.slots {
		entry := table.slots[i].Load()
		if entry == nil || entry.isVacated {
			continue
		}
		// A table that was replaced meanwhile no longer hears of changes.
		if current := m.table.Load(); current == nil {
			return
		} else if current != table {
			_, entry = current.find(entry.hash, entry.key)
		}
		if entry != nil && !f(entry.key, entry.value) {
			return
		}
	}
}
