// Package weak has pointers that do not keep their targets alive.
package weak

import (
	"internal/rt"
	"sync/atomic"
	"unsafe"
)

// Pointer is a weak pointer. Two are equal if the pointers that they were made from are, even
// after the target has been collected.
type Pointer[T any] struct {
	cell     *unsafe.Pointer // cleared by the collector
	immortal *T              // instead, for a target outside the heap
}

// Make returns a weak pointer to what ptr points to.
func Make[T any](ptr *T) Pointer[T] {
	if cell := rt.WeakCell(unsafe.Pointer(ptr)); cell != nil {
		return Pointer[T]{cell: cell}
	}
	return Pointer[T]{immortal: ptr}
}

// Value returns the original pointer, or nil once its target has become unreachable.
func (p Pointer[T]) Value() *T {
	if p.cell == nil {
		return p.immortal
	}
	// Loaded atomically, so that no earlier load can stand in for this one.
	return (*T)(atomic.LoadPointer(p.cell))
}
