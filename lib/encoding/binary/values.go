package binary

// Values of fixed size: booleans, numbers of a stated width, and arrays and structs of those.

import (
	"errors"
	"internal/mirror"
	"internal/rt"
	"io"
	"unsafe"
)

var errShortBuffer = errors.New("buffer too small")

func isFixedScalar(t *rt.Type) bool {
	const fixed = (1<<rt.Array - 1) &^ (1<<rt.Int | 1<<rt.Uint | 1<<rt.Uintptr)
	return uint32(fixed)>>(t.Kind&31)&1 != 0
}

// encodedSize is -1 for a type whose size is not fixed.
func encodedSize(t *rt.Type) int {
	switch {
	case t.Kind == rt.Array:
		if size := encodedSize(t.Elem); size >= 0 {
			return size * t.Length
		}
	case t.Kind == rt.Struct:
		total, fields := 0, t.Fields()
		for i := range fields {
			size := int(fields[i].Type.Size)
			if !isFixedScalar(fields[i].Type) {
				size = encodedSize(fields[i].Type)
			}
			if size < 0 {
				return -1
			}
			total += size
		}
		return total
	case isFixedScalar(t):
		return int(t.Size)
	}
	return -1
}

// A run is the values that a data argument stands for.
type run struct {
	elem       *rt.Type
	first      unsafe.Pointer
	count      int
	size       int // of the encoding, or -1
	isVariable bool
}

func runOf(data any) run {
	words := rt.Unpack(data)
	r := run{elem: words.Type, first: words.Data, count: 1, size: -1}
	if r.elem == nil || r.first == nil {
		return r
	}
	if r.elem.Kind == rt.Pointer {
		r.elem, r.isVariable = r.elem.Elem, true
	}
	if r.elem.Kind == rt.Slice {
		r.first, r.count = mirror.Elements(r.elem, r.first)
		r.elem, r.isVariable = r.elem.Elem, !mirror.IsView(r.elem)
	}
	if size := encodedSize(r.elem); size >= 0 {
		r.size = size * r.count
	}
	return r
}

func sourceOf(function string, data any) (run, error) {
	r := runOf(data)
	if r.size < 0 {
		return r, invalid(function, "some values are not fixed-sized in type ", data)
	}
	return r, nil
}

func targetOf(function string, data any) (run, error) {
	r := runOf(data)
	if r.size < 0 || !r.isVariable {
		return r, invalid(function, "invalid type ", data)
	}
	return r, nil
}

func invalid(function, complaint string, data any) error {
	return errors.New("binary." + function + ": " + complaint + mirror.TypeOf(data).String)
}

// A codec copies between values and bytes, in one direction.
type codec struct {
	order      ByteOrder
	isDecoding bool
}

// run converts count values, and returns the bytes that follow theirs.
func (c codec) run(bytes []byte, t *rt.Type, first unsafe.Pointer, count int) []byte {
	switch t.Kind {
	case rt.Array:
		return c.run(bytes, t.Elem, first, count*t.Length)
	case rt.Struct:
		for i := range count {
			bytes = c.fields(bytes, t.Fields(), mirror.Element(t, first, i))
		}
		return bytes
	}
	size := count * int(t.Size)
	memory := unsafe.Slice((*byte)(first), size)
	switch {
	case t.Kind == rt.Bool && c.isDecoding:
		for i, b := range bytes[:size] {
			memory[i] = min(b, 1)
		}
	case c.isDecoding:
		reorder(memory, bytes[:size], NativeEndian, c.order, int(t.Align))
	default:
		reorder(bytes[:size], memory, c.order, NativeEndian, int(t.Align))
	}
	return bytes[size:]
}

func (c codec) fields(bytes []byte, fields []rt.Field, base unsafe.Pointer) []byte {
	for i := range fields {
		switch field := &fields[i]; {
		case field.Name == "_":
			size := encodedSize(field.Type)
			if !c.isDecoding {
				clear(bytes[:size])
			}
			bytes = bytes[size:]
		case c.isDecoding && field.PkgPath != "" && (field.Embedded == 0 || field.Type.Kind != rt.Struct):
			panic("reflect: reflect.Value.Set using value obtained using unexported field")
		default:
			bytes = c.run(bytes, field.Type, unsafe.Add(base, field.Offset), 1)
		}
	}
	return bytes
}

