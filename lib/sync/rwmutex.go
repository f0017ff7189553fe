package sync

import (
	"internal/rt"
	"sync/atomic"
)

// RWMutex is held by one writer or by any number of readers.
// Once a writer waits, new readers wait behind it.
type RWMutex struct {
	writers       Mutex
	state         uint64
	readerWakeups uint32
	writerWakeups uint32
}

// The low half of the state counts the readers that hold the lock or wait for it. While a writer is
// present, the high half counts those among them that came before it and have yet to leave.
const (
	readerMask     = 1<<32 - 1
	oneEarlyReader = 1 << 32
	writerPresent  = 1 << 63
	belowZero      = 1 << 31 // set when an RUnlock too many has made the count wrap
)

// RLock takes the lock for reading.
func (rw *RWMutex) RLock() {
	if rw.addReaders(1)&writerPresent != 0 {
		rt.Semacquire(&rw.readerWakeups, false, rt.WaitReadLock)
	}
}

func (rw *RWMutex) addReaders(count uint64) (state uint64) {
	if rt.HasCompany {
		return atomic.AddUint64(&rw.state, count)
	}
	rw.state += count
	return rw.state
}

// TryRLock takes the lock for reading if no writer is present.
func (rw *RWMutex) TryRLock() bool {
	for {
		state := atomic.LoadUint64(&rw.state)
		if state&writerPresent != 0 {
			return false
		}
		if atomic.CompareAndSwapUint64(&rw.state, state, state+1) {
			return true
		}
	}
}

// RUnlock undoes one RLock.
func (rw *RWMutex) RUnlock() {
	if state := rw.addReaders(^uint64(0)); state&(writerPresent|belowZero) != 0 {
		rw.leaveBeforeWriter(state)
	}
}

//go:noinline
func (rw *RWMutex) leaveBeforeWriter(state uint64) {
	if state&belowZero != 0 || state&^readerMask == writerPresent {
		rt.Fatal("sync: RUnlock of unlocked RWMutex")
	}
	if atomic.AddUint64(&rw.state, ^uint64(oneEarlyReader-1))&^readerMask == writerPresent {
		rt.Semrelease(&rw.writerWakeups)
	}
}

// Lock takes the lock for writing.
func (rw *RWMutex) Lock() {
	rw.writers.Lock()
	for {
		readers := atomic.LoadUint64(&rw.state)
		if atomic.CompareAndSwapUint64(&rw.state, readers, writerPresent|readers*oneEarlyReader|readers) {
			if readers != 0 {
				rt.Semacquire(&rw.writerWakeups, false, rt.WaitWriteLock)
			}
			return
		}
	}
}

// TryLock takes the lock for writing if nobody holds it.
func (rw *RWMutex) TryLock() bool {
	if !rw.writers.TryLock() {
		return false
	}
	taken := atomic.CompareAndSwapUint64(&rw.state, 0, writerPresent)
	if !taken {
		rw.writers.Unlock()
	}
	return taken
}

// Unlock undoes Lock.
func (rw *RWMutex) Unlock() {
	state := atomic.AndUint64(&rw.state, readerMask)
	if state&writerPresent == 0 {
		rt.Fatal("sync: Unlock of unlocked RWMutex")
	}
	for range state & readerMask {
		rt.Semrelease(&rw.readerWakeups)
	}
	rw.writers.Unlock()
}

// RLocker returns a Locker that locks rw for reading.
func (rw *RWMutex) RLocker() Locker { return readSide{rw} }

type readSide struct{ rw *RWMutex }

func (r readSide) Lock()   { r.rw.RLock() }
func (r readSide) Unlock() { r.rw.RUnlock() }
