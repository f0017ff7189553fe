// Each scenario, chosen by the first argument, depends on how the process was started.
package main

import (
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"syscall"
	"time"
	"unsafe"
)

// In quota.s.
func cpuQuota(process *byte) int

func raise(number syscall.Signal) { syscall.Kill(os.Getpid(), number) }

func receive(c chan os.Signal) {
	select {
	case s := <-c:
		fmt.Println("got", s)
	case <-time.After(10 * time.Second):
		fmt.Println("nothing arrived")
	}
}

func become(scenario string) {
	syscall.Exec(os.Args[0], []string{os.Args[0], scenario}, nil)
}

func confineAllThreads() {
	var mask [16]uint64
	syscall.RawSyscall(syscall.SYS_SCHED_GETAFFINITY, 0, unsafe.Sizeof(mask), uintptr(unsafe.Pointer(&mask)))
	for i, found := 0, false; i < len(mask); i++ {
		if mask[i] &= -mask[i]; found {
			mask[i] = 0
		}
		found = found || mask[i] != 0
	}
	threads, _ := os.ReadDir("/proc/self/task")
	for _, thread := range threads {
		id, _ := strconv.Atoi(thread.Name())
		syscall.RawSyscall(syscall.SYS_SCHED_SETAFFINITY, uintptr(id), unsafe.Sizeof(mask), uintptr(unsafe.Pointer(&mask)))
	}
}

var scenarios = map[string]func(){
	// As the first process of a PID namespace, and with signal 0, which delivers nothing.
	"first": func() {
		if os.Getpid() != 1 {
			return
		}
		for _, pid := range []int{-1, 0} {
			process, _ := os.FindProcess(pid)
			fmt.Println(process.Signal(syscall.Signal(0)))
		}
		raise(syscall.SIGTERM)
		time.Sleep(10 * time.Second)
	},
	"ignore": func() {
		signal.Ignore(syscall.SIGCHLD, syscall.SIGHUP, syscall.SIGTERM)
		become("ignored")
	},
	"ignored": func() {
		child, _ := os.StartProcess(os.Args[0], []string{"child", "seven"}, &os.ProcAttr{})
		fmt.Println(child.Wait())
		fmt.Println(signal.Ignored(syscall.SIGHUP), signal.Ignored(syscall.SIGTERM))
		c := make(chan os.Signal, 1)
		signal.Notify(c, syscall.SIGHUP)
		raise(syscall.SIGHUP)
		receive(c)
		signal.Stop(c)
		raise(syscall.SIGHUP)
		raise(syscall.SIGTERM)
		time.Sleep(10 * time.Second)
	},
	"seven": func() { os.Exit(7) },
	"block": func() {
		runtime.LockOSThread()
		mask := uint64(1<<(syscall.SIGUSR1-1) | 1<<(syscall.SIGTERM-1))
		syscall.RawSyscall6(syscall.SYS_RT_SIGPROCMASK, 0, uintptr(unsafe.Pointer(&mask)), 0, 8, 0, 0)
		become("blocked")
	},
	// The signal waits whenever nobody wants it.
	"blocked": func() {
		c := make(chan os.Signal, 1)
		for range 2 {
			raise(syscall.SIGUSR1)
			signal.Notify(c, syscall.SIGUSR1)
			receive(c)
			signal.Stop(c)
		}
		raise(syscall.SIGTERM)
		time.Sleep(10 * time.Second)
	},
	"quota": func() {
		directory, _ := syscall.BytePtrFromString(os.Args[2])
		fmt.Println(min(cpuQuota(directory), 999))
		os.WriteFile(os.Args[3], []byte("100000 100000\n"), 0o666)
		fmt.Println(min(cpuQuota(directory), 999))
	},
	"affinity": func() {
		time.Sleep(10 * time.Millisecond)
		confineAllThreads()
		for i := 0; i < 1000 && runtime.GOMAXPROCS(0) > 1; i++ {
			time.Sleep(10 * time.Millisecond)
		}
		fmt.Println(runtime.GOMAXPROCS(0))
	},
}

func main() { scenarios[os.Args[1]]() }
