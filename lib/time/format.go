package time

// A layout shows how one particular time, that of Layout, is to be written.
const (
	Layout      = "01/02 03:04:05PM '06 -0700"
	ANSIC       = "Mon Jan _2 15:04:05 2006"
	UnixDate    = "Mon Jan _2 15:04:05 MST 2006"
	RubyDate    = "Mon Jan 02 15:04:05 -0700 2006"
	RFC822      = "02 Jan 06 15:04 MST"
	RFC822Z     = "02 Jan 06 15:04 -0700"
	RFC850      = "Monday, 02-Jan-06 15:04:05 MST"
	RFC1123     = "Mon, 02 Jan 2006 15:04:05 MST"
	RFC1123Z    = "Mon, 02 Jan 2006 15:04:05 -0700"
	RFC3339     = "2006-01-02T15:04:05Z07:00"
	RFC3339Nano = "2006-01-02T15:04:05.999999999Z07:00"
	Kitchen     = "3:04PM"
	Stamp       = "Jan _2 15:04:05"
	StampMilli  = Stamp + ".000"
	StampMicro  = Stamp + ".000000"
	StampNano   = Stamp + ".000000000"
	DateOnly    = "2006-01-02"
	TimeOnly    = "15:04:05"
	DateTime    = DateOnly + " " + TimeOnly
)

// cutLayout finds the first element of a layout, which is "" if there is none.
func cutLayout(layout string) (literal, element, rest string) {
	for i := range len(layout) {
		if c := layout[i]; c == ' ' || c == ':' || c == '-' && at(layout, i+2) != '7' {
			continue // the usual separators
		}
		if n := elementLength(layout[i:]); n > 0 {
			return layout[:i], layout[i : i+n], layout[i+n:]
		}
	}
	return layout, "", ""
}

// elementLength returns the length of the element with which s starts, or 0.
func elementLength(s string) int {
	switch second := at(s, 1); s[0] {
	case '0':
		if '1' <= second && second <= '6' {
			return 2
		}
		return firstOf(s, "002")
	case '1', '2', '3', '4', '5':
		if hasPrefix(s, "15") {
			return 2
		} else if hasPrefix(s, "2006") {
			return 4
		}
		return 1
	case '_':
		if !hasPrefix(s, "_2006") {
			return firstOf(s, "_2", "__2")
		}
	case 'J', 'M':
		if n := firstOf(s, "January", "Monday", "MST"); n > 0 || at(s, 3)-'a' < 26 {
			return n
		}
		return firstOf(s, "Jan", "Mon")
	case 'P', 'p':
		return firstOf(s, "PM", "pm")
	case '-', 'Z':
		if hasPrefix(s[1:], "07") {
			return 3 + firstOf(s[3:], "0000", ":00:00", "00", ":00")
		}
	case '.', ',':
		n := 1
		for (second == '0' || second == '9') && at(s, n) == second {
			n++
		}
		if n > 1 && !isDigit(at(s, n)) {
			return n
		}
	}
	return 0
}

func firstOf(s string, prefixes ...string) int {
	for _, prefix := range prefixes {
		if hasPrefix(s, prefix) {
			return len(prefix)
		}
	}
	return 0
}

func isFraction(element string) bool { return at(element, 0) == '.' || at(element, 0) == ',' }

// isRFC3339 picks the layouts that are common enough to have paths of their own.
func isRFC3339(layout string) bool { return layout == RFC3339 || layout == RFC3339Nano }

func appendPair(b []byte, n int) []byte { return append(b, '0'+byte(n)/10, '0'+byte(n)%10) }

// appendDigits pads with zeros to width, which is below 20.
func appendDigits(b []byte, n uint64, width int) []byte {
	if width == 2 && n < 100 {
		return appendPair(b, int(n))
	}
	var digits [20]byte
	start := len(digits)
	for ; n > 0 || len(digits)-start < max(width, 1); n /= 10 {
		start--
		digits[start] = '0' + byte(n%10)
	}
	return append(b, digits[start:]...)
}

func appendNumber(b []byte, n, width int) []byte {
	if n < 0 {
		b, n = append(b, '-'), -n
	}
	return appendDigits(b, uint64(n), width)
}

// appendFraction follows an element like ".000", or like ",999", which drops trailing zeros.
func appendFraction(b []byte, nanos int, element string) []byte {
	start := len(b)
	b = appendNumber(append(b, element[0]), nanos, 9)[:start+min(len(element), 10)]
	for element[1] == '9' && len(b) > start && (b[len(b)-1] == '0' || len(b) == start+1) {
		b = b[:len(b)-1]
	}
	return b
}

