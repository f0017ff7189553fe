package os

import (
	"cmp"
	"errors"
	"internal/rt"
	"io"
	_ "runtime"
	"syscall"
	"unsafe"
)

// The flags of OpenFile.
const (
	O_RDONLY int = syscall.O_RDONLY
	O_WRONLY int = syscall.O_WRONLY
	O_RDWR   int = syscall.O_RDWR
	O_APPEND int = syscall.O_APPEND
	O_CREATE int = syscall.O_CREAT
	O_EXCL   int = syscall.O_EXCL
	O_SYNC   int = syscall.O_SYNC
	O_TRUNC  int = syscall.O_TRUNC
)

const (
	SEEK_SET int = iota
	SEEK_CUR
	SEEK_END
)

// A File is an open file. It is safe for concurrent use, and is closed if it becomes garbage.
// The methods of a nil File return ErrInvalid.
type File struct{ *openFile }

type openFile struct {
	descriptor
	name      string
	appends   bool
	hidesWait bool   // this package chose the non-blocking mode, which Fd undoes
	isRooted  bool   // it came from a Root, so its name must not be used to reach anything
	listing   []byte // directory records not yet returned; guarded by reading
}

var (
	Stdin  = inherit(0, "/dev/stdin")
	Stdout = inherit(1, "/dev/stdout")
	Stderr = inherit(2, "/dev/stderr")
)

// inherit leaves the mode as it is, since other processes may share it.
func inherit(fd int, name string) *File {
	flags := max(rt.RawSyscall(syscall.SYS_FCNTL, uintptr(fd), syscall.F_GETFL, 0, 0, 0, 0), 0)
	f := newFile(fd, name, flags)
	if flags&syscall.O_NONBLOCK != 0 {
		f.startWatching()
	}
	return f
}

func newFile(fd int, name string, flags int) *File {
	return &File{&openFile{descriptor: descriptor{number: fd}, name: name, appends: flags&O_APPEND != 0}}
}

func (f *File) closeWhenGarbage() *File {
	setLocklessFinalizer(f.openFile, func(file *openFile) { file.close() })
	return f
}

// Unlike runtime.SetFinalizer, it leaves the locks of a program with one goroutine cheap.
func setLocklessFinalizer(obj any, finalizer any)

// adopt takes over a descriptor that this package has opened. If the poller accepts it, transfers
// hold no thread, and Close and deadlines can end them.
func adopt(fd int, name string, flags int) *File {
	f := newFile(fd, name, flags)
	if flags&syscall.O_DIRECTORY == 0 && f.startWatching() && flags&syscall.O_NONBLOCK == 0 {
		f.hidesWait = syscall.SetNonblock(fd, true) == nil
	}
	return f.closeWhenGarbage()
}

// adoptSocket serves the File methods of package net, through internal/hooks.
func adoptSocket(fd int, name string) *File {
	f := NewFile(uintptr(fd), name)
	f.hidesWait = true
	return f
}

// NewFile takes over a descriptor. It returns nil for a negative one.
func NewFile(fd uintptr, name string) *File {
	if int(fd) < 0 {
		return nil
	}
	return inherit(int(fd), name).closeWhenGarbage()
}

// Open opens a file for reading.
func Open(name string) (*File, error) { return OpenFile(name, O_RDONLY, 0) }

// Create opens a file for reading and writing, and empties or creates it.
func Create(name string) (*File, error) { return OpenFile(name, O_RDWR|O_CREATE|O_TRUNC, 0o666) }

// OpenFile opens a file with the given flags. One that it creates gets perm, less the umask.
func OpenFile(name string, flag int, perm FileMode) (*File, error) {
	f, err := at(name).open(name, flag, perm)
	return f, pathError("open", name, err)
}

// Pipe returns two files, of which r reads what is written to w.
func Pipe() (r *File, w *File, err error) {
	var ends [2]int
	if err := syscall.Pipe2(ends[:], syscall.O_CLOEXEC); err != nil {
		return nil, nil, NewSyscallError("pipe2", err)
	}
	return adopt(ends[0], "|0", 0), adopt(ends[1], "|1", 0), nil
}

// Name returns the name with which the file was opened.
func (f *File) Name() string { return f.name }

// Fd returns the descriptor, which is good until f is closed or becomes garbage.
func (f *File) Fd() uintptr {
	if f == nil || f.isClosed() {
		return ^uintptr(0)
	}
	if f.hidesWait {
		f.blocks.Store(true)
		syscall.SetNonblock(f.number, false)
	}
	return uintptr(f.number)
}

func (f *File) Close() error {
	if f == nil {
		return ErrInvalid
	} else if f.openFile == nil {
		return syscall.EINVAL
	}
	return pathError("close", f.name, f.close())
}

// do runs an operation that needs no turn.
func (f *File) do(op string, operation func(fd int) error) error {
	if f == nil {
		return ErrInvalid
	}
	return pathError(op, f.name, f.use(operation))
}

