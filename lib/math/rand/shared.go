package rand

import (
	"internal/debugvars"
	"internal/rt"
	"sync"
	"sync/atomic"
)

// The functions in this file are the methods of the same names on a generator that all goroutines
// share, and that is seeded anew in each run.

type sharedSource struct{}

var (
	shared = Rand{source: sharedSource{}, wide: sharedSource{}}

	seeded     atomic.Bool
	seededLock sync.Mutex
	sequence   *fibonacci
	readLock   sync.Mutex
)

func (sharedSource) Uint64() uint64 {
	if !seeded.Load() {
		return rt.Random()
	}
	seededLock.Lock()
	defer seededLock.Unlock()
	return sequence.Uint64()
}

func (s sharedSource) Int63() int64 { return int64(s.Uint64() &^ (1 << 63)) }

func (sharedSource) Seed(seed int64) {
	seededLock.Lock()
	defer seededLock.Unlock()
	sequence = NewSource(seed).(*fibonacci)
	seeded.Store(true)
}

func init() {
	if autoSeed := (debugvars.Variable{Name: "randautoseed"}); autoSeed.Value() == "0" {
		shared.Seed(1)
	}
}

var randSeedNop = debugvars.Variable{Name: "randseednop"}

// Seed does nothing, unless randseednop is 0.
func Seed(seed int64) {
	if randSeedNop.Value() == "0" {
		readLock.Lock()
		defer readLock.Unlock()
		shared.Seed(seed)
	}
}

func Read(p []byte) (n int, err error) {
	readLock.Lock()
	defer readLock.Unlock()
	return shared.Read(p)
}

func Int() int                           { return shared.Int() }
func Int31() int32                       { return shared.Int31() }
func Int63() int64                       { return shared.Int63() }
func Uint32() uint32                     { return shared.Uint32() }
func Uint64() uint64                     { return shared.Uint64() }
func Intn(n int) int                     { return shared.Intn(n) }
func Int31n(n int32) int32               { return shared.Int31n(n) }
func Int63n(n int64) int64               { return shared.Int63n(n) }
func Float32() float32                   { return shared.Float32() }
func Float64() float64                   { return shared.Float64() }
func NormFloat64() float64               { return shared.NormFloat64() }
func ExpFloat64() float64                { return shared.ExpFloat64() }
func Perm(n int) []int                   { return shared.Perm(n) }
func Shuffle(n int, swap func(i, j int)) { shared.Shuffle(n, swap) }
