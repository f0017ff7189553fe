package reflect

// These are package rt's functions, declared again as keeping none of their arguments. That lets a
// key, an iterator or a call's registers stay on the stack. In return, a caller passes through
// exposed every pointer that the runtime may really keep or hand back.

import (
	"internal/rt"
	"unsafe"
)

//go:noescape
func memmove(to, from unsafe.Pointer, size uintptr)

//go:noescape
func mapaccess(t *rt.Type, m, key unsafe.Pointer) unsafe.Pointer

//go:noescape
func mapassign(t *rt.Type, m, key unsafe.Pointer) unsafe.Pointer

//go:noescape
func mapdelete(t *rt.Type, m, key unsafe.Pointer)

//go:noescape
func mapiterinit(t *rt.Type, m unsafe.Pointer, position *rt.MapIterator)

//go:noescape
func mapiternext(position *rt.MapIterator)

//go:noescape
func chansend(c, elem unsafe.Pointer)

//go:noescape
//go:linkname callCode runtime.CallCode
func callCode(code, closure unsafe.Pointer, registers *rt.Registers)
