package fs

import (
	"errors"
	"internal/rt"
	"io"
	"path"
	"slices"
)

func withFile[T any](fsys FS, name string, use func(File) (T, error)) (result T, err error) {
	file, err := fsys.Open(name)
	if err != nil {
		return result, err
	}
	defer file.Close()
	return use(file)
}

func ReadFile(fsys FS, name string) ([]byte, error) {
	if own, ok := fsys.(ReadFileFS); ok {
		return own.ReadFile(name)
	}
	return withFile(fsys, name, func(file File) ([]byte, error) { return io.ReadAll(file) })
}

// ReadDir lists a directory in the order of its names.
func ReadDir(fsys FS, name string) ([]DirEntry, error) {
	if own, ok := fsys.(ReadDirFS); ok {
		return own.ReadDir(name)
	}
	return withFile(fsys, name, func(file File) ([]DirEntry, error) {
		dir, ok := file.(ReadDirFile)
		if !ok {
			return nil, &PathError{"readdir", name, errors.New("not implemented")}
		}
		entries, err := dir.ReadDir(-1)
		slices.SortStableFunc(entries, func(a, b DirEntry) int { return rt.CompareString(a.Name(), b.Name()) })
		return entries, err
	})
}

func Stat(fsys FS, name string) (FileInfo, error) {
	if own, ok := fsys.(StatFS); ok {
		return own.Stat(name)
	}
	return withFile(fsys, name, File.Stat)
}

// Lstat is Stat that does not follow a link, where fsys has links.
func Lstat(fsys FS, name string) (FileInfo, error) {
	if own, ok := fsys.(ReadLinkFS); ok {
		return own.Lstat(name)
	}
	return Stat(fsys, name)
}

func ReadLink(fsys FS, name string) (string, error) {
	if own, ok := fsys.(ReadLinkFS); ok {
		return own.ReadLink(name)
	}
	return "", &PathError{"readlink", name, ErrInvalid}
}

// Glob returns the names that match a pattern of path.Match. It skips what it cannot read.
func Glob(fsys FS, pattern string) (matches []string, err error) {
	if own, ok := fsys.(GlobFS); ok {
		return own.Glob(pattern)
	}
	const depthLimit = 10000
	if _, err := path.Match(pattern, ""); err != nil {
		return nil, err
	}
	if !isPattern(pattern) {
		if _, err := Stat(fsys, pattern); err != nil {
			return nil, nil
		}
		return []string{pattern}, nil
	}
	var levels []string // the last comes first
	for isPattern(pattern) {
		dir, level := path.Split(pattern)
		if levels = append(levels, level); len(levels) > depthLimit {
			return nil, path.ErrBadPattern
		}
		if pattern = "."; dir != "" {
			pattern = dir[:len(dir)-1]
		}
	}
	matches = []string{pattern}
	for i := len(levels) - 1; i >= 0 && err == nil; i-- {
		matches, err = matchesIn(fsys, matches, levels[i])
	}
	return matches, err
}

func isPattern(name string) bool {
	return slices.ContainsFunc([]byte(name), func(c byte) bool { return c == '*' || c == '?' || c == '[' || c == '\\' })
}

func matchesIn(fsys FS, dirs []string, pattern string) (matches []string, err error) {
	for _, dir := range dirs {
		entries, err := ReadDir(fsys, dir)
		if err != nil {
			continue
		}
		for _, entry := range entries {
			if matched, err := path.Match(pattern, entry.Name()); err != nil {
				return matches, err
			} else if matched {
				matches = append(matches, path.Join(dir, entry.Name()))
			}
		}
	}
	return matches, nil
}

// A WalkDirFunc visits a file. It is called a second time, with the error, for a directory that
// cannot be read. It may return SkipDir or SkipAll.
type WalkDirFunc func(path string, d DirEntry, err error) error

var (
	SkipDir = errors.New("skip this directory")
	SkipAll = errors.New("skip everything and stop the walk")
)

// WalkDir visits root and all below it in lexical order, without following links below it.
func WalkDir(fsys FS, root string, fn WalkDirFunc) error {
	info, err := Stat(fsys, root)
	if err == nil {
		err = fn.walk(fsys, root, described{info})
	} else {
		err = fn(root, nil, err)
	}
	if err == SkipDir || err == SkipAll {
		return nil
	}
	return err
}

// walk returns SkipDir only for a file that is not a directory.
func (visit WalkDirFunc) walk(fsys FS, name string, entry DirEntry) error {
	err := visit(name, entry, nil)
	if !entry.IsDir() {
		return err
	}
	var children []DirEntry
	if err == nil {
		if children, err = ReadDir(fsys, name); err != nil {
			err = visit(name, entry, err)
		}
	}
	for i := 0; i < len(children) && err == nil; i++ {
		err = visit.walk(fsys, path.Join(name, children[i].Name()), children[i])
	}
	if err == SkipDir {
		return nil
	}
	return err
}

// Sub returns the part of fsys below dir.
func Sub(fsys FS, dir string) (FS, error) {
	if !ValidPath(dir) {
		return nil, &PathError{"sub", dir, ErrInvalid}
	}
	if dir == "." {
		return fsys, nil
	}
	if own, ok := fsys.(SubFS); ok {
		return own.Sub(dir)
	}
	return &subtree{fsys, dir}, nil
}

type subtree struct {
	whole FS
	dir   string
}

// inner turns a name in the whole into one in the subtree, if it lies there.
func (s *subtree) inner(name string) string {
	if name == s.dir {
		return "."
	} else if rt.IndexString(name, s.dir+"/") == 0 {
		return name[len(s.dir)+1:]
	}
	return name
}

func forward[T any](s *subtree, op, name string, call func(FS, string) (T, error)) (result T, err error) {
	if !ValidPath(name) {
		return result, &PathError{op, name, ErrInvalid}
	}
	result, err = call(s.whole, path.Join(s.dir, name))
	if failure, ok := err.(*PathError); ok {
		failure.Path = s.inner(failure.Path)
	}
	return result, err
}

func (s *subtree) Open(name string) (File, error)          { return forward(s, "open", name, FS.Open) }
func (s *subtree) ReadDir(name string) ([]DirEntry, error) { return forward(s, "read", name, ReadDir) }
func (s *subtree) ReadFile(name string) ([]byte, error)    { return forward(s, "read", name, ReadFile) }
func (s *subtree) ReadLink(name string) (string, error) {
	return forward(s, "readlink", name, ReadLink)
}
func (s *subtree) Lstat(name string) (FileInfo, error) { return forward(s, "lstat", name, Lstat) }

func (s *subtree) Sub(dir string) (FS, error) {
	return forward(s, "sub", dir, func(whole FS, full string) (FS, error) { return &subtree{whole, full}, nil })
}

func (s *subtree) Glob(pattern string) ([]string, error) {
	if pattern == "." {
		return []string{"."}, nil
	}
	matches, err := Glob(s.whole, s.dir+"/"+pattern)
	for i, name := range matches {
		matches[i] = s.inner(name)
	}
	return matches, err
}
