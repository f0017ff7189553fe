//go:build go1.27

package maphash

// A Hasher tells a container how to hash and compare its elements. Equal ones must hash alike.
type Hasher[T any] interface {
	Hash(*Hash, T)
	Equal(x, y T) bool
}

// ComparableHasher is the Hasher that goes by ==.
type ComparableHasher[T comparable] struct {
	_ [0]func(T) // so that it converts to no other instance
}

func (ComparableHasher[T]) Hash(h *Hash, v T) { WriteComparable(h, v) }
func (ComparableHasher[T]) Equal(x, y T) bool { return x == y }
