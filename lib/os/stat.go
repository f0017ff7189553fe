package os

import (
	"io/fs"
	"path"
	"syscall"
	"time"
)

type (
	FileInfo = fs.FileInfo
	FileMode = fs.FileMode
	DirEntry = fs.DirEntry
)

const (
	ModeAppend     = fs.ModeAppend
	ModeCharDevice = fs.ModeCharDevice
	ModeDevice     = fs.ModeDevice
	ModeDir        = fs.ModeDir
	ModeExclusive  = fs.ModeExclusive
	ModeIrregular  = fs.ModeIrregular
	ModeNamedPipe  = fs.ModeNamedPipe
	ModePerm       = fs.ModePerm
	ModeSetgid     = fs.ModeSetgid
	ModeSetuid     = fs.ModeSetuid
	ModeSocket     = fs.ModeSocket
	ModeSticky     = fs.ModeSticky
	ModeSymlink    = fs.ModeSymlink
	ModeTemporary  = fs.ModeTemporary
	ModeType       = fs.ModeType
)

// fileTypes is indexed by the type in a directory record, or the top four bits of a kernel mode.
var fileTypes = [16]FileMode{
	syscall.DT_FIFO: ModeNamedPipe,
	syscall.DT_CHR:  ModeDevice | ModeCharDevice,
	syscall.DT_DIR:  ModeDir,
	syscall.DT_BLK:  ModeDevice,
	syscall.DT_LNK:  ModeSymlink,
	syscall.DT_SOCK: ModeSocket,
}

// specialModes are the bits of a kernel mode above the nine permissions.
var specialModes = [...]FileMode{ModeSticky, ModeSetgid, ModeSetuid}

func kernelMode(mode FileMode) uint32 {
	bits := uint32(mode.Perm())
	for i, special := range specialModes {
		if mode&special != 0 {
			bits |= 0o1000 << i
		}
	}
	return bits
}

type status struct {
	name string
	raw  syscall.Stat_t
}

func (s *status) Name() string       { return s.name }
func (s *status) Size() int64        { return s.raw.Size }
func (s *status) IsDir() bool        { return s.Mode().IsDir() }
func (s *status) ModTime() time.Time { return time.Unix(s.raw.Mtim.Sec, s.raw.Mtim.Nsec) }
func (s *status) Sys() any           { return &s.raw }

func (s *status) Mode() FileMode {
	mode := fileTypes[s.raw.Mode>>12&15] | FileMode(s.raw.Mode).Perm()
	for i, special := range specialModes {
		if s.raw.Mode&(0o1000<<i) != 0 {
			mode |= special
		}
	}
	return mode
}

// Stat describes a file, and follows a link.
func Stat(name string) (FileInfo, error) {
	info, err := at(name).stat(name, 0)
	return info, pathError("stat", name, err)
}

// Lstat describes a file or a link.
func Lstat(name string) (FileInfo, error) {
	info, err := at(name).stat(name, noFollow)
	return info, pathError("lstat", name, err)
}

func (f *File) Stat() (FileInfo, error) {
	s := new(status)
	if err := f.do("stat", func(fd int) error { return syscall.Fstat(fd, &s.raw) }); err != nil {
		return nil, err
	}
	s.name = path.Base(f.name)
	return s, nil
}

// SameFile reports whether two results of this package describe one file.
func SameFile(fi1, fi2 FileInfo) bool {
	a, _ := fi1.(*status)
	b, _ := fi2.(*status)
	return a != nil && b != nil && a.raw.Dev == b.raw.Dev && a.raw.Ino == b.raw.Ino
}
