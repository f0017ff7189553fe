package pprof

// The tables that tracebacks use are exact only at calls and faults, but a CPU sample can fall on any
// instruction. The compiler describes those in tables of their own, whose format is given in
// src/amd64/output/instructions.ts. The linker keeps them only for a program that can reach this file.

import (
	"runtime"
	"strings"
)

// A reader takes apart varints and texts.
type reader struct{ rest string }

func (r *reader) take(length int) (part string) {
	part, r.rest = r.rest[:length], r.rest[length:]
	return part
}

func (r *reader) number() (value int) {
	for shift := 0; ; shift += 7 {
		next := r.take(1)[0]
		if value |= int(next&0x7f) << shift; next < 0x80 {
			return value
		}
	}
}

// An instruction is where a sample fell.
type instruction struct {
	location
	isFrameless bool
}

// The tables have no addresses, since a reference would keep a function that nothing calls.
type functionKey struct {
	name string
	size int
}

type functionTable struct {
	names []string // of its package
	body  string
}

type instructionIndex struct {
	functions map[functionKey]functionTable
	known     map[uintptr]*instruction
}

func newInstructionIndex() *instructionIndex {
	index := &instructionIndex{map[functionKey]functionTable{}, map[uintptr]*instruction{}}
	for in := (reader{instructionTables()}); in.rest != ""; {
		names := make([]string, in.number())
		for i := range names {
			names[i], in.rest, _ = strings.Cut(in.rest, "\x00")
		}
		for range in.number() {
			key := functionKey{names[in.number()], in.number()}
			start := in.rest
			for range in.number()*scopeFields + in.number()*rowFields {
				in.number()
			}
			index.functions[key] = functionTable{names, start[:len(start)-len(in.rest)]}
		}
	}
	return index
}

const scopeFields, rowFields = 5, 3

// describe returns nil outside compiled Go code.
func (index *instructionIndex) describe(address uintptr) *instruction {
	if found, isKnown := index.known[address]; isKnown {
		return found
	}
	var found *instruction
	if inner := runtime.FuncForPC(address); inner != nil && isCode(address) {
		entry := inner.Entry()
		function := runtime.FuncForPC(entry)
		if table, ok := index.functions[functionKey{function.Name(), functionSize(entry)}]; ok {
			_, startLine := function.FileLine(entry)
			found = table.describe(int(address-entry), startLine)
			found.address, found.entry = address, entry
		}
	}
	index.known[address] = found
	return found
}

func (table functionTable) describe(offset, startLine int) *instruction {
	type scope struct{ function, file, caller, callerLine, isWrapper int }
	in := reader{table.body}
	scopes, rowCount := make([]scope, in.number()), in.number()
	for i := range scopes {
		scopes[i] = scope{in.number(), in.number(), in.number(), in.number(), in.number()}
	}
	var line, state int
	for range rowCount {
		if offset -= in.number(); offset < 0 {
			break
		}
		line, state = in.number(), in.number()
	}
	found := &instruction{isFrameless: state&1 != 0}
	for number := state >> 1; number != 0; {
		at := scopes[number-1]
		each := frame{function: table.names[at.function], file: table.names[at.file], line: line}
		if at.caller == 0 {
			each.startLine = startLine
		}
		// A wrapper shows only for the time that it takes itself.
		if at.isWrapper == 0 || len(found.frames) == 0 {
			found.frames = append(found.frames, each)
		}
		number, line = at.caller, at.callerLine
	}
	return found
}

func isCode(address uintptr) bool {
	start, end := codeRange()
	return start <= address && address < end
}

func instructionTables() string
func functionSize(entry uintptr) int
func codeRange() (start, end uintptr)
