package os

import (
	"cmp"
	"errors"
	"internal/rt"
	"io/fs"
	"path"
	"syscall"
	"time"
)

// A Root gives access to one directory tree. Neither ".." nor a link can lead out of it.
// Each method is the function of the same name, within the tree.
type Root struct{ dir *File }

var errEscapes = errors.New("path escapes from parent")

func OpenRoot(name string) (*Root, error) {
	dir, err := Open(name)
	return asRoot("open", name, dir, err)
}

func asRoot(op, name string, dir *File, err error) (*Root, error) {
	if err != nil {
		return nil, err
	}
	if info, err := dir.Stat(); err != nil || !info.IsDir() {
		dir.Close()
		return nil, pathError(op, name, syscall.ENOTDIR)
	}
	return &Root{dir}, nil
}

// OpenInRoot opens a file for reading, within dir.
func OpenInRoot(dir, name string) (*File, error) {
	root, err := OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	return root.Open(name)
}

func (r *Root) Name() string { return r.dir.name }

func (r *Root) Close() error {
	r.dir.Close()
	return nil
}

// A lookup says how a name is resolved.
type lookup int

const (
	followsLast      lookup = 1 << iota // a link at the end too; a slash after it always has that effect
	mayBeNew                            // a name that ends in a slash need not be a directory yet
	makesParents                        // with the permissions above these bits
	permissionsShift = iota
)

// resolve walks name one element at a time, expanding links itself, and gives act a place whose
// name is a single element. That may still turn into a link, which act must not follow.
func (r *Root) resolve(name string, how lookup, act func(place) error) error {
	if name == "" {
		return errors.New("empty path")
	}
	return r.dir.use(func(top int) error {
		dirs := []int{top}
		defer func() {
			for _, dir := range dirs[1:] {
				syscall.Close(dir)
			}
		}()
		const linkLimit = 8
		for rest, links := name, 0; !path.IsAbs(rest); {
			element, after, hadSlash := cutElement(rest)
			here := place{dirs[len(dirs)-1], element}
			if element == ".." {
				if len(dirs) == 1 {
					break
				}
				syscall.Close(here.dir)
				dirs, rest = dirs[:len(dirs)-1], cmp.Or(after, ".")
				continue
			}
			if target, err := here.readlink(); err == nil && (hadSlash || how&followsLast != 0) {
				if links++; links > linkLimit {
					return syscall.ELOOP
				}
				rest = target + rest[len(element):]
				continue
			}
			if after == "" {
				if hadSlash {
					if err := here.checkDirectory(); err != nil && !(how&mayBeNew != 0 && IsNotExist(err)) {
						return err
					}
				}
				return act(here)
			}
			if rest = after; element != "." {
				dir, err := here.enter(how)
				if err != nil {
					return err
				}
				dirs = append(dirs, dir)
			}
		}
		return errEscapes
	})
}

func (p place) exists() error {
	_, err := p.stat("", noFollow)
	return err
}

func (p place) checkDirectory() error {
	info, err := p.stat("", noFollow)
	if err == nil && !info.IsDir() {
		return syscall.ENOTDIR
	}
	return err
}

func (p place) enter(how lookup) (dir int, err error) {
	dir, err = p.openRaw(openPathOnly|syscall.O_DIRECTORY|syscall.O_NOFOLLOW, 0)
	if IsNotExist(err) && how&makesParents != 0 {
		if err = p.mkdir(FileMode(how >> permissionsShift)); err == nil || IsExist(err) {
			return p.enter(0)
		}
	}
	return dir, err
}

func cutElement(name string) (element, rest string, hadSlash bool) {
	end := rt.IndexByteString(name, '/')
	if end < 0 {
		return name, "", false
	}
	for rest = name[end:]; path.IsAbs(rest); {
		rest = rest[1:]
	}
	return name[:end], rest, true
}

func (r *Root) do(op, name string, how lookup, act func(place) error) error {
	return pathError(op, name, r.resolve(name, how, act))
}

func checkPermissions(op, name string, perm FileMode) error {
	if perm != perm.Perm() {
		return pathError(op, name, errors.New("unsupported file mode"))
	}
	return nil
}

func (r *Root) Open(name string) (*File, error) { return r.OpenFile(name, O_RDONLY, 0) }
func (r *Root) Create(name string) (*File, error) {
	return r.OpenFile(name, O_RDWR|O_CREATE|O_TRUNC, 0o666)
}

func (r *Root) OpenFile(name string, flag int, perm FileMode) (f *File, err error) {
	if err := checkPermissions("openat", name, perm); err != nil {
		return nil, err
	}
	how := followsLast
	if flag&(O_CREATE|O_EXCL) == O_CREATE|O_EXCL {
		how = 0
	}
	err = r.do("openat", name, how, func(p place) (err error) {
		if f, err = p.open(join(r.Name(), name), flag|syscall.O_NOFOLLOW, perm); err == nil {
			f.isRooted = true
		}
		return err
	})
	return f, err
}

func (r *Root) OpenRoot(name string) (*Root, error) {
	dir, err := r.Open(name)
	return asRoot("openat", name, dir, err)
}

func (r *Root) ReadFile(name string) ([]byte, error) { return readAndClose(r.Open(name)) }

