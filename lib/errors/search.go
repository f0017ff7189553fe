package errors

import (
	"internal/mirror"
	"internal/rt"
)

type (
	wrapsOne  interface{ Unwrap() error }
	wrapsMany interface{ Unwrap() []error }
	hasIs     interface{ Is(error) bool }
	hasAs     interface{ As(any) bool }
)

// Unwrap returns the result of err's method Unwrap() error, or nil if it has no such method.
func Unwrap(err error) error {
	if wrapper, ok := err.(wrapsOne); ok {
		return wrapper.Unwrap()
	}
	return nil
}

// search visits err's tree depth first, parents before children, until an error matches.
func search(err error, matches func(error) bool) bool {
	for err != nil {
		if matches(err) {
			return true
		}
		if !hasOtherMethods(err) {
			break
		}
		if wrapper, ok := err.(wrapsOne); ok {
			err = wrapper.Unwrap()
			continue
		}
		if wrapper, ok := err.(wrapsMany); ok {
			for _, child := range wrapper.Unwrap() {
				if search(child, matches) {
					return true
				}
			}
		}
		break
	}
	return false
}

// hasOtherMethods is a quick way to rule out the optional methods, for an error with only Error.
func hasOtherMethods(err error) bool { return mirror.TypeOf(err).MethodCount > 1 }

// Is reports whether an error in err's tree equals target, or has an Is method that accepts it.
func Is(err, target error) bool {
	if err == nil || target == nil {
		return err == target
	}
	canCompare := mirror.TypeOf(target).Flags&rt.IsComparable != 0
	return search(err, func(candidate error) bool {
		if canCompare && candidate == target {
			return true
		}
		if !hasOtherMethods(candidate) {
			return false
		}
		custom, ok := candidate.(hasIs)
		return ok && custom.Is(target)
	})
}

// As stores in *target the first error in err's tree that is assignable to it, or lets an error's
// As method do so. It panics unless target points to an interface or to a type of error.
func As(err error, target any) bool {
	if err == nil {
		return false
	}
	pointer := rt.Unpack(target)
	if pointer.Type == nil {
		panic("errors: target cannot be nil")
	}
	if pointer.Type.Kind != rt.Pointer || pointer.Data == nil {
		panic("errors: target must be a non-nil pointer")
	}
	wanted := pointer.Type.Elem
	if wanted.Kind != rt.Interface && !mirror.Implements(wanted, mirror.TypeOf((*error)(nil)).Elem) {
		panic("errors: *target must be interface or implement error")
	}
	return search(err, func(candidate error) bool {
		switch t := mirror.TypeOf(candidate); {
		case mirror.AssignsUnchanged(t, wanted):
			boxed := any(candidate)
			_, value := mirror.Unbox(&boxed)
			rt.Move(pointer.Data, value, t.Size)
		case mirror.Implements(t, wanted):
			mirror.SetInterface(wanted, pointer.Data, candidate)
		default:
			custom, ok := candidate.(hasAs)
			return ok && custom.As(target)
		}
		return true
	})
}

// AsType returns the first error in err's tree that is an E, or that an As method turns into one.
func AsType[E error](err error) (E, bool) {
	var found E
	var target *E // allocated only if some As method needs it
	ok := search(err, func(candidate error) bool {
		if e, ok := candidate.(E); ok {
			found = e
			return true
		}
		custom, ok := candidate.(hasAs)
		if !ok {
			return false
		}
		if target == nil {
			target = new(E)
		}
		if !custom.As(target) {
			return false
		}
		found = *target
		return true
	})
	return found, ok
}
