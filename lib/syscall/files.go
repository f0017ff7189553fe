package syscall

import (
	"internal/rt"
	"unsafe"
)

// Stat_t is what the kernel knows about a file.
type Stat_t struct {
	Dev, Ino, Nlink       uint64
	Mode, Uid, Gid        uint32
	X__pad0               int32
	Rdev                  uint64
	Size, Blksize, Blocks int64
	Atim, Mtim, Ctim      Timespec
	X__unused             [3]int64
}

// Dirent is the layout of the records that Getdents returns. Name ends at a NUL.
type Dirent struct {
	Ino       uint64
	Off       int64
	Reclen    uint16
	Type      uint8
	Name      [256]int8
	Pad_cgo_0 [5]byte
}

// Flock_t describes a lock on a range of a file.
type Flock_t struct {
	Type, Whence int16
	Pad_cgo_0    [4]byte
	Start, Len   int64
	Pid          int32
	Pad_cgo_1    [4]byte
}

// Termios holds a terminal's settings.
type Termios struct {
	Iflag, Oflag, Cflag, Lflag uint32
	Line                       uint8
	Cc                         [32]uint8
	Pad_cgo_0                  [3]byte
	Ispeed, Ospeed             uint32
}

func start(p []byte) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(p)) }

// The functions below work on descriptors. Each is the system call of the same name.

func Read(fd int, p []byte) (n int, err error) {
	return outcome(rt.SyscallInto(SYS_READ, fd, start(p), len(p), 0))
}

func Write(fd int, p []byte) (n int, err error) {
	return outcome(rt.SyscallFrom(SYS_WRITE, fd, start(p), len(p), 0))
}

func Pread(fd int, p []byte, offset int64) (n int, err error) {
	return outcome(rt.SyscallInto(SYS_PREAD64, fd, start(p), len(p), int(offset)))
}

func Pwrite(fd int, p []byte, offset int64) (n int, err error) {
	return outcome(rt.SyscallFrom(SYS_PWRITE64, fd, start(p), len(p), int(offset)))
}

func Getdents(fd int, buf []byte) (n int, err error) {
	return outcome(rt.SyscallInto(SYS_GETDENTS64, fd, start(buf), len(buf), 0))
}

func Fstat(fd int, stat *Stat_t) error {
	return failure(rt.SyscallInto(SYS_FSTAT, fd, unsafe.Pointer(stat), 0, 0))
}

func Seek(fd int, offset int64, whence int) (off int64, err error) {
	position, err := outcome(call(SYS_LSEEK, fd, int(offset), whence))
	return int64(position), err
}

func Close(fd int) error                   { return failure(call(SYS_CLOSE, fd, 0, 0)) }
func Dup(oldfd int) (fd int, err error)    { return outcome(call(SYS_DUP, oldfd, 0, 0)) }
func Dup2(oldfd, newfd int) error          { return failure(call(SYS_DUP2, oldfd, newfd, 0)) }
func Dup3(oldfd, newfd, flags int) error   { return failure(call(SYS_DUP3, oldfd, newfd, flags)) }
func Fchdir(fd int) error                  { return failure(call(SYS_FCHDIR, fd, 0, 0)) }
func Fchmod(fd int, mode uint32) error     { return failure(call(SYS_FCHMOD, fd, int(mode), 0)) }
func Fchown(fd, uid, gid int) error        { return failure(call(SYS_FCHOWN, fd, uid, gid)) }
func Fdatasync(fd int) error               { return failure(call(SYS_FDATASYNC, fd, 0, 0)) }
func Flock(fd, how int) error              { return failure(call(SYS_FLOCK, fd, how, 0)) }
func Fsync(fd int) error                   { return failure(call(SYS_FSYNC, fd, 0, 0)) }
func Ftruncate(fd int, length int64) error { return failure(call(SYS_FTRUNCATE, fd, int(length), 0)) }
func Sync()                                { call(SYS_SYNC, 0, 0, 0) }
func Pipe(p []int) error                   { return Pipe2(p, 0) }

