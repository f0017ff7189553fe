package reflect

import (
	"errors"
	"internal/mirror"
	"internal/rt"
	"iter"
	"slices"
	"strconv"
	"unsafe"
)

// StructField describes a field of a struct.
type StructField struct {
	Name      string
	PkgPath   string // empty if the name is exported
	Type      Type
	Tag       StructTag
	Offset    uintptr // within the struct that declares the field
	Index     []int   // for FieldByIndex
	Anonymous bool    // embedded
}

// IsExported reports whether the field's name is exported.
func (f StructField) IsExported() bool { return f.PkgPath == "" }

// StructTag is a field's tag, by convention a list of key:"value" separated by spaces.
type StructTag string

// Get returns the value for key, or "" if there is none.
func (tag StructTag) Get(key string) string {
	value, _ := tag.Lookup(key)
	return value
}

// Lookup returns the value for key, and whether there is one.
func (tag StructTag) Lookup(key string) (value string, ok bool) {
	for rest := string(tag); rest != ""; {
		if rest[0] == ' ' {
			rest = rest[1:]
			continue
		}
		name, literal := cutTagPair(rest)
		if literal == "" {
			break
		}
		if name == key {
			value, err := strconv.Unquote(literal)
			return value, err == nil
		}
		rest = rest[len(name)+1+len(literal):]
	}
	return "", false
}

// cutTagPair splits the key:"value" that starts s, or returns nothing if it is malformed.
func cutTagPair(s string) (name, literal string) {
	colon := rt.IndexString(s, `:"`)
	if colon <= 0 {
		return "", ""
	}
	for _, c := range []byte(s[:colon]) {
		if c <= ' ' || c == ':' || c == '"' || c == 0x7f {
			return "", ""
		}
	}
	for end := colon + 2; end < len(s); end++ {
		if s[end] == '"' {
			return s[:colon], s[colon+1 : end+1]
		}
		if s[end] == '\\' {
			end++
		}
	}
	return "", ""
}

func describeField(f *rt.Field, index []int) StructField {
	return StructField{
		f.Name, f.PkgPath, typeFrom(f.Type), StructTag(f.Tag), f.Offset, index, f.Embedded != 0,
	}
}

// Most fields' Index is a slice of this table, which saves an allocation. It is read-only, as gc's
// is, so that writing to one Index cannot change the others.
//
//go:linkname smallIndexes runtime.staticuint64s
var smallIndexes [256]int

func (t *rtype) NumField() int {
	t.require(1<<Struct, "NumField of non-struct")
	return t.d.ItemCount
}

func (t *rtype) Field(i int) StructField {
	t.require(1<<Struct, "Field of non-struct")
	if uint(i) >= uint(t.d.ItemCount) {
		panic("reflect: Field index out of bounds")
	}
	if i < len(smallIndexes) {
		return describeField(&t.d.Fields()[i], smallIndexes[i:i+1:i+1])
	}
	return describeField(&t.d.Fields()[i], []int{i})
}

func (t *rtype) Fields() iter.Seq[StructField] {
	t.require(1<<Struct, "Fields of non-struct")
	return counted(t.d.ItemCount, t.Field)
}

// structBehind returns t, or what it points to if that is a struct.
func structBehind(t *rt.Type) *rt.Type {
	if t.Kind == rt.Pointer && t.Elem.Kind == rt.Struct {
		return t.Elem
	}
	return t
}

func (t *rtype) FieldByIndex(index []int) StructField {
	t.require(1<<Struct, "FieldByIndex of non-struct")
	field := StructField{Type: t}
	for _, i := range index {
		field = typeFrom(structBehind(field.Type.descriptor())).Field(i)
	}
	return field
}

func (t *rtype) FieldByName(name string) (StructField, bool) {
	t.require(1<<Struct, "FieldByName of non-struct")
	fields := t.d.Fields()
	for i := range fields {
		if fields[i].Name == name {
			return t.Field(i), true
		}
	}
	return t.FieldByNameFunc(func(candidate string) bool { return candidate == name })
}

// An embedding is a struct type found at some depth of a search.
type embedding struct {
	t           *rt.Type
	path        []int
	isAmbiguous bool // more than one path of this length leads here
}

func (t *rtype) FieldByNameFunc(match func(string) bool) (StructField, bool) {
	t.require(1<<Struct, "FieldByNameFunc of non-struct")
	// A queue, in breadth-first order, in which each type appears once.
	queue := []embedding{{t: &t.d}}
	var found StructField
	for next := 0; next < len(queue); next++ {
		outer := queue[next]
		if found.Type != nil && len(outer.path) >= len(found.Index) {
			break
		}
		fields := outer.t.Fields()
		for i := range fields {
			field := &fields[i]
			if match(field.Name) {
				if found.Type != nil || outer.isAmbiguous {
					return StructField{}, false
				}
				found = describeField(field, extended(outer.path, i))
			} else if inner := embeddedStruct(field); inner != nil {
				queue = enqueue(queue, embedding{inner, extended(outer.path, i), outer.isAmbiguous})
			}
		}
	}
	return found, found.Type != nil
}

