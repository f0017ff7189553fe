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

// Utsname names the system. Each field ends at a NUL.
type Utsname struct{ Sysname, Nodename, Release, Version, Machine, Domainname [65]int8 }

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
func Getuid() int                           { return query(SYS_GETUID) }
func Geteuid() int                          { return query(SYS_GETEUID) }
func Getgid() int                           { return query(SYS_GETGID) }
func Getegid() int                          { return query(SYS_GETEGID) }
func Setsid() (pid int, err error)          { return outcome(query(SYS_SETSID)) }
func Getpgid(pid int) (pgid int, err error) { return outcome(call(SYS_GETPGID, pid, 0, 0)) }
func Setpgid(pid, pgid int) error           { return failure(call(SYS_SETPGID, pid, pgid, 0)) }
func Umask(mask int) (oldmask int)          { return call(SYS_UMASK, mask, 0, 0) }
func Kill(pid int, sig Signal) error        { return failure(call(SYS_KILL, pid, int(sig), 0)) }
func Uname(buf *Utsname) error              { return failure(callWith(SYS_UNAME, unsafe.Pointer(buf), 0)) }

func Tgkill(tgid, tid int, sig Signal) error { return failure(call(SYS_TGKILL, tgid, tid, int(sig))) }

func Getrusage(who int, rusage *Rusage) error {
	return failure(rt.SyscallInto(SYS_GETRUSAGE, who, unsafe.Pointer(rusage), 0, 0))
}

func Getrlimit(resource int, rlim *Rlimit) error {
	return failure(rt.SyscallInto(SYS_GETRLIMIT, resource, unsafe.Pointer(rlim), 0, 0))
}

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

func Setrlimit(resource int, rlim *Rlimit) error {
	if resource == RLIMIT_NOFILE {
		inheritedFileLimit.Store(nil)
	}
	return failure(rt.SyscallFrom(SYS_SETRLIMIT, resource, unsafe.Pointer(rlim), 0, 0))
}

func Getgroups() (gids []int, err error) {
	count, err := outcome(query(SYS_GETGROUPS))
	if count <= 0 {
		return nil, err
	}
	groups := make([]uint32, count)
	count, err = outcome(rt.SyscallInto(SYS_GETGROUPS, count, unsafe.Pointer(&groups[0]), 0, 0))
	for i := range count {
		gids = append(gids, int(groups[i]))
	}
	return gids, err
}

func Wait4(pid int, wstatus *WaitStatus, options int, rusage *Rusage) (wpid int, err error) {
	return outcome(rt.Syscall(SYS_WAIT4, uintptr(pid), uintptr(unsafe.Pointer(wstatus)),
		uintptr(options), uintptr(unsafe.Pointer(rusage)), 0, 0))
}
