package rt

import "unsafe"

// New allocates a zero value of the type.
func New(t *Type) unsafe.Pointer { return newobject(t) }

// NewArray allocates n zero values. It panics as make does when n is out of range.
func NewArray(elem *Type, n int) unsafe.Pointer { return makeslice(elem, n, n) }

// UnclearedBytes allocates a slice of length n with arbitrary contents, and with all the capacity
// of its size class. The caller checks that n is not negative.
func UnclearedBytes(n int) []byte {
	size := roundupsize(uintptr(n), false)
	return unsafe.Slice((*byte)(mallocgc(size, false, false)), size)[:n]
}

// Grow reallocates s as append would to add n elements, which must not fit already.
// The length stays, and the caller clears or writes the n elements after it.
func Grow(elem *Type, s SliceHeader, n int) SliceHeader {
	s.Data, s.Cap = growslice(s.Data, s.Len+n, s.Cap, n, elem)
	return s
}

// Move copies bytes between ranges that may overlap. They may hold pointers.
func Move(to, from unsafe.Pointer, size uintptr) { movepointers(to, from, size) }

// Clear zeroes size bytes.
func Clear(to unsafe.Pointer, size uintptr) { clearpointers(to, size) }

// Equal compares two values as == does, and panics as it does.
func Equal(t *Type, a, b unsafe.Pointer) bool { return typeequal(t, a, b) }

// HashValue hashes a value so that equal values collide. It panics as a map does on a bad key.
//
//go:noescape
//go:readonly value
func HashValue(t *Type, value unsafe.Pointer, seed uint64) uint64

// HashBytes hashes size bytes. The result differs from run to run.
//
//go:noescape
//go:readonly data
func HashBytes(data unsafe.Pointer, size uintptr, seed uint64) uint64

func newobject(t *Type) unsafe.Pointer
func mallocgc(size uintptr, hasPointers, needsZero bool) unsafe.Pointer
func roundupsize(size uintptr, hasPointers bool) uintptr
func makeslice(elem *Type, length, capacity int) unsafe.Pointer
func growslice(data unsafe.Pointer, newLength, capacity, added int, elem *Type) (unsafe.Pointer, int)

// What `from` points to may hold pointers, which then escape.
func movepointers(to, from unsafe.Pointer, size uintptr)

//go:noescape
func clearpointers(to unsafe.Pointer, size uintptr)

//go:noescape
//go:readonly a, b
func typeequal(t *Type, a, b unsafe.Pointer) bool
