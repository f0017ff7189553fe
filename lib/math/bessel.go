package math

// From here on, Hankel's expansion reaches full precision for orders 0 and 1.
const hankelStart = 25

// hankel returns J and Y of order 0 or 1 for a large x.
func hankel(order int, x float64) (j, y float64) {
	if x > MaxFloat64 {
		return 0, 0
	}
	p, q, term := 1.0, 0.0, 1.0
	for k := 1.0; Abs(term) > 0x1p-60; k += 2 {
		term *= (float64(4*order) - (2*k-1)*(2*k-1)) / (8 * k) / x
		q += term
		term *= ((2*k+1)*(2*k+1) - float64(4*order)) / (8 * (k + 1)) / x
		p += term
	}
	// The phase is x - π/4 - order × π/2.
	sin, cos := Sincos(x)
	sin, cos = sin-cos, sin+cos
	if order == 1 {
		sin, cos = -cos, sin
	}
	scale := 1 / SqrtPi / Sqrt(x)
	return (p*cos - q*sin) * scale, (p*sin + q*cos) * scale
}

// lowOrders returns J and Y of orders 0 and 1, for x > 0. Below hankelStart it runs Miller's
// recurrence down from an order at which J is negligible, and sums Neumann's series on the way.
func lowOrders(x float64) (j0, j1, y0, y1 float64) {
	if !(x < hankelStart) {
		j0, y0 = hankel(0, x)
		j1, y1 = hankel(1, x)
		return j0, j1, y0, y1
	}
	const euler = 0.57721566490153286061
	logTerm := Log(x) + (euler - Ln2)
	if x < 0x1p-30 {
		return 1, x / 2, 2 / Pi * logTerm, -2 / Pi / x
	}
	even, above := 0x1p-900, 0.0 // multiples of J(2k) and J(2k+1)
	var total, evenSeries, oddSeries float64
	for k := 10 + int(x); k > 0; k-- {
		below := float64(4*k)/x*even - above
		weight := float64(1-k%2*2) / float64(k)
		total += 2 * even
		evenSeries += weight * even
		oddSeries += weight * (below - above)
		even, above = float64(4*k-2)/x*below-even, below
	}
	total += even
	j0, j1 = even/total, above/total
	y0 = 2 / Pi * (logTerm*j0 - 2*evenSeries/total)
	y1 = 2 / Pi * (logTerm*j1 - j0/x + oddSeries/total)
	return j0, j1, y0, y1
}

// climb runs the recurrence up from orders 0 and 1 to order n, or until it overflows.
func climb(n int, x, current, next float64) float64 {
	for k := 1; k <= n && isFinite(current); k++ {
		current, next = next, float64(2*k)/x*next-current
	}
	return current
}

// J0 returns the Bessel function of the first kind and order 0.
func J0(x float64) float64 { return Jn(0, x) }

// J1 returns the Bessel function of the first kind and order 1.
func J1(x float64) float64 { return Jn(1, x) }

// Y0 returns the Bessel function of the second kind and order 0.
func Y0(x float64) float64 { return Yn(0, x) }

// Y1 returns the Bessel function of the second kind and order 1.
func Y1(x float64) float64 { return Yn(1, x) }

// Jn returns the Bessel function of the first kind and order n.
func Jn(n int, x float64) float64 {
	if n < 0 {
		n, x = -n, -x
	}
	a := Abs(x)
	if n > 0 && a == 0 || a > MaxFloat64 {
		return 0
	}
	j0, j1, _, _ := lowOrders(a)
	var j float64
	if n <= 1 || !(float64(n) > a) {
		j = climb(n, a, j0, j1)
	} else {
		j = descend(n, a, j0, j1)
	}
	if n&1 != 0 {
		return odd(j, x)
	}
	return j
}

// descend returns J(n) for n > x, where climbing is unstable, from the ratios of successive orders.
func descend(n int, x, j0, j1 float64) float64 {
	ratio, product := 0.0, 1.0 // J(k)/J(k-1), and J(n)/J(k-1)
	for k := n + 20 + 10*int(Cbrt(x)); k > 1 && product != 0; k-- {
		ratio = x / (float64(2*k) - x*ratio)
		if k <= n {
			product *= ratio
		}
	}
	if Abs(j0) > Abs(j1) {
		return product * (x / (2 - x*ratio)) * j0
	}
	return product * j1
}

// Yn returns the Bessel function of the second kind and order n.
func Yn(n int, x float64) float64 {
	if x < 0 {
		return NaN()
	}
	if x > MaxFloat64 {
		return 0
	}
	_, _, y0, y1 := lowOrders(Abs(x))
	if n < 0 && n&1 != 0 {
		return -climb(-n, x, y0, y1)
	}
	return climb(max(n, -n), x, y0, y1)
}
