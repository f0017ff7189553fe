// Package strconv converts between strings and booleans, numbers and quoted literals.
package strconv

import (
	"errors"
	"unsafe"
)

// IntSize is the number of bits in an int.
const IntSize = 64

var (
	// ErrRange is the cause when a well-formed number does not fit its type.
	ErrRange = errors.New("value out of range")
	// ErrSyntax is the cause when the input is malformed.
	ErrSyntax = errors.New("invalid syntax")
)

// NumError describes why a Parse function failed.
type NumError struct {
	Func string // name of the function
	Num  string // its input
	Err  error  // the cause
}

func (e *NumError) Error() string {
	return "strconv." + e.Func + ": parsing " + Quote(e.Num) + ": " + e.Err.Error()
}

func (e *NumError) Unwrap() error { return e.Err }

// failure copies the input, so that callers' strings need not escape.
//
//go:noinline
func failure(function, input string, cause error) error {
	saved := make([]byte, len(input))
	copy(saved, input)
	return &NumError{function, unsafe.String(unsafe.SliceData(saved), len(saved)), cause}
}

// ParseBool accepts 1, t, T, true, True and TRUE, and the matching spellings of false.
func ParseBool(str string) (bool, error) {
	switch str {
	case "true", "True", "TRUE", "t", "T", "1":
		return true, nil
	case "false", "False", "FALSE", "f", "F", "0":
		return false, nil
	}
	return false, failure("ParseBool", str, ErrSyntax)
}

// FormatBool returns "true" or "false".
func FormatBool(b bool) string {
	if b {
		return "true"
	}
	return "false"
}

// AppendBool appends FormatBool(b) to dst.
func AppendBool(dst []byte, b bool) []byte { return append(dst, FormatBool(b)...) }
