// Package fs defines the interfaces of a file system, and the helpers that work on any.
package fs

import (
	"internal/decimal"
	"internal/oserror"
	"internal/rt"
	"time"
	"unicode/utf8"
)

// An FS opens files by names that satisfy ValidPath.
type FS interface {
	Open(name string) (File, error)
}

// These interfaces let an FS take over the function of the same name.
type (
	GlobFS interface {
		FS
		Glob(pattern string) ([]string, error)
	}
	ReadDirFS interface {
		FS
		ReadDir(name string) ([]DirEntry, error)
	}
	ReadFileFS interface {
		FS
		ReadFile(name string) ([]byte, error)
	}
	ReadLinkFS interface {
		FS
		ReadLink(name string) (string, error)
		Lstat(name string) (FileInfo, error)
	}
	StatFS interface {
		FS
		Stat(name string) (FileInfo, error)
	}
	SubFS interface {
		FS
		Sub(dir string) (FS, error)
	}
)

type File interface {
	Stat() (FileInfo, error)
	Read([]byte) (int, error)
	Close() error
}

// A ReadDirFile lists up to n more entries, or all the rest if n <= 0.
type ReadDirFile interface {
	File
	ReadDir(n int) ([]DirEntry, error)
}

type DirEntry interface {
	Name() string
	IsDir() bool
	Type() FileMode
	Info() (FileInfo, error)
}

type FileInfo interface {
	Name() string
	Size() int64
	Mode() FileMode
	ModTime() time.Time
	IsDir() bool
	Sys() any
}

var (
	ErrClosed     = oserror.ErrClosed
	ErrExist      = oserror.ErrExist
	ErrInvalid    = oserror.ErrInvalid
	ErrNotExist   = oserror.ErrNotExist
	ErrPermission = oserror.ErrPermission
)

// A PathError is the failure of an operation on a file.
type PathError struct {
	Op   string
	Path string
	Err  error
}

func (e *PathError) Error() string { return e.Op + " " + e.Path + ": " + e.Err.Error() }
func (e *PathError) Unwrap() error { return e.Err }

func (e *PathError) Timeout() bool {
	cause, ok := e.Err.(interface{ Timeout() bool })
	return ok && cause.Timeout()
}

// ValidPath reports whether name is ".", or UTF-8 elements between slashes, of which none is
// empty, "." or "..".
func ValidPath(name string) bool {
	enclosed := "/" + name + "/"
	lacks := func(part string) bool { return rt.IndexString(enclosed, part) < 0 }
	return name == "." || utf8.ValidString(name) && lacks("//") && lacks("/./") && lacks("/../")
}

// A FileMode holds the type of a file and its permissions.
type FileMode uint32

const (
	ModeDir FileMode = 1 << 31 >> iota
	ModeAppend
	ModeExclusive
	ModeTemporary
	ModeSymlink
	ModeDevice
	ModeNamedPipe
	ModeSocket
	ModeSetuid
	ModeSetgid
	ModeCharDevice
	ModeSticky
	ModeIrregular

	ModePerm FileMode = 0o777
	ModeType          = ModeDir | ModeSymlink | ModeDevice | ModeNamedPipe | ModeSocket | ModeCharDevice | ModeIrregular
)

func (m FileMode) IsDir() bool     { return m&ModeDir != 0 }
func (m FileMode) IsRegular() bool { return m.Type() == 0 }
func (m FileMode) Perm() FileMode  { return m & ModePerm }
func (m FileMode) Type() FileMode  { return m & ModeType }

// String has the form "drwxr-xr-x".
func (m FileMode) String() string {
	text := make([]byte, 0, 32)
	for i, letter := range []byte("dalTLDpSugct?") {
		if m&(ModeDir>>i) != 0 {
			text = append(text, letter)
		}
	}
	if len(text) == 0 {
		text = append(text, '-')
	}
	for i, letter := range []byte("rwxrwxrwx") {
		if m&(0o400>>i) == 0 {
			letter = '-'
		}
		text = append(text, letter)
	}
	return string(text)
}

func markedName(name string, isDir bool) string {
	if isDir {
		return name + "/"
	}
	return name
}

// FormatDirEntry has the form "d subdir/".
func FormatDirEntry(dir DirEntry) string {
	mode := dir.Type().String()
	return mode[:len(mode)-len("rwxrwxrwx")] + " " + markedName(dir.Name(), dir.IsDir())
}

// FormatFileInfo has the form "-rw-r--r-- 100 1970-01-01 12:00:00 hello.go".
func FormatFileInfo(info FileInfo) string {
	return info.Mode().String() + " " + decimal.String(info.Size()) + " " +
		info.ModTime().Format(time.DateTime) + " " + markedName(info.Name(), info.IsDir())
}

// FileInfoToDirEntry returns the entry that info describes, or nil for nil.
func FileInfoToDirEntry(info FileInfo) DirEntry {
	if info == nil {
		return nil
	}
	return described{info}
}

type described struct{ info FileInfo }

func (d described) Name() string            { return d.info.Name() }
func (d described) IsDir() bool             { return d.info.IsDir() }
func (d described) Type() FileMode          { return d.info.Mode().Type() }
func (d described) Info() (FileInfo, error) { return d.info, nil }
func (d described) String() string          { return FormatDirEntry(d) }
