package os

import (
	"errors"
	"internal/rt"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

// A descriptor is closed only once nothing is using it, so that no operation can reach another
// file that has been given the same number.
type descriptor struct {
	number           int
	state            atomic.Int64 // twice the number of users, plus closedBit
	watch            rt.Watch     // 0 unless transfers wait in the poller
	blocks           atomic.Bool  // Fd has put it in blocking mode
	released         uint32       // a semaphore, for close to wait on
	reading, writing sync.Mutex   // each direction has one transfer at a time
}

const closedBit = 1

type direction bool

const reading, writing direction = false, true

func (d *descriptor) turn(way direction) *sync.Mutex {
	if way == writing {
		return &d.writing
	}
	return &d.reading
}

// startWatching reports whether the poller accepts the descriptor.
func (d *descriptor) startWatching() bool {
	d.watch = rt.Watch(max(rt.OpenWatch(d.number), 0))
	return d.watch != 0
}

func (d *descriptor) isClosed() bool { return d.state.Load()&closedBit != 0 }

// acquire adds a user, and the given flags, unless d is closed.
func (d *descriptor) acquire(flags int64) bool {
	for {
		state := d.state.Load()
		if state&closedBit != 0 {
			return false
		}
		if d.state.CompareAndSwap(state, state+2+flags) {
			return true
		}
	}
}

func (d *descriptor) release() error {
	if d.state.Add(-2) != closedBit {
		return nil
	} else if d.watch == 0 {
		return syscall.Close(d.number)
	}
	rt.CloseWatch(d.watch)
	err := syscall.Close(d.number)
	rt.Semrelease(&d.released)
	return err
}

// close waits for the transfers under way if it can end them.
func (d *descriptor) close() error {
	if !d.acquire(closedBit) {
		return ErrClosed
	} else if d.watch == 0 {
		return d.release()
	}
	rt.EvictWatch(d.watch)
	err := d.release()
	if !d.blocks.Load() {
		rt.Semacquire(&d.released, false, rt.WaitSemaphore)
	}
	return err
}

// use calls operation with the number, again if a signal interrupts it.
func (d *descriptor) use(operation func(fd int) error) error {
	if !d.acquire(0) {
		return ErrClosed
	}
	defer d.release()
	return retry(func() error { return operation(d.number) })
}

func retry(operation func() error) error {
	for {
		if err := operation(); err != error(syscall.EINTR) {
			return err
		}
	}
}

// begin starts a transfer, which the caller ends if there is no error.
func (d *descriptor) begin(way direction) (err error) {
	if !d.acquire(0) {
		return ErrClosed
	}
	d.turn(way).Lock()
	if d.isClosed() {
		err = ErrClosed
	} else if d.watch != 0 {
		err = errorFor(rt.PrepareWatch(d.watch, bool(way)))
	}
	if err != nil {
		d.end(way)
	}
	return err
}

func (d *descriptor) end(way direction) {
	d.turn(way).Unlock()
	d.release()
}

var (
	errClosing     = errors.New("use of closed file")
	errNotPollable = errors.New("not pollable")
)

func errorFor(status rt.WatchStatus) error {
	switch status {
	case rt.WatchClosing:
		return ErrClosed
	case rt.WatchTimedOut:
		return ErrDeadlineExceeded
	case rt.WatchFailed:
		return errNotPollable
	}
	return nil
}

// overcome returns nil when a transfer that failed with err should be tried again.
func (d *descriptor) overcome(way direction, err error) error {
	if err == error(syscall.EAGAIN) && d.watch != 0 {
		return d.wait(way)
	} else if err == error(syscall.EINTR) {
		return nil
	}
	return err
}

func (d *descriptor) wait(way direction) error {
	if d.watch == 0 {
		return errors.New("waiting for unsupported file type")
	}
	return errorFor(rt.AwaitWatch(d.watch, bool(way)))
}

func (f *File) setDeadline(t time.Time, ways ...direction) error {
	if f == nil {
		return ErrInvalid
	} else if !f.acquire(0) {
		return errClosing
	}
	defer f.release()
	if f.watch == 0 {
		return ErrNoDeadline
	}
	deadline := int64(rt.NoDeadline)
	if !t.IsZero() {
		deadline = rt.DeadlineAfter(int64(time.Until(t)))
	}
	for _, way := range ways {
		rt.SetWatchDeadline(f.watch, bool(way), deadline)
	}
	return nil
}

// SetReadDeadline makes reads fail with ErrDeadlineExceeded from t on, or never for the zero Time.
// Pipes and terminals have deadlines; ordinary files do not.
func (f *File) SetReadDeadline(t time.Time) error { return f.setDeadline(t, reading) }

// SetWriteDeadline is SetReadDeadline for writes.
func (f *File) SetWriteDeadline(t time.Time) error { return f.setDeadline(t, writing) }

// SetDeadline sets both deadlines.
func (f *File) SetDeadline(t time.Time) error { return f.setDeadline(t, reading, writing) }

// SyscallConn gives access to the descriptor without the risk that it is closed meanwhile.
func (f *File) SyscallConn() (syscall.RawConn, error) {
	if f == nil {
		return nil, ErrInvalid
	}
	return rawAccess{&f.descriptor}, nil
}

type rawAccess struct{ *descriptor }

func (raw rawAccess) Control(f func(fd uintptr)) error {
	return raw.use(func(fd int) error {
		f(uintptr(fd))
		return nil
	})
}

func (raw rawAccess) Read(f func(fd uintptr) bool) error  { return raw.repeat(reading, f) }
func (raw rawAccess) Write(f func(fd uintptr) bool) error { return raw.repeat(writing, f) }

func (raw rawAccess) repeat(way direction, isDone func(fd uintptr) bool) error {
	err := raw.begin(way)
	if err == nil {
		defer raw.end(way)
	}
	for err == nil && !isDone(uintptr(raw.number)) {
		err = raw.wait(way)
	}
	return err
}
