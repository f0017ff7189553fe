package syscall

import (
	"errors"
	"internal/rt"
	"unsafe"
)

// A child is a new process before it executes its program. It has no runtime, and may share the
// parent's memory, so its methods neither allocate, block, panic nor store pointers. Whatever the
// kernel reads or writes is a field.
type child struct {
	SysProcAttr
	program         program
	root, directory *byte
	files           []int
	fileLimit       *Rlimit
	identityFiles   []identityFile
	parent          int

	parentsEnd, link int // of the socket of startInOwnMemory, or -1
	pidfd, group     int32
	errno            Errno
	capabilityHeader struct{ version, pid uint32 }
	capabilities     [2]struct{ effective, permitted, inheritable uint32 }
}

func placeOf[T any](pointer *T) uintptr { return uintptr(unsafe.Pointer(pointer)) }

func newChild(path string, arguments []string, attr *ProcAttr) (c *child, err error) {
	c = &child{fileLimit: fileLimitToRestore(), parent: Getpid(), link: -1, pidfd: -1}
	if attr.Sys != nil {
		c.SysProcAttr = *attr.Sys
	}
	if c.program, err = newProgram(path, arguments, attr.Env); err != nil {
		return nil, err
	} else if c.root, err = BytePtrFromString(c.Chroot); err != nil {
		return nil, err
	} else if c.directory, err = BytePtrFromString(attr.Dir); err != nil {
		return nil, err
	} else if c.Setctty && c.Foreground {
		return nil, errors.New("both Setctty and Foreground set in SysProcAttr")
	} else if c.Setctty && c.Ctty >= len(attr.Files) {
		return nil, errors.New("Setctty set but Ctty not valid in child")
	}
	for _, fd := range attr.Files {
		c.files = append(c.files, int(fd))
	}
	c.identityFiles = identityFilesFor(&c.SysProcAttr)
	return c, nil
}

// must makes a system call, and ends the child if it fails.
func (c *child) must(number, a1, a2, a3 uintptr) int {
	return c.check(rt.RawSyscall(number, a1, a2, a3, 0, 0, 0))
}

func (c *child) check(result int) int {
	if isFailure(result) {
		c.errno = Errno(-result)
		if c.link >= 0 {
			rt.RawSyscall(SYS_WRITE, uintptr(c.link), placeOf(&c.errno), unsafe.Sizeof(c.errno), 0, 0, 0)
		}
		rt.RawSyscall(SYS_EXIT_GROUP, 253, 0, 0, 0, 0, 0)
	}
	return result
}

func (c *child) close(fd int) { rt.RawSyscall(SYS_CLOSE, uintptr(fd), 0, 0, 0, 0, 0) }

// run starts with every signal blocked, which lets a process in the background take the terminal.
func (c *child) run() {
	if c.link >= 0 {
		c.close(c.parentsEnd)
		if c.must(SYS_READ, uintptr(c.link), placeOf(&c.group), 1) == 0 {
			c.check(-int(EPIPE))
		}
	}
	c.joinGroup()
	rt.ResetSignalsInChild()
	c.unshare()
	if *c.root != 0 {
		c.must(SYS_CHROOT, placeOf(c.root), 0, 0)
	}
	c.takeIdentity()
	if *c.directory != 0 {
		c.must(SYS_CHDIR, placeOf(c.directory), 0, 0)
	}
	c.tieToParent()
	c.arrangeFiles()
	if c.Noctty {
		c.must(SYS_IOCTL, 0, TIOCNOTTY, 0)
	}
	if c.Setctty {
		c.must(SYS_IOCTL, uintptr(c.Ctty), TIOCSCTTY, 1)
	}
	if c.fileLimit != nil {
		rt.RawSyscall(SYS_SETRLIMIT, RLIMIT_NOFILE, placeOf(c.fileLimit), 0, 0, 0, 0)
	}
	if c.Ptrace {
		c.must(SYS_PTRACE, PTRACE_TRACEME, 0, 0)
	}
	c.check(c.program.execute())
}

func (c *child) joinGroup() {
	if c.Setsid {
		c.must(SYS_SETSID, 0, 0, 0)
	}
	if c.Setpgid || c.Foreground {
		c.must(SYS_SETPGID, 0, uintptr(c.Pgid), 0)
	}
	if c.Foreground {
		c.group = int32(Getpgrp())
		c.must(SYS_IOCTL, uintptr(c.Ctty), TIOCSPGRP, placeOf(&c.group))
	}
}