func (r *Root) WriteFile(name string, data []byte, perm FileMode) error {
	f, err := r.OpenFile(name, O_WRONLY|O_CREATE|O_TRUNC, perm)
	if err == nil {
		err = f.writeAndClose(data)
	}
	return err
}

func (r *Root) Stat(name string) (FileInfo, error)  { return r.stat(name, followsLast) }
func (r *Root) Lstat(name string) (FileInfo, error) { return r.stat(name, 0) }

func (r *Root) stat(name string, how lookup) (info FileInfo, err error) {
	err = r.do("statat", name, how, func(p place) (err error) {
		info, err = p.stat(name, noFollow)
		return err
	})
	return info, err
}

func (r *Root) Readlink(name string) (target string, err error) {
	err = r.do("readlinkat", name, 0, func(p place) (err error) {
		target, err = p.readlink()
		return err
	})
	return target, err
}

func (r *Root) Mkdir(name string, perm FileMode) error {
	if err := checkPermissions("mkdirat", name, perm); err != nil {
		return err
	}
	return pathError("mkdirat", name, r.mkdir(name, perm, 0))
}

func (r *Root) mkdir(name string, perm FileMode, how lookup) error {
	return r.resolve(withoutTrailingSlashes(name), how, func(p place) error { return p.mkdir(perm) })
}

func (r *Root) MkdirAll(name string, perm FileMode) error {
	if err := checkPermissions("mkdirat", name, perm); err != nil {
		return err
	}
	err := r.mkdir(name, perm, makesParents|lookup(perm)<<permissionsShift)
	if IsExist(err) {
		if found := r.resolve(name, followsLast, place.checkDirectory); found == nil || found == errEscapes {
			err = found
		}
	}
	if err == error(syscall.ENOTDIR) { // name the file that is in the way
		for r.resolve(name, followsLast, place.exists) == error(syscall.ENOTDIR) && path.Dir(name) != name {
			name = path.Dir(name)
		}
	}
	return pathError("mkdirat", name, err)
}

func (r *Root) Remove(name string) error { return r.do("removeat", name, 0, place.remove) }

func (r *Root) RemoveAll(name string) error {
	if name = withoutTrailingSlashes(name); endsInDot(name) {
		return pathError("RemoveAll", name, syscall.EINVAL)
	}
	err := r.do("RemoveAll", name, 0, func(p place) error { return cause(p.removeAll(name)) })
	if IsNotExist(err) {
		return nil
	}
	return err
}

func (r *Root) Chmod(name string, mode FileMode) error {
	return r.do("chmodat", name, followsLast, func(p place) error { return p.chmodWithoutFollowing(mode) })
}

func (r *Root) Chown(name string, uid, gid int) error {
	return r.do("chownat", name, followsLast, func(p place) error { return p.chown(uid, gid, noFollow) })
}

func (r *Root) Lchown(name string, uid, gid int) error {
	return r.do("lchownat", name, 0, func(p place) error { return p.chown(uid, gid, noFollow) })
}

func (r *Root) Chtimes(name string, atime time.Time, mtime time.Time) error {
	return r.do("chtimesat", name, followsLast, func(p place) error { return p.chtimes(atime, mtime, noFollow) })
}

func (r *Root) Symlink(oldname, newname string) error {
	err := r.resolve(newname, 0, func(p place) error { return p.symlink(oldname) })
	return linkError("symlinkat", oldname, newname, err)
}

func (r *Root) Rename(oldname, newname string) error {
	return r.pair("renameat", oldname, newname, place.rename)
}

func (r *Root) Link(oldname, newname string) error {
	return r.pair("linkat", oldname, newname, func(from, to place) error { return from.pair(syscall.SYS_LINKAT, to) })
}

func (r *Root) pair(op, oldname, newname string, act func(from, to place) error) error {
	return linkError(op, oldname, newname, r.resolve(oldname, 0, func(from place) error {
		how := lookup(0)
		if from.checkDirectory() == nil {
			how = mayBeNew
		}
		return r.resolve(newname, how, func(to place) error { return act(from, to) })
	}))
}

// FS returns the tree as a file system.
func (r *Root) FS() fs.FS { return rootTree{r} }

type rootTree struct{ root *Root }

func ifValid[T any](op, name string, call func(string) (T, error)) (result T, err error) {
	if !fs.ValidPath(name) {
		return result, pathError(op, name, ErrInvalid)
	}
	return call(name)
}

func (t rootTree) Open(name string) (fs.File, error) {
	return asFile(ifValid("open", name, t.root.Open))
}
func (t rootTree) ReadFile(name string) ([]byte, error) {
	return ifValid("readfile", name, t.root.ReadFile)
}
func (t rootTree) ReadLink(name string) (string, error) {
	return ifValid("readlink", name, t.root.Readlink)
}
func (t rootTree) Stat(name string) (FileInfo, error)  { return ifValid("stat", name, t.root.Stat) }
func (t rootTree) Lstat(name string) (FileInfo, error) { return ifValid("lstat", name, t.root.Lstat) }

func (t rootTree) ReadDir(name string) ([]DirEntry, error) {
	return ifValid("readdir", name, func(name string) ([]DirEntry, error) {
		return fs.ReadDir(opener(t.root.OpenFile), name)
	})
}
