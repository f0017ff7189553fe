package os

import (
	"errors"
	"internal/rt"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
	"unsafe"
)

// A descriptor is closed only once nothing is using it, so that no operation can reach another
// file that has been given the same number.
type descriptor struct {
	number           int
	state            atomic.Int64 // twice the number of users, plus closedBit
	canWait          bool         // it is in non-blocking mode, and waits in poll
	reading, writing direction
}

const closedBit = 1

// A direction has one operation at a time.
type direction struct {
	turn     sync.Mutex
	deadline atomic.Int64 // on the monotonic clock, or 0
	bell     atomic.Int64 // an eventfd that ends a wait, plus one; 0 until it is needed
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
	}
	for _, way := range [...]*direction{&d.reading, &d.writing} {
		if bell := way.bell.Load(); bell != 0 {
			syscall.Close(int(bell - 1))
		}
	}
	return syscall.Close(d.number)
}

func (d *descriptor) close() error {
	if !d.acquire(closedBit) {
		return ErrClosed
	}
	d.reading.ring()
	d.writing.ring()
	return d.release()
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
func (d *descriptor) begin(way *direction) error {
	if !d.acquire(0) {
		return ErrClosed
	}
	way.turn.Lock()
	err := d.obstacle(way)
	if err != nil {
		d.end(way)
	}
	return err
}

func (d *descriptor) end(way *direction) {
	way.turn.Unlock()
	d.release()
}

func (d *descriptor) obstacle(way *direction) error {
	if d.isClosed() {
		return ErrClosed
	}
	if deadline := way.deadline.Load(); deadline != 0 && rt.Nanotime() >= deadline {
		return ErrDeadlineExceeded
	}
	return nil
}

// overcome returns nil when a transfer that failed with err should be tried again.
func (d *descriptor) overcome(way *direction, err error) error {
	isStandard := d.number <= 2 // these may be inherited in non-blocking mode
	if err == error(syscall.EAGAIN) && (d.canWait || isStandard) {
		return d.wait(way)
	} else if err == error(syscall.EINTR) {
		return nil
	}
	return err
}

// wait returns when the descriptor may be ready, or an obstacle has come up.
func (d *descriptor) wait(way *direction) error {
	if way.bell.Load() == 0 {
		bell, _, errno := syscall.RawSyscall(syscall.SYS_EVENTFD2, 0, syscall.O_CLOEXEC|syscall.O_NONBLOCK, 0)
		if errno != 0 {
			return errno
		}
		way.bell.Store(int64(bell) + 1)
	}
	if err := d.obstacle(way); err != nil {
		return err
	}
	const readable, writable = 1, 4
	bell, milliseconds := int(way.bell.Load()-1), int64(-1)
	watched := &[2]struct {
		fd             int32
		wanted, occurs int16
	}{{int32(d.number), readable, 0}, {int32(bell), readable, 0}}
	if way == &d.writing {
		watched[0].wanted = writable
	}
	if deadline := way.deadline.Load(); deadline != 0 {
		milliseconds = min(max(deadline-rt.Nanotime(), 0)/1e6+1, 1<<30)
	}
	syscall.Syscall(syscall.SYS_POLL, uintptr(unsafe.Pointer(watched)), 2, uintptr(milliseconds))
	if watched[1].occurs != 0 {
		syscall.Read(bell, make([]byte, 8))
	}
	return d.obstacle(way)
}

func (way *direction) ring() {
	if bell := way.bell.Load(); bell != 0 {
		syscall.Write(int(bell-1), []byte{0: 1, 7: 0})
	}
}

func (f *File) setDeadline(way *direction, t time.Time) error {
	if !f.acquire(0) {
		return errClosing
	}
	defer f.release()
	if !f.canWait {
		return ErrNoDeadline
	}
	deadline := int64(0)
	if !t.IsZero() {
		deadline = rt.Nanotime() + max(0, min(int64(time.Until(t)), 1<<62))
	}
	way.deadline.Store(deadline)
	way.ring()
	return nil
}

var errClosing = errors.New("use of closed file")

// SetReadDeadline makes reads fail with ErrDeadlineExceeded from t on, or never for the zero Time.
// Pipes and terminals have deadlines; ordinary files do not.
func (f *File) SetReadDeadline(t time.Time) error {
	if f == nil {
		return ErrInvalid
	}
	return f.setDeadline(&f.reading, t)
}

// SetWriteDeadline is SetReadDeadline for writes.
func (f *File) SetWriteDeadline(t time.Time) error {
	if f == nil {
		return ErrInvalid
	}
	return f.setDeadline(&f.writing, t)
}

// SetDeadline sets both deadlines.
func (f *File) SetDeadline(t time.Time) error {
	f.SetReadDeadline(t)
	return f.SetWriteDeadline(t)
}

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

func (raw rawAccess) Read(f func(fd uintptr) bool) error  { return raw.repeat(&raw.reading, f) }
func (raw rawAccess) Write(f func(fd uintptr) bool) error { return raw.repeat(&raw.writing, f) }

func (raw rawAccess) repeat(way *direction, isDone func(fd uintptr) bool) error {
	err := raw.begin(way)
	if err == nil {
		defer raw.end(way)
	}
	for err == nil && !isDone(uintptr(raw.number)) {
		err = raw.wait(way)
	}
	return err
}
