package rt

// CloneOptions are the arguments of clone(2).
//
//runtime:layout process/spawn.c CloneOptions PidFD=pidfd
type CloneOptions struct {
	Flags  uintptr
	PidFD  *int32
	Cgroup int
}

// Spawn starts a process, and returns its id or a negated errno. The process runs body with every
// signal blocked, on a small stack; body makes raw system calls, and never returns. The caller holds
// syscall.ForkLock.
func Spawn(options *CloneOptions, needsClone3 bool, body func()) int

// ResetSignalsInChild takes away the runtime's handlers, and lets signals through again.
func ResetSignalsInChild()

// SyscallOnAllThreads takes the number and the arguments of a system call. If that succeeds on this
// thread, every other thread makes it too.
func SyscallOnAllThreads(call *[7]uintptr) int
