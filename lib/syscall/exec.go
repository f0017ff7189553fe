package syscall

import (
	"internal/rt"
	"runtime"
	"sync"
	"unsafe"
)

// ForkLock is held for writing while a process is started. Hold it for reading between making a
// descriptor and calling CloseOnExec on it.
var ForkLock sync.RWMutex

// ProcAttr describes a process to start.
type ProcAttr struct {
	Dir   string    // the working directory, if not empty
	Env   []string  // the whole environment
	Files []uintptr // entry i becomes descriptor i; ^uintptr(0) leaves that one closed
	Sys   *SysProcAttr
}

// SysProcAttr holds the settings of a new process that are particular to Linux.
type SysProcAttr struct {
	Chroot     string
	Credential *Credential
	Setsid     bool // start a session
	Setpgid    bool // join the group Pgid, or start one if that is 0
	Setctty    bool // make the child's descriptor Ctty its controlling terminal
	Noctty     bool // detach descriptor 0 from its terminal
	Ctty       int
	Pgid       int
	Pdeathsig  Signal // sent to the child when the thread that started it ends
}

// Credential is the user and groups of a new process.
type Credential struct {
	Uid, Gid    uint32
	Groups      []uint32
	NoSetGroups bool
}

// A childScript collects the system calls that a new process makes before it runs its program.
type childScript struct {
	calls []rt.ChildCall
	kept  []unsafe.Pointer // what their arguments point to
	err   error
}

func (s *childScript) add(number, a1, a2, a3 uintptr) {
	s.calls = append(s.calls, rt.ChildCall{Number: number, A1: a1, A2: a2, A3: a3})
}

func (s *childScript) keep(pointer unsafe.Pointer, err error) uintptr {
	if err != nil {
		s.err = err
	}
	s.kept = append(s.kept, pointer)
	return uintptr(pointer)
}

func (s *childScript) text(text string) uintptr {
	pointer, err := BytePtrFromString(text)
	return s.keep(unsafe.Pointer(pointer), err)
}

func (s *childScript) list(texts []string) uintptr {
	pointers, err := SlicePtrFromStrings(texts)
	return s.keep(unsafe.Pointer(unsafe.SliceData(pointers)), err)
}

func (s *childScript) addIdentity(sys *SysProcAttr) {
	const setParentDeathSignal = 1
	if sys.Setsid {
		s.add(SYS_SETSID, 0, 0, 0)
	}
	if sys.Setpgid {
		s.add(SYS_SETPGID, 0, uintptr(sys.Pgid), 0)
	}
	if sys.Chroot != "" {
		s.add(SYS_CHROOT, s.text(sys.Chroot), 0, 0)
	}
	if who := sys.Credential; who != nil {
		if !who.NoSetGroups {
			groups := s.keep(unsafe.Pointer(unsafe.SliceData(who.Groups)), nil)
			s.add(SYS_SETGROUPS, uintptr(len(who.Groups)), groups, 0)
		}
		s.add(SYS_SETGID, uintptr(who.Gid), 0, 0)
		s.add(SYS_SETUID, uintptr(who.Uid), 0, 0)
	}
	if sys.Pdeathsig != 0 {
		s.add(SYS_PRCTL, setParentDeathSignal, uintptr(sys.Pdeathsig), 0)
	}
}

// addFiles goes by way of higher numbers, so that no descriptor is overwritten before it is copied.
func (s *childScript) addFiles(files []uintptr) {
	const closed, standardStreams = ^uintptr(0), 3
	spare := uintptr(max(len(files), standardStreams))
	for _, fd := range files {
		spare = max(spare, fd+1)
	}
	for i, fd := range files {
		if fd != closed {
			s.add(SYS_DUP3, fd, spare+uintptr(i), O_CLOEXEC)
		}
	}
	for i := range uintptr(max(len(files), standardStreams)) {
		if i < uintptr(len(files)) && files[i] != closed {
			s.add(SYS_DUP3, spare+i, i, 0)
		} else {
			s.add(SYS_CLOSE, i, 0, 0)
		}
	}
}

// ForkExec starts the program argv0 in a new process.
func ForkExec(argv0 string, argv []string, attr *ProcAttr) (pid int, err error) {
	const detachTerminal = 0x5422
	if attr == nil {
		attr = new(ProcAttr)
	}
	sys := attr.Sys
	if sys == nil {
		sys = new(SysProcAttr)
	}
	script := new(childScript)
	script.addIdentity(sys)
	if attr.Dir != "" {
		script.add(SYS_CHDIR, script.text(attr.Dir), 0, 0)
	}
	script.addFiles(attr.Files)
	if limit := inheritedFileLimit.Load(); limit != nil {
		script.add(SYS_SETRLIMIT, RLIMIT_NOFILE, script.keep(unsafe.Pointer(limit), nil), 0)
	}
	if sys.Noctty {
		script.add(SYS_IOCTL, 0, detachTerminal, 0)
	}
	if sys.Setctty {
		script.add(SYS_IOCTL, uintptr(sys.Ctty), TIOCSCTTY, 1)
	}
	script.add(SYS_EXECVE, script.text(argv0), script.list(argv), script.list(attr.Env))
	if script.err != nil {
		return 0, script.err
	}
	ForkLock.Lock()
	pid, err = outcome(rt.Spawn(&script.calls[0], len(script.calls)))
	ForkLock.Unlock()
	runtime.KeepAlive(script)
	return max(pid, 0), err
}

// StartProcess is ForkExec, for package os. The handle is always 0.
func StartProcess(argv0 string, argv []string, attr *ProcAttr) (pid int, handle uintptr, err error) {
	pid, err = ForkExec(argv0, argv, attr)
	return pid, 0, err
}

// Exec replaces the running program. It returns only on failure.
func Exec(argv0 string, argv []string, envv []string) error {
	script := new(childScript)
	path, arguments, environment := script.text(argv0), script.list(argv), script.list(envv)
	if script.err != nil {
		return script.err
	}
	if limit := inheritedFileLimit.Load(); limit != nil {
		Setrlimit(RLIMIT_NOFILE, limit)
	}
	err := failure(rt.Syscall(SYS_EXECVE, path, arguments, environment, 0, 0, 0))
	runtime.KeepAlive(script)
	return err
}
