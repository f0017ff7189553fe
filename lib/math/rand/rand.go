// Package rand makes pseudo-random numbers that are not fit for secrets.
package rand

// A Rand turns a Source into values of various kinds. It is for one goroutine.
type Rand struct {
	source Source
	wide   Source64   // source, if it is one
	usual  *fibonacci // source, if it is one, which saves an indirect call
	// What Read has left of its last value.
	spare      int64
	spareBytes int8
}

func New(src Source) *Rand {
	r := &Rand{source: src}
	r.wide, _ = src.(Source64)
	r.usual, _ = src.(*fibonacci)
	return r
}

func (r *Rand) Seed(seed int64) {
	r.source.Seed(seed)
	r.spareBytes = 0
}

func (r *Rand) Int63() int64 {
	if r.usual != nil {
		return r.usual.Int63()
	}
	return r.source.Int63()
}

func (r *Rand) Int() int       { return int(r.Int63() &^ (-1 << 63)) }
func (r *Rand) Int31() int32   { return int32(r.Int63() >> 32) }
func (r *Rand) Uint32() uint32 { return uint32(r.Int63() >> 31) }

func (r *Rand) Uint64() uint64 {
	if r.wide != nil {
		return r.wide.Uint64()
	}
	return uint64(r.Uint32()) | uint64(r.Int63())<<32
}

// Int63n returns a value in [0, n). It draws again when a value lies in the last, partial round of n.
func (r *Rand) Int63n(n int64) int64 {
	if n <= 0 {
		panic("invalid argument to Int63n")
	}
	for {
		value := r.Int63()
		if rest := value % n; value-rest+(n-1) >= 0 {
			return rest
		}
	}
}

// Int31n is Int63n on 31 bits.
func (r *Rand) Int31n(n int32) int32 {
	if n <= 0 {
		panic("invalid argument to Int31n")
	}
	for {
		value, limit := uint32(r.Int31()), uint32(n)
		if rest := value % limit; value-rest+limit <= 1<<31 {
			return int32(rest)
		}
	}
}

// Intn returns a value in [0, n).
func (r *Rand) Intn(n int) int {
	if n <= 0 {
		panic("invalid argument to Intn")
	}
	if n >= 1<<31 {
		return int(r.Int63n(int64(n)))
	}
	return int(r.Int31n(int32(n)))
}

// Float64 returns a value in [0, 1).
func (r *Rand) Float64() float64 {
	for {
		if value := float64(r.Int63()) * 0x1p-63; value != 1 {
			return value
		}
	}
}

// Float32 returns a value in [0, 1).
func (r *Rand) Float32() float32 {
	for {
		if value := float32(r.Float64()); value != 1 {
			return value
		}
	}
}

// Perm returns the integers in [0, n) in random order.
func (r *Rand) Perm(n int) []int {
	order := make([]int, n)
	for next := range order {
		at := r.Intn(next + 1)
		order[next], order[at] = order[at], next
	}
	return order
}

// Shuffle puts n elements in random order.
func (r *Rand) Shuffle(n int, swap func(i, j int)) {
	if n < 0 {
		panic("invalid argument to Shuffle")
	}
	for ; n >= 1<<31; n-- {
		swap(n-1, int(r.Int63n(int64(n))))
	}
	for n > 1 {
		// Lemire's method: a product picks the index, and its low half shows the rare biased draw.
		product, count := uint64(r.Uint32())*uint64(n), uint32(n)
		if low := uint32(product); low >= count || low >= -count%count {
			n--
			swap(n, int(product>>32))
		}
	}
}

// Read fills p. It never fails.
func (r *Rand) Read(p []byte) (n int, err error) {
	for i := range p {
		if r.spareBytes == 0 {
			r.spare, r.spareBytes = r.Int63(), 7
		}
		p[i] = byte(r.spare)
		r.spare, r.spareBytes = r.spare>>8, r.spareBytes-1
	}
	return len(p), nil
}