func Pipe2(p []int, flags int) error {
	if len(p) != 2 {
		return EINVAL
	}
	ends := new([2]int32)
	err := failure(callWith(SYS_PIPE2, unsafe.Pointer(ends), flags))
	if err == nil {
		p[0], p[1] = int(ends[0]), int(ends[1])
	}
	return err
}

func Fallocate(fd int, mode uint32, off, len int64) error {
	return failure(rt.Syscall(SYS_FALLOCATE, uintptr(fd), uintptr(mode), uintptr(off), uintptr(len), 0, 0))
}

func SyncFileRange(fd int, off, n int64, flags int) error {
	return failure(rt.Syscall(SYS_SYNC_FILE_RANGE, uintptr(fd), uintptr(off), uintptr(n), uintptr(flags), 0, 0))
}

func Sendfile(outfd, infd int, offset *int64, count int) (written int, err error) {
	return outcome(rt.Syscall(SYS_SENDFILE, uintptr(outfd), uintptr(infd),
		uintptr(unsafe.Pointer(offset)), uintptr(count), 0, 0))
}

func Splice(rfd int, roff *int64, wfd int, woff *int64, len, flags int) (n int64, err error) {
	moved, err := outcome(rt.Syscall(SYS_SPLICE, uintptr(rfd), uintptr(unsafe.Pointer(roff)),
		uintptr(wfd), uintptr(unsafe.Pointer(woff)), uintptr(len), uintptr(flags)))
	return int64(moved), err
}

func Tee(rfd, wfd, len, flags int) (n int64, err error) {
	copied, err := outcome(rt.Syscall(SYS_TEE, uintptr(rfd), uintptr(wfd), uintptr(len), uintptr(flags), 0, 0))
	return int64(copied), err
}

// callWith makes a system call that takes a pointer and a number.
func callWith(number uintptr, pointer unsafe.Pointer, a2 int) int {
	return rt.Syscall(number, uintptr(pointer), uintptr(a2), 0, 0, 0, 0)
}

// FcntlFlock sets or tests a lock.
func FcntlFlock(fd uintptr, cmd int, lk *Flock_t) error {
	return failure(rt.Syscall(SYS_FCNTL, fd, uintptr(cmd), uintptr(unsafe.Pointer(lk)), 0, 0, 0))
}

// CloseOnExec keeps the descriptor from being inherited by other programs.
func CloseOnExec(fd int) { call(SYS_FCNTL, fd, F_SETFD, FD_CLOEXEC) }

// SetNonblock sets or clears O_NONBLOCK.
func SetNonblock(fd int, nonblocking bool) error {
	flags, err := outcome(call(SYS_FCNTL, fd, F_GETFL, 0))
	if err != nil {
		return err
	}
	flags &^= O_NONBLOCK
	if nonblocking {
		flags |= O_NONBLOCK
	}
	return failure(call(SYS_FCNTL, fd, F_SETFL, flags))
}

// ReadDirent fills buf with records for ParseDirent.
func ReadDirent(fd int, buf []byte) (n int, err error) { return Getdents(fd, buf) }

// ParseDirent appends to names up to max names, or all if max is -1, other than "." and "..".
func ParseDirent(buf []byte, max int, names []string) (consumed, count int, newnames []string) {
	const nameOffset = int(unsafe.Offsetof(Dirent{}.Name))
	for count != max && consumed < len(buf) {
		record := buf[consumed:]
		size := 0
		if len(record) > nameOffset {
			size = int(record[16]) | int(record[17])<<8
		}
		if size <= nameOffset || size > len(record) {
			return len(buf), count, names
		}
		consumed += size
		name := record[nameOffset:size]
		if end := rt.IndexByte(name, 0); end >= 0 {
			name = name[:end]
		}
		if string(name) != "." && string(name) != ".." {
			names = append(names, string(name))
			count++
		}
	}
	return consumed, count, names
}
