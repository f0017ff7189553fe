package syscall

import (
	"internal/rt"
	"unsafe"
)

type (
	Fsid     struct{ X__val [2]int32 }
	Statfs_t struct {
		Type, Bsize                         int64
		Blocks, Bfree, Bavail, Files, Ffree uint64
		Fsid                                Fsid
		Namelen, Frsize, Flags              int64
		Spare                               [4]int64
	}
	Ustat_t struct {
		Tfree        int32
		Pad_cgo_0    [4]byte
		Tinode       uint64
		Fname, Fpack [6]int8
		Pad_cgo_1    [4]byte
	}
)

// Each exported function below is the system call of the same name.

func Statfs(path string, buf *Statfs_t) error {
	return callPath(SYS_STATFS, path, int(uintptr(unsafe.Pointer(buf))))
}

func Fstatfs(fd int, buf *Statfs_t) error {
	return failure(rt.SyscallInto(SYS_FSTATFS, fd, unsafe.Pointer(buf), 0, 0))
}

func Ustat(dev int, ubuf *Ustat_t) error {
	return failure(rt.SyscallInto(SYS_USTAT, dev, unsafe.Pointer(ubuf), 0, 0))
}

func Mount(source, target, fstype string, flags uintptr, data string) error {
	texts, err := SlicePtrFromStrings([]string{source, target, fstype, data})
	if err != nil {
		return err
	}
	if data == "" { // some file systems take no options at all
		texts[3] = nil
	}
	return failure(rt.Syscall(SYS_MOUNT, uintptr(unsafe.Pointer(texts[0])), uintptr(unsafe.Pointer(texts[1])),
		uintptr(unsafe.Pointer(texts[2])), flags, uintptr(unsafe.Pointer(texts[3])), 0))
}

func Unmount(target string, flags int) error { return callPath(SYS_UMOUNT2, target, flags) }
func PivotRoot(newroot, putold string) error { return callPaths(SYS_PIVOT_ROOT, newroot, putold) }
func Removexattr(path, attr string) error    { return callPaths(SYS_REMOVEXATTR, path, attr) }

func Getxattr(path, attr string, dest []byte) (sz int, err error) {
	return callOnAttribute(SYS_GETXATTR, path, attr, dest, 0)
}

func Setxattr(path, attr string, data []byte, flags int) error {
	_, err := callOnAttribute(SYS_SETXATTR, path, attr, data, flags)
	return err
}

func callOnAttribute(number uintptr, path, name string, value []byte, flags int) (int, error) {
	texts, err := SlicePtrFromStrings([]string{path, name})
	if err != nil {
		return 0, err
	}
	return outcome(rt.Syscall(number, uintptr(unsafe.Pointer(texts[0])), uintptr(unsafe.Pointer(texts[1])),
		uintptr(start(value)), uintptr(len(value)), uintptr(flags), 0))
}

func Listxattr(path string, dest []byte) (sz int, err error) {
	name, err := BytePtrFromString(path)
	if err != nil {
		return 0, err
	}
	return outcome(rt.Syscall(SYS_LISTXATTR, uintptr(unsafe.Pointer(name)), uintptr(start(dest)),
		uintptr(len(dest)), 0, 0, 0))
}
