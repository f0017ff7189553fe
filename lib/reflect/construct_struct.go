package reflect

import (
	"internal/rt"
	"internal/ucd"
	"strconv"
	"unsafe"
)

// StructOf returns the struct type with the given fields, laid out as the compiler would.
// As under gc, only a first embedded field can promote methods.
func StructOf(fields []StructField) Type {
	list := make([]rt.Field, len(fields))
	isTaken := make(map[string]bool, len(fields))
	pkgPath := ""
	for i, field := range fields {
		checkField(i, field)
		if isTaken[field.Name] && field.Name != "_" {
			panic(`reflect.StructOf: duplicate field ` + field.Name)
		}
		isTaken[field.Name] = true
		if pkgPath == "" {
			pkgPath = field.PkgPath
		} else if field.PkgPath != "" && field.PkgPath != pkgPath {
			panic("reflect.Struct: fields with different PkgPath " + pkgPath + " and " + field.PkgPath)
		}
		list[i] = rt.Field{
			Name: field.Name, PkgPath: field.PkgPath, Tag: string(field.Tag), Type: field.Type.descriptor(),
		}
		if field.Anonymous {
			list[i].Embedded = 1
		}
	}
	t := layOutStruct(list)
	t.String = structText(list)
	promoteMethods(&t)
	return typeFrom(intern(t))
}

func checkField(i int, field StructField) {
	byNumber, byName := "reflect.StructOf: field "+strconv.Itoa(i), `reflect.StructOf: field "`+field.Name
	switch {
	case field.Name == "":
		panic(byNumber + " has no name")
	case !isIdentifier(field.Name):
		panic(byNumber + " has invalid name")
	case field.Type == nil:
		panic(byNumber + " has no type")
	case field.Anonymous && field.PkgPath != "":
		panic(byName + `" is anonymous but has PkgPath set`)
	case field.PkgPath == "" && (field.Name[0] == '_' || field.Name[0]-'a' < 26):
		panic(byName + `" is unexported but missing PkgPath`)
	}
	t := field.Type.descriptor()
	if field.Anonymous && t.Kind == rt.Pointer && kindOf(t.Elem).in(1<<Pointer|1<<Interface) {
		panic("reflect.StructOf: illegal embedded field type " + t.String)
	}
}

func isIdentifier(name string) bool {
	for i, r := range name {
		if r != '_' && !ucd.IsLetter(r) && (i == 0 || !ucd.IsDigit(r)) {
			return false
		}
	}
	return true
}

// layOutStruct sets the fields' offsets.
func layOutStruct(fields []rt.Field) rt.Type {
	t := rt.Type{Kind: rt.Struct, Align: 1, Flags: identityFlags}
	t.Items, t.ItemCount = unsafe.Pointer(unsafe.SliceData(fields)), len(fields)
	significant, hasDirectField := uintptr(0), false
	for i := range fields {
		field, inner := &fields[i], fields[i].Type
		field.Offset = alignUp(t.Size, inner)
		if field.Offset < t.Size || field.Offset+inner.Size < field.Offset {
			panic(structTooLarge)
		}
		t.Size, t.Align = field.Offset+inner.Size, max(t.Align, inner.Align)
		t.Flags = t.Flags&(inner.Flags|rt.HasPointers) | inner.Flags&rt.HasPointers
		hasDirectField = hasDirectField || isDirect(inner)
		if field.Name != "_" {
			significant += inner.Size
		}
	}
	end := t.Size
	// A last field of size zero gets a byte, so that its address is inside the struct.
	if end > 0 && fields[len(fields)-1].Type.Size == 0 {
		t.Size++
	}
	if t.Size = alignUp(t.Size, &t); t.Size < end {
		panic(structTooLarge)
	}
	if significant != t.Size {
		t.Flags &^= rt.IsPlainMemory
	}
	if hasDirectField && t.Size == wordSize {
		t.Flags |= rt.IsDirect
	}
	return t
}

const structTooLarge = "reflect.StructOf: struct size would exceed virtual address space"

func structText(fields []rt.Field) string {
	if len(fields) == 0 {
		return "struct {}"
	}
	text := []byte("struct {")
	for _, field := range fields {
		if field.Embedded == 0 {
			text = append(append(text, ' '), field.Name...)
		}
		text = append(append(text, ' '), field.Type.String...)
		if field.Tag != "" {
			text = strconv.AppendQuote(append(text, ' '), field.Tag)
		}
		text = append(text, ';')
	}
	return string(text[:len(text)-1]) + " }"
}

const methodsBesideOthers = "reflect: embedded type with methods not implemented if there is more than one field"

// promoteMethods gives t the methods of an embedded field. There is no way to make a wrapper, so
// the struct must look the same in an interface as the field does.
func promoteMethods(t *rt.Type) {
	for i, field := range t.Fields() {
		inner := field.Type
		if field.Embedded != 0 && inner.PointerTo != nil && isDirect(inner) && t.ItemCount > 1 {
			panic(methodsBesideOthers)
		}
		if field.Embedded == 0 || inner.MethodCount == 0 {
			continue
		}
		methods := inner.Methods()
		switch {
		case inner.Kind == rt.Interface:
			methods = append([]rt.Method(nil), methods...)
			for j := range methods {
				methods[j].Code = ValueOf(refuseEmbeddedInterface).UnsafePointer()
			}
		case i > 0:
			panic("reflect: embedded type with methods not implemented if type is not first field")
		case isDirect(inner) != isDirect(t) || isDirect(inner) && t.ItemCount > 1:
			panic(methodsBesideOthers)
		}
		if t.MethodCount == 0 {
			t.FirstMethod, t.MethodCount = &methods[0], len(methods)
		}
	}
}

func refuseEmbeddedInterface() {
	panic("reflect.StructOf does not support methods of embedded interfaces")
}
