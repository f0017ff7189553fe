// Packages os and io/fs, in a temporary directory.
package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func oneFile() {
	f := must(os.OpenFile("a/notes", os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o600))
	f.WriteString("hello, world")
	f.WriteAt([]byte("W"), 7)
	f.Seek(-5, io.SeekEnd)
	fmt.Printf("%s\n", must(io.ReadAll(f)))
	fmt.Println(f.ReadAt(make([]byte, 8), 10))
	fmt.Println(f.SetDeadline(time.Now()), f.Truncate(5), f.Close(), f.Close())
	fmt.Println(f.Write(nil))
	fmt.Println(os.Chmod("a/notes", 0o640|os.ModeSetgid), os.Chtimes("a/notes", time.Time{}, time.Unix(1e9, 0)))
	info := must(os.Stat("a/notes"))
	fmt.Println(info.Name(), info.Size(), info.Mode().Perm(), info.ModTime().UTC())
}

func trees() {
	fmt.Println(os.WriteFile("a/b/c.txt", []byte("deep"), 0o644), os.Symlink("b/c.txt", "a/near"), os.Symlink("..", "a/up"))
	fmt.Println(os.CopyFS("copy", must(fs.Sub(os.DirFS("."), "a"))))
	fs.WalkDir(os.DirFS("copy"), ".", func(name string, entry fs.DirEntry, err error) error {
		fmt.Println(name, entry.Type(), err)
		return nil
	})
	fmt.Println(fs.Glob(os.DirFS("."), "*/b/*.txt"))
	_, err := os.ReadFile("missing")
	fmt.Println(err, os.IsNotExist(err), errors.Is(err, fs.ErrNotExist))
	fmt.Println(os.Remove("a"), "|", os.Rename("a/notes", "copy"), "|", os.MkdirAll("a/notes/x", 0o777))

	root := must(os.OpenRoot("a"))
	for _, name := range []string{"near", "b/../notes", "../a/notes", "up/a/notes", "/a", "notes/"} {
		data, err := root.ReadFile(name)
		fmt.Printf("%q %v\n", data, err)
	}
	fmt.Println(os.RemoveAll("copy"), must(os.ReadDir(".")))
}

func pipes() {
	r, w, _ := os.Pipe()
	r.SetReadDeadline(time.Now().Add(time.Millisecond))
	_, err := r.Read(make([]byte, 1))
	fmt.Println(err, os.IsTimeout(err), r.SetReadDeadline(time.Time{}))
	go w.Write(make([]byte, 200_000))
	fmt.Println(io.CopyN(io.Discard, r, 200_000))
	time.AfterFunc(time.Millisecond, func() { r.Close() })
	fmt.Println(r.Read(make([]byte, 1)))
	w.Close()
}

func child() {
	r, w, _ := os.Pipe()
	attributes := &os.ProcAttr{Env: []string{"ROLE=child"}, Files: []*os.File{nil, w}}
	process := must(os.StartProcess(must(os.Executable()), []string{"self", "argument"}, attributes))
	w.Close()
	fmt.Printf("%s", must(io.ReadAll(r)))
	fmt.Println(must(process.Wait()), process.Kill())
}

func main() {
	if os.Getenv("ROLE") == "child" {
		fmt.Println(os.Args, os.ExpandEnv("$ROLE ${ROLE}ren $ ${} $1."))
		os.Exit(3)
	}
	dir := must(os.MkdirTemp("", "files-*"))
	defer os.RemoveAll(dir)
	fmt.Println(os.Chdir(dir), os.MkdirAll("a/b", 0o755))
	oneFile()
	trees()
	pipes()
	child()
}
