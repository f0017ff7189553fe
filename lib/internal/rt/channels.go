package rt

import "unsafe"

// In this file c is the channel's one word, and elem points to an element.

// MakeChan makes a channel of the given element type.
func MakeChan(elem *Type, capacity int) unsafe.Pointer { return makechan(elem, capacity) }

// ChanSend sends, and blocks until it can.
func ChanSend(c, elem unsafe.Pointer) { chansend(c, elem) }

// ChanRecv receives, and reports false when the channel is closed and empty.
func ChanRecv(c, elem unsafe.Pointer) bool { return chanrecv(c, elem) }

// ChanClose closes the channel.
func ChanClose(c unsafe.Pointer) { closechan(c) }

// ChanLen counts the buffered elements.
func ChanLen(c unsafe.Pointer) int { return chanlen(c) }

// ChanCap gives the size of the buffer.
func ChanCap(c unsafe.Pointer) int { return chancap(c) }

// SelectCase is one communication. A nil Elem discards the received value.
//
//runtime:layout abi.h SelectCase Chan=channel
type SelectCase struct {
	Chan, Elem unsafe.Pointer
	IsSend     int // 0 or 1
}

// Select runs a select statement. It chooses -1 when none is ready and blocks is false.
func Select(cases []SelectCase, blocks bool) (chosen int, received bool) {
	chosen, count := selectgo(unsafe.SliceData(cases), len(cases), blocks)
	return chosen, count != 0
}

func makechan(elem *Type, capacity int) unsafe.Pointer
func chansend(c, elem unsafe.Pointer)
func chanrecv(c, elem unsafe.Pointer) bool
func closechan(c unsafe.Pointer)
func selectgo(cases *SelectCase, count int, blocks bool) (chosen, received int)

//go:noescape
//go:readonly c
func chanlen(c unsafe.Pointer) int

//go:noescape
//go:readonly c
func chancap(c unsafe.Pointer) int
