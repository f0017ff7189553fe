// Package oserror holds the errors that syscall, io/fs, os and net share.
package oserror

import "errors"

var (
	ErrClosed     = errors.New("file already closed")
	ErrExist      = errors.New("file already exists")
	ErrInvalid    = errors.New("invalid argument")
	ErrNotExist   = errors.New("file does not exist")
	ErrPermission = errors.New("permission denied")
)

var ErrDeadlineExceeded error = &DeadlineExceededError{}

// DeadlineExceededError is a net.Error.
type DeadlineExceededError struct{}

func (*DeadlineExceededError) Error() string   { return "i/o timeout" }
func (*DeadlineExceededError) Timeout() bool   { return true }
func (*DeadlineExceededError) Temporary() bool { return true }
