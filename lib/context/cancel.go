package context

// Cancellation. Each scope keeps a linked list of the scopes directly inside it, so nesting needs
// neither a goroutine nor an allocation. Locks are taken from the outside in.

import (
	"sync"
	"sync/atomic"
	"time"
)

// CancelFunc cancels a context. Calls after the first do nothing.
type CancelFunc func()

// CancelCauseFunc is a CancelFunc that also sets what Cause returns. Nil stands for Canceled.
type CancelCauseFunc func(cause error)

// The value for scopeKey is the innermost scope.
type scopeKey struct{}

// A scope is a context that can be canceled.
type scope = cancelCtx

type cancelCtx struct {
	parent   Context
	hasEnded atomic.Bool // once set, err and cause do not change
	done     atomic.Value

	mutex      sync.Mutex
	err, cause error
	firstChild *scope
	timer      *time.Timer
	action     func()      // for AfterFunc
	unwatch    func() bool // ends the watch on a parent that is not a scope

	outer          *scope
	previous, next *scope // siblings, guarded by outer.mutex
}

var alreadyDone = sync.OnceValue(func() chan struct{} {
	done := make(chan struct{})
	close(done)
	return done
})

func (s *scope) Deadline() (time.Time, bool) { return s.parent.Deadline() }
func (s *scope) String() string              { return describe(s.parent) + ".WithCancel" }

func (s *scope) Value(key any) any {
	if key == (scopeKey{}) {
		return s
	}
	return s.parent.Value(key)
}

// Done makes its channel on first use, since many contexts are never waited for.
func (s *scope) Done() <-chan struct{} {
	if s.done.Load() == nil {
		s.done.CompareAndSwap(nil, make(chan struct{}))
	}
	return s.done.Load().(chan struct{})
}

func (s *scope) Err() error {
	if !s.hasEnded.Load() {
		return nil
	}
	<-s.Done() // which may not be closed quite yet
	return s.err
}

// Cause returns the reason given when c or an ancestor was canceled, or else c.Err().
func Cause(c Context) error {
	err := c.Err()
	if err != nil {
		if s, ok := c.Value(scopeKey{}).(*scope); ok && s.hasEnded.Load() {
			return s.cause
		}
	}
	return err
}

// scopeOf returns the scope that decides when c is done, or nil if that is not a scope.
func scopeOf(c Context) *scope {
	for {
		switch inner := c.(type) {
		case *scope:
			return inner
		case *timerCtx:
			return &inner.scope
		case *valueCtx:
			c = inner.Context
		case backgroundCtx, todoCtx, withoutCancelCtx:
			return nil
		default:
			// A foreign context may wrap a scope, with or without replacing its channel.
			if s, ok := c.Value(scopeKey{}).(*scope); ok && s.Done() == c.Done() {
				return s
			}
			return nil
		}
	}
}

// attach arranges for s to end when parent does.
func (s *scope) attach(parent Context) {
	requireParent(parent)
	s.parent = parent
	if outer := scopeOf(parent); outer != nil {
		if !outer.adopt(s) {
			s.followParent()
		}
		return
	}
	parentDone := parent.Done()
	if parentDone == nil {
		return
	}
	select {
	case <-parentDone:
		s.followParent()
		return
	default:
	}
	if notifier, ok := parent.(interface{ AfterFunc(func()) func() bool }); ok {
		s.unwatch = notifier.AfterFunc(s.followParent)
		return
	}
	go func() {
		select {
		case <-parentDone:
			s.followParent()
		case <-s.Done():
		}
	}()
}

func (s *scope) followParent() { s.end(s.parent.Err(), Cause(s.parent), true) }

func (s *scope) adopt(child *scope) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.err != nil {
		return false
	}
	child.outer, child.next = s, s.firstChild
	if child.next != nil {
		child.next.previous = child
	}
	s.firstChild = child
	return true
}

func (s *scope) disown(child *scope) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.err != nil {
		return
	}
	if child.previous != nil {
		child.previous.next = child.next
	} else {
		s.firstChild = child.next
	}
	if child.next != nil {
		child.next.previous = child.previous
	}
	child.previous, child.next = nil, nil
}

// end cancels s and everything inside it, and reports whether s was still running.
func (s *scope) end(err, cause error, runsAction bool) bool {
	if err == nil {
		panic("context: internal error: missing cancel error")
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.err != nil {
		return false
	}
	if s.err, s.cause = err, cause; cause == nil {
		s.cause = err
	}
	s.hasEnded.Store(true)
	if !s.done.CompareAndSwap(nil, alreadyDone()) {
		close(s.done.Load().(chan struct{}))
	}
	for s.firstChild != nil {
		child := s.firstChild
		s.firstChild, child.previous, child.next = child.next, nil, nil
		child.end(err, s.cause, true)
	}
	if s.timer != nil {
		s.timer.Stop()
	}
	if s.action != nil && runsAction {
		go s.action()
	}
	return true
}

// cancel ends s ahead of its parent.
func (s *scope) cancel(err, cause error) bool {
	if !s.end(err, cause, false) {
		return false
	}
	if s.outer != nil {
		s.outer.disown(s)
	} else if s.unwatch != nil {
		s.unwatch()
	}
	return true
}

// WithCancel returns a child that is canceled when cancel is called or its parent is canceled.
func WithCancel(parent Context) (ctx Context, cancel CancelFunc) {
	s := &scope{}
	s.attach(parent)
	return s, func() { s.cancel(Canceled, nil) }
}

// WithCancelCause is WithCancel with a way to say why.
func WithCancelCause(parent Context) (ctx Context, cancel CancelCauseFunc) {
	s := &scope{}
	s.attach(parent)
	return s, func(cause error) { s.cancel(Canceled, cause) }
}

// AfterFunc runs f in a goroutine of its own once ctx is canceled. stop reports whether it
// prevented that.
func AfterFunc(ctx Context, f func()) (stop func() bool) {
	s := &scope{action: f}
	s.attach(ctx)
	return func() bool { return s.cancel(Canceled, nil) }
}
