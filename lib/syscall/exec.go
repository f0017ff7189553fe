package syscall

import (
	"internal/rt"
	"runtime"
	"sync"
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
	Chroot                     string
	Credential                 *Credential
	Ptrace                     bool // be traced by the calling thread
	Setsid                     bool // start a session
	Setpgid                    bool // join the group Pgid, or start one if that is 0
	Setctty                    bool // make the child's descriptor Ctty its controlling terminal
	Noctty                     bool // detach descriptor 0 from its terminal
	Ctty                       int
	Foreground                 bool // Setpgid, and give that group the parent's descriptor Ctty
	Pgid                       int
	Pdeathsig                  Signal // sent to the child when the thread that started it ends
	Cloneflags, Unshareflags   uintptr
	UidMappings, GidMappings   []SysProcIDMap // of a new user namespace
	GidMappingsEnableSetgroups bool
	AmbientCaps                []uintptr
	UseCgroupFD                bool // start in the control group CgroupFD
	CgroupFD                   int
	PidFD                      *int // receives a pidfd of the child, or -1
}

// Credential is the user and groups of a new process.
type Credential struct {
	Uid, Gid    uint32
	Groups      []uint32
	NoSetGroups bool
}

// SysProcIDMap maps a range of users or groups in a namespace to those outside.
type SysProcIDMap struct{ ContainerID, HostID, Size int }

// A program is the three arguments of execve.
type program struct {
	path                   *byte
	arguments, environment []*byte
}

func newProgram(path string, arguments, environment []string) (p program, err error) {
	if p.path, err = BytePtrFromString(path); err != nil {
		return p, err
	} else if p.arguments, err = SlicePtrFromStrings(arguments); err != nil {
		return p, err
	}
	p.environment, err = SlicePtrFromStrings(environment)
	return p, err
}

func (p *program) execute() int {
	return rt.RawSyscall(SYS_EXECVE, placeOf(p.path), placeOf(&p.arguments[0]), placeOf(&p.environment[0]), 0, 0, 0)
}

// Exec replaces the running program. It returns only on failure.
func Exec(argv0 string, argv []string, envv []string) error {
	program, err := newProgram(argv0, argv, envv)
	if err != nil {
		return err
	}
	if limit := fileLimitToRestore(); limit != nil {
		Setrlimit(RLIMIT_NOFILE, limit)
	}
	err = failure(program.execute())
	runtime.KeepAlive(program)
	return err
}

// StartProcess is ForkExec, for package os. The handle is always 0.
func StartProcess(argv0 string, argv []string, attr *ProcAttr) (pid int, handle uintptr, err error) {
	pid, err = ForkExec(argv0, argv, attr)
	return pid, 0, err
}

// ForkExec starts the program argv0 in a new process.
func ForkExec(argv0 string, argv []string, attr *ProcAttr) (pid int, err error) {
	if attr == nil {
		attr = new(ProcAttr)
	}
	c, err := newChild(argv0, argv, attr)
	if err != nil {
		return 0, err
	}
	if (c.Cloneflags|c.Unshareflags)&CLONE_NEWUSER == 0 {
		pid, err = c.startInSharedMemory()
	} else {
		pid, err = c.startInOwnMemory()
	}
	if err == nil {
		if c.PidFD != nil {
			*c.PidFD = int(c.pidfd)
		}
		return pid, nil
	}
	if c.pidfd >= 0 {
		Close(int(c.pidfd))
	}
	for pid > 0 && call(SYS_WAIT4, pid, 0, 0) == -int(EINTR) {
	}
	return 0, err
}

func (c *child) clone(flags uintptr) (pid int, err error) {
	const withPidfd, intoCgroup, newTimeNamespace = 0x1000, 0x200000000, 0x80
	flags |= c.Cloneflags
	if c.PidFD != nil {
		flags |= withPidfd
	}
	if c.UseCgroupFD {
		flags |= intoCgroup
	}
	options := &rt.CloneOptions{Flags: flags, PidFD: &c.pidfd, Cgroup: c.CgroupFD}
	ForkLock.Lock()
	defer ForkLock.Unlock()
	return outcome(rt.Spawn(options, flags&(intoCgroup|newTimeNamespace) != 0, c.run))
}

// startInSharedMemory copies nothing, and the kernel holds this thread until the child is done.
func (c *child) startInSharedMemory() (pid int, err error) {
	if pid, err = c.clone(CLONE_VM | CLONE_VFORK); err == nil && c.errno != 0 {
		err = c.errno
	}
	return pid, err
}

// startInOwnMemory is for a new user namespace, whose maps the parent writes while the child waits.
// The two talk over a socket, which the child closes by executing its program.
func (c *child) startInOwnMemory() (pid int, err error) {
	ends, err := Socketpair(AF_UNIX, SOCK_SEQPACKET|SOCK_CLOEXEC, 0)
	if err != nil {
		return 0, err
	}
	defer Close(ends[0])
	c.parentsEnd, c.link = ends[0], ends[1]
	pid, err = c.clone(0)
	Close(ends[1])
	if err != nil {
		return pid, err
	}
	if c.Unshareflags&CLONE_NEWUSER == 0 {
		for _, file := range c.identityFiles {
			if err := file.writeFor(pid); err != nil {
				Kill(pid, SIGKILL)
				return pid, err
			}
		}
	}
	Sendto(ends[0], []byte{1}, MSG_NOSIGNAL, nil)
	for report := bytesOf(c.errno); ; {
		if n, err := Read(ends[0], report); n > 0 {
			return pid, decodeFirst[Errno](report)
		} else if err != error(EINTR) {
			return pid, nil
		}
	}
}

// An identityFile is one of those in /proc that set up a user namespace.
type identityFile struct {
	name     string
	ownPath  *byte
	contents []byte
}

func identityFilesFor(sys *SysProcAttr) (files []identityFile) {
	add := func(name, contents string) {
		files = append(files, identityFile{name, StringBytePtr("/proc/self/" + name), []byte(contents)})
	}
	if sys.UidMappings != nil {
		add("uid_map", formatMappings(sys.UidMappings))
	}
	if sys.GidMappings != nil {
		if !sys.GidMappingsEnableSetgroups {
			add("setgroups", "deny")
		}
		add("gid_map", formatMappings(sys.GidMappings))
	}
	return files
}

func formatMappings(mappings []SysProcIDMap) (text string) {
	for _, m := range mappings {
		text += decimal(uint(m.ContainerID)) + " " + decimal(uint(m.HostID)) + " " + decimal(uint(m.Size)) + "\n"
	}
	return text
}

func (file identityFile) writeFor(pid int) error {
	fd, err := Open("/proc/"+decimal(uint(pid))+"/"+file.name, O_WRONLY|O_CLOEXEC, 0)
	if err == nil {
		_, err = Write(fd, file.contents)
		Close(fd)
	}
	return err
}