func (c *child) unshare() {
	if c.Unshareflags == 0 {
		return
	}
	c.must(SYS_UNSHARE, c.Unshareflags, 0, 0)
	if c.Unshareflags&CLONE_NEWUSER != 0 {
		for i := range c.identityFiles {
			file := &c.identityFiles[i]
			fd := c.must(SYS_OPEN, placeOf(file.ownPath), O_WRONLY, 0)
			c.must(SYS_WRITE, uintptr(fd), uintptr(start(file.contents)), uintptr(len(file.contents)))
			c.close(fd)
		}
	}
	if c.Unshareflags&CLONE_NEWNS != 0 { // or else shared mounts would carry changes back
		slash := placeOf(unsafe.StringData("/\x00"))
		c.check(rt.RawSyscall(SYS_MOUNT, 0, slash, 0, MS_REC|MS_PRIVATE, 0, 0))
	}
}

func (c *child) takeIdentity() {
	if len(c.AmbientCaps) > 0 {
		c.must(SYS_PRCTL, PR_SET_KEEPCAPS, 1, 0)
	}
	if who := c.Credential; who != nil {
		mayNotSet := c.GidMappings != nil && !c.GidMappingsEnableSetgroups && len(who.Groups) == 0
		if !who.NoSetGroups && !mayNotSet {
			c.must(SYS_SETGROUPS, uintptr(len(who.Groups)), placeOf(unsafe.SliceData(who.Groups)), 0)
		}
		c.must(SYS_SETGID, uintptr(who.Gid), 0, 0)
		c.must(SYS_SETUID, uintptr(who.Uid), 0, 0)
	}
	if len(c.AmbientCaps) > 0 {
		c.raiseAmbientCapabilities()
	}
}

// An ambient capability must be permitted and inheritable; see capabilities(7).
func (c *child) raiseAmbientCapabilities() {
	const version3, ambient, raise = 0x20080522, 47, 2
	c.capabilityHeader.version = version3
	c.must(SYS_CAPGET, placeOf(&c.capabilityHeader), placeOf(&c.capabilities), 0)
	for _, number := range c.AmbientCaps {
		if number >= 64 {
			c.check(-int(EINVAL))
		}
		c.capabilities[number/32].permitted |= 1 << (number % 32)
		c.capabilities[number/32].inheritable |= 1 << (number % 32)
	}
	c.must(SYS_CAPSET, placeOf(&c.capabilityHeader), placeOf(&c.capabilities), 0)
	for _, number := range c.AmbientCaps {
		c.must(SYS_PRCTL, ambient, raise, number)
	}
}

// tieToParent comes after takeIdentity, because a change of user clears the setting.
func (c *child) tieToParent() {
	if c.Pdeathsig == 0 {
		return
	}
	c.must(SYS_PRCTL, PR_SET_PDEATHSIG, uintptr(c.Pdeathsig), 0)
	// The parent may be dead already. One outside the child's namespace has the number 0.
	if parent := Getppid(); parent != c.parent && parent != 0 {
		c.must(SYS_KILL, uintptr(Getpid()), uintptr(c.Pdeathsig), 0)
	}
}

// arrangeFiles first moves aside each descriptor that would be overwritten before it is used.
func (c *child) arrangeFiles() {
	count := max(len(c.files), 3)
	if c.link >= 0 && c.link < count {
		c.link = c.must(SYS_FCNTL, uintptr(c.link), F_DUPFD_CLOEXEC, uintptr(count))
	}
	for i, fd := range c.files {
		if fd >= 0 && fd < i {
			c.files[i] = c.must(SYS_FCNTL, uintptr(fd), F_DUPFD_CLOEXEC, uintptr(count))
		}
	}
	for i := range count {
		if i >= len(c.files) || c.files[i] == -1 {
			c.close(i)
		} else if c.files[i] == i {
			c.must(SYS_FCNTL, uintptr(i), F_SETFD, 0)
		} else {
			c.must(SYS_DUP3, uintptr(c.files[i]), uintptr(i), 0)
		}
	}
}
