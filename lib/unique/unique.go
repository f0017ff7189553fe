// Package unique keeps one copy of each value, so that values compare as cheaply as pointers.
package unique

import (
	"internal/mirror"
	"runtime"
	"sync"
	"weak"
)

// Handle stands for a value. Two are equal exactly when their values are.
type Handle[T comparable] struct{ value *T }

// Value returns a copy of the value.
func (h Handle[T]) Value() T { return *h.value }

// A table forgets a value when no Handle to it is left.
type table[T comparable] struct {
	sync.Mutex
	copies map[T]weak.Pointer[T]
}

var tablesByType sync.Map

func tableFor[T comparable]() *table[T] {
	key := mirror.TypeOf((*T)(nil))
	found, ok := tablesByType.Load(key)
	if !ok {
		found, _ = tablesByType.LoadOrStore(key, &table[T]{copies: map[T]weak.Pointer[T]{}})
	}
	return found.(*table[T])
}

// Make returns the handle for a value.
func Make[T comparable](value T) Handle[T] {
	t := tableFor[T]()
	t.Lock()
	defer t.Unlock()
	shared := t.copies[value].Value()
	if shared == nil {
		shared = new(value)
		if value == value {
			t.copies[value] = weak.Make(shared)
			key := value
			runtime.AddCleanup(shared, t.forget, &key)
		}
	}
	return Handle[T]{shared}
}

func (t *table[T]) forget(value *T) {
	t.Lock()
	defer t.Unlock()
	if t.copies[*value].Value() == nil {
		delete(t.copies, *value)
	}
}
