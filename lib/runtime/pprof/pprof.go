// Package pprof writes profiles in the formats that the pprof tool reads.
package pprof

import (
	"io"
	"runtime"
	"slices"
	"strings"
	"sync"

	"internal/rt"
)

// Profile is a named set of stacks. The runtime keeps allocs, block, goroutine, heap, mutex and
// threadcreate, and a program can keep more. The CPU profile is written as it runs, and is none of
// these. The methods may be called by several goroutines at once.
type Profile struct {
	name string
	// Only for the runtime's.
	count func() int
	write func(w io.Writer, debug int) error
	// Only for the program's.
	mutex  sync.Mutex
	stacks map[any][]uintptr
}

var (
	registry sync.Mutex
	added    []*Profile
)

// The caller holds registry.
func find(name string) *Profile {
	for i := range builtIn {
		if builtIn[i].name == name {
			return &builtIn[i]
		}
	}
	if at := slices.IndexFunc(added, func(p *Profile) bool { return p.name == name }); at >= 0 {
		return added[at]
	}
	return nil
}

// NewProfile makes an empty profile. It panics if the name is empty or taken.
func NewProfile(name string) *Profile {
	registry.Lock()
	defer registry.Unlock()
	if name == "" {
		panic("pprof: NewProfile with empty name")
	}
	if find(name) != nil {
		panic("pprof: NewProfile name already in use: " + name)
	}
	p := &Profile{name: name, stacks: map[any][]uintptr{}}
	added = append(added, p)
	return p
}

// Lookup returns the profile of that name, or nil.
func Lookup(name string) *Profile {
	registry.Lock()
	defer registry.Unlock()
	return find(name)
}

// Profiles returns all the profiles, sorted by name.
func Profiles() []*Profile {
	registry.Lock()
	defer registry.Unlock()
	all := slices.Clone(added)
	for i := range builtIn {
		all = append(all, &builtIn[i])
	}
	slices.SortFunc(all, func(a, b *Profile) int { return strings.Compare(a.name, b.name) })
	return all
}

// Name returns what Lookup finds the profile by.
func (p *Profile) Name() string { return p.name }

// Count returns how many stacks the profile has now.
func (p *Profile) Count() int {
	if p.count != nil {
		return p.count()
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return len(p.stacks)
}

// Add keeps the current stack under value, which must not be in the profile yet. A skip of 0 starts
// the stack with Add itself.
//
//go:noinline
func (p *Profile) Add(value any, skip int) {
	p.requireOwn("Add")
	var pcs [rt.MostSampledFrames]uintptr
	stack := slices.Clone(pcs[:runtime.Callers(skip+1, pcs[:])])
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if _, isPresent := p.stacks[value]; isPresent {
		panic("pprof: Profile.Add of duplicate value")
	}
	p.stacks[value] = stack
}

// Remove forgets the stack that is kept under value, if there is one.
func (p *Profile) Remove(value any) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	delete(p.stacks, value)
}

func (p *Profile) requireOwn(method string) {
	if p.name == "" {
		panic("pprof: use of uninitialized Profile")
	}
	if p.write != nil {
		panic("pprof: " + method + " called on built-in Profile " + p.name)
	}
}

// WriteTo writes the profile: for a debug of 0 as a gzipped protocol buffer, and otherwise as text.
// With a debug of 2, the goroutine profile has the form of a panic's tracebacks.
func (p *Profile) WriteTo(w io.Writer, debug int) error {
	if p.write != nil {
		return p.write(w, debug)
	}
	p.requireOwn("WriteTo")
	var samples []rt.Sample
	p.mutex.Lock()
	for _, stack := range p.stacks {
		samples = append(samples, rt.Sample{Values: [4]int64{1}, Stack: stack})
	}
	p.mutex.Unlock()
	return writeCounts(w, debug, p.name, samples, new(symbolizer).callers)
}

// WriteHeapProfile writes the heap profile as a protocol buffer.
func WriteHeapProfile(w io.Writer) error { return writeHeap(w, 0) }
