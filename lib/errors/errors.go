// Package errors makes errors and searches the trees that they form by wrapping one another.
package errors

// Programs can print the names of these types and fields with %T and %#v, so they match gc's.
type (
	errorString struct{ s string }
	joinError   struct{ errs []error }
)

// ErrUnsupported is wrapped by errors that report an operation which cannot be supported.
var ErrUnsupported error = &errorString{"unsupported operation"}

// New returns an error with the given text, distinct from every other error.
func New(text string) error { return &errorString{text} }

func (e *errorString) Error() string { return e.s }

// Join wraps those of errs that are not nil, and returns nil if there are none. The message has
// one line for each.
func Join(errs ...error) error {
	var kept []error
	for i, err := range errs {
		if err == nil {
			continue
		}
		if kept == nil {
			kept = make([]error, 0, len(errs)-i)
		}
		kept = append(kept, err)
	}
	if kept == nil {
		return nil
	}
	return &joinError{kept[:len(kept):len(kept)]}
}

func (e *joinError) Error() string {
	first := e.errs[0].Error()
	if len(e.errs) == 1 {
		return first
	}
	lines := []byte(first)
	for _, err := range e.errs[1:] {
		lines = append(append(lines, '\n'), err.Error()...)
	}
	return string(lines)
}

func (e *joinError) Unwrap() []error { return e.errs }
