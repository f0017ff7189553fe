package syscall

import (
	"internal/rt"
	"unsafe"
)

// AllThreadsSyscall makes a system call on the calling thread and, if that succeeds, on every
// other. The program ends if their results differ.
//
//go:uintptrescapes
func AllThreadsSyscall(trap, a1, a2, a3 uintptr) (r1, r2 uintptr, err Errno) {
	return AllThreadsSyscall6(trap, a1, a2, a3, 0, 0, 0)
}

// AllThreadsSyscall6 is AllThreadsSyscall with six arguments.
//
//go:uintptrescapes
func AllThreadsSyscall6(trap, a1, a2, a3, a4, a5, a6 uintptr) (r1, r2 uintptr, err Errno) {
	return split(rt.SyscallOnAllThreads(&[7]uintptr{trap, a1, a2, a3, a4, a5, a6}))
}

// Linux keeps an identity for each thread, where POSIX has one for the process.
func setIdentity(number uintptr, a1, a2, a3 int) error {
	return failure(rt.SyscallOnAllThreads(&[7]uintptr{number, uintptr(a1), uintptr(a2), uintptr(a3)}))
}

const sameID = -1

func Getuid() int                          { return query(SYS_GETUID) }
func Geteuid() int                         { return query(SYS_GETEUID) }
func Getgid() int                          { return query(SYS_GETGID) }
func Getegid() int                         { return query(SYS_GETEGID) }
func Setuid(uid int) error                 { return setIdentity(SYS_SETUID, uid, 0, 0) }
func Setgid(gid int) error                 { return setIdentity(SYS_SETGID, gid, 0, 0) }
func Seteuid(euid int) error               { return Setresuid(sameID, euid, sameID) }
func Setegid(egid int) error               { return Setresgid(sameID, egid, sameID) }
func Setreuid(ruid, euid int) error        { return setIdentity(SYS_SETREUID, ruid, euid, 0) }
func Setregid(rgid, egid int) error        { return setIdentity(SYS_SETREGID, rgid, egid, 0) }
func Setresuid(ruid, euid, suid int) error { return setIdentity(SYS_SETRESUID, ruid, euid, suid) }
func Setresgid(rgid, egid, sgid int) error { return setIdentity(SYS_SETRESGID, rgid, egid, sgid) }

// These two are Linux's own, and change the calling thread alone.

func Setfsuid(uid int) error { return failure(call(SYS_SETFSUID, uid, 0, 0)) }
func Setfsgid(gid int) error { return failure(call(SYS_SETFSGID, gid, 0, 0)) }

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

func Setgroups(gids []int) error {
	groups := make([]uint32, len(gids))
	for i, gid := range gids {
		groups[i] = uint32(gid)
	}
	list := unsafe.Pointer(unsafe.SliceData(groups))
	if _, _, errno := AllThreadsSyscall(SYS_SETGROUPS, uintptr(len(groups)), uintptr(list), 0); errno != 0 {
		return errno
	}
	return nil
}
