package syscall

import (
	"internal/rt"
	"unsafe"
)

// ImplementsGetwd says that Getwd works.
const ImplementsGetwd = true

const (
	atWorkingDirectory = -100
	atSymlinkNoFollow  = 0x100
	atEffectiveUser    = 0x200
	atEmptyPath        = 0x1000
	sysFaccessat2      = 439
	sysFchmodat2       = 452
)

// callAt makes a system call whose first arguments are a directory and a path.
func callAt(number uintptr, dirfd int, path string, a3, a4, a5 uintptr) int {
	name, err := BytePtrFromString(path)
	if err != nil {
		return -int(EINVAL)
	}
	return rt.Syscall(number, uintptr(dirfd), uintptr(unsafe.Pointer(name)), a3, a4, a5, 0)
}

// callPath makes a system call whose first argument is a path.
func callPath(number uintptr, path string, a2 int) error {
	name, err := BytePtrFromString(path)
	if err != nil {
		return err
	}
	return failure(callWith(number, unsafe.Pointer(name), a2))
}

// callPaths makes a system call on two paths.
func callPaths(number uintptr, first, second string) error {
	name, err := BytePtrFromString(second)
	if err != nil {
		return err
	}
	return callPath(number, first, int(uintptr(unsafe.Pointer(name))))
}

// Each function below is the system call of the same name.

func Open(path string, mode int, perm uint32) (fd int, err error) {
	return Openat(atWorkingDirectory, path, mode, perm)
}

func Openat(dirfd int, path string, flags int, mode uint32) (fd int, err error) {
	return outcome(callAt(SYS_OPENAT, dirfd, path, uintptr(flags), uintptr(mode), 0))
}

func Creat(path string, mode uint32) (fd int, err error) {
	return Open(path, O_CREAT|O_WRONLY|O_TRUNC, mode)
}

func Stat(path string, stat *Stat_t) error  { return statWith(path, stat, 0) }
func Lstat(path string, stat *Stat_t) error { return statWith(path, stat, atSymlinkNoFollow) }

func statWith(path string, stat *Stat_t, flags uintptr) error {
	into := uintptr(unsafe.Pointer(stat))
	return failure(callAt(SYS_NEWFSTATAT, atWorkingDirectory, path, into, flags, 0))
}

func Readlink(path string, buf []byte) (n int, err error) {
	into, size := uintptr(start(buf)), uintptr(len(buf))
	return outcome(callAt(SYS_READLINKAT, atWorkingDirectory, path, into, size, 0))
}

func Access(path string, mode uint32) error    { return callPath(SYS_ACCESS, path, int(mode)) }
func Chdir(path string) error                  { return callPath(SYS_CHDIR, path, 0) }
func Chmod(path string, mode uint32) error     { return callPath(SYS_CHMOD, path, int(mode)) }
func Chroot(path string) error                 { return callPath(SYS_CHROOT, path, 0) }
func Mkdir(path string, mode uint32) error     { return callPath(SYS_MKDIR, path, int(mode)) }
func Rmdir(path string) error                  { return callPath(SYS_RMDIR, path, 0) }
func Unlink(path string) error                 { return callPath(SYS_UNLINK, path, 0) }
func Truncate(path string, length int64) error { return callPath(SYS_TRUNCATE, path, int(length)) }
func Link(oldpath, newpath string) error       { return callPaths(SYS_LINK, oldpath, newpath) }
func Rename(oldpath, newpath string) error     { return callPaths(SYS_RENAME, oldpath, newpath) }
func Symlink(oldpath, newpath string) error    { return callPaths(SYS_SYMLINK, oldpath, newpath) }
func Mkfifo(path string, mode uint32) error    { return Mknod(path, mode|S_IFIFO, 0) }
func Chown(path string, uid, gid int) error    { return Fchownat(atWorkingDirectory, path, uid, gid, 0) }

func Lchown(path string, uid, gid int) error {
	return Fchownat(atWorkingDirectory, path, uid, gid, atSymlinkNoFollow)
}

func Fchownat(dirfd int, path string, uid, gid, flags int) error {
	return failure(callAt(SYS_FCHOWNAT, dirfd, path, uintptr(uid), uintptr(gid), uintptr(flags)))
}

