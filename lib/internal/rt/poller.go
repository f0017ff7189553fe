package rt

// A Watch is a descriptor in the poller. One goroutine at a time may wait to read, and one to write.
type Watch uintptr

// WatchStatus says why a transfer cannot go on.
type WatchStatus int

//runtime:constants sched/poller.c
const (
	WatchOK WatchStatus = iota
	WatchClosing
	WatchTimedOut
	WatchFailed // the poller has reported an error and nothing else
)

// NoDeadline is the deadline of a new Watch.
const NoDeadline = 1<<63 - 1

// OpenWatch returns a Watch, or a negated errno. The poller refuses ordinary files.
func OpenWatch(fd int) int

// EvictWatch ends all waits, now and later, with WatchClosing.
func EvictWatch(watch Watch)

// CloseWatch comes when nothing uses the watch any more, and before the descriptor is closed.
func CloseWatch(watch Watch)

// PrepareWatch comes before the first system call of a transfer.
func PrepareWatch(watch Watch, writes bool) WatchStatus

// AwaitWatch comes after EAGAIN, and parks until another attempt may succeed.
func AwaitWatch(watch Watch, writes bool) WatchStatus

// SetWatchDeadline takes a time on the clock of Nanotime.
func SetWatchDeadline(watch Watch, writes bool, deadline int64)

// DeadlineAfter turns a delay into a deadline.
func DeadlineAfter(delay int64) int64 {
	if delay <= 0 {
		return 0
	}
	now := Nanotime()
	return now + min(delay, NoDeadline-now)
}

// IsPollerFile reports whether fd is the poller's own descriptor.
func IsPollerFile(fd int) bool
