package reflect

import (
	"internal/mirror"
	"internal/rt"
	"unsafe"
)

// IsZero reports whether v equals the zero value of its type.
func (v Value) IsZero() bool {
	v.require(validKinds, "IsZero")
	if v.flag&mirror.ByAddress == 0 {
		return v.ptr == nil
	}
	return isZero(v.typ_, v.ptr)
}

func areZeroBytes(at unsafe.Pointer, size uintptr) bool {
	zeros := (*[unsafe.Sizeof(mirror.ZeroMemory)]byte)(unsafe.Pointer(&mirror.ZeroMemory))[:]
	rest := unsafe.Slice((*byte)(at), size)
	for len(rest) > len(zeros) && string(rest[:len(zeros)]) == string(zeros) {
		rest = rest[len(zeros):]
	}
	return len(rest) <= len(zeros) && string(rest) == string(zeros[:len(rest)])
}

func isZero(t *rt.Type, at unsafe.Pointer) bool {
	switch kind := kindOf(t); {
	case kind.in(nilableKinds):
		return mirror.Word(at) == nil
	case kind.in(integerKinds | 1<<Bool):
		return mirror.Uint(t, at) == 0
	case kind == String:
		return *(*string)(at) == ""
	case areZeroBytes(at, t.Size):
		return true
	case t.Flags&rt.IsPlainMemory != 0:
		return false
	case t.Flags&rt.IsComparable != 0 && t.Size <= unsafe.Sizeof(mirror.ZeroMemory):
		return rt.Equal(t, at, unsafe.Pointer(&mirror.ZeroMemory))
	case kind == Array:
		for i := range t.Length {
			if !isZero(t.Elem, mirror.Element(t.Elem, at, i)) {
				return false
			}
		}
		return true
	}
	for _, field := range t.Fields() {
		if field.Name != "_" && !isZero(field.Type, unsafe.Add(at, field.Offset)) {
			return false
		}
	}
	return true
}

// parts returns how many elements or fields an array or struct has, and a way to get them.
func (v Value) parts() (count int, part func(Value, int) Value) {
	if v.Kind() == Array {
		return v.Len(), Value.Index
	}
	return v.NumField(), Value.Field
}

// Comparable reports whether comparing v can never panic.
func (v Value) Comparable() bool {
	switch v.Kind() {
	case Invalid:
		return false
	case Interface:
		return v.IsNil() || v.Elem().Comparable()
	case Array, Struct:
		count, part := v.parts()
		for i := range count {
			if !part(v, i).Comparable() {
				return false
			}
		}
	}
	return v.Type().Comparable()
}

// Equal compares what v and u hold as == does. It panics on reaching a type that has no ==.
func (v Value) Equal(u Value) bool {
	if v.Kind() == Interface {
		v = v.Elem()
	}
	if u.Kind() == Interface {
		u = u.Elem()
	}
	if v.typ_ != u.typ_ || v.typ_ == nil {
		return v.typ_ == u.typ_
	}
	if v.Kind().in(1<<Array | 1<<Struct) {
		count, part := v.parts()
		for i := range count {
			if !part(v, i).Equal(part(u, i)) {
				return false
			}
		}
		if count > 0 {
			return true
		}
	}
	if !v.Type().Comparable() {
		panic("reflect.Value.Equal: values of type " + v.typ_.String + " are not comparable")
	}
	return rt.Equal(v.typ_, v.address(), u.address())
}

// DeepEqual is like ==, but compares what pointers, slices and maps refer to. Nil differs from
// empty, and functions are equal only if both are nil.
func DeepEqual(x, y any) bool {
	var walk deepComparison
	return walk.equal(descriptorFor[any](), unsafe.Pointer(&x), unsafe.Pointer(&y))
}

// A deepComparison assumes that a pair it has met before is equal, which ends cycles. It starts
// to record pairs only after a while, so that small comparisons need no map.
type deepComparison struct {
	followed int
	assumed  map[referencePair]bool
}

type referencePair struct {
	t      *rt.Type
	a, b   unsafe.Pointer
	length int
}

const unrecordedReferences = 64

func (c *deepComparison) hasMet(pair referencePair) bool {
	if c.followed++; c.followed <= unrecordedReferences || pair.t.Elem.Flags&rt.HasPointers == 0 {
		return false
	}
	if c.assumed == nil {
		c.assumed = map[referencePair]bool{}
	}
	count := len(c.assumed)
	c.assumed[pair] = true
	return len(c.assumed) == count
}

func (c *deepComparison) equal(t *rt.Type, a, b unsafe.Pointer) bool {
	switch t.Kind {
	case rt.Interface:
		aType, aValue := mirror.Dynamic(t, a)
		bType, bValue := mirror.Dynamic(t, b)
		return aType == bType && (aType == nil || c.equal(aType, aValue, bValue))
	case rt.Func:
		return mirror.Word(a) == nil && mirror.Word(b) == nil
	case rt.Array:
		return c.equalRuns(t.Elem, a, b, t.Length)
	case rt.Struct:
		fields := t.Fields()
		for i := range fields {
			offset := fields[i].Offset
			if !c.equal(fields[i].Type, unsafe.Add(a, offset), unsafe.Add(b, offset)) {
				return false
			}
		}
		return true
	case rt.Pointer:
		return c.equalTargets(referencePair{t, mirror.Word(a), mirror.Word(b), 1}, 1)
	case rt.Slice:
		x, y := (*rt.SliceHeader)(a), (*rt.SliceHeader)(b)
		return c.equalTargets(referencePair{t, x.Data, y.Data, x.Len}, y.Len)
	case rt.Map:
		x, y := mirror.Word(a), mirror.Word(b)
		return c.equalTargets(referencePair{t, x, y, rt.MapLen(x)}, rt.MapLen(y))
	}
	return rt.Equal(t, a, b)
}

func (c *deepComparison) equalTargets(pair referencePair, otherLength int) bool {
	switch {
	case pair.length != otherLength || (pair.a == nil) != (pair.b == nil):
		return false
	case pair.a == pair.b || c.hasMet(pair):
		return true
	case pair.t.Kind != rt.Map:
		return c.equalRuns(pair.t.Elem, pair.a, pair.b, pair.length)
	}
	var entry rt.MapIterator
	for entry.Start(pair.t, pair.a); entry.Key != nil; entry.Next() {
		other := rt.MapAccess(pair.t, pair.b, entry.Key)
		if other == nil || !c.equal(pair.t.Elem, entry.Elem, other) {
			return false
		}
	}
	return true
}

func (c *deepComparison) equalRuns(t *rt.Type, a, b unsafe.Pointer, count int) bool {
	if t.Flags&(rt.IsPlainMemory|rt.HasPointers) == rt.IsPlainMemory {
		size := uintptr(count) * t.Size
		return unsafe.String((*byte)(a), size) == unsafe.String((*byte)(b), size)
	}
	for i := range count {
		if !c.equal(t, mirror.Element(t, a, i), mirror.Element(t, b, i)) {
			return false
		}
	}
	return true
}
