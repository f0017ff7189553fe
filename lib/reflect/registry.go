package reflect

// Identical types must share one descriptor, so a type made at run time is first looked for among
// those in the executable and those made earlier. The registry also keeps the new ones alive.

import (
	"internal/mirror"
	"internal/rt"
	"sync"
	"sync/atomic"
	"unsafe"
)

var registry struct {
	sync.Mutex
	byShape map[uint32][]*rt.Type
}

// shapeHash is the same for identical unnamed types.
func shapeHash(t *rt.Type) uint32 {
	hash := uint32(t.Kind) + uint32(t.Length)<<8
	mix := func(part *rt.Type) {
		if part != nil {
			hash = (hash<<5 | hash>>27 ^ part.Hash) * 0x9e3779b1
		}
	}
	mix(t.Elem)
	if t.Kind == rt.Map {
		mix(t.Key)
	}
	switch t.Kind {
	case rt.Func:
		for _, part := range unsafe.Slice((**rt.Type)(t.Items), t.ItemCount) {
			mix(part)
		}
	case rt.Struct:
		for _, field := range t.Fields() {
			hash = hashText(field.Tag, hashText(field.Name, hash))
			mix(field.Type)
		}
	}
	return hash
}

func hashText(text string, seed uint32) uint32 {
	return uint32(rt.HashBytes(unsafe.Pointer(unsafe.StringData(text)), uintptr(len(text)), uint64(seed)))
}

// intern returns the one descriptor of an unnamed type.
func intern(wanted rt.Type) *rt.Type {
	registry.Lock()
	defer registry.Unlock()
	if registry.byShape == nil {
		registry.byShape = map[uint32][]*rt.Type{}
		linked := rt.LinkedTypes()
		for i := range linked {
			if linked[i].Name == nil {
				register(&linked[i], shapeHash(&linked[i]))
			}
		}
	}
	wanted.Hash = shapeHash(&wanted)
	for _, known := range registry.byShape[wanted.Hash] {
		if mirror.SameUnderlying(known, &wanted, false) {
			return known
		}
	}
	made := new(wanted)
	addDerivedFields(made)
	register(made, made.Hash)
	return made
}

// addDerivedFields fills in what a descriptor holds only for libraries that expect gc's layout.
func addDerivedFields(t *rt.Type) {
	t.FieldAlign, t.PointerBytes, t.PointerWords = t.Align, pointerBytes(t), pointerWords(t)
	if t.Kind == rt.Map {
		t.Operation, t.Items = descriptorFor[map[int]int]().Operation, unsafe.Pointer(&t.Operation)
		return
	}
	t.Key, t.Operation = t.Elem, descriptorFor[int]().Operation
	if t.Flags&rt.IsComparable != 0 {
		t.Equal = unsafe.Pointer(&t.Operation)
	}
}

func pointerBytes(t *rt.Type) (size uintptr) {
	switch {
	case t.Flags&rt.HasPointers == 0:
		return 0
	case t.Kind == rt.Array:
		return t.Size - t.Elem.Size + t.Elem.PointerBytes
	case t.Kind != rt.Struct:
		return wordSize
	}
	for _, field := range t.Fields() {
		if field.Type.PointerBytes > 0 {
			size = field.Offset + field.Type.PointerBytes
		}
	}
	return size
}

func pointerWords(t *rt.Type) (mask uint64) {
	add := func(part *rt.Type, offset uintptr) {
		if part.PointerWords&rt.IsMixed != 0 || part.Flags&rt.HasPointers == 0 && part.Size > 0 {
			mask |= rt.IsMixed
		}
		if t.Size <= rt.MostMaskedWords*wordSize {
			mask |= part.PointerWords &^ rt.IsMixed << (offset / wordSize)
		}
	}
	switch {
	case t.Flags&rt.HasPointers == 0:
	case t.Kind == rt.Array:
		for i := range min(t.Length, rt.MostMaskedWords) {
			add(t.Elem, uintptr(i)*t.Elem.Size)
		}
	case t.Kind == rt.Struct:
		for _, field := range t.Fields() {
			add(field.Type, field.Offset)
		}
	case t.Kind == rt.Interface:
		return 3
	default:
		return 1
	}
	return mask
}

func register(t *rt.Type, hash uint32) { registry.byShape[hash] = append(registry.byShape[hash], t) }

// A recentTypes remembers types by their element, so that Addr, New and Slice rarely take the lock.
type recentTypes [256]atomic.Pointer[rt.Type]

var recentPointers, recentSlices recentTypes

func (recent *recentTypes) find(elem *rt.Type, describe func(*rt.Type) rt.Type) *rt.Type {
	slot := &recent[uintptr(unsafe.Pointer(elem))/unsafe.Sizeof(*elem)%uintptr(len(recent))]
	t := slot.Load()
	if t == nil || t.Elem != elem {
		t = intern(describe(elem))
		slot.Store(t)
	}
	return t
}