// Read returns 0 and io.EOF at the end of the file.
func (f *File) Read(b []byte) (n int, err error) {
	if f == nil {
		return 0, ErrInvalid
	}
	if err = f.begin(reading); err != nil {
		return 0, pathError("read", f.name, err)
	}
	for len(b) > 0 && err == nil {
		if n, err = syscall.Read(f.number, b); err == nil {
			break
		}
		n, err = 0, f.overcome(reading, err)
	}
	f.end(reading)
	if n == 0 && err == nil && len(b) > 0 {
		return 0, io.EOF
	}
	return n, pathError("read", f.name, err)
}

// Write writes all of b, or returns an error.
func (f *File) Write(b []byte) (n int, err error) {
	if f == nil {
		return 0, ErrInvalid
	}
	if err = f.begin(writing); err != nil {
		return 0, pathError("write", f.name, err)
	}
	for err == nil {
		written, failure := syscall.Write(f.number, b[n:])
		if failure != nil {
			err = f.overcome(writing, failure)
		} else if n += written; n == len(b) {
			break
		} else if written == 0 {
			err = io.ErrUnexpectedEOF
		}
	}
	f.end(writing)
	if err != nil && err == error(syscall.EPIPE) && (f.number == 1 || f.number == 2) {
		rt.BrokenPipe()
	}
	return n, pathError("write", f.name, err)
}

func (f *File) WriteString(s string) (n int, err error) {
	return f.Write(unsafe.Slice(unsafe.StringData(s), len(s)))
}

// transferAt repeats pread or pwrite until b is done, or a call moves nothing.
func (f *File) transferAt(
	op string, b []byte, off int64, call func(int, []byte, int64) (int, error),
) (n int, err error) {
	if f == nil {
		return 0, ErrInvalid
	} else if off < 0 {
		return 0, pathError(op+"at", f.name, errors.New("negative offset"))
	}
	for moved := 1; n < len(b) && moved > 0 && err == nil; n += max(moved, 0) {
		moved = 0
		err = f.do(op, func(fd int) (err error) {
			moved, err = call(fd, b[n:], off+int64(n))
			return err
		})
	}
	if n < len(b) && err == nil {
		err = io.EOF
	}
	return n, err
}

// ReadAt fills b from a position, or returns an error.
func (f *File) ReadAt(b []byte, off int64) (n int, err error) {
	return f.transferAt("read", b, off, syscall.Pread)
}

var errWriteAtWhenAppending = errors.New("os: invalid use of WriteAt on file opened with O_APPEND")

// WriteAt writes b at a position. It refuses a file opened with O_APPEND.
func (f *File) WriteAt(b []byte, off int64) (n int, err error) {
	if f != nil && f.appends {
		return 0, errWriteAtWhenAppending
	}
	return f.transferAt("write", b, off, syscall.Pwrite)
}

func (f *File) Seek(offset int64, whence int) (ret int64, err error) {
	err = f.do("seek", func(fd int) (err error) {
		if f.listing != nil {
			f.reading.Lock()
			f.listing = nil
			f.reading.Unlock()
		}
		ret, err = syscall.Seek(fd, offset, whence)
		return err
	})
	return max(ret, 0), err
}

func (f *File) Sync() error  { return f.do("sync", syscall.Fsync) }
func (f *File) Chdir() error { return f.do("chdir", syscall.Fchdir) }

func (f *File) Truncate(size int64) error {
	return f.do("truncate", func(fd int) error { return syscall.Ftruncate(fd, size) })
}

func (f *File) Chmod(mode FileMode) error {
	return f.do("chmod", func(fd int) error { return syscall.Fchmod(fd, kernelMode(mode)) })
}

func (f *File) Chown(uid, gid int) error {
	return f.do("chown", func(fd int) error { return syscall.Fchown(fd, uid, gid) })
}

// ReadFile returns the contents of a file.
func ReadFile(name string) ([]byte, error) { return readAndClose(Open(name)) }

func readAndClose(f *File, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	defer f.Close()
	var stat syscall.Stat_t
	syscall.Fstat(f.number, &stat)
	data := make([]byte, 0, max(stat.Size+1, 512)) // the size is only a hint: /proc reports 0
	for err == nil {
		if len(data) == cap(data) {
			data = append(data, 0)[:len(data)]
		}
		var n int
		n, err = f.Read(data[len(data):cap(data)])
		data = data[:len(data)+n]
	}
	if err == io.EOF {
		err = nil
	}
	return data, err
}

// WriteFile replaces the contents of a file, which it creates with perm if need be.
func WriteFile(name string, data []byte, perm FileMode) error {
	f, err := OpenFile(name, O_WRONLY|O_CREATE|O_TRUNC, perm)
	if err != nil {
		return err
	}
	return f.writeAndClose(data)
}

func (f *File) writeAndClose(data []byte) error {
	_, err := f.Write(data)
	return cmp.Or(err, f.Close())
}
