package mirror

import "internal/rt"

const bothDirections = 3

// TypeOf returns the dynamic type of x, or nil.
func TypeOf(x any) *rt.Type { return rt.Unpack(x).Type }

// IsView reports whether t is a read-only slice, of the roslices experiment.
func IsView(t *rt.Type) bool { return t.Kind == rt.Slice && t.Length == 1 }

// Implements reports whether iface is an interface type whose methods t has.
func Implements(t, iface *rt.Type) bool {
	if iface.Kind != rt.Interface {
		return false
	}
	// Both lists are in the same order.
	wanted := iface.Methods()
	offered := t.Methods()
	for i := 0; i < len(offered) && len(wanted) > 0; i++ {
		if offered[i].Name == wanted[0].Name && offered[i].Type == wanted[0].Type {
			wanted = wanted[1:]
		}
	}
	return len(wanted) == 0
}

// AssignsUnchanged reports whether a from is assignable to a to that has the same representation.
func AssignsUnchanged(from, to *rt.Type) bool {
	if from == to {
		return true
	}
	if from.Name != nil && to.Name != nil || from.Kind != to.Kind {
		return false
	}
	if from.Kind == rt.Chan && from.Length == bothDirections {
		return from.Elem == to.Elem
	}
	return SameUnderlying(from, to, false)
}

// SameUnderlying reports whether two types have identical underlying types.
func SameUnderlying(a, b *rt.Type, ignoresTags bool) bool {
	if a.Kind != b.Kind || a.Length != b.Length || a.ItemCount != b.ItemCount {
		return false
	}
	switch a.Kind {
	case rt.Array, rt.Chan, rt.Pointer, rt.Slice:
		return identical(a.Elem, b.Elem, ignoresTags)
	case rt.Map:
		return identical(a.Key, b.Key, ignoresTags) && identical(a.Elem, b.Elem, ignoresTags)
	case rt.Func:
		aParams, aResults := a.Signature()
		bParams, bResults := b.Signature()
		return (a.Flags^b.Flags)&rt.IsVariadic == 0 &&
			allIdentical(aParams, bParams, ignoresTags) && allIdentical(aResults, bResults, ignoresTags)
	case rt.Interface:
		// An interface with methods names its own type in its itab, so it needs converting.
		return a == b || a.MethodCount == 0 && b.MethodCount == 0
	case rt.Struct:
		return sameFields(a.Fields(), b.Fields(), ignoresTags)
	}
	return true
}

func identical(a, b *rt.Type, ignoresTags bool) bool {
	return a == b || ignoresTags && a.Name == nil && b.Name == nil && SameUnderlying(a, b, true)
}

func allIdentical(a, b []*rt.Type, ignoresTags bool) bool {
	for i := range a {
		if !identical(a[i], b[i], ignoresTags) {
			return false
		}
	}
	return true
}

func sameFields(a, b []rt.Field, ignoresTags bool) bool {
	for i := range a {
		x, y := &a[i], &b[i]
		if x.Name != y.Name || x.PkgPath != y.PkgPath || x.Embedded != y.Embedded ||
			x.Tag != y.Tag && !ignoresTags || !identical(x.Type, y.Type, ignoresTags) {
			return false
		}
	}
	return true
}
