package rt

import "unsafe"

// Sample is a stack that a profiler has seen, once or often.
type Sample struct {
	Values [4]int64  // what these mean depends on the profile
	Stack  []uintptr // return addresses, the innermost first
	Labels string    // the text that SetLabels gave the goroutine
}

// These stand in a Stack for what has no address.
//
//runtime:constants profile/profile.h
const (
	FrameSystem = iota + 1
	FrameReceive
	FrameSend
	FrameSelect
)

//runtime:constants profile/profile.h
const MostSampledFrames = 128

//runtime:layout profile/profile.h SampleHeader
type sampleHeader struct {
	depth, labelBytes int
	values            [4]int64
}

// ReadSamples takes one of the five functions below. Each returns how many words it needs.
func ReadSamples(fill func(words *uintptr, capacity int) int) []Sample {
	var words []uintptr
	length := fill(nil, 0)
	for length > len(words) {
		words = make([]uintptr, length+length/8+1024)
		length = fill(&words[0], len(words))
	}
	var samples []Sample
	for words = words[:length]; len(words) > 0; {
		header := *(*sampleHeader)(unsafe.Pointer(&words[0]))
		words = words[unsafe.Sizeof(header)/8:]
		sample := Sample{Values: header.values, Stack: words[:header.depth:header.depth]}
		if words = words[header.depth:]; header.labelBytes > 0 {
			sample.Labels = string(unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), header.labelBytes))
		}
		words = words[(header.labelBytes+7)/8:]
		samples = append(samples, sample)
	}
	return samples
}

func CopyHeapSamples(words *uintptr, capacity int) int // a program that links this samples its heap
func CopyBlockSamples(words *uintptr, capacity int) int
func CopyMutexSamples(words *uintptr, capacity int) int
func CopyGoroutineSamples(words *uintptr, capacity int) int
func TakeCPUSamples(words *uintptr, capacity int) int

// The Values of the heap profile.
//
//runtime:constants profile/heap.c
const (
	ObjectSize = iota
	allocatedSoFar
	Allocated
	Freed
)

// The Values of the block and mutex profiles.
//
//runtime:constants profile/waits.c
const (
	Events = iota
	Nanoseconds
)

// The Values of the CPU profile.
//
//runtime:constants profile/cpu.c
const (
	Ticks    = iota
	WordAtSp // the return address, if the innermost function has no frame
)

// HeapSamples gives the heap profile as of the last collection, or of now if there has been none.
func HeapSamples() []Sample {
	samples := ReadSamples(CopyHeapSamples)
	for _, sample := range samples {
		if sample.Values[Allocated] > 0 {
			return samples
		}
	}
	for i := range samples {
		samples[i].Values[Allocated] = samples[i].Values[allocatedSoFar]
	}
	return samples
}

// FramesAt writes what runtime.Callers would for one return address, and returns how many.
//
//go:noescape
func FramesAt(returnAddress uintptr, pcs *uintptr, capacity int) int

// SetLabels attaches a text to the samples of this goroutine and of those that it starts.
func SetLabels(labels *string)

// SwapCPURate starts sampling, unless that is under way, or stops it if hertz is 0.
func SwapCPURate(hertz int) (old int)

// SetBlockRate and SwapMutexFraction are described in package runtime.
func SetBlockRate(nanoseconds int)
func SwapMutexFraction(fraction int) int

// Census counts the program's goroutines by state, and its threads.
//
//runtime:layout profile/goroutines.c Census
type Census struct{ Running, Runnable, Waiting, InKernel, Threads int }

//go:noescape
func TakeCensus(census *Census)

// GCPercent returns GOGC, or -1 if collections are off.
func GCPercent() int

// LiveBytes returns the size of what survived the last collection.
func LiveBytes() uint64

// CountPauses counts the collector's pauses whose nanoseconds take so many bits, below 64.
func CountPauses(bits int) uint64
