package os

import (
	"errors"
	"internal/decimal"
	"internal/rt"
	"path"
	"syscall"
	"time"
)

const (
	PathSeparator     = '/'
	PathListSeparator = ':'
	DevNull           = "/dev/null"
)

func IsPathSeparator(c uint8) bool { return c == PathSeparator }

// join does not clean, because ".." after a link is not a matter of text.
func join(dir, name string) string {
	if dir != "" && dir[len(dir)-1] == '/' {
		return dir + name
	}
	return dir + "/" + name
}

func withoutTrailingSlashes(name string) string {
	for len(name) > 1 && name[len(name)-1] == '/' {
		name = name[:len(name)-1]
	}
	return name
}

func at(name string) place { return place{workingDirectory, name} }

func Chdir(dir string) error                 { return pathError("chdir", dir, syscall.Chdir(dir)) }
func Mkdir(name string, perm FileMode) error { return pathError("mkdir", name, at(name).mkdir(perm)) }
func Chmod(name string, mode FileMode) error { return pathError("chmod", name, at(name).chmod(mode)) }
func Chown(name string, uid, gid int) error {
	return pathError("chown", name, at(name).chown(uid, gid, 0))
}

// Remove removes a file or an empty directory.
func Remove(name string) error { return pathError("remove", name, at(name).remove()) }

// Lchown is Chown that does not follow a link.
func Lchown(name string, uid, gid int) error {
	return pathError("lchown", name, at(name).chown(uid, gid, noFollow))
}

// Chtimes sets the times of access and modification. A zero Time leaves one as it is.
func Chtimes(name string, atime time.Time, mtime time.Time) error {
	return pathError("chtimes", name, at(name).chtimes(atime, mtime, 0))
}

func Truncate(name string, size int64) error {
	return pathError("truncate", name, retry(func() error { return syscall.Truncate(name, size) }))
}

func Readlink(name string) (string, error) {
	target, err := at(name).readlink()
	return target, pathError("readlink", name, err)
}

// Rename moves a file, and replaces whatever is at newpath unless that is a directory.
func Rename(oldpath, newpath string) error {
	return linkError("rename", oldpath, newpath, at(oldpath).rename(at(newpath)))
}

func Link(oldname, newname string) error {
	return linkError("link", oldname, newname, at(oldname).pair(syscall.SYS_LINKAT, at(newname)))
}

func Symlink(oldname, newname string) error {
	return linkError("symlink", oldname, newname, at(newname).symlink(oldname))
}

// MkdirAll makes a directory and those above it, unless they exist.
func MkdirAll(name string, perm FileMode) error {
	if info, err := Stat(name); err == nil {
		if info.IsDir() {
			return nil
		}
		return pathError("mkdir", name, syscall.ENOTDIR)
	}
	if parent, _ := path.Split(withoutTrailingSlashes(name)); len(parent) > 1 {
		if err := MkdirAll(parent[:len(parent)-1], perm); err != nil {
			return err
		}
	}
	err := Mkdir(name, perm)
	if err != nil {
		if info, statErr := Stat(name); statErr == nil && info.IsDir() {
			return nil // it ends in a dot, or someone else was quicker
		}
	}
	return err
}

func endsInDot(name string) bool {
	_, last := path.Split(name)
	return last == "."
}

// RemoveAll removes a file or a tree. That there is none is no error.
func RemoveAll(path string) error {
	if endsInDot(path) {
		return pathError("RemoveAll", path, syscall.EINVAL)
	}
	return at(withoutTrailingSlashes(path)).removeAll(path)
}

// Getwd returns the working directory, as $PWD spells it if that is right.
func Getwd() (dir string, err error) {
	if dir = Getenv("PWD"); path.IsAbs(dir) {
		named, _ := Stat(dir)
		if actual, _ := Stat("."); SameFile(named, actual) {
			return dir, nil
		}
	}
	if dir, err = syscall.Getwd(); err == error(syscall.ENAMETOOLONG) {
		return climbToRoot()
	}
	return dir, NewSyscallError("getwd", err)
}

// climbToRoot finds each directory's name in its parent, for a path longer than the kernel returns.
func climbToRoot() (dir string, err error) {
	current, err := Open(".")
	for err == nil {
		var name string
		child := current
		current, name, err = child.parent()
		child.Close()
		if err == nil && name == "" {
			return dir, current.Close()
		}
		dir = "/" + name + dir
	}
	return "", NewSyscallError("getwd", cause(err))
}

// parent opens the directory above f, and returns f's name in it, which is empty for the root.
func (f *File) parent() (above *File, name string, err error) {
	own, err := f.Stat()
	if err == nil {
		above, err = place{f.number, ".."}.open("..", syscall.O_DIRECTORY, 0)
	}
	if err != nil {
		return nil, "", err
	} else if info, _ := above.Stat(); SameFile(info, own) {
		return above, "", nil
	}
	siblings, _ := above.Readdir(-1)
	for _, sibling := range siblings {
		if SameFile(sibling, own) {
			return above, sibling.Name(), nil
		}
	}
	above.Close()
	return nil, "", syscall.ENOENT
}

// CreateTemp makes and opens a new file in dir, or in TempDir if that is empty. Its name is
// pattern with random digits at the last "*", or at the end.
func CreateTemp(dir, pattern string) (f *File, err error) {
	_, err = createUnique("createtemp", dir, pattern, func(name string) error {
		f, err = OpenFile(name, O_RDWR|O_CREATE|O_EXCL, 0o600)
		return err
	})
	return f, err
}

// MkdirTemp is CreateTemp for a directory.
func MkdirTemp(dir, pattern string) (string, error) {
	return createUnique("mkdirtemp", dir, pattern, func(name string) error {
		err := Mkdir(name, 0o700)
		if _, missing := Stat(dir); IsNotExist(err) && dir != "" && IsNotExist(missing) {
			return missing
		}
		return err
	})
}

var errPatternHasSeparator = errors.New("pattern contains path separator")

func createUnique(op, dir, pattern string, create func(name string) error) (string, error) {
	if rt.IndexByteString(pattern, '/') >= 0 {
		return "", pathError(op, pattern, errPatternHasSeparator)
	}
	if dir == "" {
		dir = TempDir()
	}
	before, after := pattern, ""
	for i := range len(pattern) {
		if pattern[i] == '*' {
			before, after = pattern[:i], pattern[i+1:]
		}
	}
	for range 10000 {
		name := join(dir, before+decimal.String(int64(uint32(rt.Random())))+after)
		if err := create(name); err == nil {
			return name, nil
		} else if !IsExist(err) {
			return "", err
		}
	}
	return "", pathError(op, join(dir, before+"*"+after), ErrExist)
}
