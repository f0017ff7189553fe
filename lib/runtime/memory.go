package runtime

import "internal/rt"

// GC runs a collection.
func GC() { rt.Collect(false) }

// MemStats describes the heap. Sizes are in bytes and times in nanoseconds.
// The fields about structures that only gc's runtime has stay zero.
type MemStats struct {
	Alloc      uint64 // the same as HeapAlloc
	TotalAlloc uint64 // ever allocated
	Sys        uint64 // taken from the kernel
	Lookups    uint64
	Mallocs    uint64 // objects ever allocated
	Frees      uint64 // objects ever freed

	HeapAlloc    uint64 // in objects that have not been freed
	HeapSys      uint64 // mapped for the heap
	HeapIdle     uint64 // in pages that hold no objects
	HeapInuse    uint64 // in the other pages
	HeapReleased uint64 // idle, and taking no memory
	HeapObjects  uint64

	StackInuse, StackSys   uint64 // one page for each stack, however deep it has been
	MSpanInuse, MSpanSys   uint64
	MCacheInuse, MCacheSys uint64
	BuckHashSys, GCSys     uint64
	OtherSys               uint64 // the runtime's own records

	NextGC        uint64 // the HeapAlloc at which the next collection starts
	LastGC        uint64 // since 1970
	PauseTotalNs  uint64
	PauseNs       [256]uint64 // a ring, with the latest at (NumGC+255)%256
	PauseEnd      [256]uint64
	NumGC         uint32
	NumForcedGC   uint32
	GCCPUFraction float64 // the share of the time so far spent in collections
	EnableGC      bool
	DebugGC       bool

	BySize [61]struct {
		Size           uint32
		Mallocs, Frees uint64
	}
}

//runtime:constants heap/figures.c
const sizeClasses = 68

//runtime:layout heap/figures.c Tally
type tally struct {
	objects [sizeClasses]uint64
	bytes   uint64
}

//runtime:layout heap/figures.c HeapFigures count=history.count forcedCount=history.forcedCount totalPause=history.totalPause pauses=history.pauses pauseEnds=history.pauseEnds
type heapFigures struct {
	allocated, allocatedAtLastCollection, live               tally
	classSizes                                               [sizeClasses]uint64
	mapped, inUse, resident, goal, stacks, overhead, elapsed uint64
	count, forcedCount, totalPause                           uint64
	pauses, pauseEnds                                        [256]uint64
}

// ReadMemStats stops the world and fills m.
func ReadMemStats(m *MemStats) {
	var f heapFigures
	readHeapFigures(&f)
	*m = MemStats{
		TotalAlloc:    f.allocated.bytes,
		HeapAlloc:     f.allocated.bytes - freed(f.allocatedAtLastCollection.bytes, f.live.bytes),
		Sys:           f.mapped + f.stacks + f.overhead,
		HeapSys:       f.mapped,
		HeapIdle:      f.mapped - f.inUse,
		HeapInuse:     f.inUse,
		HeapReleased:  f.mapped - f.resident,
		StackInuse:    f.stacks,
		StackSys:      f.stacks,
		OtherSys:      f.overhead,
		NextGC:        f.goal,
		LastGC:        f.pauseEnds[uint8(f.count-1)],
		PauseTotalNs:  f.totalPause,
		PauseNs:       f.pauses,
		PauseEnd:      f.pauseEnds,
		NumGC:         uint32(f.count),
		NumForcedGC:   uint32(f.forcedCount),
		GCCPUFraction: float64(f.totalPause) / float64(f.elapsed),
		EnableGC:      true,
	}
	for class := range sizeClasses {
		mallocs := f.allocated.objects[class]
		frees := freed(f.allocatedAtLastCollection.objects[class], f.live.objects[class])
		m.Mallocs += mallocs
		m.Frees += frees
		if class > 0 && class < len(m.BySize) {
			entry := &m.BySize[class]
			entry.Size, entry.Mallocs, entry.Frees = uint32(f.classSizes[class]), mallocs, frees
		}
	}
	m.Alloc, m.HeapObjects = m.HeapAlloc, m.Mallocs-m.Frees
}

// A stray word can make the collector count a free slot as live.
func freed(allocated, live uint64) uint64 { return allocated - min(allocated, live) }

//go:noescape
func readHeapFigures(figures *heapFigures)
