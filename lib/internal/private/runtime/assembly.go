package runtime

import "unsafe"

// Assembly calls these, and finds their signatures here. The first two are the C runtime's own.

func memmove(to, from unsafe.Pointer, size uintptr)
func memequal(a, b unsafe.Pointer, size uintptr) bool

// A goroutine can be preempted in the middle of a system call, so it need not announce one.

func entersyscall() {}
func exitsyscall()  {}
