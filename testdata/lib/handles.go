// Packages weak, unique and os/signal.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"unique"
	"weak"
)

type pair struct{ name, note string }

var global pair

func handles() {
	kept := &pair{name: "kept"}
	var dropped []weak.Pointer[pair]
	for range 1000 {
		dropped = append(dropped, weak.Make(&pair{}))
	}
	survivor, handle := weak.Make(kept), unique.Make(pair{strings.Repeat("a", 2), "b"})
	runtime.GC()
	cleared := 0
	for _, pointer := range dropped {
		if pointer.Value() == nil {
			cleared++
		}
	}
	// A stale word on the stack may keep a few.
	fmt.Println(cleared > 900, survivor == weak.Make(kept), survivor.Value().name)
	fmt.Println(weak.Make(&global).Value() == &global, weak.Make[pair](nil) == weak.Pointer[pair]{})
	fmt.Println(handle == unique.Make(pair{"aa", "b"}), handle == unique.Make(pair{}), handle.Value())
	runtime.KeepAlive(kept)
}

func signals() {
	first, second := make(chan os.Signal, 1), make(chan os.Signal, 1)
	signal.Notify(first, syscall.SIGUSR1, syscall.SIGHUP)
	signal.Notify(second, syscall.SIGHUP)
	syscall.Kill(os.Getpid(), syscall.SIGHUP)
	fmt.Println(<-first, <-second)
	signal.Stop(second)
	syscall.Kill(os.Getpid(), syscall.SIGHUP)
	fmt.Println(<-first, len(second))

	signal.Ignore(syscall.SIGHUP)
	syscall.Kill(os.Getpid(), syscall.SIGHUP)
	fmt.Println(signal.Ignored(syscall.SIGHUP), signal.Ignored(syscall.SIGUSR1))

	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	syscall.Kill(os.Getpid(), syscall.SIGTERM)
	<-ctx.Done()
	fmt.Println(ctx, ctx.Err(), context.Cause(ctx))
}

func main() {
	handles()
	signals()
}
