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

// fileOf places a built-in package's file beside those of the other standard packages, since programs
// tell the library's frames from their own by that folder.
func fileOf(info *rt.FrameInfo) string {
	file, function := rt.CString(info.File), rt.CString(info.Function)
	folderEnd := len(file) - 1
	for folderEnd > 0 && file[folderEnd] != '/' {
		folderEnd--
	}
	isNamedByImportPath := folderEnd > 0 && folderEnd < len(function) &&
		function[folderEnd] == '.' && function[:folderEnd] == file[:folderEnd]
	if isNamedByImportPath && rt.Goroot() != "" {
		return rt.Goroot() + "/src/" + file
	}
	return file
}

// Caller describes a call on the goroutine's stack. A skip of 0 gives the call of Caller.
//
//go:noinline
func Caller(skip int) (pc uintptr, file string, line int, ok bool) {
	var info rt.FrameInfo
	if collectCallers(skip+1, &pc, 1) == 0 || !rt.DescribePC(pc-1, &info) {
		return 0, "", 0, false
	}
	return pc - 1, fileOf(&info), info.Line, true
}

// Callers fills pc with return addresses. A skip of 0 starts with Callers itself.
//
//go:noinline
func Callers(skip int, pc []uintptr) int { return collectCallers(skip, unsafe.SliceData(pc), len(pc)) }

// CallersFrames returns the frames of return addresses from Callers.
func CallersFrames(callers []uintptr) *Frames { return &Frames{callers} }

// Next returns the next frame, and whether there are more.
func (ci *Frames) Next() (frame Frame, more bool) {
	var info rt.FrameInfo
	if !ci.skipUnknown(&info) {
		return Frame{}, false
	}
	frame = Frame{ci.pcs[0] - 1, nil, rt.CString(info.Function), fileOf(&info), info.Line, info.Entry}
	if !info.IsInlined {
		frame.Func = &Func{frame.Function, frame.Entry}
	}
	ci.pcs = ci.pcs[1:]
	return frame, ci.skipUnknown(&info)
}

// skipUnknown moves to the next pc in Go code, and describes it.
func (ci *Frames) skipUnknown(info *rt.FrameInfo) bool {
	for ; len(ci.pcs) > 0; ci.pcs = ci.pcs[1:] {
		// A function's entry is no return address, but programs pass it all the same.
		if pc := ci.pcs[0]; rt.DescribePC(pc, info) && info.Entry == pc || rt.DescribePC(pc-1, info) {
			return true
		}
	}
	return false
}

// FuncForPC returns the innermost function at pc, or nil.
func FuncForPC(pc uintptr) *Func {
	var info rt.FrameInfo
	if !rt.DescribePC(pc, &info) {
		return nil
	}
	return &Func{rt.CString(info.Function), info.Entry}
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
	var info rt.FrameInfo
	if !rt.DescribePC(pc, &info) {
		return "?", 0
	}
	return fileOf(&info), info.Line
}

// Stack writes the goroutine's traceback to buf, then those of all others if asked.
// It returns the number of bytes written.
//
//go:noinline
func Stack(buf []byte, all bool) int { return formatStacks(unsafe.SliceData(buf), len(buf), all) }

//go:noescape
func collectCallers(skip int, pcs *uintptr, capacity int) int

//go:noescape
func formatStacks(buffer *byte, capacity int, all bool) int
