package os

import (
	"internal/decimal"
	"path"
	"syscall"
	"time"
	"unsafe"
)

// A place is a name relative to an open directory, as the system calls ending in "at" take it.
// Its methods return bare error numbers.
type place struct {
	dir  int
	name string
}

const (
	workingDirectory = -100
	noFollow         = 0x100
	removeDirectory  = 0x200
	openPathOnly     = 0x200000
)

// call passes the place as the first two arguments.
func (p place) call(number, a3, a4, a5 uintptr) (result int, err error) {
	name, err := syscall.BytePtrFromString(p.name)
	for err == nil {
		r, _, errno := syscall.Syscall6(number, uintptr(p.dir), uintptr(unsafe.Pointer(name)), a3, a4, a5, 0)
		if errno == 0 {
			return int(r), nil
		} else if errno != syscall.EINTR {
			err = errno
		}
	}
	return -1, err
}

func (p place) perform(number, a3, a4, a5 uintptr) error {
	_, err := p.call(number, a3, a4, a5)
	return err
}

func (p place) openRaw(flag int, perm FileMode) (int, error) {
	return p.call(syscall.SYS_OPENAT, uintptr(flag|syscall.O_CLOEXEC), uintptr(kernelMode(perm)), 0)
}

func (p place) open(shownName string, flag int, perm FileMode) (*File, error) {
	fd, err := p.openRaw(flag, perm)
	if err != nil {
		return nil, err
	}
	return adopt(fd, shownName, flag), nil
}

func (p place) stat(shownName string, flags uintptr) (FileInfo, error) {
	s := &status{name: path.Base(shownName)}
	if err := p.perform(syscall.SYS_NEWFSTATAT, uintptr(unsafe.Pointer(&s.raw)), flags, 0); err != nil {
		return nil, err
	}
	return s, nil
}

func (p place) mkdir(perm FileMode) error {
	return p.perform(syscall.SYS_MKDIRAT, uintptr(kernelMode(perm)), 0, 0)
}

func (p place) chmod(mode FileMode) error {
	return p.perform(syscall.SYS_FCHMODAT, uintptr(kernelMode(mode)), 0, 0)
}

// chmodWithoutFollowing goes through /proc, since only the newest kernels have a flag for this.
func (p place) chmodWithoutFollowing(mode FileMode) error {
	if syscall.Fchmodat(p.dir, p.name, kernelMode(mode), noFollow) == nil {
		return nil
	}
	fd, err := p.openRaw(openPathOnly|syscall.O_NOFOLLOW, 0)
	if err != nil {
		return err
	}
	defer syscall.Close(fd)
	var stat syscall.Stat_t
	if syscall.Fstat(fd, &stat); stat.Mode&syscall.S_IFMT == syscall.S_IFLNK {
		return syscall.ELOOP
	}
	if err = at("/proc/self/fd/" + decimal.String(int64(fd))).chmod(mode); IsNotExist(err) {
		return syscall.EOPNOTSUPP
	}
	return err
}

func (p place) chown(uid, gid int, flags uintptr) error {
	return p.perform(syscall.SYS_FCHOWNAT, uintptr(uid), uintptr(gid), flags)
}

func (p place) chtimes(atime, mtime time.Time, flags uintptr) error {
	const unchanged = 1<<30 - 2
	times := &[2]syscall.Timespec{{Nsec: unchanged}, {Nsec: unchanged}}
	for i, t := range [...]time.Time{atime, mtime} {
		if !t.IsZero() {
			times[i] = syscall.Timespec{Sec: t.Unix(), Nsec: int64(t.Nanosecond())}
		}
	}
	return p.perform(syscall.SYS_UTIMENSAT, uintptr(unsafe.Pointer(times)), flags, 0)
}

func (p place) readlink() (string, error) {
	target := new([4096]byte) // the kernel's limit on a path
	n, err := p.call(syscall.SYS_READLINKAT, uintptr(unsafe.Pointer(target)), uintptr(len(target)), 0)
	return string(target[:max(n, 0)]), err
}

// pair makes a call that takes a second place.
func (p place) pair(number uintptr, second place) error {
	name, err := syscall.BytePtrFromString(second.name)
	if err != nil {
		return err
	}
	return p.perform(number, uintptr(second.dir), uintptr(unsafe.Pointer(name)), 0)
}

// rename refuses to replace a directory.
func (p place) rename(to place) error {
	if target, err := to.stat("", noFollow); err == nil && target.IsDir() {
		source, err := p.stat("", noFollow)
		if err != nil {
			return err
		}
		// Two spellings of one file are a change of case, on a file system that ignores it.
		if p.name == to.name || !SameFile(source, target) {
			return syscall.EEXIST
		}
	}
	return p.pair(syscall.SYS_RENAMEAT, to)
}

func (p place) symlink(target string) error {
	names, err := syscall.SlicePtrFromStrings([]string{target, p.name})
	if err != nil {
		return err
	}
	return retry(func() error {
		from, to := unsafe.Pointer(names[0]), unsafe.Pointer(names[1])
		_, _, errno := syscall.Syscall(syscall.SYS_SYMLINKAT, uintptr(from), uintptr(p.dir), uintptr(to))
		if errno != 0 {
			return errno
		}
		return nil
	})
}

// remove removes a file or an empty directory.
func (p place) remove() error {
	asFile := p.perform(syscall.SYS_UNLINKAT, 0, 0, 0)
	if asFile == nil {
		return nil
	}
	if asDirectory := p.perform(syscall.SYS_UNLINKAT, removeDirectory, 0, 0); asDirectory != error(syscall.ENOTDIR) {
		return asDirectory
	}
	return asFile
}

// removeAll never follows a link. It removes all it can, and returns the first *PathError.
func (p place) removeAll(shownName string) (first error) {
	err := p.remove()
	if err == nil || IsNotExist(err) {
		return nil
	}
	dir, openErr := p.open(shownName, syscall.O_DIRECTORY|syscall.O_NOFOLLOW, 0)
	if openErr != nil {
		return pathError("unlinkat", shownName, err)
	}
	names, first := dir.Readdirnames(-1)
	for _, name := range names {
		if err := (place{dir.number, name}).removeAll(join(shownName, name)); first == nil {
			first = err
		}
	}
	dir.Close()
	if err = p.remove(); err == nil || IsNotExist(err) {
		return nil
	} else if first != nil {
		return first
	}
	return pathError("unlinkat", shownName, err)
}
