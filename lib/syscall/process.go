package syscall

import (
	"internal/rt"
	"sync/atomic"
	"unsafe"
)

// Rusage counts the resources that a process has used.
type Rusage struct {
	Utime, Stime                                Timeval
	Maxrss, Ixrss, Idrss, Isrss, Minflt, Majflt int64
	Nswap, Inblock, Oublock, Msgsnd, Msgrcv     int64
	Nsignals, Nvcsw, Nivcsw                     int64
}

// Rlimit holds the soft and the hard limit of a resource.
type Rlimit struct{ Cur, Max uint64 }

// WaitStatus says how a child ended or stopped.
type WaitStatus uint32

func (w WaitStatus) Exited() bool    { return w&0x7f == 0 }
func (w WaitStatus) Signaled() bool  { return !w.Exited() && w&0x7f != 0x7f }
func (w WaitStatus) Stopped() bool   { return w&0xff == 0x7f }
func (w WaitStatus) Continued() bool { return w == 0xffff }
func (w WaitStatus) CoreDump() bool  { return w.Signaled() && w&0x80 != 0 }

// These four return -1 when they do not apply.

func (w WaitStatus) ExitStatus() int    { return valueIf(w.Exited(), w>>8&0xff) }
func (w WaitStatus) Signal() Signal     { return Signal(valueIf(w.Signaled(), w&0x7f)) }
func (w WaitStatus) StopSignal() Signal { return Signal(valueIf(w.Stopped(), w>>8&0xff)) }
func (w WaitStatus) TrapCause() int     { return valueIf(w.StopSignal() == SIGTRAP, w>>16) }

func valueIf(applies bool, value WaitStatus) int {
	if applies {
		return int(value)
	}
	return -1
}

// Exit ends the process at once.
func Exit(code int) { rt.Exit(code) }

func query(number uintptr) int { return rt.RawSyscall(number, 0, 0, 0, 0, 0, 0) }

// Each function below is the system call of the same name.

func Getpid() int                           { return query(SYS_GETPID) }
func Getppid() int                          { return query(SYS_GETPPID) }
func Getpgrp() int                          { return query(SYS_GETPGRP) }
func Gettid() int                           { return query(SYS_GETTID) }
func Setsid() (pid int, err error)          { return outcome(query(SYS_SETSID)) }
func Getpgid(pid int) (pgid int, err error) { return outcome(call(SYS_GETPGID, pid, 0, 0)) }
func Setpgid(pid, pgid int) error           { return failure(call(SYS_SETPGID, pid, pgid, 0)) }
func Umask(mask int) (oldmask int)          { return call(SYS_UMASK, mask, 0, 0) }
func Kill(pid int, sig Signal) error        { return failure(call(SYS_KILL, pid, int(sig), 0)) }
func Unshare(flags int) error               { return failure(call(SYS_UNSHARE, flags, 0, 0)) }

func Tgkill(tgid, tid int, sig Signal) error { return failure(call(SYS_TGKILL, tgid, tid, int(sig))) }

func Getrusage(who int, rusage *Rusage) error {
	return failure(rt.SyscallInto(SYS_GETRUSAGE, who, unsafe.Pointer(rusage), 0, 0))
}

func Getpriority(which, who int) (prio int, err error) {
	return outcome(call(SYS_GETPRIORITY, which, who, 0))
}

func Setpriority(which, who, prio int) error { return failure(call(SYS_SETPRIORITY, which, who, prio)) }

func Getrlimit(resource int, rlim *Rlimit) error { return prlimit(0, resource, nil, rlim) }
func Setrlimit(resource int, rlim *Rlimit) error { return prlimit(0, resource, rlim, nil) }

// inheritedFileLimit is the limit on open files that child processes get back, or nil.
var inheritedFileLimit atomic.Pointer[Rlimit]

// As under gc, a program may open as many files as the hard limit allows.
func init() {
	var limit Rlimit
	if Getrlimit(RLIMIT_NOFILE, &limit) == nil && limit.Cur+1 < limit.Max &&
		Setrlimit(RLIMIT_NOFILE, &Rlimit{limit.Max - 1, limit.Max}) == nil {
		inheritedFileLimit.Store(&Rlimit{limit.Cur, limit.Max})
	}
}

func prlimit(pid, resource int, limit, old *Rlimit) error {
	err := failure(rt.RawSyscall(SYS_PRLIMIT64, uintptr(pid), uintptr(resource),
		uintptr(unsafe.Pointer(limit)), uintptr(unsafe.Pointer(old)), 0, 0))
	if err == nil && limit != nil && resource == RLIMIT_NOFILE && (pid == 0 || pid == Getpid()) {
		inheritedFileLimit.Store(nil)
	}
	return err
}

// fileLimitToRestore returns nil if the limit has been set since the start, perhaps from outside.
func fileLimitToRestore() *Rlimit {
	var now Rlimit
	inherited := inheritedFileLimit.Load()
	if inherited == nil || Getrlimit(RLIMIT_NOFILE, &now) != nil || now != (Rlimit{inherited.Max - 1, inherited.Max}) {
		return nil
	}
	return inherited
}

func Wait4(pid int, wstatus *WaitStatus, options int, rusage *Rusage) (wpid int, err error) {
	return outcome(rt.Syscall(SYS_WAIT4, uintptr(pid), uintptr(unsafe.Pointer(wstatus)),
		uintptr(options), uintptr(unsafe.Pointer(rusage)), 0, 0))
}
