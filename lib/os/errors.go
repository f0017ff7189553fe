// Package os gives access to files, the environment and processes on Linux.
package os

import (
	"cmp"
	"errors"
	"io/fs"
	"syscall"
)

var (
	ErrClosed     = fs.ErrClosed
	ErrExist      = fs.ErrExist
	ErrInvalid    = fs.ErrInvalid
	ErrNotExist   = fs.ErrNotExist
	ErrPermission = fs.ErrPermission

	ErrNoDeadline       = errors.New("file type does not support deadline")
	ErrDeadlineExceeded = cmp.Or(sharedTimeout, ownTimeout) // so that both are initialized by now
)

// Package net returns the error of internal/poll, which os cannot import, since it must do without
// a Go installation. If a program has that package, it is initialized first, by the order of paths.
// If not, runtime/link.ld makes this name stand for ownTimeout.
//
//go:linkname sharedTimeout internal/poll.ErrDeadlineExceeded
var sharedTimeout error

//go:linkname ownTimeout
var ownTimeout error = &deadlineError{}

type deadlineError struct{}

func (*deadlineError) Error() string   { return "i/o timeout" }
func (*deadlineError) Timeout() bool   { return true }
func (*deadlineError) Temporary() bool { return true }

type PathError = fs.PathError

// pathError returns nil for a nil err.
func pathError(op, path string, err error) error {
	if err == nil {
		return nil
	}
	return &PathError{Op: op, Path: path, Err: err}
}

// A LinkError is the failure of an operation on two paths.
type LinkError struct {
	Op  string
	Old string
	New string
	Err error
}

func (e *LinkError) Error() string { return e.Op + " " + e.Old + " " + e.New + ": " + e.Err.Error() }
func (e *LinkError) Unwrap() error { return e.Err }

func linkError(op, oldname, newname string, err error) error {
	if err == nil {
		return nil
	}
	return &LinkError{op, oldname, newname, err}
}

// A SyscallError is the failure of a system call.
type SyscallError struct {
	Syscall string
	Err     error
}

func (e *SyscallError) Error() string { return e.Syscall + ": " + e.Err.Error() }
func (e *SyscallError) Unwrap() error { return e.Err }
func (e *SyscallError) Timeout() bool { return timedOut(e.Err) }

// NewSyscallError returns nil for a nil err.
func NewSyscallError(syscall string, err error) error {
	if err == nil {
		return nil
	}
	return &SyscallError{syscall, err}
}

func timedOut(err error) bool {
	timed, ok := err.(interface{ Timeout() bool })
	return ok && timed.Timeout()
}

// cause looks through one error of this package. Unlike errors.Is, the tests below go no deeper.
func cause(err error) error {
	switch err.(type) {
	case *PathError, *LinkError, *SyscallError:
		return errors.Unwrap(err)
	}
	return err
}

func causedBy(err, target error) bool {
	number, ok := cause(err).(syscall.Errno)
	return cause(err) == target || ok && number.Is(target)
}

func IsExist(err error) bool      { return causedBy(err, ErrExist) }
func IsNotExist(err error) bool   { return causedBy(err, ErrNotExist) }
func IsPermission(err error) bool { return causedBy(err, ErrPermission) }
func IsTimeout(err error) bool    { return timedOut(cause(err)) }
