package pprof

// From addresses to functions and lines.

import (
	"internal/rt"
	"runtime"
	"strings"
)

type frame struct {
	function, file  string
	line, startLine int // the latter is 0 for an inlined function
}

// A location is an instruction, with the frames that were inlined there, the innermost first.
type location struct {
	address, entry uintptr
	frames         []frame
}

// A stack starts with the innermost location.
type stack []*location

func named(function string) *location { return &location{frames: []frame{{function: function}}} }

// The names are gc's, since tools look for them.
var withoutAddress = [...]string{
	rt.FrameSystem:  "runtime._System",
	rt.FrameReceive: "runtime.chanrecv1",
	rt.FrameSend:    "runtime.chansend1",
	rt.FrameSelect:  "runtime.selectgo",
}

const (
	lostFrames   = "runtime/pprof.lostProfileEvent"
	kernelCode   = "runtime._VDSO"
	namelessCode = "runtime._C"
)

// A symbolizer gives one location for each address.
type symbolizer struct {
	foreign            symbolTable // may be empty
	byAddress, byFrame locations
}

type locations map[uintptr]*location

// sampled takes return addresses.
func (s *symbolizer) sampled(addresses []uintptr) stack {
	result := s.extend(nil, addresses)
	if len(result) == 0 && len(addresses) > 0 { // a goroutine that has yet to run its wrapper
		return s.callers(addresses[:1])
	}
	return result
}

func (s *symbolizer) extend(inner stack, addresses []uintptr) stack {
	return walk(inner, addresses, &s.byAddress, s.locate)
}

// callers takes what runtime.Callers gives, where each inlined frame has a pc of its own.
func (s *symbolizer) callers(pcs []uintptr) stack {
	return walk(nil, pcs, &s.byFrame, func(pc uintptr) *location { return locationOf([]uintptr{pc}) })
}

func walk(result stack, pcs []uintptr, known *locations, locate func(uintptr) *location) stack {
	if *known == nil {
		*known = locations{}
	}
	for _, pc := range pcs {
		place, isKnown := (*known)[pc]
		if !isKnown {
			place = locate(pc)
			(*known)[pc] = place
		}
		if place == nil {
			continue
		}
		name := place.frames[0].function
		if name == "runtime.goexit" && len(result) > 0 {
			break
		}
		if name != "runtime.runProgram" && (name != namelessCode || len(result) == 0) {
			result = append(result, place)
		}
	}
	return result
}

// locate returns nil for a wrapper that the compiler made.
func (s *symbolizer) locate(returnAddress uintptr) *location {
	if returnAddress == 0 {
		return nil
	}
	if returnAddress < uintptr(len(withoutAddress)) {
		return named(withoutAddress[returnAddress])
	}
	if !isCode(returnAddress) {
		return named(kernelCode)
	}
	if runtime.FuncForPC(returnAddress-1) == nil {
		return s.foreign.locate(returnAddress - 1)
	}
	var pcs [rt.MostSampledFrames]uintptr
	return locationOf(pcs[:rt.FramesAt(returnAddress, &pcs[0], len(pcs))])
}

func locationOf(pcs []uintptr) *location {
	if len(pcs) == 0 {
		return nil
	}
	place := &location{address: uintptr(uint32(pcs[0])) - 1}
	for frames, more := runtime.CallersFrames(pcs), true; more; {
		var each runtime.Frame
		each, more = frames.Next()
		// each.File would have pprof list gc's source for the lines of a built-in package.
		var recorded rt.FrameInfo
		rt.DescribePC(each.PC, &recorded)
		found := frame{function: each.Function, file: rt.CString(recorded.File), line: each.Line}
		if each.Func != nil {
			_, found.startLine = each.Func.FileLine(each.Entry)
		}
		place.entry, place.frames = each.Entry, append(place.frames, found)
	}
	return place
}

// from drops the inner locations up to the first whose own function passes the test, if one does.
func (s stack) from(isShown func(function string) bool) stack {
	for i, place := range s {
		if isShown(place.frames[len(place.frames)-1].function) {
			return s[i:]
		}
	}
	return s
}

// What the runtime allocates is charged to its caller.
func isOutsideRuntime(function string) bool { return !strings.HasPrefix(function, "runtime.") }

// A wait is charged to Lock or Unlock, not to their slow paths.
func isOutsideLock(function string) bool {
	_, method, ok := strings.Cut(function, "Mutex).")
	return !ok || !strings.HasPrefix(function, "sync.") || method[0] <= 'Z'
}
