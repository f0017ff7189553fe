package os

import (
	"errors"
	"internal/decimal"
	"runtime"
	"sync"
	"syscall"
	"time"
	"unsafe"
)

// A Signal is a syscall.Signal.
type Signal interface {
	String() string
	Signal()
}

var (
	Interrupt Signal = syscall.SIGINT
	Kill      Signal = syscall.SIGKILL

	ErrProcessDone = errors.New("os: process already finished")
	ErrNoHandle    = errors.New("os: process handle unavailable")
	errReleased    = errors.New("os: process already released")
)

// A Process is a running program.
type Process struct {
	Pid int
	// The lock keeps Wait from freeing the number for another process while it is in use.
	lock sync.RWMutex
	gone error
}

// ProcAttr describes the surroundings of a new process.
type ProcAttr struct {
	Dir   string   // the working directory, unless empty
	Env   []string // the environment, unless nil
	Files []*File  // by descriptor; a nil entry is closed
	Sys   *syscall.SysProcAttr
}

// StartProcess runs the program at the path name. argv starts with the program's own name.
func StartProcess(name string, argv []string, attr *ProcAttr) (*Process, error) {
	if attr.Sys == nil && attr.Dir != "" {
		if _, err := Stat(attr.Dir); err != nil {
			return nil, pathError("chdir", attr.Dir, cause(err))
		}
	}
	raw := &syscall.ProcAttr{Dir: attr.Dir, Env: attr.Env, Sys: attr.Sys}
	if raw.Env == nil {
		raw.Env = Environ()
	}
	for _, f := range attr.Files {
		raw.Files = append(raw.Files, f.Fd())
	}
	pid, err := syscall.ForkExec(name, argv, raw)
	runtime.KeepAlive(attr)
	if err != nil {
		return nil, pathError("fork/exec", name, err)
	}
	return &Process{Pid: pid}, nil
}

// FindProcess always succeeds. Signal 0 tells whether the process exists.
func FindProcess(pid int) (*Process, error) { return &Process{Pid: pid}, nil }

func (p *Process) whileAlive(act func() error) error {
	p.lock.RLock()
	defer p.lock.RUnlock()
	// To kill(2), -1 means every process and 0 the caller's whole group.
	if p.gone != nil {
		return p.gone
	} else if p.Pid == -1 {
		return errReleased
	} else if p.Pid == 0 {
		return errors.New("os: process not initialized")
	}
	if err := act(); err != error(syscall.ESRCH) {
		return err
	}
	return ErrProcessDone
}

func (p *Process) Kill() error { return p.Signal(Kill) }

func (p *Process) Signal(sig Signal) error {
	return p.whileAlive(func() error {
		if number, ok := sig.(syscall.Signal); ok {
			return syscall.Kill(p.Pid, number)
		}
		return errors.New("os: unsupported signal type")
	})
}

// WithHandle calls f with a pidfd of the process, which is good until f returns.
func (p *Process) WithHandle(f func(handle uintptr)) error {
	const pidfdOpen = 434
	var handle uintptr
	err := p.whileAlive(func() error {
		var errno syscall.Errno
		if handle, _, errno = syscall.RawSyscall(pidfdOpen, uintptr(p.Pid), 0, 0); errno == syscall.ESRCH {
			return errno
		} else if errno != 0 {
			return ErrNoHandle
		}
		return nil
	})
	if err == nil {
		defer syscall.Close(int(handle))
		f(handle)
	}
	return err
}

// Release makes p unusable, for a process that will not be waited for.
func (p *Process) Release() error {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.Pid, p.gone = -1, errReleased
	return nil
}

// Wait waits for a child process to end.
func (p *Process) Wait() (*ProcessState, error) {
	// To wait4(2), a number that is not positive means any of several children.
	pid := p.Pid
	if pid == -1 {
		return nil, syscall.EINVAL
	} else if pid <= 0 {
		return nil, NewSyscallError("waitid", syscall.EINVAL)
	}
	const byPid, exited, leaveWaitable = 1, 4, 1 << 24
	for details, errno := new([128]byte), syscall.EINTR; errno == syscall.EINTR; {
		_, _, errno = syscall.Syscall6(syscall.SYS_WAITID, byPid, uintptr(pid),
			uintptr(unsafe.Pointer(details)), exited|leaveWaitable, 0, 0)
	}
	p.lock.Lock()
	defer p.lock.Unlock()
	state := new(ProcessState)
	err := retry(func() (err error) {
		state.pid, err = syscall.Wait4(pid, &state.status, 0, &state.usage)
		return err
	})
	if err != nil {
		return nil, NewSyscallError("wait", err)
	}
	p.gone = ErrProcessDone
	return state, nil
}

// A ProcessState says how a process ended.
type ProcessState struct {
	pid    int
	status syscall.WaitStatus
	usage  syscall.Rusage
}

func (p *ProcessState) Pid() int                  { return p.pid }
func (p *ProcessState) Exited() bool              { return p.status.Exited() }
func (p *ProcessState) Success() bool             { return p.ExitCode() == 0 }
func (p *ProcessState) Sys() any                  { return p.status }
func (p *ProcessState) SysUsage() any             { return &p.usage }
func (p *ProcessState) UserTime() time.Duration   { return time.Duration(p.usage.Utime.Nano()) }
func (p *ProcessState) SystemTime() time.Duration { return time.Duration(p.usage.Stime.Nano()) }

// ExitCode returns -1 for a process that has not exited, or that a signal ended.
func (p *ProcessState) ExitCode() int {
	if p == nil {
		return -1
	}
	return p.status.ExitStatus()
}

func (p *ProcessState) String() string {
	switch {
	case p == nil:
		return "<nil>"
	case p.Exited():
		return "exit status " + decimal.String(int64(p.ExitCode()))
	case p.status.Stopped():
		return "stop signal: " + p.status.StopSignal().String()
	case p.status.CoreDump():
		return "signal: " + p.status.Signal().String() + " (core dumped)"
	}
	return "signal: " + p.status.Signal().String()
}
