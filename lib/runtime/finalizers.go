package runtime

import (
	"internal/rt"
	"unsafe"
)

// SetFinalizer arranges a call of finalizer(obj) some time after obj becomes unreachable.
// obj points to the start of an allocation. A nil finalizer cancels the call.
func SetFinalizer(obj any, finalizer any) {
	expectCompany()
	setLocklessFinalizer(obj, finalizer)
}

// setLocklessFinalizer is for a finalizer that uses no lock of package sync, goroutine or timer.
func setLocklessFinalizer(obj any, finalizer any) {
	const context = "runtime.SetFinalizer: "
	object, function := rt.Unpack(obj), rt.Unpack(finalizer)
	if object.Type == nil {
		rt.Fatal(context + "first argument is nil")
	}
	if object.Type.Kind != rt.Pointer {
		rt.Fatal(context + "first argument is " + object.Type.String + ", not pointer")
	}
	if object.Data == nil {
		rt.Fatal(context + "pointer not in allocated block")
	}
	start := objectStart(object.Data)
	if start == nil || object.Type.Elem.Size == 0 {
		return // it will never be freed
	}
	// gc packs small objects without pointers together, so it cannot tell where those start.
	if elem := object.Type.Elem; start != object.Data && (elem.Size >= 16 || elem.Flags&rt.HasPointers != 0) {
		rt.Fatal(context + "pointer not at beginning of allocated block")
	}
	if function.Type == nil {
		removeFinalizer(object.Data)
	} else if !addFinalizer(object.Data, finalizerCall(object.Type, function)) {
		rt.Fatal(context + "finalizer already set")
	}
}

// finalizerCall adapts a function of any allowed signature to one that takes the object's address.
func finalizerCall(pointer *rt.Type, function rt.Eface) func(object uintptr) {
	if function.Type.Kind != rt.Func {
		rt.Fatal("runtime.SetFinalizer: second argument is " + function.Type.String + ", not a function")
	}
	params, results := function.Type.Signature()
	var typeWord unsafe.Pointer // of the parameter, if it is an interface
	fits := len(params) == 1 && function.Type.Flags&rt.IsVariadic == 0
	if fits && params[0].Kind == rt.Interface {
		typeWord = unsafe.Pointer(pointer)
		if params[0].MethodCount > 0 {
			typeWord = unsafe.Pointer(rt.GetItab(params[0], pointer))
		}
		fits = typeWord != nil
	} else if fits && params[0] != pointer {
		param := params[0]
		fits = param.Kind == rt.Pointer && param.Elem == pointer.Elem && (param.Name == nil || pointer.Name == nil)
	}
	if !fits {
		rt.Fatal("runtime.SetFinalizer: cannot pass " + pointer.String + " to finalizer " + function.Type.String)
	}
	resultsSize := uintptr(0)
	for _, result := range results {
		resultsSize += result.Size + 8
	}
	return func(object uintptr) {
		// Results may need a place in memory, whose address follows the arguments.
		place := unsafe.Pointer(unsafe.SliceData(make([]unsafe.Pointer, (resultsSize+7)/8)))
		registers := rt.Registers{Ints: [8]unsafe.Pointer{unsafe.Pointer(object), place}}
		if typeWord != nil {
			registers.Ints = [8]unsafe.Pointer{typeWord, unsafe.Pointer(object), place}
		}
		rt.CallCode(*(*unsafe.Pointer)(function.Data), function.Data, &registers)
		KeepAlive(unsafe.Pointer(object)) // the results have replaced it, with no barrier
	}
}

// Cleanup is a call that AddCleanup has arranged.
type Cleanup struct {
	invertedAddress uintptr // which does not keep the object alive
	id              uint64
}

// AddCleanup arranges a call of cleanup(arg) some time after *ptr becomes unreachable.
func AddCleanup[T, S any](ptr *T, cleanup func(S), arg S) Cleanup {
	return watchForCleanup(unsafe.Pointer(ptr), arg, func(uintptr) { cleanup(arg) })
}

func watchForCleanup(object unsafe.Pointer, arg any, call func(uintptr)) Cleanup {
	if object == nil {
		panic("runtime.AddCleanup: ptr is nil")
	}
	if words := rt.Unpack(arg); words.Data == object &&
		(words.Type.Kind == rt.Pointer || words.Type.Kind == rt.UnsafePointer) {
		panic("runtime.AddCleanup: ptr is equal to arg, cleanup will never run")
	}
	if objectStart(object) == nil {
		return Cleanup{}
	}
	expectCompany()
	return Cleanup{^uintptr(object), addCleanup(object, call)}
}

// Stop cancels the call, unless the object has already been found unreachable.
func (c Cleanup) Stop() {
	if c.id != 0 {
		removeCleanup(c.invertedAddress, c.id)
	}
}

// Pinner keeps objects alive and in place. Objects never move, so it has only to hold them.
type Pinner struct{ pinned []any }

// Pin holds the object that pointer points to.
func (p *Pinner) Pin(pointer any) {
	if t := rt.Unpack(pointer).Type; t == nil {
		panic(errorString("runtime.Pinner: argument is nil"))
	} else if t.Kind != rt.Pointer && t.Kind != rt.UnsafePointer {
		panic(errorString("runtime.Pinner: argument is not a pointer: " + t.String))
	}
	p.pinned = append(p.pinned, pointer)
}

// Unpin lets go of all the objects.
func (p *Pinner) Unpin() { p.pinned = nil }

func objectStart(address unsafe.Pointer) unsafe.Pointer
func expectCompany()

func addFinalizer(object unsafe.Pointer, call func(object uintptr)) bool
func removeFinalizer(object unsafe.Pointer)
func addCleanup(object unsafe.Pointer, call func(uintptr)) uint64
func removeCleanup(invertedAddress uintptr, id uint64)
