// A search reads no page beyond the one in which it ends.
package main

import (
	"fmt"
	"syscall"
	"unsafe"
)

const page = 4096

// guarded gives two pages of ones, and then a page that cannot be read.
func guarded() []byte {
	b, err := syscall.Mmap(-1, 0, 3*page, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		panic(err)
	}
	for i := range b {
		b[i] = 1
	}
	if err := syscall.Mprotect(b[2*page:], syscall.PROT_NONE); err != nil {
		panic(err)
	}
	return b
}

//go:noinline
func find[T comparable](s []T, wanted T) int {
	for i := range s {
		if s[i] == wanted {
			return i
		}
	}
	return -1
}

//go:noinline
func mismatch(a, b []byte) int {
	i := 0
	for i < len(a) && i < len(b) && a[i] == b[i] {
		i++
	}
	return i
}

func main() {
	a, b := guarded(), guarded()
	clear(a[2*page-4 : 2*page])
	wrong := 0
	for start := range 2*page - 4 {
		left := 2*page - 4 - start
		if find(a[start:], 0) != left || find(a[start:start+left], 0) != -1 {
			wrong++
		}
		if other := start * 7 % (start + 1); mismatch(a[start:], b[other:]) != left || mismatch(b[other:], a[start:]) != left {
			wrong++
		}
		// These elements are not aligned, so that some lie in two pages.
		words := unsafe.Slice((*uint32)(unsafe.Pointer(&a[start])), (len(a)-start)/4)
		if start%4 == 0 && find(words, 0) != left/4 {
			wrong++
		}
		if start%4 == 1 && find(words, 0x01010101>>8) != left/4 {
			wrong++
		}
	}
	fmt.Println(wrong, "wrong")
}