func Faccessat(dirfd int, path string, mode uint32, flags int) error {
	if flags == 0 {
		return failure(callAt(SYS_FACCESSAT, dirfd, path, uintptr(mode), 0, 0))
	}
	err := failure(callAt(sysFaccessat2, dirfd, path, uintptr(mode), uintptr(flags), 0))
	if err != error(ENOSYS) && err != error(EPERM) { // from Linux before 5.8, or a container's filter
		return err
	}
	if flags&^(atSymlinkNoFollow|atEffectiveUser) != 0 {
		return EINVAL
	} else if flags == atEffectiveUser && Getuid() == Geteuid() && Getgid() == Getegid() {
		return Faccessat(dirfd, path, mode, 0)
	}
	var stat Stat_t
	into := uintptr(unsafe.Pointer(&stat))
	if err := failure(callAt(SYS_NEWFSTATAT, dirfd, path, into, uintptr(flags&atSymlinkNoFollow), 0)); err != nil {
		return err
	} else if mode&7&^permissionsOn(&stat, flags&atEffectiveUser != 0) != 0 {
		return EACCES
	}
	return nil
}

// permissionsOn returns the three bits for reading, writing and executing that apply to the caller.
func permissionsOn(file *Stat_t, asEffectiveUser bool) uint32 {
	user, group := Getuid(), Getgid()
	if asEffectiveUser {
		user, group = Geteuid(), Getegid()
	}
	if user == 0 {
		return 6 | min(file.Mode&0o111, 1)
	} else if user == int(file.Uid) {
		return file.Mode >> 6 & 7
	}
	groups, _ := Getgroups()
	for _, each := range append(groups, group) {
		if each == int(file.Gid) {
			return file.Mode >> 3 & 7
		}
	}
	return file.Mode & 7
}

func Fchmodat(dirfd int, path string, mode uint32, flags int) error {
	if flags == 0 {
		return failure(callAt(SYS_FCHMODAT, dirfd, path, uintptr(mode), 0, 0))
	}
	err := failure(callAt(sysFchmodat2, dirfd, path, uintptr(mode), uintptr(flags), 0))
	if err != error(ENOSYS) { // from Linux before 6.6
		return err
	} else if flags&^(atSymlinkNoFollow|atEmptyPath) != 0 {
		return EINVAL
	}
	return EOPNOTSUPP
}

func Mknod(path string, mode uint32, dev int) error {
	return Mknodat(atWorkingDirectory, path, mode, dev)
}

func Mknodat(dirfd int, path string, mode uint32, dev int) error {
	return failure(callAt(SYS_MKNODAT, dirfd, path, uintptr(mode), uintptr(dev), 0))
}

func Mkdirat(dirfd int, path string, mode uint32) error {
	return failure(callAt(SYS_MKDIRAT, dirfd, path, uintptr(mode), 0, 0))
}

func Unlinkat(dirfd int, path string) error {
	return failure(callAt(SYS_UNLINKAT, dirfd, path, 0, 0, 0))
}

func Renameat(olddirfd int, oldpath string, newdirfd int, newpath string) error {
	name, err := BytePtrFromString(newpath)
	if err != nil {
		return err
	}
	to := uintptr(unsafe.Pointer(name))
	return failure(callAt(SYS_RENAMEAT, olddirfd, oldpath, uintptr(newdirfd), to, 0))
}

// UtimesNano sets a file's times of access and of modification.
func UtimesNano(path string, ts []Timespec) error {
	if len(ts) != 2 {
		return EINVAL
	}
	return utimensat(atWorkingDirectory, path, (*[2]Timespec)(ts), 0)
}

// Utimes is UtimesNano in microseconds.
func Utimes(path string, tv []Timeval) error { return Futimesat(atWorkingDirectory, path, tv) }

func Futimesat(dirfd int, path string, tv []Timeval) error {
	if len(tv) != 2 {
		return EINVAL
	}
	return failure(callAt(SYS_FUTIMESAT, dirfd, path, uintptr(unsafe.Pointer(&tv[0])), 0, 0))
}

func Futimes(fd int, tv []Timeval) error { return Utimes("/proc/self/fd/"+decimal(uint(fd)), tv) }

func Utime(path string, buf *Utimbuf) error {
	return callPath(SYS_UTIME, path, int(uintptr(unsafe.Pointer(buf))))
}

func Getcwd(buf []byte) (n int, err error) {
	return outcome(callWith(SYS_GETCWD, start(buf), len(buf)))
}

// Getwd returns the absolute path of the working directory.
func Getwd() (wd string, err error) {
	buf := make([]byte, PathMax)
	n, err := Getcwd(buf)
	if err != nil {
		return "", err
	}
	if buf[0] != '/' { // the directory lies outside the process's root
		return "", ENOENT
	}
	return string(buf[:n-1]), nil
}
