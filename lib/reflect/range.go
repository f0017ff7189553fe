package reflect

// What a range statement would yield.

import (
	"internal/rt"
	"iter"
)

// isIterator reports whether t is a function that can be ranged over with count variables.
func isIterator(t *rt.Type, count int) bool {
	if t.Kind != rt.Func || t.Length != 1 || t.ItemCount != 1 {
		return false
	}
	yield := yieldType(t)
	if yield.Kind != rt.Func || yield.Length != count {
		return false
	}
	_, results := yield.Signature()
	return len(results) == 1 && results[0] == descriptorFor[bool]()
}

func yieldType(iterator *rt.Type) *rt.Type {
	params, _ := iterator.Signature()
	return params[0]
}

func isCollection(t *rt.Type) bool {
	return kindOf(t).in(1<<Array|1<<Slice|1<<String|1<<Map) ||
		t.Kind == rt.Pointer && t.Elem.Kind == rt.Array
}

func (t *rtype) CanSeq() bool {
	return isCollection(&t.d) || t.Kind().in(integerKinds|1<<Chan) || isIterator(&t.d, 1)
}

func (t *rtype) CanSeq2() bool { return isCollection(&t.d) || isIterator(&t.d, 2) }

// iterate calls the iterator v with a yield function that hands its arguments to body.
func (v Value) iterate(body func(args []Value) bool) {
	yield := MakeFunc(typeFrom(yieldType(v.typ_)), func(args []Value) []Value {
		return []Value{ValueOf(body(args))}
	})
	v.Call([]Value{yield})
}

func indexValue(i int) Value { return ValueOf(i) }

// Seq yields what a range over v with one variable would.
func (v Value) Seq() iter.Seq[Value] {
	if !v.Type().CanSeq() {
		panic("reflect: " + v.typ_.String + " cannot produce iter.Seq[Value]")
	}
	switch v.Kind() {
	case Func:
		return func(yield func(Value) bool) {
			v.iterate(func(args []Value) bool { return yield(args[0]) })
		}
	case Chan:
		return func(yield func(Value) bool) {
			for x, ok := v.Recv(); ok && yield(x); x, ok = v.Recv() {
			}
		}
	case Array, Slice, Pointer:
		return counted(v.Len(), indexValue)
	case String, Map:
		return func(yield func(Value) bool) {
			v.Seq2()(func(key, _ Value) bool { return yield(key) })
		}
	}
	limit := v.integerBits()
	if v.CanInt() && v.Int() < 0 {
		limit = 0
	}
	return func(yield func(Value) bool) {
		for i := uint64(0); i < limit && yield(ValueOf(i).Convert(v.Type())); i++ {
		}
	}
}

// Seq2 yields what a range over v with two variables would.
func (v Value) Seq2() iter.Seq2[Value, Value] {
	if !v.Type().CanSeq2() {
		panic("reflect: " + v.typ_.String + " cannot produce iter.Seq2[Value, Value]")
	}
	switch v.Kind() {
	case Func:
		return func(yield func(Value, Value) bool) {
			v.iterate(func(args []Value) bool { return yield(args[0], args[1]) })
		}
	case String:
		return func(yield func(Value, Value) bool) {
			for i, r := range v.String() {
				if !yield(ValueOf(i), ValueOf(r)) {
					return
				}
			}
		}
	case Map:
		return func(yield func(Value, Value) bool) {
			for entries := v.MapRange(); entries.Next() && yield(entries.Key(), entries.Value()); {
			}
		}
	}
	return countedPairs(v.Len(), indexValue, Indirect(v).Index)
}
