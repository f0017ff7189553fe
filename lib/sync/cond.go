package sync

import (
	"internal/rt"
	"sync/atomic"
	"unsafe"
)

// Cond lets goroutines wait for a change to something that L guards.
type Cond struct {
	L Locker

	issued, served uint32 // tickets, which order the waiters
	home           unsafe.Pointer
}

// NewCond returns a Cond that uses l.
func NewCond(l Locker) *Cond { return &Cond{L: l} }

// Wait unlocks L, sleeps until Signal or Broadcast wakes it, and locks L again.
func (c *Cond) Wait() {
	c.checkHome()
	ticket := atomic.AddUint32(&c.issued, 1) - 1
	c.L.Unlock()
	rt.AwaitTicket(&c.served, ticket)
	c.L.Lock()
}

// Signal wakes the goroutine that has waited longest, if there is one.
func (c *Cond) Signal() { c.serve(false) }

// Broadcast wakes all waiting goroutines.
func (c *Cond) Broadcast() { c.serve(true) }

func (c *Cond) serve(all bool) {
	c.checkHome()
	if atomic.LoadUint32(&c.served) != atomic.LoadUint32(&c.issued) {
		rt.ServeTickets(&c.served, &c.issued, all)
	}
}

func (c *Cond) checkHome() {
	if atomic.LoadPointer(&c.home) == nil {
		atomic.StorePointer(&c.home, unsafe.Pointer(c))
	} else if atomic.LoadPointer(&c.home) != unsafe.Pointer(c) {
		panic("sync.Cond is copied")
	}
}
