package reflect

// The calling convention of runtime/abi.h, applied to descriptors.

import (
	"internal/rt"
	"unsafe"
)

//runtime:constants abi.h
const (
	mostFlatScalars     = 8
	registersOfEachKind = 8
)

// A scalarCount tallies the scalars of values by the class of register that they use.
type scalarCount struct{ ints, floats int }

func (c scalarCount) isFlat() bool { return c.ints+c.floats <= mostFlatScalars }

func (c scalarCount) plus(d scalarCount) scalarCount {
	return scalarCount{c.ints + d.ints, c.floats + d.floats}
}

// scalarsOf is exact for a flat type, and gives too many for any other.
func scalarsOf(t *rt.Type) scalarCount {
	if isRunOfWords(t) {
		return scalarCount{ints: int(t.Size / wordSize)}
	}
	return countScalars(t)
}

// isRunOfWords holds for most types that are passed: pointers, int, strings, slices and interfaces.
func isRunOfWords(t *rt.Type) bool {
	return uintptr(t.Align) == wordSize && !kindOf(t).in(1<<Array|1<<Struct|floatKinds|complexKinds)
}

func countScalars(t *rt.Type) (count scalarCount) {
	switch kind := kindOf(t); {
	case t.Size == 0:
	case kind == Array && t.Length == 1:
		return scalarsOf(t.Elem)
	case kind == Array:
		count.ints = mostFlatScalars + 1
	case kind == Struct:
		fields := t.Fields()
		for i := 0; i < len(fields) && count.isFlat(); i++ {
			count = count.plus(scalarsOf(fields[i].Type))
		}
	case kind.in(floatKinds | complexKinds):
		count.floats = int(t.Size) / int(t.Align)
	default:
		count.ints = int(t.Size) / int(t.Align)
	}
	return count
}

func resultsUseRegisters(results []*rt.Type) bool {
	var total scalarCount
	for _, t := range results {
		count := scalarsOf(t)
		if !count.isFlat() {
			return false
		}
		total = total.plus(count)
	}
	return total.ints <= registersOfEachKind && total.floats <= registersOfEachKind
}

func alignUp(offset uintptr, t *rt.Type) uintptr {
	return (offset + uintptr(t.Align) - 1) &^ (uintptr(t.Align) - 1)
}

// A frame hands out the places of a call's scalars, in order.
type frame struct {
	registers  *rt.Registers
	used       scalarCount
	stackWords int
}

func (f *frame) nextSlot(isFloat bool) unsafe.Pointer {
	switch {
	case isFloat && f.used.floats < registersOfEachKind:
		f.used.floats++
		return unsafe.Pointer(&f.registers.Floats[f.used.floats-1])
	case !isFloat && f.used.ints < registersOfEachKind:
		f.used.ints++
		return unsafe.Pointer(&f.registers.Ints[f.used.ints-1])
	}
	f.stackWords++
	return unsafe.Add(f.registers.Stack, uintptr(f.stackWords-1)*wordSize)
}

func (f *frame) nextPointer() *unsafe.Pointer { return (*unsafe.Pointer)(f.nextSlot(false)) }

type direction bool

const (
	intoFrame  direction = true
	outOfFrame direction = false
)

// transfer copies a flat value between memory and the next slots.
func (f *frame) transfer(t *rt.Type, at unsafe.Pointer, way direction) {
	switch kind := kindOf(t); {
	case isRunOfWords(t):
		for offset := uintptr(0); offset < t.Size; offset += wordSize {
			slot, word := (*uintptr)(f.nextSlot(false)), (*uintptr)(unsafe.Add(at, offset))
			if way == intoFrame {
				*slot = *word
			} else {
				*word = *slot
			}
		}
	case t.Size == 0:
	case kind == Array:
		f.transfer(t.Elem, at, way)
	case kind == Struct:
		fields := t.Fields()
		for i := range fields {
			f.transfer(fields[i].Type, unsafe.Add(at, fields[i].Offset), way)
		}
	default:
		// Any other type is a run of scalars as wide as its alignment.
		width := uintptr(t.Align)
		for offset := uintptr(0); offset < t.Size; offset += width {
			from, to := f.nextSlot(kind.in(floatKinds|complexKinds)), unsafe.Add(at, offset)
			if way == intoFrame {
				from, to = to, from
			}
			memmove(to, from, width)
		}
	}
}

