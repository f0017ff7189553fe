// Package net on top of the built-in os: its errors, its files, and copies between the two.
// needs: go
package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func pair(network, address string) (near, far net.Conn) {
	listener := must(net.Listen(network, address))
	defer listener.Close()
	near = must(net.Dial(network, listener.Addr().String()))
	return near, must(listener.Accept())
}

// The data is more than a socket holds, so both sides have to wait.
func copies(network, address string) {
	data := bytes.Repeat([]byte("0123456789"), 1<<20)
	os.WriteFile("source", data, 0o600)
	near, far := pair(network, address)
	go func() {
		must(io.Copy(near, must(os.Open("source"))))
		near.Close()
	}()
	target := must(os.Create("target"))
	fmt.Println(io.CopyN(target, far, 7))
	fmt.Println(io.Copy(target, far))
	fmt.Println(network, bytes.Equal(must(os.ReadFile("target")), data))
}

func failedCopies() {
	near, far := pair("tcp", "127.0.0.1:0")
	far.SetReadDeadline(time.Now().Add(10 * time.Millisecond))
	_, err := io.Copy(must(os.Create("target")), far)
	fmt.Println("deadline:", errors.Is(err, os.ErrDeadlineExceeded))

	far.SetReadDeadline(time.Time{})
	near.Write([]byte("text"))
	_, err = io.CopyN(must(os.Open("target")), far, 4)
	fmt.Println("read-only file:", err != nil)

	near.(*net.TCPConn).SetLinger(0)
	near.Close()
	_, err = io.Copy(must(os.Create("target")), far)
	fmt.Println("reset:", err != nil)
}

func sharedError() {
	near, far := pair("tcp", "127.0.0.1:0")
	near.SetReadDeadline(time.Now())
	_, err := near.Read(make([]byte, 1))
	fmt.Printf("%v %T\n", errors.Unwrap(err) == os.ErrDeadlineExceeded, os.ErrDeadlineExceeded)

	file := must(far.(*net.TCPConn).File())
	fmt.Println(file.SetReadDeadline(time.Now()))
	_, err = file.Read(make([]byte, 1))
	fmt.Println(errors.Unwrap(err) == os.ErrDeadlineExceeded)
}

func main() {
	copies("tcp", "127.0.0.1:0")
	copies("unix", "socket")
	failedCopies()
	sharedError()
}
