package context

import "time"

type timerCtx struct {
	scope
	deadline time.Time
}

func (s *timerCtx) Deadline() (time.Time, bool) { return s.deadline, true }

func (s *timerCtx) String() string {
	left := time.Until(s.deadline)
	return describe(s.parent) + ".WithDeadline(" + s.deadline.String() + " [" + left.String() + "])"
}

// WithDeadline is like WithCancel, and also cancels the child at the time d.
func WithDeadline(parent Context, d time.Time) (Context, CancelFunc) {
	return WithDeadlineCause(parent, d, nil)
}

// WithDeadlineCause is like WithDeadline, and gives the cause for when the deadline passes.
func WithDeadlineCause(parent Context, d time.Time, cause error) (Context, CancelFunc) {
	requireParent(parent)
	if inherited, ok := parent.Deadline(); ok && inherited.Before(d) {
		return WithCancel(parent)
	}
	s := &timerCtx{deadline: d}
	s.attach(parent)
	s.expireAfter(time.Until(d), cause)
	return s, func() { s.cancel(Canceled, nil) }
}

func (s *scope) expireAfter(delay time.Duration, cause error) {
	if delay <= 0 {
		s.cancel(DeadlineExceeded, cause)
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.err == nil {
		s.timer = time.AfterFunc(delay, func() { s.cancel(DeadlineExceeded, cause) })
	}
}

// WithTimeout is WithDeadline for a time from now.
func WithTimeout(parent Context, timeout time.Duration) (Context, CancelFunc) {
	return WithTimeoutCause(parent, timeout, nil)
}

// WithTimeoutCause is WithDeadlineCause for a time from now.
func WithTimeoutCause(parent Context, timeout time.Duration, cause error) (Context, CancelFunc) {
	return WithDeadlineCause(parent, time.Now().Add(timeout), cause)
}
