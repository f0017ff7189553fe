package rand

// A Source gives uniform integers in [0, 2^63).
type Source interface {
	Int63() int64
	Seed(seed int64)
}

// A Source64 also gives all 64 bits.
type Source64 interface {
	Source
	Uint64() uint64
}

const longLag, shortLag = 607, 273

// fibonacci is the generator x[n] = x[n-607] + x[n-273], computed 607 values at a time.
type fibonacci struct {
	used   uint
	values [longLag]uint64
}

// NewSource returns a Source64 that gives the same values as gc's. It is for one goroutine.
func NewSource(seed int64) Source {
	f := new(fibonacci)
	f.Seed(seed)
	return f
}

func (f *fibonacci) Seed(seed int64) {
	const modulus, insteadOfZero = 1<<31 - 1, 89482311
	lehmer := uint64(seed%modulus+modulus) % modulus
	if lehmer == 0 {
		lehmer = insteadOfZero
	}
	next := func() uint64 {
		lehmer = lehmer * 48271 % modulus
		return lehmer
	}
	for range 20 {
		next()
	}
	f.used, f.values = longLag, seedMask
	for i := range longLag {
		f.values[(2*longLag-shortLag-1-i)%longLag] ^= next()<<40 ^ next()<<20 ^ next()
	}
}

func (f *fibonacci) advance() {
	for i := range shortLag {
		f.values[i] += f.values[i+longLag-shortLag]
	}
	for i := shortLag; i < longLag; i++ {
		f.values[i] += f.values[i-shortLag]
	}
}

func (f *fibonacci) Uint64() uint64 {
	at := f.used
	if at >= longLag {
		f.advance()
		at = 0
	}
	f.used = at + 1
	return f.values[at]
}

func (f *fibonacci) Int63() int64 { return int64(f.Uint64() &^ (1 << 63)) }
