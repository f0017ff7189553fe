// Sockets, child processes, calls on every thread, and copies inside the kernel.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"syscall"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func datagrams() {
	fd := must(syscall.Socket(syscall.AF_INET, syscall.SOCK_DGRAM, 0))
	defer syscall.Close(fd)
	fmt.Println(syscall.Bind(fd, &syscall.SockaddrInet4{Port: 1 << 16}))
	fmt.Println(syscall.Bind(fd, &syscall.SockaddrInet4{Addr: [4]byte{127, 0, 0, 1}}))
	own := must(syscall.Getsockname(fd)).(*syscall.SockaddrInet4)
	fmt.Println(syscall.Sendto(fd, []byte("ping"), 0, struct{ *syscall.SockaddrInet4 }{own}))
	n, from, err := syscall.Recvfrom(fd, make([]byte, 10), 0)
	fmt.Println(n, from.(*syscall.SockaddrInet4).Port == own.Port, err)
	fmt.Println(syscall.GetsockoptInt(fd, syscall.SOL_SOCKET, syscall.SO_TYPE))
}

func unixNames() {
	for _, name := range []string{"socket", "@" + fmt.Sprint(os.Getpid()), strings.Repeat("x", 108)} {
		fd := must(syscall.Socket(syscall.AF_UNIX, syscall.SOCK_STREAM, 0))
		err := syscall.Bind(fd, &syscall.SockaddrUnix{Name: name})
		fmt.Println(err, must(syscall.Getsockname(fd)).(*syscall.SockaddrUnix).Name == name)
		syscall.Close(fd)
	}
}

func passDescriptor() {
	ends := must(syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM, 0))
	fmt.Println(syscall.SendmsgN(ends[0], nil, syscall.UnixRights(1), nil, 0))
	control := make([]byte, 100)
	_, size, _, from, err := syscall.Recvmsg(ends[1], nil, control, 0)
	fmt.Println(size == syscall.CmsgSpace(4), from, err)
	messages := must(syscall.ParseSocketControlMessage(control[:size]))
	syscall.Write(must(syscall.ParseUnixRights(&messages[0]))[0], []byte("through a copy\n"))
	fmt.Println(syscall.ParseSocketControlMessage(control[:syscall.SizeofCmsghdr+1]))

	// The kernel writes two pointers away from its argument, so this must be a copy.
	buffer := []byte("....")
	syscall.Write(ends[0], []byte("ok"))
	n, _, _, _, err := syscall.Recvmsg(ends[1], buffer, nil, 0)
	fmt.Println(n, buffer[0], buffer[3], err)
}

func everyThread() {
	const threads = 4
	asked, answers := make(chan bool), make(chan uintptr)
	for range threads {
		go func() {
			runtime.LockOSThread()
			answers <- 0
			<-asked
			keeps, _, _ := syscall.RawSyscall(syscall.SYS_PRCTL, syscall.PR_GET_KEEPCAPS, 0, 0)
			answers <- keeps
		}()
		<-answers
	}
	_, _, errno := syscall.AllThreadsSyscall(syscall.SYS_PRCTL, syscall.PR_SET_KEEPCAPS, 1, 0)
	close(asked)
	fmt.Println(errno == 0, <-answers, <-answers, <-answers, <-answers)
	_, _, errno = syscall.AllThreadsSyscall(syscall.SYS_PRCTL, syscall.PR_SET_KEEPCAPS, 7, 0)
	fmt.Println(errno, syscall.Setuid(syscall.Getuid()))
}

func children() {
	self := must(os.Executable())
	start := func(attr *os.ProcAttr) {
		child, err := os.StartProcess(self, []string{"self", "child"}, attr)
		if err != nil {
			fmt.Println(err.(*os.PathError).Err)
			return
		}
		fmt.Println(child.Wait())
	}
	start(&os.ProcAttr{Files: []*os.File{os.Stdout, os.Stdin, nil, os.Stdout}})
	start(&os.ProcAttr{Dir: "missing", Sys: &syscall.SysProcAttr{Setsid: true}})

	// A descriptor just below the limit leaves hardly any numbers above it to go by.
	syscall.Setrlimit(syscall.RLIMIT_NOFILE, &syscall.Rlimit{Cur: 64, Max: 64})
	syscall.Dup3(1, 62, syscall.O_CLOEXEC)
	high := os.NewFile(62, "high")
	start(&os.ProcAttr{Files: []*os.File{high, high, high, high}})
}

func copies() {
	os.WriteFile("source", []byte(strings.Repeat("0123456789", 10000)), 0o600)
	source, target := must(os.Open("source")), must(os.Create("target"))
	source.Seek(5, io.SeekStart)
	fmt.Println(io.CopyN(target, source, 3))
	fmt.Println(io.Copy(target, source))
	fmt.Println(string(must(os.ReadFile("target"))[:8]))
	source.Seek(0, io.SeekStart)
	n, err := io.Copy(source, must(os.Open("target")))
	fmt.Println(n, errors.Is(err, syscall.EBADF))
}

func mappings() {
	data := must(syscall.Mmap(-1, 0, 8192, syscall.PROT_READ, syscall.MAP_ANON|syscall.MAP_PRIVATE))
	fmt.Println(syscall.Munmap(data[4096:]), syscall.Munmap(data), syscall.Munmap(data))
}

// Standard input was in blocking mode at the start, so it is not in the poller.
func nonblockingInput() {
	var ends [2]int
	syscall.Pipe(ends[:])
	syscall.Dup3(ends[0], 0, 0)
	syscall.SetNonblock(0, true)
	fmt.Println(os.Stdin.Read(make([]byte, 8)))
}

func main() {
	if len(os.Args) > 1 {
		syscall.Write(0, []byte("child's 0\n"))
		syscall.Write(3, []byte("child's 3\n"))
		os.Exit(7)
	}
	datagrams()
	unixNames()
	passDescriptor()
	everyThread()
	copies()
	mappings()
	nonblockingInput()
	children()
}
