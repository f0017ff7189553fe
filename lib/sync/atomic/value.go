package atomic

import (
	"internal/rt"
	"unsafe"
)

// Value atomically holds values that all have one type. It is empty until the first is stored.
type Value struct {
	// The type word is set once, before the data word. A nil data word means empty, so a nil
	// pointer is stored as the address of nilMarker.
	typeWord, dataWord unsafe.Pointer
}

var nilMarker byte

// Load returns the value, or nil when there is none.
func (v *Value) Load() (val any) { return v.decode(LoadPointer(&v.dataWord)) }

// Store sets the value. It panics on nil, and on a type other than the first one stored.
func (v *Value) Store(val any) { StorePointer(&v.dataWord, v.encode(val, "store")) }

// Swap is Store, and returns the value that it replaced.
func (v *Value) Swap(new any) (old any) {
	return v.decode(SwapPointer(&v.dataWord, v.encode(new, "swap")))
}

// CompareAndSwap stores new if the value equals old.
func (v *Value) CompareAndSwap(old, new any) (swapped bool) {
	if old != nil && new != nil {
		if rt.Unpack(old).Type != rt.Unpack(new).Type {
			panic("sync/atomic: compare and swap of inconsistently typed values")
		}
		if LoadPointer(&v.typeWord) == nil {
			return false
		}
	}
	encoded := v.encode(new, "compare and swap")
	for {
		current := LoadPointer(&v.dataWord)
		if v.decode(current) != old {
			return false
		}
		if CompareAndSwapPointer(&v.dataWord, current, encoded) {
			return true
		}
	}
}

// encode fixes or checks the Value's type, and returns the data word to store.
func (v *Value) encode(val any, operation string) unsafe.Pointer {
	if val == nil {
		panic("sync/atomic: " + operation + " of nil value into Value")
	}
	words := rt.Unpack(val)
	if LoadPointer(&v.typeWord) == nil {
		CompareAndSwapPointer(&v.typeWord, nil, unsafe.Pointer(words.Type))
	}
	if LoadPointer(&v.typeWord) != unsafe.Pointer(words.Type) {
		panic("sync/atomic: " + operation + " of inconsistently typed value into Value")
	}
	if words.Data == nil {
		return unsafe.Pointer(&nilMarker)
	}
	return words.Data
}

func (v *Value) decode(data unsafe.Pointer) any {
	switch data {
	case nil:
		return nil
	case unsafe.Pointer(&nilMarker):
		data = nil
	}
	return rt.Eface{Type: (*rt.Type)(LoadPointer(&v.typeWord)), Data: data}.Pack()
}
