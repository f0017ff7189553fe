package sync

// Map is a map[any]any that goroutines may use at the same time.
type Map struct {
	lock    RWMutex
	entries map[any]any
}

// Load returns the value for key.
func (m *Map) Load(key any) (value any, ok bool) {
	m.lock.RLock()
	defer m.lock.RUnlock() // hashing the key can panic
	value, ok = m.entries[key]
	return value, ok
}

type mapAction int

const (
	keepEntry mapAction = iota
	storeEntry
	deleteEntry
)

// update does to key's entry what decide says, and returns the entry as it was.
func (m *Map) update(key, value any, decide func(old any, found bool) mapAction) (any, bool) {
	m.lock.Lock()
	defer m.lock.Unlock()
	old, found := m.entries[key]
	switch decide(old, found) {
	case storeEntry:
		if m.entries == nil {
			m.entries = map[any]any{}
		}
		m.entries[key] = value
	case deleteEntry:
		delete(m.entries, key)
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
	m.lock.Lock()
	m.entries = nil
	m.lock.Unlock()
}

// Range calls f for each entry until f returns false. f may use the map.
func (m *Map) Range(f func(key, value any) bool) {
	m.lock.RLock()
	for key, value := range m.entries {
		m.lock.RUnlock()
		if !f(key, value) {
			return
		}
		m.lock.RLock()
	}
	m.lock.RUnlock()
}