// appendOffset follows an element like "-0700" or "Z07:00:00".
func appendOffset(b []byte, offset int, element string) []byte {
	if offset == 0 && element[0] == 'Z' {
		return append(b, 'Z')
	}
	sign := byte('+')
	if offset <= -60 {
		sign, offset = '-', -offset
	}
	b = appendNumber(append(b, sign), offset/3600, 2)
	pattern := input{rest: element[3:]}
	for _, part := range [...]int{offset / 60 % 60, offset % 60} {
		if pattern.accept(":") {
			b = append(b, ':')
		}
		if pattern.accept("00") {
			b = appendNumber(b, part, 2)
		}
	}
	return b
}

// Format writes t as layout shows.
func (t Time) Format(layout string) string {
	return string(t.AppendFormat(make([]byte, 0, 64), layout))
}

// AppendFormat is Format onto the end of b.
func (t Time) AppendFormat(b []byte, layout string) []byte {
	zone, offset := t.Zone()
	days, seconds := divide(t.Unix()+int64(offset), secondsPerDay)
	year, month, day := dateOf(days)
	hour, minute, second := clockOf(seconds)
	if isRFC3339(layout) && uint(year) <= 9999 {
		b = appendPair(appendPair(b, year/100), year%100)
		for i, field := range [...]int{int(month), day, hour, minute, second} {
			b = appendPair(append(b, "--T::"[i]), field)
		}
		if layout == RFC3339Nano {
			b = appendFraction(b, t.Nanosecond(), ".999999999")
		}
		return appendOffset(b, offset, "Z07:00")
	}
	for layout != "" {
		var literal, element string
		literal, element, layout = cutLayout(layout)
		for i := range len(literal) {
			b = append(b, literal[i])
		}
		switch width := len(element); element {
		case "":
		case "2006":
			b = appendNumber(b, year, width)
		case "06":
			b = appendNumber(b, max(year, -year)%100, width)
		case "1", "01":
			b = appendNumber(b, int(month), width)
		case "2", "02":
			b = appendNumber(b, day, width)
		case "_2":
			b = appendSpaced(b, day, width)
		case "002":
			b = appendNumber(b, t.YearDay(), width)
		case "__2":
			b = appendSpaced(b, t.YearDay(), width)
		case "15":
			b = appendNumber(b, hour, width)
		case "3", "03":
			b = appendNumber(b, (hour+11)%12+1, width)
		case "4", "04":
			b = appendNumber(b, minute, width)
		case "5", "05":
			b = appendNumber(b, second, width)
		case "January":
			b = append(b, month.String()...)
		case "Jan":
			b = append(b, month.String()[:width]...)
		case "Monday":
			b = append(b, weekdayOf(days).String()...)
		case "Mon":
			b = append(b, weekdayOf(days).String()[:width]...)
		case "PM", "pm":
			b = append(b, halvesOfDay(element)[hour/12]...)
		case "MST":
			if b = append(b, zone...); zone == "" {
				b = appendOffset(b, offset, "-0700")
			}
		default:
			if isFraction(element) {
				b = appendFraction(b, t.Nanosecond(), element)
			} else {
				b = appendOffset(b, offset, element)
			}
		}
	}
	return b
}

func halvesOfDay(element string) [2]string {
	if element == "PM" {
		return [2]string{"AM", "PM"}
	}
	return [2]string{"am", "pm"}
}

func appendSpaced(b []byte, n, width int) []byte {
	for limit := 10; width > 1; width, limit = width-1, limit*10 {
		if n < limit {
			b = append(b, ' ')
		}
	}
	return appendNumber(b, n, 0)
}

// String is meant for debugging, and shows the monotonic reading too.
func (t Time) String() string {
	b := t.AppendFormat(make([]byte, 0, 64), DateTime+".999999999 -0700 MST")
	if t.isMonotonic() {
		reading, sign := uint64(t.ext), byte('+')
		if t.ext < 0 {
			reading, sign = -reading, '-'
		}
		b = appendNumber(append(b, ' ', 'm', '=', sign), int(reading/billion), 0)
		b = appendFraction(b, int(reading%billion), ".000000000")
	}
	return string(b)
}

// GoString returns a call of Date that makes t.
func (t Time) GoString() string {
	b := appendNumber([]byte("time.Date("), t.Year(), 0)
	b = append(b, ", time."+t.Month().String()...)
	for _, field := range [...]int{t.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond()} {
		b = appendNumber(append(b, ", "...), field, 0)
	}
	switch t.Location() {
	case UTC:
		return string(b) + ", time.UTC)"
	case Local:
		return string(b) + ", time.Local)"
	}
	return string(b) + ", time.Location(" + quoted(t.loc.name) + "))"
}
