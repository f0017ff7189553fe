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
	atRemoveDirectory  = 0x200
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
	return callAtWithFlags(SYS_FACCESSAT, sysFaccessat2, dirfd, path, mode, flags)
}

func Fchmodat(dirfd int, path string, mode uint32, flags int) error {
	return callAtWithFlags(SYS_FCHMODAT, sysFchmodat2, dirfd, path, mode, flags)
}

// callAtWithFlags uses the newer of two system calls only if there are flags, which the older lacks.
func callAtWithFlags(older, newer uintptr, dirfd int, path string, mode uint32, flags int) error {
	if flags == 0 {
		newer = older
	}
	return failure(callAt(newer, dirfd, path, uintptr(mode), uintptr(flags), 0))
}

func Mknod(path string, mode uint32, dev int) error {
	return failure(callAt(SYS_MKNODAT, atWorkingDirectory, path, uintptr(mode), uintptr(dev), 0))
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
	times := uintptr(unsafe.Pointer(&ts[0]))
	return failure(callAt(SYS_UTIMENSAT, atWorkingDirectory, path, times, 0, 0))
}

// Utimes is UtimesNano in microseconds.
func Utimes(path string, tv []Timeval) error {
	if len(tv) != 2 {
		return EINVAL
	}
	return callPath(SYS_UTIMES, path, int(uintptr(unsafe.Pointer(&tv[0]))))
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
