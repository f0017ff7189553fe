package rand

import "math"

// A layer is one slice of a ziggurat (Marsaglia and Tsang, 2000). Layer 0 is the base, with the tail.
type layer struct {
	surelyInside uint32  // draws below this lie under the curve at any height
	unit         float32 // turns a draw into a position
	height       float32 // of the curve at the layer's edge
}

// inWedge draws a height within layer i, and reports whether it is below the curve.
func (r *Rand) inWedge(layers []layer, i uint32, curve float64) bool {
	bottom, top := layers[i].height, layers[i-1].height
	return bottom+float32(r.Float64())*(top-bottom) < float32(curve)
}

// NormFloat64 draws from the normal distribution with mean 0 and deviation 1.
func (r *Rand) NormFloat64() float64 {
	const tailStart = 3.442619855899
	for {
		draw := int64(int32(r.Uint32()))
		i := uint32(draw) % uint32(len(normalLayers))
		x := float64(draw) * float64(normalLayers[i].unit)
		if max(draw, -draw) < int64(normalLayers[i].surelyInside) ||
			i > 0 && r.inWedge(normalLayers[:], i, math.Exp(-0.5*x*x)) {
			return x
		}
		for i == 0 {
			beyond := -math.Log(r.Float64()) * (1 / tailStart)
			if -2*math.Log(r.Float64()) >= beyond*beyond {
				return math.Copysign(tailStart+beyond, x)
			}
		}
	}
}

// ExpFloat64 draws from the exponential distribution with mean 1.
func (r *Rand) ExpFloat64() float64 {
	const tailStart = 7.69711747013104972
	for {
		draw := r.Uint32()
		i := draw % uint32(len(exponentialLayers))
		x := float64(draw) * float64(exponentialLayers[i].unit)
		if draw < exponentialLayers[i].surelyInside || i > 0 && r.inWedge(exponentialLayers[:], i, math.Exp(-x)) {
			return x
		}
		if i == 0 {
			return tailStart - math.Log(r.Float64())
		}
	}
}

// A Zipf draws by the rejection-inversion of Hörmann and Derflinger (1996).
type Zipf struct {
	rand             *Rand
	exponent, offset float64
	start, span      float64 // the range of the integral that is drawn from
	squeeze          float64 // a position this close to its integer needs no test
}

// NewZipf returns a generator of k in [0, imax] with weights (v+k)^-s, or nil unless s > 1 and v >= 1.
func NewZipf(r *Rand, s float64, v float64, imax uint64) *Zipf {
	if s <= 1 || v < 1 {
		return nil
	}
	z := &Zipf{rand: r, exponent: s, offset: v}
	z.start = z.integral(float64(imax) + 0.5)
	z.span = z.integral(0.5) - z.weight(0) - z.start
	z.squeeze = 1 - z.position(z.integral(1.5)-z.weight(1))
	return z
}

func power(x, y float64) float64 { return math.Exp(y * math.Log(x)) }

func (z *Zipf) weight(k float64) float64 { return power(z.offset+k, -z.exponent) }

func (z *Zipf) integral(x float64) float64 {
	return power(z.offset+x, 1-z.exponent) * (1 / (1 - z.exponent))
}

// position is the inverse of integral.
func (z *Zipf) position(area float64) float64 {
	return power(area*(1-z.exponent), 1/(1-z.exponent)) - z.offset
}

func (z *Zipf) Uint64() uint64 {
	if z == nil {
		panic("rand: nil Zipf")
	}
	for {
		area := z.start + z.rand.Float64()*z.span
		x := z.position(area)
		if k := math.Floor(x + 0.5); k-x <= z.squeeze || area >= z.integral(k+0.5)-z.weight(k) {
			return uint64(k)
		}
	}
}
