// Package sync provides locks and other ways for goroutines to wait for each other.
// The zero value of each type is ready for use, and must not be copied afterwards.
package sync

import (
	"internal/rt"
	"sync/atomic"
)

// Locker is anything that can be locked and unlocked.
type Locker interface {
	Lock()
	Unlock()
}

// Mutex is a lock that one goroutine holds at a time. Any goroutine may unlock it.
type Mutex struct {
	state   uint32
	wakeups uint32
}

// A sleeper that is woken competes for the lock with running goroutines, which keeps the lock busy.
// One that has lost too often asks for a handover, and the next Unlock passes the lock on still held.
const (
	held           = 1 << iota
	sleeperRoused  // a sleeper is on its way, so Unlock need not wake another
	handoverWanted // set only together with held
	oneSleeper     // the remaining bits count the sleepers

	lossesBeforeHandover = 4
	spinsBeforeSleep     = 4
)

// Lock waits until the mutex is free, and takes it.
func (m *Mutex) Lock() {
	if !m.TryLock() {
		m.contend()
	}
}

// TryLock takes the mutex if it is free.
func (m *Mutex) TryLock() bool {
	if !rt.HasCompany && m.state == 0 {
		m.state = held
		return true
	}
	state := atomic.LoadUint32(&m.state)
	return state&held == 0 && atomic.CompareAndSwapUint32(&m.state, state, state|held)
}

// Unlock frees the mutex. It is a fatal error if the mutex is not held.
func (m *Mutex) Unlock() {
	if !rt.HasCompany && m.state == held {
		m.state = 0
		return
	}
	// Looking first spares a contended mutex a locked instruction that would fail.
	if atomic.LoadUint32(&m.state) != held || !atomic.CompareAndSwapUint32(&m.state, held, 0) {
		m.release()
	}
}

//go:noinline
func (m *Mutex) contend() {
	var roused uint32 // sleeperRoused, once that bit stands for this goroutine
	spins, losses := 0, 0
	for {
		state := atomic.LoadUint32(&m.state)
		if state&held == 0 {
			if atomic.CompareAndSwapUint32(&m.state, state, state&^roused|held) {
				return
			}
			continue
		}
		if spins < spinsBeforeSleep && rt.SpinBriefly() {
			spins++
			continue
		}
		asleep := state&^roused + oneSleeper
		if losses >= lossesBeforeHandover {
			asleep |= handoverWanted
		}
		if !atomic.CompareAndSwapUint32(&m.state, state, asleep) {
			continue
		}
		rt.Semacquire(&m.wakeups, losses > 0, rt.WaitMutex)
		// Only one sleeper is woken at a time, and without sleeperRoused only by a handover.
		if atomic.LoadUint32(&m.state)&sleeperRoused == 0 {
			return
		}
		roused, spins = sleeperRoused, 0
		losses++
	}
}

//go:noinline
func (m *Mutex) release() {
	for {
		state := atomic.LoadUint32(&m.state)
		next := state &^ held
		switch {
		case state&held == 0:
			rt.Fatal("sync: unlock of unlocked mutex")
		case state&handoverWanted != 0:
			next = state&^handoverWanted - oneSleeper
		case state >= oneSleeper && state&sleeperRoused == 0:
			next = (next - oneSleeper) | sleeperRoused
		}
		if atomic.CompareAndSwapUint32(&m.state, state, next) {
			if next/oneSleeper != state/oneSleeper {
				rt.Semrelease(&m.wakeups)
			}
			return
		}
	}
}
