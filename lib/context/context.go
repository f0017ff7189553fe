// Package context carries cancellation, deadlines and values down a tree of calls.
package context

import (
	"errors"
	"internal/mirror"
	"internal/rt"
	"time"
)

// Context is safe for use by several goroutines at once.
type Context interface {
	// Deadline returns when the context will be canceled, if there is such a time.
	Deadline() (deadline time.Time, ok bool)
	// Done returns a channel that is closed on cancellation, or nil if that cannot happen.
	Done() <-chan struct{}
	// Err is nil until Done is closed, and then Canceled or DeadlineExceeded.
	Err() error
	// Value returns the innermost value for key, or nil.
	Value(key any) any
}

var (
	// Canceled is the error of a context that was canceled before any deadline.
	Canceled = errors.New("context canceled")
	// DeadlineExceeded is the error of a context whose deadline passed.
	DeadlineExceeded error = deadlineExceededError{}
)

type deadlineExceededError struct{}

func (deadlineExceededError) Error() string   { return "context deadline exceeded" }
func (deadlineExceededError) Timeout() bool   { return true }
func (deadlineExceededError) Temporary() bool { return true }

// endless supplies the methods of a context that is never canceled.
type endless struct{}

func (endless) Deadline() (deadline time.Time, ok bool) { return time.Time{}, false }
func (endless) Done() <-chan struct{}                   { return nil }
func (endless) Err() error                              { return nil }

// The types of contexts have gc's names, because mocks in tests match arguments by those.
type (
	root          struct{ endless }
	backgroundCtx struct{ root }
	todoCtx       struct{ root }
)

func (root) Value(any) any           { return nil }
func (backgroundCtx) String() string { return "context.Background" }
func (todoCtx) String() string       { return "context.TODO" }

// Background returns an empty context that is never canceled.
func Background() Context { return backgroundCtx{} }

// TODO is like Background, and marks a place that should get a better context.
func TODO() Context { return todoCtx{} }

func requireParent(parent Context) {
	if parent == nil {
		panic("cannot create context from nil parent")
	}
}

// describe names a context, a key or a value without formatting arbitrary data.
func describe(x any) string {
	switch x := x.(type) {
	case nil:
		return "<nil>"
	case string:
		return x
	case interface{ String() string }:
		return x.String()
	}
	return mirror.TypeOf(x).String
}

type valueCtx struct {
	Context
	key, value any
}

// WithValue returns a child in which key, which must be comparable, has the given value.
func WithValue(parent Context, key, val any) Context {
	requireParent(parent)
	if key == nil {
		panic("nil key")
	}
	if mirror.TypeOf(key).Flags&rt.IsComparable == 0 {
		panic("key is not comparable")
	}
	return &valueCtx{parent, key, val}
}

func (b *valueCtx) Value(key any) any {
	for b.key != key {
		outer, ok := b.Context.(*valueCtx)
		if !ok {
			return b.Context.Value(key)
		}
		b = outer
	}
	return b.value
}

func (b *valueCtx) String() string {
	return describe(b.Context) + ".WithValue(" + describe(b.key) + ", " + describe(b.value) + ")"
}

type withoutCancelCtx struct {
	endless
	parent Context
}

// WithoutCancel returns a child that has its parent's values, but is never canceled.
func WithoutCancel(parent Context) Context {
	requireParent(parent)
	return withoutCancelCtx{parent: parent}
}

func (s withoutCancelCtx) Value(key any) any {
	if key == (scopeKey{}) {
		return nil
	}
	return s.parent.Value(key)
}

func (s withoutCancelCtx) String() string { return describe(s.parent) + ".WithoutCancel" }
