// Each scenario, chosen by the first argument, ends badly or strains the runtime.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"
	"time"
	"unsafe"
)

type code int

var (
	kept [][]byte
	sink []byte
)

//go:noinline
func descend(depth int) int {
	if depth == 0 {
		return 0
	}
	var frame [16]int
	frame[depth%16] = descend(depth-1) + 1
	return frame[depth%16]
}

func residentMB() int {
	text, _ := os.ReadFile("/proc/self/statm")
	var size, resident int
	fmt.Sscan(string(text), &size, &resident)
	return resident * os.Getpagesize() >> 20
}

func touched(size int) []byte { return bytes.Repeat([]byte{1}, size) }

func manyGoroutines(count, depth int) {
	var started, ended sync.WaitGroup
	release := make(chan struct{})
	for range count {
		started.Add(1)
		ended.Go(func() {
			started.Done()
			<-release
		})
	}
	started.Wait()
	runtime.GC()
	result := make(chan int)
	go func() { result <- descend(depth) }()
	fmt.Println(runtime.NumGoroutine() > count, <-result)
	close(release)
	ended.Wait()
}

// Signals interrupt both ends of a pipe that holds much less than is sent through it.
func interruptedTransfers() {
	reader, writer, _ := os.Pipe()
	sent := bytes.Repeat([]byte("0123456789"), 400_000)
	go func() {
		for {
			syscall.Kill(os.Getpid(), syscall.SIGUSR1)
			time.Sleep(50 * time.Microsecond)
		}
	}()
	go func() {
		writer.Write(sent)
		writer.Close()
	}()
	received, err := io.ReadAll(reader)
	fmt.Println(bytes.Equal(received, sent), err)
}

// The size stays level while garbage flows, and falls again after a peak.
func steadySize(duration time.Duration) {
	kept = make([][]byte, 2000)
	churn := func(period time.Duration) (highest int) {
		for i, end := 0, time.Now().Add(period); time.Now().Before(end) || i < 20000; i++ {
			kept[i*7919%len(kept)] = touched(1 + i*i%40009%(40<<(i%11)))
			if i%1000 == 0 {
				highest = max(highest, residentMB())
			}
		}
		return highest
	}
	early, late := churn(duration/2), churn(duration/2)
	for range 200 {
		kept = append(kept, touched(1<<20))
	}
	peak := residentMB()
	clear(kept[2000:])
	kept = kept[:2000]
	for deadline := time.Now().Add(time.Minute); residentMB() > 100 && time.Now().Before(deadline); {
		churn(0)
		time.Sleep(300 * time.Millisecond)
	}
	fmt.Println(late <= early+early/4+8, peak > 200, residentMB() <= 100)
}

// Takes the only pointers to objects out of the heap by writing integers over them.
func overwriteWithoutBarriers() {
	kept = make([][]byte, 20_000)
	var held [][]byte
	for range 100 {
		for i := range kept {
			kept[i] = make([]byte, 8)
		}
		held = make([][]byte, len(kept))
		for i := range kept {
			held[i] = kept[i]
			*(*uintptr)(unsafe.Pointer(&kept[i])) = 0
			sink = make([]byte, 8)
		}
	}
	runtime.KeepAlive(held)
}

var scenarios = map[string]func(){
	"crowd":           func() { manyGoroutines(20_000, 1_000_000) },
	"no-barrier":      overwriteWithoutBarriers,
	"deadlock":        func() { go func() { select {} }(); new(sync.WaitGroup).Wait(); <-chan int(nil) },
	"deadlock-ticker": func() { defer time.NewTicker(time.Millisecond).Stop(); <-make(chan int) },
	"deadlock-later":  func() { time.AfterFunc(time.Millisecond, func() {}); select {} },
	"goexit":          func() { go time.Sleep(time.Millisecond); runtime.Goexit() },
	"unlock":          func() { new(sync.Mutex).Unlock() },
	"nil-go":          func() { go (func())(nil)() },
	"map-race": func() {
		counts := map[int]int{}
		for range 2 {
			go func() {
				for i := 0; ; i++ {
					counts[i&7]++
				}
			}()
		}
		select {}
	},
	"overflow": func() { debug.SetMaxStack(1 << 20); descend(-1) },
	"nested": func() {
		defer func() { panic(recover()) }()
		defer func() { recover(); panic(errors.New("two\nlines")) }()
		defer panic(code(3))
		panic(1.5)
	},
	"nil":        func() { fmt.Println(**new(*int)) },
	"wild":       func() { fmt.Println(*(*int)(unsafe.Add(nil, 1<<40))) },
	"huge":       func() { size := 1 << 46; sink = make([]byte, size) },
	"quit":       func() { syscall.Kill(os.Getpid(), syscall.SIGQUIT); time.Sleep(time.Minute) },
	"terminate":  func() { syscall.Kill(os.Getpid(), syscall.SIGTERM); time.Sleep(time.Minute) },
	"interrupts": interruptedTransfers,
	"many":       func() { manyGoroutines(100_000, 1_000_000) },
	"modest":     func() { sink = touched(100 << 20); manyGoroutines(200, 100) },
	"exhaust": func() {
		for {
			kept = append(kept, make([]byte, 10<<20))
		}
	},
	"broken-stdout": func() {
		reader, writer, _ := os.Pipe()
		reader.Close()
		_, err := writer.Write([]byte{1})
		println(errors.Is(err, syscall.EPIPE))
		syscall.Dup2(int(writer.Fd()), 1)
		fmt.Println("lost")
	},
	"steady": func() {
		duration, _ := time.ParseDuration(os.Args[2])
		steadySize(duration)
	},
	"print": func() {
		println(0.1, 100.0, 123456.0, 1234567.0, 1e-4, 1e-5, 5e-324, math.MaxFloat64, 1e23, math.Inf(-1))
		println(float32(0.1), float32(1<<24), complex(1, -2), complex64(complex(math.NaN(), 0)), math.MinInt64)
	},
	"files": func() {
		for want := 3; want < 100; want++ {
			if fd, err := syscall.Open(os.Args[0], syscall.O_RDONLY, 0); fd < want {
				fmt.Println(fd, err)
			}
		}
		fmt.Println("opened")
	},
	"child": func() {
		pid, err := syscall.ForkExec(os.Args[0], []string{"child", "nil-go"}, nil)
		var status syscall.WaitStatus
		syscall.Wait4(pid, &status, 0, nil)
		_, missing := syscall.ForkExec("/no/such/program", nil, nil)
		fmt.Println(err, status.ExitStatus(), missing)
	},
}

func main() { scenarios[os.Args[1]]() }
