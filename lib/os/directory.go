package os

import (
	"cmp"
	"errors"
	"internal/rt"
	"io"
	"io/fs"
	"syscall"
)

type entry struct {
	dir, name string
	kind      FileMode
}

func (e *entry) Name() string            { return e.name }
func (e *entry) IsDir() bool             { return e.kind.IsDir() }
func (e *entry) Type() FileMode          { return e.kind }
func (e *entry) Info() (FileInfo, error) { return Lstat(e.dir + "/" + e.name) }
func (e *entry) String() string          { return fs.FormatDirEntry(e) }

// nextRecord returns an empty name at the end of the directory.
func (f *File) nextRecord() (name string, kind uint8, err error) {
	const lengthAt, kindAt, nameAt = 16, 18, 19 // in the records of getdents64
	for name == "" || name == "." || name == ".." {
		if len(f.listing) == 0 {
			records, size := make([]byte, 8192), 0
			err = retry(func() (err error) {
				size, err = syscall.ReadDirent(f.number, records)
				return err
			})
			if err != nil || size == 0 {
				return "", 0, pathError("readdirent", f.name, err)
			}
			f.listing = records[:size]
		}
		record := f.listing
		f.listing = record[int(record[lengthAt])|int(record[lengthAt+1])<<8:]
		name, kind = string(record[nameAt:nameAt+rt.IndexByte(record[nameAt:], 0)]), record[kindAt]
	}
	return name, kind, nil
}

// list passes up to n more entries to add, or all if n <= 0. An entry for which add finds no file
// has been removed meanwhile, and does not count.
func (f *File) list(n int, add func(name string, kind uint8) error) error {
	if f == nil {
		return ErrInvalid
	}
	if f.begin(reading) != nil {
		return pathError("readdirent", f.name, errClosing)
	}
	defer f.end(reading)
	for count := 0; n <= 0 || count < n; {
		name, kind, err := f.nextRecord()
		if name == "" {
			if err == nil && n > 0 && count == 0 {
				return io.EOF
			}
			return err
		}
		if err = add(name, kind); err == nil {
			count++
		} else if !IsNotExist(err) {
			return pathError("lstat", f.name+"/"+name, err)
		}
	}
	return nil
}

// Readdirnames returns up to n more names in the directory's own order, and io.EOF if there are
// none. With n <= 0 it returns all the rest.
func (f *File) Readdirnames(n int) (names []string, err error) {
	names = []string{}
	err = f.list(n, func(name string, _ uint8) error {
		names = append(names, name)
		return nil
	})
	return names, err
}

// Readdir is Readdirnames with the result of Lstat for each.
func (f *File) Readdir(n int) ([]FileInfo, error) {
	infos := []FileInfo{}
	err := f.list(n, func(name string, _ uint8) error {
		info, err := place{f.number, name}.stat(name, noFollow)
		if err == nil {
			infos = append(infos, info)
		}
		return err
	})
	return infos, err
}

// ReadDir is Readdirnames with the type of each.
func (f *File) ReadDir(n int) ([]DirEntry, error) {
	entries := []DirEntry{}
	err := f.list(n, func(name string, kind uint8) error {
		if kind != syscall.DT_UNKNOWN && !f.isRooted {
			entries = append(entries, &entry{f.name, name, fileTypes[kind&15]})
			return nil
		}
		info, err := place{f.number, name}.stat(name, noFollow)
		if err == nil {
			entries = append(entries, fs.FileInfoToDirEntry(info))
		}
		return err
	})
	return entries, err
}

// ReadDir lists a directory in the order of its names.
func ReadDir(name string) ([]DirEntry, error) { return fs.ReadDir(opener(OpenFile), name) }

// An opener is a file system that opens directories only, by any name.
type opener func(name string, flag int, perm FileMode) (*File, error)

func (open opener) Open(name string) (fs.File, error) {
	return asFile(open(name, syscall.O_DIRECTORY, 0))
}

func asFile(f *File, err error) (fs.File, error) {
	if err != nil {
		return nil, err
	}
	return f, nil
}

// DirFS returns the tree below dir. Links can lead out of it; see Root for one that is closed.
func DirFS(dir string) fs.FS { return tree(dir) }

type tree string

func inTree[T any](dir tree, op, name string, call func(string) (T, error)) (result T, err error) {
	if dir == "" {
		return result, pathError(op, name, errors.New("os: DirFS with empty root"))
	}
	if !isLocalName(name) {
		return result, pathError(op, name, ErrInvalid)
	}
	result, err = call(join(string(dir), name))
	if failure, ok := err.(*PathError); ok {
		failure.Path = name
	}
	return result, err
}

func isLocalName(name string) bool { return fs.ValidPath(name) && rt.IndexByteString(name, 0) < 0 }

func (dir tree) Open(name string) (fs.File, error)    { return asFile(inTree(dir, "open", name, Open)) }
func (dir tree) ReadFile(name string) ([]byte, error) { return inTree(dir, "readfile", name, ReadFile) }
func (dir tree) ReadDir(name string) ([]DirEntry, error) {
	return inTree(dir, "readdir", name, ReadDir)
}
func (dir tree) Stat(name string) (FileInfo, error)   { return inTree(dir, "stat", name, Stat) }
func (dir tree) Lstat(name string) (FileInfo, error)  { return inTree(dir, "lstat", name, Lstat) }
func (dir tree) ReadLink(name string) (string, error) { return inTree(dir, "readlink", name, Readlink) }

// CopyFS copies the files, directories and links of fsys into dir. It overwrites nothing.
func CopyFS(dir string, fsys fs.FS) error {
	return fs.WalkDir(fsys, ".", func(name string, entry DirEntry, err error) error {
		if err != nil {
			return err
		}
		switch to := join(dir, name); {
		case !isLocalName(name):
		case entry.IsDir():
			return MkdirAll(to, 0o777)
		case entry.Type().IsRegular():
			return copyFile(to, fsys, name)
		case entry.Type() == ModeSymlink:
			target, err := fs.ReadLink(fsys, name)
			if err != nil {
				return err
			}
			return Symlink(target, to)
		}
		return pathError("CopyFS", name, ErrInvalid)
	})
}

func copyFile(to string, fsys fs.FS, name string) error {
	source, err := fsys.Open(name)
	if err != nil {
		return err
	}
	defer source.Close()
	info, err := source.Stat()
	if err != nil {
		return err
	}
	target, err := OpenFile(to, O_WRONLY|O_CREATE|O_EXCL, 0o666|info.Mode().Perm())
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return cmp.Or(pathError("Copy", to, err), target.Close())
}
