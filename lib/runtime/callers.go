package runtime

import (
	"internal/rt"
	"unsafe"
)

// A pc from this package stands for exactly one frame: its high bits choose among those that were
// inlined at the address in its low 32 bits.

// Frame describes one call.
type Frame struct {
	PC       uintptr
	Func     *Func // nil for an inlined call
	Function string
	File     string
	Line     int
	Entry    uintptr
}

// Frames turns the result of Callers into Frame values.
type Frames struct{ pcs []uintptr }

// Func describes a function.
type Func struct {
	name  string
	entry uintptr
}

//runtime:layout fault/traceback.c FrameInfo
type frameInfo struct {
	function, file *byte
	line           int
	entry          uintptr
	isInlined      bool
}

// Caller describes a call on the goroutine's stack. A skip of 0 gives the call of Caller.
//
//go:noinline
func Caller(skip int) (pc uintptr, file string, line int, ok bool) {
	var info frameInfo
	if collectCallers(skip+1, &pc, 1) == 0 || !describePC(pc-1, &info) {
		return 0, "", 0, false
	}
	return pc - 1, rt.CString(info.file), info.line, true
}

// Callers fills pc with return addresses. A skip of 0 starts with Callers itself.
//
//go:noinline
func Callers(skip int, pc []uintptr) int { return collectCallers(skip, unsafe.SliceData(pc), len(pc)) }

// CallersFrames returns the frames of return addresses from Callers.
func CallersFrames(callers []uintptr) *Frames { return &Frames{callers} }

// Next returns the next frame, and whether there are more.
func (ci *Frames) Next() (frame Frame, more bool) {
	var info frameInfo
	if !ci.skipUnknown(&info) {
		return Frame{}, false
	}
	frame = Frame{ci.pcs[0] - 1, nil, rt.CString(info.function), rt.CString(info.file), info.line, info.entry}
	if !info.isInlined {
		frame.Func = &Func{frame.Function, frame.Entry}
	}
	ci.pcs = ci.pcs[1:]
	return frame, ci.skipUnknown(&info)
}

// skipUnknown moves to the next pc in Go code, and describes it.
func (ci *Frames) skipUnknown(info *frameInfo) bool {
	for ; len(ci.pcs) > 0; ci.pcs = ci.pcs[1:] {
		// A function's entry is no return address, but programs pass it all the same.
		if pc := ci.pcs[0]; describePC(pc, info) && info.entry == pc || describePC(pc-1, info) {
			return true
		}
	}
	return false
}

// FuncForPC returns the innermost function at pc, or nil.
func FuncForPC(pc uintptr) *Func {
	var info frameInfo
	if !describePC(pc, &info) {
		return nil
	}
	return &Func{rt.CString(info.function), info.entry}
}

// Name returns the function's name, with its package's path.
func (f *Func) Name() string {
	if f == nil {
		return ""
	}
	return f.name
}

// Entry returns the address of the function, or of the one that it was inlined into.
func (f *Func) Entry() uintptr { return f.entry }

// FileLine returns the position in the source of the code at pc.
func (f *Func) FileLine(pc uintptr) (file string, line int) {
	var info frameInfo
	if !describePC(pc, &info) {
		return "?", 0
	}
	return rt.CString(info.file), info.line
}

// Stack writes the goroutine's traceback to buf, then those of all others if asked.
// It returns the number of bytes written.
//
//go:noinline
func Stack(buf []byte, all bool) int { return formatStacks(unsafe.SliceData(buf), len(buf), all) }

//go:noescape
func collectCallers(skip int, pcs *uintptr, capacity int) int

//go:noescape
func describePC(pc uintptr, info *frameInfo) bool

//go:noescape
func formatStacks(buffer *byte, capacity int, all bool) int
