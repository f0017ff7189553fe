package hooks

// The hooks of internal/poll and net.

import (
	"internal/rt"
	"unsafe"
)

//go:linkname nanotime runtime.nanotime
func nanotime() int64 { return rt.Nanotime() }

//go:linkname acquire internal/poll.runtime_Semacquire
func acquire(count *uint32) { rt.Semacquire(count, false, rt.WaitSemaphore) }

//go:linkname release internal/poll.runtime_Semrelease
func release(count *uint32) { rt.Semrelease(count) }

// The first watch starts the poller.
//
//go:linkname startPolling internal/poll.runtime_pollServerInit
func startPolling() {}

//go:linkname openWatch internal/poll.runtime_pollOpen
func openWatch(fd uintptr) (watch rt.Watch, errno int) {
	result := rt.OpenWatch(int(fd))
	return rt.Watch(max(result, 0)), max(-result, 0)
}

//go:linkname evictWatch internal/poll.runtime_pollUnblock
func evictWatch(watch rt.Watch) { rt.EvictWatch(watch) }

//go:linkname closeWatch internal/poll.runtime_pollClose
func closeWatch(watch rt.Watch) { rt.CloseWatch(watch) }

// A mode is 'r', 'w' or their sum. The values of rt.WatchStatus are those that internal/poll expects.

//go:linkname prepareWatch internal/poll.runtime_pollReset
func prepareWatch(watch rt.Watch, mode int) rt.WatchStatus {
	return rt.PrepareWatch(watch, mode == 'w')
}

//go:linkname awaitWatch internal/poll.runtime_pollWait
func awaitWatch(watch rt.Watch, mode int) rt.WatchStatus { return rt.AwaitWatch(watch, mode == 'w') }

//go:linkname awaitCancellation internal/poll.runtime_pollWaitCanceled
func awaitCancellation(rt.Watch, int) { rt.Fatal("only Windows cancels transfers") }

// A delay of 0 stands for no deadline.
//
//go:linkname setDeadline internal/poll.runtime_pollSetDeadline
func setDeadline(watch rt.Watch, delay int64, mode int) {
	deadline := int64(rt.NoDeadline)
	if delay != 0 {
		deadline = rt.DeadlineAfter(delay)
	}
	if mode != 'w' {
		rt.SetWatchDeadline(watch, false, deadline)
	}
	if mode != 'r' {
		rt.SetWatchDeadline(watch, true, deadline)
	}
}

//go:linkname isPollerFile internal/poll.runtime_isPollServerDescriptor
func isPollerFile(fd uintptr) bool { return rt.IsPollerFile(int(fd)) }

// The result is an *os.File. Importing os would bring it into programs that have no use for it.
//
//go:linkname fileOfSocket net.newUnixFile
func fileOfSocket(fd int, name string) unsafe.Pointer { return adoptSocket(fd, name) }

//go:linkname adoptSocket os.adoptSocket
func adoptSocket(fd int, name string) unsafe.Pointer