// put passes an argument, or a result that travels in registers.
func (f *frame) put(v Value) {
	if scalarsOf(v.typ_).isFlat() {
		f.transfer(v.typ_, v.lend(), intoFrame)
	} else {
		*f.nextPointer() = exposed(copiedValue(v.typ_, v.ptr).ptr)
	}
}

// take receives what put passes.
func (f *frame) take(t *rt.Type) Value {
	switch {
	case isDirect(t):
		return wordValue(t, *f.nextPointer())
	case !scalarsOf(t).isFlat():
		return copiedValue(t, *f.nextPointer())
	}
	at := exposed(rt.New(t))
	f.transfer(t, at, outOfFrame)
	return ownedValue(t, at)
}

// stackFor makes room for the arguments that registers may not hold, allowing for a receiver and
// for the address of the results.
func stackFor(args []Value) unsafe.Pointer {
	total := scalarCount{ints: 2}
	for _, arg := range args {
		count := scalarsOf(arg.typ_)
		if !count.isFlat() {
			count = scalarCount{ints: 1}
		}
		total = total.plus(count)
	}
	words := max(total.ints-registersOfEachKind, 0) + max(total.floats-registersOfEachKind, 0)
	if words == 0 {
		return nil
	}
	return exposed(unsafe.Pointer(unsafe.SliceData(make([]unsafe.Pointer, words))))
}

// A callee is code to call, with what it needs besides its arguments.
type callee struct {
	code, closure unsafe.Pointer
	receiver      unsafe.Pointer // an interface's data word
	isMethod      bool
}

// invoke makes a call whose arguments have exactly the parameters' types.
func (c callee) invoke(args []Value, resultTypes []*rt.Type) []Value {
	registers := rt.Registers{Stack: stackFor(args)}
	outgoing := frame{registers: &registers}
	if c.isMethod {
		*outgoing.nextPointer() = exposed(c.receiver)
	}
	for _, arg := range args {
		outgoing.put(arg)
	}
	var results []Value
	if len(resultTypes) > 0 {
		results = make([]Value, len(resultTypes))
	}
	inRegisters := resultsUseRegisters(resultTypes)
	if !inRegisters {
		*outgoing.nextPointer() = placeResults(results, resultTypes)
	}
	registers.StackWords = outgoing.stackWords
	callCode(c.code, exposed(c.closure), &registers)
	if inRegisters {
		incoming := frame{registers: &registers}
		for i, t := range resultTypes {
			results[i] = incoming.take(t)
		}
	}
	return results
}

// placeResults allocates a struct of all the results, and makes each Value refer to its field.
func placeResults(results []Value, types []*rt.Type) unsafe.Pointer {
	size := uintptr(0)
	for _, t := range types {
		size = alignUp(size, t) + t.Size
	}
	block := exposed(rt.NewArray(descriptorFor[unsafe.Pointer](), int(size/wordSize)+1))
	offset := uintptr(0)
	for i, t := range types {
		offset = alignUp(offset, t)
		results[i] = ownedValue(t, unsafe.Add(block, offset))
		offset += t.Size
	}
	return block
}

// deliver returns results from a call whose arguments have all been taken from f.
func (f *frame) deliver(results []Value, types []*rt.Type) {
	if resultsUseRegisters(types) {
		returned := frame{registers: f.registers}
		for _, result := range results {
			returned.put(result)
		}
		return
	}
	block, offset := *f.nextPointer(), uintptr(0)
	for _, result := range results {
		offset = alignUp(offset, result.typ_)
		result.storeAt(unsafe.Add(block, offset))
		offset += result.typ_.Size
	}
}
