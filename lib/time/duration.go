package time

import "errors"

// A Duration counts nanoseconds, which gives it a range of about 290 years.
type Duration int64

const (
	Nanosecond  Duration = 1
	Microsecond Duration = 1e3
	Millisecond Duration = 1e6
	Second      Duration = 1e9
	Minute               = 60 * Second
	Hour                 = 60 * Minute

	longest      Duration = 1<<63 - 1
	mostNegative Duration = -1 << 63
)

func (d Duration) Nanoseconds() int64  { return int64(d) }
func (d Duration) Microseconds() int64 { return int64(d / Microsecond) }
func (d Duration) Milliseconds() int64 { return int64(d / Millisecond) }
func (d Duration) Seconds() float64    { return d.in(Second) }
func (d Duration) Minutes() float64    { return d.in(Minute) }
func (d Duration) Hours() float64      { return d.in(Hour) }

func (d Duration) in(unit Duration) float64 { return float64(d/unit) + float64(d%unit)/float64(unit) }

// Abs returns the magnitude, or the longest Duration if that does not fit.
func (d Duration) Abs() Duration { return max(d, -max(d, -longest)) }

// Truncate rounds towards zero to a multiple of m, if m is positive.
func (d Duration) Truncate(m Duration) Duration {
	if m <= 0 {
		return d
	}
	return d / m * m
}

// Round rounds to the nearest multiple of m, if m is positive, and a half away from zero.
func (d Duration) Round(m Duration) Duration {
	inward := d.Truncate(m)
	switch excess := (d - inward).Abs(); {
	case m <= 0 || excess < m-excess:
		return inward
	case d > 0:
		return min(inward, longest-m) + m
	}
	return max(inward, mostNegative+m) - m
}

// String has the form "72h3m0.5s", with smaller units below one second.
func (d Duration) String() string {
	text, rest := make([]byte, 0, 32), uint64(d)
	if d < 0 {
		text, rest = append(text, '-'), -rest
	}
	unit, suffix := uint64(Second), "s"
	switch {
	case rest >= uint64(Minute):
		if rest >= uint64(Hour) {
			text = append(appendDigits(text, rest/uint64(Hour), 0), 'h')
		}
		text = append(appendDigits(text, rest/uint64(Minute)%60, 0), 'm')
		rest %= uint64(Minute)
	case rest >= uint64(Second) || rest == 0:
	case rest >= uint64(Millisecond):
		unit, suffix = uint64(Millisecond), "ms"
	case rest >= uint64(Microsecond):
		unit, suffix = uint64(Microsecond), "µs"
	default:
		unit, suffix = 1, "ns"
	}
	text = appendDigits(text, rest/unit, 0)
	text = appendFraction(text, int(rest%unit*(billion/unit)), ".999999999")
	return string(append(text, suffix...))
}

func unitNamed(name string) Duration {
	switch name {
	case "ns":
		return Nanosecond
	case "us", "\u00B5s", "\u03BCs":
		return Microsecond
	case "ms":
		return Millisecond
	case "s":
		return Second
	case "m":
		return Minute
	case "h":
		return Hour
	}
	return 0
}

// ParseDuration reads an optional sign and then numbers with units, such as "-1.5h30m".
func ParseDuration(s string) (Duration, error) {
	fail := func(problem string) (Duration, error) {
		return 0, errors.New("time: " + problem + "duration " + quoted(s))
	}
	in, limit := input{rest: s}, uint64(longest)
	negative := in.accept("-")
	if negative {
		limit++
	} else {
		in.accept("+")
	}
	if in.rest == "0" {
		return 0, nil
	}
	var total uint64
	for first := true; first || in.rest != ""; first = false {
		whole, fraction := in.digits(), ""
		if in.accept(".") {
			fraction = in.digits()
		}
		count, used := decimalPrefix(whole)
		if whole+fraction == "" || used < len(whole) {
			return fail("invalid ")
		}
		name := in.span(func(c byte) bool { return c != '.' && !isDigit(c) })
		unit := uint64(unitNamed(name))
		if name == "" {
			return fail("missing unit in ")
		} else if unit == 0 {
			return fail("unknown unit " + quoted(name) + " in ")
		}
		part := count*unit + fractionOf(unit, fraction)
		if count > 1<<63/unit || part > 1<<63-total {
			return fail("invalid ")
		}
		total += part
	}
	if total > limit {
		return fail("invalid ")
	}
	if negative {
		total = -total
	}
	return Duration(total), nil
}

// decimalPrefix reads as many digits as give a value of at most 2^63.
func decimalPrefix(digits string) (value uint64, used int) {
	for ; used < len(digits) && value <= (1<<63-uint64(digits[used]-'0'))/10; used++ {
		value = value*10 + uint64(digits[used]-'0')
	}
	return value, used
}

func fractionOf(unit uint64, digits string) uint64 {
	numerator, used := decimalPrefix(digits)
	denominator := 1.0
	for range used {
		denominator *= 10
	}
	return uint64(float64(numerator) * (float64(unit) / denominator))
}
