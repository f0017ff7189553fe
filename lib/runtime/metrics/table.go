package metrics

import (
	"internal/rt"
	"runtime"
)

// Every class of memory is listed, even where it is empty: monitoring libraries rebuild MemStats from
// them, and do not check the kinds.
const countedAsOther = "Always 0: /memory/classes/other:bytes includes this."

func zero(*snapshot) uint64 { return 0 }

// Sorted by name.
var table = []metric{
	{"/cgo/go-to-c-calls:calls", "Always 0: there is no cgo.", true, zero},
	{"/gc/cycles/automatic:gc-cycles", "Collections that the runtime chose to run.", true,
		func(s *snapshot) uint64 { return uint64(s.heap().NumGC - s.heap().NumForcedGC) }},
	{"/gc/cycles/forced:gc-cycles", "Collections that the program asked for.", true,
		func(s *snapshot) uint64 { return uint64(s.heap().NumForcedGC) }},
	{"/gc/cycles/total:gc-cycles", "All completed collections.", true,
		func(s *snapshot) uint64 { return uint64(s.heap().NumGC) }},
	{"/gc/gogc:percent", "How much the heap may grow between collections, from GOGC or debug.SetGCPercent.", false,
		func(s *snapshot) uint64 { return uint64(rt.GCPercent()) }},
	{"/gc/gomemlimit:bytes", "The memory limit, from GOMEMLIMIT or debug.SetMemoryLimit.", false,
		func(s *snapshot) uint64 { return uint64(rt.SwapMemoryLimit(-1)) }},
	{"/gc/heap/allocs-by-size:bytes", "Objects ever allocated, by their rounded size.", true,
		func(s *snapshot, h *Float64Histogram) { s.countBySize(h, false) }},
	{"/gc/heap/allocs:bytes", "The size of all objects ever allocated.", true,
		func(s *snapshot) uint64 { return s.heap().TotalAlloc }},
	{"/gc/heap/allocs:objects", "Objects ever allocated.", true,
		func(s *snapshot) uint64 { return s.heap().Mallocs }},
	{"/gc/heap/frees-by-size:bytes", "Objects ever freed, by their rounded size.", true,
		func(s *snapshot, h *Float64Histogram) { s.countBySize(h, true) }},
	{"/gc/heap/frees:bytes", "The size of all objects ever freed.", true,
		func(s *snapshot) uint64 { return s.heap().TotalAlloc - s.heap().HeapAlloc }},
	{"/gc/heap/frees:objects", "Objects ever freed.", true,
		func(s *snapshot) uint64 { return s.heap().Frees }},
	{"/gc/heap/goal:bytes", "The size of the heap that the next collection aims at.", false,
		func(s *snapshot) uint64 { return s.heap().NextGC }},
	{"/gc/heap/live:bytes", "The size of the objects that survived the last collection.", false,
		func(s *snapshot) uint64 { return rt.LiveBytes() }},
	{"/gc/heap/objects:objects", "Objects that have not been freed, reachable or not.", false,
		func(s *snapshot) uint64 { return s.heap().HeapObjects }},
	{"/gc/heap/tiny/allocs:objects", "Always 0: small objects are not packed into shared blocks.", true, zero},
	{"/gc/pauses:seconds", "Deprecated. The same as /sched/pauses/total/gc:seconds.", true, countPauses},
	{"/memory/classes/heap/free:bytes", "Free pages of the heap that still take memory.", false,
		func(s *snapshot) uint64 { return s.heap().HeapIdle - s.heap().HeapReleased }},
	{"/memory/classes/heap/objects:bytes", "Objects that have not been freed, reachable or not.", false,
		func(s *snapshot) uint64 { return s.heap().HeapAlloc }},
	{"/memory/classes/heap/released:bytes", "Free pages of the heap that take no memory.", false,
		func(s *snapshot) uint64 { return s.heap().HeapReleased }},
	{"/memory/classes/heap/stacks:bytes", "The stacks of goroutines, at one page each.", false,
		func(s *snapshot) uint64 { return s.heap().StackInuse }},
	{"/memory/classes/heap/unused:bytes", "Room between the objects in pages that are in use.", false,
		func(s *snapshot) uint64 { return s.heap().HeapInuse - min(s.heap().HeapAlloc, s.heap().HeapInuse) }},
	{"/memory/classes/metadata/mcache/free:bytes", countedAsOther, false, zero},
	{"/memory/classes/metadata/mcache/inuse:bytes", countedAsOther, false, zero},
	{"/memory/classes/metadata/mspan/free:bytes", countedAsOther, false, zero},
	{"/memory/classes/metadata/mspan/inuse:bytes", countedAsOther, false, zero},
	{"/memory/classes/metadata/other:bytes", countedAsOther, false, zero},
	{"/memory/classes/os-stacks:bytes", "Always 0: the stacks of threads are not counted.", false, zero},
	{"/memory/classes/other:bytes", "The runtime's own records.", false,
		func(s *snapshot) uint64 { return s.heap().Sys - s.heap().HeapSys - s.heap().StackInuse }},
	{"/memory/classes/profiling/buckets:bytes", countedAsOther, false, zero},
	{"/memory/classes/total:bytes", "The sum of the other classes.", false,
		func(s *snapshot) uint64 { return s.heap().Sys }},
	{"/sched/gomaxprocs:threads", "How many goroutines can run at once.", false,
		func(s *snapshot) uint64 { return uint64(rt.Processors()) }},
	{"/sched/goroutines/not-in-go:goroutines", "Goroutines in a system call, roughly.", false,
		func(s *snapshot) uint64 { return uint64(s.goroutines().InKernel) }},
	{"/sched/goroutines/runnable:goroutines", "Goroutines that wait for a processor, roughly.", false,
		func(s *snapshot) uint64 { return uint64(s.goroutines().Runnable) }},
	{"/sched/goroutines/running:goroutines", "Goroutines on a processor, roughly.", false,
		func(s *snapshot) uint64 { return uint64(s.goroutines().Running) }},
	{"/sched/goroutines/waiting:goroutines", "Goroutines that are blocked, roughly.", false,
		func(s *snapshot) uint64 { return uint64(s.goroutines().Waiting) }},
	{"/sched/goroutines:goroutines", "Goroutines that exist.", false,
		func(s *snapshot) uint64 { return uint64(runtime.NumGoroutine()) }},
	{"/sched/pauses/total/gc:seconds", "How long the collector has stopped the world each time.", true, countPauses},
	{"/sched/threads/total:threads", "Threads that exist.", false,
		func(s *snapshot) uint64 { return uint64(s.goroutines().Threads) }},
}