func extended(path []int, i int) []int { return append(slices.Clip(path), i) }

func embeddedStruct(field *rt.Field) *rt.Type {
	if inner := structBehind(field.Type); field.Embedded != 0 && inner.Kind == rt.Struct {
		return inner
	}
	return nil
}

func enqueue(queue []embedding, e embedding) []embedding {
	for i := range queue {
		if earlier := &queue[i]; earlier.t == e.t {
			earlier.isAmbiguous = earlier.isAmbiguous || len(earlier.path) == len(e.path)
			return queue
		}
	}
	return append(queue, e)
}

// VisibleFields lists the fields that FieldByName can find in the struct type t, each embedded
// field followed by those that it promotes.
func VisibleFields(t Type) []StructField {
	if t == nil {
		panic("reflect: VisibleFields(nil)")
	}
	if t.Kind() != Struct {
		panic("reflect.VisibleFields of non-struct type")
	}
	all := appendNestedFields(nil, t.descriptor(), nil, nil)
	type shallowest struct{ depth, count int }
	byName := make(map[string]shallowest, len(all))
	for _, field := range all {
		if best := byName[field.Name]; best.count == 0 || len(field.Index) < best.depth {
			byName[field.Name] = shallowest{len(field.Index), 1}
		} else if len(field.Index) == best.depth {
			byName[field.Name] = shallowest{best.depth, best.count + 1}
		}
	}
	visible := all[:0]
	for _, field := range all {
		if byName[field.Name] == (shallowest{len(field.Index), 1}) {
			visible = append(visible, field)
		}
	}
	return visible
}

func appendNestedFields(list []StructField, t *rt.Type, path []int, outer []*rt.Type) []StructField {
	if slices.Contains(outer, t) {
		return list
	}
	fields := t.Fields()
	for i := range fields {
		index := extended(path, i)
		list = append(list, describeField(&fields[i], index))
		if inner := embeddedStruct(&fields[i]); inner != nil {
			list = appendNestedFields(list, inner, index, append(outer, t))
		}
	}
	return list
}

// NumField counts the fields of a struct.
func (v Value) NumField() int {
	v.require(1<<Struct, "NumField")
	return v.typ_.ItemCount
}

// Field returns a struct's i'th field.
func (v Value) Field(i int) Value {
	v.require(1<<Struct, "Field")
	if uint(i) >= uint(v.typ_.ItemCount) {
		panic("reflect: Field index out of range")
	}
	field := &v.typ_.Fields()[i]
	return v.part(field.Type, field.Offset, v.flag.OfField(field))
}

// part returns a field or element that lies inside v.
func (v Value) part(t *rt.Type, offset uintptr, restriction mirror.Mode) Value {
	mode := v.flag&(mirror.ByAddress|mirror.Addressable) | restriction | mirror.Mode(t.Kind)
	if mode&mirror.ByAddress == 0 && t.Size == 0 {
		return zeroOf(t).restricted(restriction)
	}
	return Value{t, unsafe.Add(v.ptr, offset), mode}
}

// Fields yields each field of a struct with its description.
func (v Value) Fields() iter.Seq2[StructField, Value] {
	t := v.Type()
	if t.Kind() != Struct {
		panic("reflect: Fields of non-struct type " + t.String())
	}
	return countedPairs(t.NumField(), t.Field, v.Field)
}

// FieldByIndex returns a nested field. It panics at a nil pointer on the way.
func (v Value) FieldByIndex(index []int) Value {
	field, nilPointer := v.nestedField(index, "FieldByIndex")
	if nilPointer != nil {
		panic("reflect: indirection through nil pointer to embedded struct")
	}
	return field
}

// FieldByIndexErr is like FieldByIndex, but reports a nil pointer as an error.
func (v Value) FieldByIndexErr(index []int) (Value, error) {
	field, nilPointer := v.nestedField(index, "FieldByIndexErr")
	if nilPointer != nil {
		name := typeFrom(nilPointer.Elem).Name()
		return Value{}, errors.New(
			"reflect: indirection through nil pointer to embedded struct field " + name)
	}
	return field, nil
}

func (v Value) nestedField(index []int, method string) (field Value, nilPointer *rt.Type) {
	if len(index) != 1 {
		v.require(1<<Struct, method)
	}
	for depth, i := range index {
		if depth > 0 && structBehind(v.typ_) != v.typ_ {
			if v.IsNil() {
				return Value{}, v.typ_
			}
			v = v.Elem()
		}
		v = v.Field(i)
	}
	return v, nil
}

// FieldByName returns the named field of a struct, or the zero Value.
func (v Value) FieldByName(name string) Value {
	v.require(1<<Struct, "FieldByName")
	return v.fieldIfFound(v.Type().FieldByName(name))
}

// FieldByNameFunc returns the one shallowest field whose name matches, or the zero Value.
func (v Value) FieldByNameFunc(match func(string) bool) Value {
	return v.fieldIfFound(v.Type().FieldByNameFunc(match))
}

func (v Value) fieldIfFound(field StructField, isFound bool) Value {
	if !isFound {
		return Value{}
	}
	return v.FieldByIndex(field.Index)
}
