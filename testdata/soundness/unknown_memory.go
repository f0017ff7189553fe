// However a slice comes by its address, string(b) keeps the bytes that it had at the time.
package main

import (
	"fmt"
	"reflect"
	"syscall"
	"unsafe"
)

type header struct {
	address          uintptr
	length, capacity int
}

//go:noinline
func byAdd(address uintptr) []byte {
	var base unsafe.Pointer
	return unsafe.Slice((*byte)(unsafe.Add(base, address)), 5)
}

//go:noinline
func byConversion(address uintptr) []byte { return (*[5]byte)(unsafe.Pointer(address))[:] }

//go:noinline
func byLoad(address uintptr) []byte { return unsafe.Slice(*(**byte)(unsafe.Pointer(&address)), 5) }

//go:noinline
func byOwnHeader(address uintptr) []byte {
	return *(*[]byte)(unsafe.Pointer(&header{address, 5, 5}))
}

//go:noinline
func byStore(address uintptr) (b []byte) {
	*(*header)(unsafe.Pointer(&b)) = header{address, 5, 5}
	return b
}

//go:noinline
func bySliceHeader(address uintptr) (b []byte) {
	h := (*reflect.SliceHeader)(unsafe.Pointer(&b))
	h.Data, h.Len, h.Cap = address, 5, 5
	return b
}

//go:noinline
func byTable(address uintptr) []byte {
	table := []uintptr{address}
	return (*(*[]*[5]byte)(unsafe.Pointer(&table)))[0][:]
}

//go:noinline
func poke(address uintptr, value byte) { *(*byte)(unsafe.Add(nil, address)) = value }

//go:noinline
func around(b []byte, address uintptr) (byte, byte) {
	before := b[0]
	poke(address, before+1)
	return before, b[0]
}

func main() {
	data, err := syscall.Mmap(-1, 0, 4096, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		panic(err)
	}
	address := uintptr(unsafe.Pointer(&data[0]))
	copy(data, "aello")

	s1 := string(byAdd(address))
	data[0]++
	s2 := string(byConversion(address))
	data[0]++
	s3 := string(byLoad(address))
	data[0]++
	s4 := string(byOwnHeader(address))
	data[0]++
	s5 := string(byStore(address))
	data[0]++
	s6 := string(bySliceHeader(address))
	data[0]++
	s7 := string(byTable(address))
	data[0]++
	fmt.Println(s1, s2, s3, s4, s5, s6, s7)

	s8 := string(data[:5])
	byLoad(address)[0]++
	fmt.Println(s8)
	s9 := string(data[:5])
	byTable(address)[0]++
	fmt.Println(s9)
	fmt.Println(around(data, address))
}
