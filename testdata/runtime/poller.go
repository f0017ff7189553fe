// Goroutines that wait for descriptors: deadlines, Close, threads, and every way of being woken.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
	"unsafe"
)

func pipe() (r, w *os.File) {
	r, w, err := os.Pipe()
	if err != nil {
		panic(err)
	}
	return r, w
}

func startReading(r *os.File) <-chan error {
	result := make(chan error, 1)
	go func() {
		_, err := r.Read(make([]byte, 1))
		result <- err
	}()
	time.Sleep(2 * time.Millisecond)
	return result
}

func waitersHoldNoThreads() {
	defer debug.SetMaxThreads(debug.SetMaxThreads(100))
	var readers sync.WaitGroup
	var writers []*os.File
	for range 300 {
		r, w := pipe()
		writers = append(writers, w)
		readers.Go(func() {
			io.Copy(io.Discard, r)
			r.Close()
		})
	}
	time.Sleep(100 * time.Millisecond)
	for _, w := range writers {
		w.Close()
	}
	readers.Wait()
	fmt.Println("300 readers ended")
}

func deadlines() {
	r, w := pipe()
	defer w.Close()
	r.SetReadDeadline(time.Now().Add(time.Hour))
	result := startReading(r)
	r.SetReadDeadline(time.Now().Add(time.Millisecond))
	fmt.Println("brought forward:", errors.Is(<-result, os.ErrDeadlineExceeded))

	w.Write([]byte{1})
	fmt.Println("passed, with data there:", <-startReading(r))
	r.SetReadDeadline(time.Time{})
	fmt.Println("cleared:", <-startReading(r))

	start := time.Now()
	r.SetReadDeadline(start.Add(time.Hour))
	result = startReading(r)
	r.SetReadDeadline(time.Now().Add(200 * time.Millisecond))
	time.Sleep(time.Millisecond)
	r.SetReadDeadline(start.Add(250 * time.Millisecond))
	fmt.Println("put off:", os.IsTimeout(<-result), time.Since(start) >= 200*time.Millisecond)

	w.SetWriteDeadline(time.Now().Add(50 * time.Millisecond))
	n, err := w.Write(make([]byte, 1<<22))
	fmt.Println("full pipe:", n < 1<<22, err)
	r.Close()

	r, w = pipe()
	result = startReading(r)
	r.Close()
	fmt.Println("closed meanwhile:", <-result)
	w.Close() // not sooner, by its finalizer
}

// relay passes a byte round a ring of pipes, where one lost wake-up would stop it.
func relay(prepare func()) {
	first, entry := pipe()
	last := first
	for range 5 {
		from := last
		next, to := pipe()
		last = next
		go func() {
			prepare()
			for b := make([]byte, 1); ; to.Write(b) {
				if _, err := from.Read(b); err != nil {
					to.Close()
					return
				}
			}
		}()
	}
	for i := range 200 {
		entry.Write([]byte{byte(i)})
		last.Read(make([]byte, 1))
	}
	entry.Close()
	_, err := last.Read(make([]byte, 1))
	fmt.Println("relay:", err)
}

func wokenWhileAllProcessorsSpin() {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	r, w := pipe()
	var hasRead atomic.Bool
	go func() {
		r.Read(make([]byte, 1))
		hasRead.Store(true)
	}()
	runtime.Gosched()
	w.Write([]byte{1})
	for !hasRead.Load() {
	}
	fmt.Println("woken beside a loop")
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// Only the kernel's timer can wake the program, so it must neither spin nor report a deadlock.
func idle() {
	const monotonic = 1
	fd, _, _ := syscall.Syscall(syscall.SYS_TIMERFD_CREATE, monotonic, syscall.O_NONBLOCK, 0)
	setting := [2]syscall.Timespec{1: {Nsec: 300e6}}
	syscall.Syscall(syscall.SYS_TIMERFD_SETTIME, fd, 0, uintptr(unsafe.Pointer(&setting)))
	before := processorTime()
	n, err := os.NewFile(fd, "timer").Read(make([]byte, 8))
	fmt.Println("idle:", n, err, processorTime()-before < 100*time.Millisecond)
}

func main() {
	waitersHoldNoThreads()
	deadlines()
	relay(func() {})
	relay(runtime.LockOSThread)
	wokenWhileAllProcessorsSpin()
	idle()
}
