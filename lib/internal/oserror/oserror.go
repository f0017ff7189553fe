// Package oserror holds the errors that syscall, io/fs and os share.
package oserror

import "errors"

var (
	ErrClosed     = errors.New("file already closed")
	ErrExist      = errors.New("file already exists")
	ErrInvalid    = errors.New("invalid argument")
	ErrNotExist   = errors.New("file does not exist")
	ErrPermission = errors.New("permission denied")
)