func isLittleEndian(order ByteOrder) bool {
	switch order.(type) {
	case littleEndian, nativeEndian:
		return true
	}
	return false
}

// reorder copies integers of the given width from one byte order to another.
func reorder(to, from []byte, toOrder, fromOrder ByteOrder, width int) {
	if width == 1 || isLittleEndian(toOrder) && isLittleEndian(fromOrder) {
		copy(to, from)
		return
	}
	if toOrder == BigEndian || fromOrder == BigEndian {
		reorderBy(to, from, BigEndian, LittleEndian, width)
	} else {
		reorderThroughCopy(to, from, toOrder, fromOrder, width)
	}
}

// reorderThroughCopy keeps the caller's memory away from an order that might retain it.
func reorderThroughCopy(to, from []byte, toOrder, fromOrder ByteOrder, width int) {
	scratch := append([]byte(nil), from...)
	reorderBy(scratch, scratch, toOrder, fromOrder, width)
	copy(to, scratch)
}

func reorderBy[To, From ByteOrder](to, from []byte, toOrder To, fromOrder From, width int) {
	for i := 0; i < len(from); i += width {
		switch width {
		case 2:
			toOrder.PutUint16(to[i:i+2], fromOrder.Uint16(from[i:i+2]))
		case 4:
			toOrder.PutUint32(to[i:i+4], fromOrder.Uint32(from[i:i+4]))
		default:
			toOrder.PutUint64(to[i:i+8], fromOrder.Uint64(from[i:i+8]))
		}
	}
}

func (r run) encode(to []byte, order ByteOrder) {
	codec{order, false}.run(to, r.elem, r.first, r.count)
}

func (r run) decode(from []byte, order ByteOrder) {
	codec{order, true}.run(from, r.elem, r.first, r.count)
}

// Size returns how many bytes Write would write for v, or -1 if Write would refuse it.
func Size(v any) int { return runOf(v).size }

// Write encodes data, which is a value of fixed size, a slice of them, or a pointer to either.
// Blank fields are written as zeros.
func Write(w io.Writer, order ByteOrder, data any) error {
	r, err := sourceOf("Write", data)
	if err != nil {
		return err
	}
	bytes, isEncoded := data.([]byte)
	if !isEncoded {
		bytes = make([]byte, r.size)
		r.encode(bytes, order)
	}
	_, err = w.Write(bytes)
	return err
}

// Encode is Write to the start of buf, and returns the length.
func Encode(buf []byte, order ByteOrder, data any) (int, error) {
	r, err := sourceOf("Encode", data)
	if err != nil {
		return 0, err
	}
	if r.size > len(buf) {
		return 0, errShortBuffer
	}
	r.encode(buf, order)
	return r.size, nil
}

// Append is Write to the end of buf.
func Append(buf []byte, order ByteOrder, data any) ([]byte, error) {
	r, err := sourceOf("Append", data)
	if err != nil {
		return nil, err
	}
	extended := append(buf, make([]byte, r.size)...)
	r.encode(extended[len(buf):], order)
	return extended, nil
}

// Read decodes into data, which is a pointer to a value of fixed size or a slice of them. Blank
// fields are skipped. The error is io.EOF only if no byte was read.
func Read(r io.Reader, order ByteOrder, data any) error {
	target, err := targetOf("Read", data)
	if err != nil {
		return err
	}
	bytes := make([]byte, target.size)
	if _, err = io.ReadFull(r, bytes); err == nil {
		target.decode(bytes, order)
	}
	return err
}

// Decode is Read from the start of buf, and returns the length.
func Decode(buf []byte, order ByteOrder, data any) (int, error) {
	target, err := targetOf("Decode", data)
	if err != nil {
		return 0, err
	}
	if target.size > len(buf) {
		return 0, errShortBuffer
	}
	target.decode(buf, order)
	return target.size, nil
}
