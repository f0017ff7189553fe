package metrics

import (
	"internal/rt"
	"math"
	"runtime"
	"sync"
)

// A snapshot takes each group of figures when it is first needed, so the figures of one Read agree,
// and only those of the heap stop the world.
type snapshot struct {
	memory *runtime.MemStats
	census *rt.Census
}

func (s *snapshot) heap() *runtime.MemStats {
	if s.memory == nil {
		s.memory = new(runtime.MemStats)
		runtime.ReadMemStats(s.memory)
	}
	return s.memory
}

func (s *snapshot) goroutines() *rt.Census {
	if s.census == nil {
		s.census = new(rt.Census)
		rt.TakeCensus(s.census)
	}
	return s.census
}

var sizeBuckets struct {
	sync.Once
	limits []float64
}

// There is a bucket for each size class of MemStats, and one for all larger objects.
func (s *snapshot) countBySize(h *Float64Histogram, ofFrees bool) {
	m := s.heap()
	sizeBuckets.Do(func() {
		for _, class := range m.BySize {
			sizeBuckets.limits = append(sizeBuckets.limits, float64(class.Size+1))
		}
		sizeBuckets.limits = append(sizeBuckets.limits, math.Inf(1))
	})
	pick := func(mallocs, frees uint64) uint64 {
		if ofFrees {
			return frees
		}
		return mallocs
	}
	h.Buckets, h.Counts = sizeBuckets.limits, h.Counts[:0]
	larger := pick(m.Mallocs, m.Frees)
	for _, class := range m.BySize[1:] {
		count := pick(class.Mallocs, class.Frees)
		h.Counts, larger = append(h.Counts, count), larger-count
	}
	h.Counts = append(h.Counts, larger)
}

// The buckets double from a nanosecond, and the last holds everything from about a minute on.
const longestPauseBits = 37

var pauseBuckets = sync.OnceValue(func() []float64 {
	limits := []float64{0}
	for bits := range longestPauseBits {
		limits = append(limits, float64(int64(1)<<bits)/1e9)
	}
	return append(limits, math.Inf(1))
})

func countPauses(_ *snapshot, h *Float64Histogram) {
	h.Buckets, h.Counts = pauseBuckets(), append(h.Counts[:0], make([]uint64, longestPauseBits+1)...)
	for bits := range 64 {
		h.Counts[min(bits, longestPauseBits)] += rt.CountPauses(bits)
	}
}
