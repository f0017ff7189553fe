package fmt

import "errors"

// Programs can print the names of these types and fields with %T and %#v, so they match gc's.
type (
	wrapError struct {
		msg string
		err error
	}
	wrapErrors struct {
		msg  string
		errs []error
	}
)

func (e *wrapError) Error() string    { return e.msg }
func (e *wrapError) Unwrap() error    { return e.err }
func (e *wrapErrors) Error() string   { return e.msg }
func (e *wrapErrors) Unwrap() []error { return e.errs }

// Errorf returns an error whose text is as from Sprintf. It wraps the operands of %w, a verb that
// otherwise acts as %v.
func Errorf(format string, a ...any) (err error) {
	if len(a) == 0 && nextPercent(format, 0) == len(format) {
		return errors.New(format)
	}
	p := newPrinter()
	p.allowsWrap, p.wrapped = true, p.wrapped[:0]
	p.format(format, a)
	p.allowsWrap = false
	switch text := string(p.out); len(p.wrapped) {
	case 0:
		err = errors.New(text)
	case 1:
		cause, _ := a[p.wrapped[0]].(error)
		err = &wrapError{text, cause}
	default:
		err = &wrapErrors{text, errorsAt(p.wrapped, a)}
	}
	p.release()
	return err
}

// errorsAt returns the chosen operands that are errors, once each and in the operands' order.
func errorsAt(chosen []int, operands []any) []error {
	isChosen := make([]bool, len(operands))
	for _, i := range chosen {
		isChosen[i] = true
	}
	var causes []error
	for i, operand := range operands {
		if cause, ok := operand.(error); ok && isChosen[i] {
			causes = append(causes, cause)
		}
	}
	return causes
}
