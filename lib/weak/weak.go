// Package weak has pointers that do not keep their targets alive.
package weak

import (
	"internal/rt"
	"unsafe"
)

// Pointer is a weak pointer. Two are equal if the pointers that they were made from are, even
// after the target has been collected.
type Pointer[T any] struct {
	_ [0]*T // so that pointers of different types do not convert
	// The address of a cell that the collector clears. A target outside the heap needs none, so then
	// this is its own address with immortalBit.
	word unsafe.Pointer
}

const immortalBit = 1 << 62

// Make returns a weak pointer to what ptr points to.
func Make[T any](ptr *T) Pointer[T] { return Pointer[T]{word: wordFor(unsafe.Pointer(ptr))} }

func wordFor(target unsafe.Pointer) unsafe.Pointer {
	if cell := rt.WeakCell(target); cell != nil || target == nil {
		return unsafe.Pointer(cell)
	}
	return unsafe.Pointer(uintptr(target) | immortalBit)
}

// Value returns the original pointer, or nil once its target has become unreachable.
func (p Pointer[T]) Value() *T { return (*T)(targetOf(p.word)) }

func targetOf(word unsafe.Pointer) unsafe.Pointer {
	if word == nil || uintptr(word)&immortalBit != 0 {
		return unsafe.Pointer(uintptr(word) &^ immortalBit)
	}
	return rt.ReadWeakCell((*unsafe.Pointer)(word))
}
