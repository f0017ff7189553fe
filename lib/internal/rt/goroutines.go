package rt

import "unsafe"

// WaitReason says in a traceback why a goroutine is parked.
type WaitReason int

//runtime:constants sched/semaphore.c
const (
	WaitSemaphore WaitReason = iota
	WaitMutex
	WaitReadLock
	WaitWriteLock
	WaitGroup
	WaitGroupDurably // as testing/synctest means it
)

// Semacquire waits until *count is positive, and decrements it.
// Waiters are served in order, but for those that ask to be first.
func Semacquire(count *uint32, first bool, reason WaitReason)

// Semrelease increments *count, or passes the unit straight to a waiter.
func Semrelease(count *uint32)

// AwaitTicket waits until *served has passed ticket.
func AwaitTicket(served *uint32, ticket uint32)

// ServeTickets advances *served by one, or all the way, towards *issued, and wakes their holders.
func ServeTickets(served, issued *uint32, all bool)

// SpinBriefly pauses and returns true if another processor is running and this one has nothing
// else to do, so that waiting for a lock may be cheaper than parking.
func SpinBriefly() bool

// Pin disables preemption and returns the index of the processor, which is below MaxProcessors.
// The goroutine must not block before Unpin.
func Pin() int

// Unpin undoes Pin.
func Unpin()

// MaxProcessors bounds GOMAXPROCS.
//
//runtime:constants sched/sched.h
const MaxProcessors = 256

// Generations is what a sync.Pool holds.
//
//runtime:layout heap/pools.c Generations
type Generations struct{ Current, Previous unsafe.Pointer }

// AgeAtCollection makes the next collection start by moving Current to Previous, and the one after
// by dropping that.
func AgeAtCollection(g *Generations)

// Coroutine is a place where one goroutine at a time is parked.
type Coroutine struct{ _ [2]unsafe.Pointer }

// NewCoroutine makes a goroutine that is parked in c before the start of body.
// When it ends, the goroutine then parked in c resumes.
func NewCoroutine(c *Coroutine, body func())

// SwitchCoroutine parks the caller in c, and at once runs the goroutine that was parked there.
func SwitchCoroutine(c *Coroutine)

// Processors returns GOMAXPROCS.
func Processors() int

// HasCompany is false for as long as no other goroutine can come to use a lock.
//
//go:linkname HasCompany runtime.company
var HasCompany bool
