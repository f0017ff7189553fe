// Package unique keeps one copy of each value, so that values compare as cheaply as pointers.
package unique

import (
	"internal/mirror"
	"internal/rt"
	"runtime"
	"strings"
	"sync"
	"unsafe"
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

// Make returns the handle for a value. Escape analysis relies on its keeping no string that it is
// given, but only a copy.
func Make[T comparable](value T) Handle[T] {
	t := tableFor[T]()
	t.Lock()
	defer t.Unlock()
	shared := t.copies[value].Value()
	if shared == nil {
		shared = new(value)
		cloneStrings(mirror.TypeOf(shared).Elem, unsafe.Pointer(shared))
		if value == value {
			t.copies[*shared] = weak.Make(shared)
			runtime.AddCleanup(shared, t.forget, new(*shared))
		}
	}
	return Handle[T]{shared}
}

// cloneStrings keeps a short string from holding on to the long one that it was cut from.
func cloneStrings(t *rt.Type, at unsafe.Pointer) {
	switch {
	case t.Kind == rt.String:
		*(*string)(at) = strings.Clone(*(*string)(at))
	case t.Kind == rt.Array && t.Flags&rt.HasPointers != 0:
		for i := range t.Length {
			cloneStrings(t.Elem, mirror.Element(t.Elem, at, i))
		}
	case t.Kind == rt.Struct:
		for _, field := range t.Fields() {
			cloneStrings(field.Type, unsafe.Add(at, field.Offset))
		}
	}
}

func (t *table[T]) forget(value *T) {
	t.Lock()
	defer t.Unlock()
	if t.copies[*value].Value() == nil {
		delete(t.copies, *value)
	}
}
