package reflect

import (
	"internal/mirror"
	"internal/rt"
	"strconv"
	"unsafe"
)

// A conversion is one of the ways in which Go converts a value.
type conversion uint8

const (
	impossible conversion = iota
	relabel               // the representation stays
	toInterface
	betweenReals
	betweenComplexes
	runeToString
	stringToSlice
	sliceToString
	sliceToArray
	sliceToArrayPointer
)

func conversionBetween(from, to *rt.Type) conversion {
	const realKinds = integerKinds | floatKinds
	source, target := kindOf(from), kindOf(to)
	switch {
	case mirror.SameUnderlying(from, to, true) || mirror.AssignsUnchanged(from, to):
		return relabel
	case source.in(realKinds) && target.in(realKinds):
		return betweenReals
	case source.in(complexKinds) && target.in(complexKinds):
		return betweenComplexes
	case source.in(integerKinds) && target == String:
		return runeToString
	case source == String && isTextSlice(to):
		return stringToSlice
	case isTextSlice(from) && target == String:
		return sliceToString
	case source == Slice && isArrayOf(from.Elem, to):
		return sliceToArray
	case source == Slice && target == Pointer && isArrayOf(from.Elem, to.Elem) && !mirror.IsView(from):
		return sliceToArrayPointer
	case source == Pointer && target == Pointer && from.Name == nil && to.Name == nil &&
		mirror.SameUnderlying(from.Elem, to.Elem, true):
		return relabel
	case mirror.Implements(from, to):
		return toInterface
	}
	return impossible
}

// isTextSlice reports whether t is a slice of byte or of rune.
func isTextSlice(t *rt.Type) bool {
	return t.Kind == rt.Slice && (t.Elem == descriptorFor[byte]() || t.Elem == descriptorFor[rune]())
}

func isArrayOf(elem, t *rt.Type) bool { return t.Kind == rt.Array && t.Elem == elem }

// lengthNeeded is the least length of a slice that the conversion accepts.
func (how conversion) lengthNeeded(to *rt.Type) int {
	switch how {
	case sliceToArray:
		return to.Length
	case sliceToArrayPointer:
		return to.Elem.Length
	}
	return 0
}

// CanConvert reports whether Convert will succeed.
func (v Value) CanConvert(t Type) bool {
	to := t.descriptor()
	how := conversionBetween(v.Type().descriptor(), to)
	return how != impossible && (v.Kind() != Slice || v.Len() >= how.lengthNeeded(to))
}

// Convert returns v converted to the type t, by Go's rules.
func (v Value) Convert(t Type) Value {
	to := t.descriptor()
	how := conversionBetween(v.typ_, to)
	if needed := how.lengthNeeded(to); needed > 0 && v.Len() < needed {
		what := "array"
		if how == sliceToArrayPointer {
			what = "pointer to array"
		}
		panic("reflect: cannot convert slice with length " + strconv.Itoa(v.Len()) + " to " + what +
			" with length " + strconv.Itoa(needed))
	}
	return v.converted(how, to).restricted(v.flag.OfElement())
}

func (v Value) converted(how conversion, to *rt.Type) Value {
	switch how {
	case relabel:
		return v.detached().relabeled(to)
	case toInterface:
		return v.inInterface(to)
	case betweenReals:
		return ownedValue(to, v.convertedReal(to))
	case betweenComplexes:
		at := rt.New(to)
		mirror.SetComplex(to, at, v.Complex())
		return ownedValue(to, at)
	case runeToString:
		n := v.integerBits()
		return ValueOf(string(rune(min(n, 0x110000)))).relabeled(to)
	case stringToSlice:
		if to.Elem.Kind == rt.Uint8 {
			return ValueOf([]byte(v.String())).relabeled(to)
		}
		return ValueOf([]rune(v.String())).relabeled(to)
	case sliceToString:
		if v.typ_.Elem.Kind == rt.Uint8 {
			return ValueOf(string(v.Bytes())).relabeled(to)
		}
		return ValueOf(string(*(*[]rune)(v.ptr))).relabeled(to)
	case sliceToArray:
		return copiedValue(to, v.header().Data)
	case sliceToArrayPointer:
		return wordValue(to, v.header().Data)
	}
	panic("reflect.Value.Convert: value of type " + v.typ_.String + " cannot be converted to type " +
		to.String)
}

func (v Value) relabeled(t *rt.Type) Value {
	return Value{t, v.ptr, v.flag &^ mirror.Restricted}
}

// integerBits returns an integer of either sign, extended to 64 bits.
func (v Value) integerBits() uint64 {
	if v.CanInt() {
		return uint64(v.Int())
	}
	return v.Uint()
}

func (v Value) convertedReal(to *rt.Type) unsafe.Pointer {
	at := rt.New(to)
	switch target := kindOf(to); {
	case v.CanFloat() && target.in(floatKinds):
		mirror.SetFloat(to, at, v.Float())
	case v.CanFloat() && target.in(signedKinds):
		mirror.SetInteger(to, at, uint64(int64(v.Float())))
	case v.CanFloat():
		mirror.SetInteger(to, at, uint64(v.Float()))
	case target.in(integerKinds):
		mirror.SetInteger(to, at, v.integerBits())
	case v.CanInt():
		mirror.SetFloat(to, at, float64(v.Int()))
	default:
		mirror.SetFloat(to, at, float64(v.Uint()))
	}
	return at
}
